// SF, F and the simplification of F.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "grammar/base/text.h"
#include "tests/support/transformed.h"

namespace sft::test {
namespace {

TEST(F, FollowsTheDefinitionToTheLetterWithoutSimplification) {
  const Outcome outcome = RunTool({"--no-simplify", Example("reverse.pl")});
  EXPECT_EQ(
      ClausesOf(outcome, "append_sf"),
      "append_sf(Front, _Back, Whole) :- evar(Front), evar(Whole). append_sf([], Back, Back). "
      "append_sf([X|Front], Back, [X|Whole]) :- append_sf(Front, Back, Whole).");
  EXPECT_EQ(ClausesOf(outcome, "append_f"),
            "append_f(Front, _Back, Whole) :- evar(Front), evar(Whole). "
            "append_f([], Back, Back) :- fail. append_f([X|Front], Back, [X|Whole]) :- "
            "append_sf(Front, Back, Whole), append_f(Front, Back, Whole).");
  EXPECT_THAT(ClausesOf(outcome, "reverse_f"),
              testing::EndsWith("append_sf(Front, [X], Reversed), reverse_sf(Rest, Front), "
                                "( append_f(Front, [X], Reversed) ; reverse_f(Rest, Front) )."));
}

TEST(F, RunsInPlainProlog) {
  EXPECT_EQ(Proves(RunTool({Example("reverse.pl")}).out,
                   {"append_f(X, [a], [a|Z])", "append_f([a,V|X], Y, [V,b|Z])"}),
            "yn");
}

TEST(F, ReadsWhenForIfInADeclaration) {
  const Outcome outcome = Transform("p(X, Y) :- q(X), q(Y).\n:- delay q(V) when var(V).\nq(a).");
  EXPECT_EQ(ClausesOf(outcome, "q_f"), "q_f(V) :- evar(V).");
  EXPECT_EQ(Proves(outcome.out, {"p_f(a, _)", "p_f(a, a)", "p_sf(a, a)"}), "yny");
}

TEST(Sf, HasNoFlounderingPredicates) {
  const Outcome outcome = Transform("p(X) :- freeze(X, q). q.", {"--emit=sf"});
  EXPECT_EQ(ClausesOf(outcome, "p_sf"), "p_sf(X) :- ( evar(X) ; q_sf ).");
  EXPECT_EQ(ClausesOf(outcome, "p_f"), "");
}

TEST(Simplify, DropsWhatCannotFlounderAndKeepsItCallable) {
  const Outcome outcome =
      Transform(":- block w(-). w(_). a(X) :- b(X), w(X), b(X). a(1). b(X) :- b(X).");
  EXPECT_EQ(ClausesOf(outcome, "a_f"), "a_f(X) :- b_sf(X), w_f(X), b_sf(X).");
  EXPECT_EQ(ClausesOf(outcome, "b_f"), "b_f(_) :- fail.");
}

TEST(Encoding, NongroundHoldsOfWhatALaterGoalBrings) {
  const Outcome outcome = Transform(R"(
      wait(X) :- when(ground(X), true).
      later(X, Y) :- wait(X), X = Y.
      closed(X) :- when(ground(X), true), X = f(a).)");
  EXPECT_EQ(Proves(outcome.out,
                   {"later_f(_, new(_))", "wait_f(new(a, [_]))", "wait_f(new(a))", "closed_f(_)"}),
            "yynn");
}

TEST(Names, NeverCollide) {
  const Outcome outcome = Transform(R"(
      evar(mine). when(a, b). p_sf(1). p('VAR'(X)) :- freeze(X, true), evar(mine), when(a, b).
      maplist_p(_). q(L) :- maplist(p, L).)");
  EXPECT_EQ(ClausesOf(outcome, "evar"), "evar('VAR1'(_)).");
  EXPECT_EQ(
      Proves(outcome.out, {"p_f('VAR'(_))", "p_f('VAR'(a))", "p_sf_sf(1)", "q_f([_])", "q_f([a])"}),
      "ynyyn");
  EXPECT_EQ(ClausesOf(Transform("p(VAR, VAR)."), "evar"), "evar('VAR'(_)).");
}

size_t OutputSize(int steps, const char* step, const char* closer) {
  std::string program = ":- block w(-). w(_). p(X) :- ";
  for (int i = 0; i < steps; ++i) program += step;
  program += "w(X)";
  for (int i = 0; i < steps; ++i) program += closer;
  const Outcome outcome = Transform(program + ".");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return outcome.out.size();
}

TEST(Outline, KeepsTheOutputLinear) {
  for (const auto& [step, closer] : {std::pair("w(X), ", ""),
                                     {"X > 0 -> w(X) ; ", ""},
                                     {"( w(X) -> w(X) ; w(X), ", ")"},
                                     {"freeze(X, (w(X), ", "))"}}) {
    EXPECT_LT(OutputSize(800, step, closer), 5 * OutputSize(200, step, closer)) << step;
  }
}

TEST(Outline, KeepsTheMeaning) {
  std::string body = "freeze(Y, true)";
  for (int i = 0; i < 40; ++i) body = Cat("( X = ", i, " ; X = X, ", body, " )");
  EXPECT_EQ(Proves(Transform(Cat("p(X, Y) :- ", body, ".")).out, {"p_f(a, _)", "p_f(a, b)"}), "yn");
}

}  // namespace
}  // namespace sft::test
