// R, as --print-after shows it and as --emit=when runs it.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "grammar/base/text.h"
#include "tests/support/transformed.h"

namespace sft::test {
namespace {

using testing::HasSubstr;

// The clauses of `name` after a pass that leaves R.
std::string Resolved(std::string_view program, std::string_view name = "p",
                     std::string_view pass = "resolve") {
  const Outcome outcome = Transform(program, {Cat("--print-after=", pass)});
  return ClausesOf({outcome.status, outcome.err, outcome.err}, name);
}

TEST(Resolve, KeepsControl) {
  EXPECT_EQ(Resolved("p(X) :- var(X), !, \\+ X = a."), "p(X) :- var(X), !, \\+ X=a.");
  EXPECT_EQ(Resolved("p(X) :- ( X = a -> true ; fail )."), "p(X) :- ( X=a -> true ; fail ).");
  EXPECT_EQ(Resolved("p(X) :- catch(findall(Y, q(Y), X), _, fail). q(1)."),
            "p(X) :- catch(findall(Y, q(Y), X), _, fail).");
  EXPECT_EQ(Resolved("p(X) :- call((X = a, !))."), "p(X) :- call((X=a, !)).");
}

TEST(Resolve, ResolvesTheGoalsUnderNegation) {
  EXPECT_EQ(Resolved("p(X) :- \\+ X ~= a, forall(call(q, X), true). q(1)."),
            "p(X) :- \\+ dif(X, a), forall(q(X), true).");
}

TEST(Resolve, CallsKnownClosuresDirectly) {
  EXPECT_EQ(Resolved("p(Xs) :- maplist(q, Xs), !. q(1).", "p", "closures"),
            "p(Xs) :- maplist_q(Xs), !.");
}

TEST(Resolve, EachPassIsTimed) {
  const std::string times = Transform("p.", {"--time-passes"}).err;
  for (const char* pass : {"read", "resolve", "dicts", "closures", "purify", "qualify", "copies",
                           "asides", "lower", "rate", "outline", "f", "simplify", "write"}) {
    EXPECT_THAT("\n" + times, HasSubstr(Cat("\n", pass, " ")));
  }
}

// Each goal must give the same answer in SWI-Prolog, from the source and from what R makes of it.
TEST(Resolve, TheWhenProgramRunsAsTheSourceDoes) {
  constexpr std::string_view kProgram = R"(
      n(1). n(2).
      bare(X) :- ( call((X = 1 -> fail)) ; true ).
      local(X) :- call((n(X), !)) ; X = 3.
      soft(X) :- ( n(X) *-> true ; X = 3 ).
      ladder(X) :- ( fail -> true ; n(X) ; X = 3 -> true ; X = 4 ).
      caret(L) :- G = Y^(n(X), n(Y)), bagof(X, G, L).
      rule(f(X)), X > 1 => true.
      rule(_) => fail.
      checked :- catch(phrase([], foo, foo), error(type_error(_, _), _), fail).
      dict(V) :- D = _{k: 1}, V = D.k.
      )";
  const std::vector<std::string> goals = {"bare(1)",
                                          "findall(X, local(X), [1, 3])",
                                          "findall(X, soft(X), [1, 2])",
                                          "findall(X, ladder(X), [1, 2, 3])",
                                          "caret([1, 1, 2, 2])",
                                          "rule(f(2))",
                                          "rule(_)",
                                          "checked",
                                          "dict(1)"};
  ASSERT_EQ(Proves(kProgram, goals), "yyyyyynny");
  EXPECT_EQ(Proves(Transform(kProgram, {"--emit=when"}).out, goals), "yyyyyynny");
}

TEST(Ranges, MessagesUnderlineTheirGoalClauseOrDeclaration) {
  const auto underlined = [](std::string_view program) {
    return RunTool({"check", "-"}, program).out;
  };
  const std::string out = underlined(":- block q(-).\nq(_).\np :- r(X), q(X), true.\nr(_).");
  EXPECT_THAT(out, HasSubstr("p :- r(X), q(X), true.\n               ^~~~\n"));
  EXPECT_THAT(out, HasSubstr(":- block q(-).\n             ^~~~\n"));
  EXPECT_THAT(out, HasSubstr("r(_).\n    ^~~~~\n"));
  EXPECT_THAT(underlined("p :- freeze(_,\n true)."),
              HasSubstr("p :- freeze(_,\n         ^~~~~~~~~\n"));
}

}  // namespace

}  // namespace sft::test
