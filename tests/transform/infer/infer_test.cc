// What `infer` says, and what `--specialise` makes of it.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "grammar/base/text.h"
#include "tests/support/run.h"

namespace sft::test {

namespace {

using testing::HasSubstr;
using testing::Not;

nlohmann::json Inferred(std::string_view program, const std::string& mode) {
  const Outcome outcome = RunTool({"infer", "-", "--format=json", "--mode=" + mode}, program);
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return nlohmann::json::parse(outcome.out);
}

// "FLOUNDERS LEAST..MOST ENDS"
std::string ClaimsFor(std::string_view program, const std::string& mode) {
  const nlohmann::json entry = Inferred(program, mode).at("entries").at(0);
  return Cat(entry.at("flounders").get<std::string>(), " ", entry.at("min_answers").dump(), "..",
             entry.at("max_answers").dump(), " ", entry.at("terminates").get<std::string>());
}

TEST(Infer, CountsAnswersThroughCuts) {
  const std::string program =
      "day(mon).\nday(tue).\nfirst(D) :- day(D), !.\nfirst(none).\nspin.\nspin :- spin.\n";
  EXPECT_EQ(ClaimsFor(program, "day(var)"), "never 2..2 always");
  EXPECT_EQ(ClaimsFor(program, "day(ground)"), "never 0..1 always");
  EXPECT_EQ(ClaimsFor(program, "first(var)"), "never 1..1 always");
  EXPECT_THAT(ClaimsFor(program, "spin"), testing::EndsWith("..null never"));
  EXPECT_EQ(Inferred(program, "first(var)").at("dead").at(0).at("line"), 4);
}

TEST(Infer, ComparisonsThatExcludeEachOtherGiveOneAnswer) {
  const std::string program =
      "sign(X, neg) :- X < 0.\nsign(X, zero) :- X =:= 0.\nsign(X, pos) :- X > 0.\n";
  EXPECT_EQ(ClaimsFor(program, "sign(ground, var)"), "never 0..1 always");
}

TEST(Infer, TellsSureFlounderingFromPossible) {
  const std::string program = "twice(X, Y) :- freeze(X, Y = X-X).";
  EXPECT_EQ(ClaimsFor(program, "twice(var, var)"), "always 1..1 always");
  EXPECT_EQ(ClaimsFor(program, "twice(nonvar, var)"), "never 1..1 always");
  EXPECT_THAT(ClaimsFor(program, "twice(any, var)"), testing::StartsWith("maybe"));
}

TEST(Infer, ABindingMayWakeAGoalThatFails) {
  EXPECT_THAT(ClaimsFor("p(X) :- freeze(X, fail), X = 1.", "p(var)"),
              testing::StartsWith("never 0.."));
}

TEST(Infer, ARecursionThroughAWrapperEndsIfItsArgumentShrinks) {
  const std::string wrapper = "p(X) :- freeze(X, q(X)).\nq([]).\n";
  EXPECT_EQ(ClaimsFor(wrapper + "q([_|T]) :- p(T).", "p(list)"), "never 1..1 always");
  EXPECT_THAT(ClaimsFor(wrapper + "q([H|T]) :- p([H|T]).", "p(list)"), testing::EndsWith("maybe"));
  // Each clause shrinks one argument, and restores the other.
  EXPECT_THAT(ClaimsFor("p(X, Y) :- q(X, Y).\nq([_|X], Y) :- q(X, [a|Y]).\n"
                        "q(X, [_|Y]) :- p([a|X], Y).\nq([], []).",
                        "p(list, list)"),
              testing::EndsWith("maybe"));
}

TEST(Infer, ACopiedCallMayOutliveItsClause) {
  EXPECT_THAT(
      ClaimsFor("spin :- spin.\np :- catch((freeze(X, spin), throw(e(X))), e(a), fail).", "p"),
      testing::EndsWith("maybe"));
  // SWI-Prolog still reports the copy after the first clause has failed.
  EXPECT_THAT(ClaimsFor("p :- findall(X, freeze(X, true), _), fail.\np.", "p"),
              testing::StartsWith("maybe"));
}

TEST(Infer, TheModelProvesCyclicDataFlow) {
  const nlohmann::json entry =
      Inferred(FileText(Example("submaxtree.pl")), "submaxtree(ground, var)").at("entries").at(0);
  EXPECT_EQ(entry.at("flounders"), "never");
  EXPECT_EQ(entry.at("exit"), R"(["ground", "ground"])"_json);
  EXPECT_EQ(entry.at("may_wait"), true);
}

TEST(Infer, ACopyForAClosureIsShownAsItsOriginal) {
  const Outcome outcome = RunTool({"infer", "-", "--goal=all(atom, [a])"},
                                  "all(_, []).\nall(G, [X|Xs]) :- call(G, X), all(G, Xs).");
  EXPECT_THAT(outcome.out, HasSubstr("%!  all(+G:callable, ++Arg2:"));
  EXPECT_THAT(outcome.out, Not(HasSubstr("never runs")));
}

TEST(Infer, ABadModeNamesTheNearestPredicate) {
  const Outcome outcome = RunTool({"infer", Example("reverse.pl"), "--mode=revers(list, var)"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("the nearest name is reverse/2"));
  EXPECT_EQ(RunTool({"infer", Example("reverse.pl"), "--mode=reverse(lst, var)"}).status, 2);
}

TEST(Specialise, LeavesOutWhatTheModeCannotReach) {
  const std::string program =
      "go(X) :- how(now, X).\nhow(now, done).\nhow(later, X) :- freeze(X, true).\nidle :- "
      "freeze(_, true).";
  const Outcome outcome = RunTool({"-", "--specialise", "--mode=go(any)"}, program);
  EXPECT_THAT(outcome.out, HasSubstr("go_f(_) :-\n    fail."));
  EXPECT_THAT(outcome.out, Not(HasSubstr("later")));
  EXPECT_THAT(outcome.out, Not(HasSubstr("idle")));
  EXPECT_THAT(RunTool({"-", "--specialise", "--mode=how(any,any)"}, program).out,
              HasSubstr("how_f(later, X) :-"));
  EXPECT_EQ(RunTool({"-", "--specialise"}, program).status, 2);
}

TEST(Specialise, ANameCoversAllItsModes) {
  const Outcome outcome = RunTool({"-", "--specialise", "--mode=p(ground)", "--mode=p(var)",
                                   "--abstract=ground", "--target=asp"},
                                  "p(X) :- freeze(X, true).");
  EXPECT_THAT(RunProgram({"clingo"}, outcome.out).out, HasSubstr("p_f(nonground)"));
}

}  // namespace

}  // namespace sft::test
