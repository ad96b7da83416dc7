// What `check` says about code that it cannot prove safe.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "grammar/base/text.h"
#include "tests/support/run.h"

namespace sft::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

struct Checked {
  int status = 0;
  nlohmann::json report;

  // "LINE: MESSAGE"
  static std::string Line(const nlohmann::json& entry) {
    return Cat(entry["location"]["line"].get<int>(), ": ", entry["message"].get<std::string>());
  }
  std::vector<std::string> Findings() const {
    std::vector<std::string> lines;
    for (const auto& finding : report["findings"]) lines.push_back(Line(finding));
    return lines;
  }
  std::vector<std::string> Notes(size_t finding = 0) const {
    std::vector<std::string> lines;
    for (const auto& note : report["findings"].at(finding)["notes"]) lines.push_back(Line(note));
    return lines;
  }
};

Checked CheckText(std::string_view program, std::vector<std::string> flags = {}) {
  flags.insert(flags.begin(), {"check", "-", "--format=json"});
  const Outcome outcome = RunTool(flags, program);
  return {outcome.status, nlohmann::json::parse(outcome.out)};
}

TEST(CheckFindings, Typo) {
  const Checked checked = CheckText(FileText(Example("typo.pl")));
  EXPECT_EQ(checked.status, 1);
  EXPECT_THAT(checked.Findings(), ElementsAre("3: report(Half, Text) may wait for ever, even if "
                                              "summary/2 is called with ground arguments"));
  EXPECT_THAT(checked.Notes(), ElementsAre("9: report/2 waits while argument 1 is unbound",
                                           "6: this clause of halve/2 may leave Half unbound"));
}

TEST(CheckFindings, TheSuggestedCommandFindsAWitness) {
  const TempDir folder;
  const std::string file = folder.Write("it's a $typo.pl", FileText(Example("typo.pl")));
  const auto report = nlohmann::json::parse(RunTool({"check", file, "--format=json"}).out);
  const std::string command = report["findings"].at(0)["explore"];
  ASSERT_THAT(command, testing::StartsWith("sf-transform explore "));
  const Outcome outcome = RunProgram(
      {"sh", "-c", "\"$0\"" + command.substr(command.find(' ')) + " --answers=1", ToolPath()});
  EXPECT_EQ(outcome.status, 1) << outcome.err;
  EXPECT_THAT(outcome.out, HasSubstr("$typo.pl:3"));
}

TEST(CheckFindings, AStreamThatIsNeverClosed) {
  const Checked checked = CheckText(FileText(Example("stream.pl")));
  EXPECT_THAT(checked.Findings(), ElementsAre(HasSubstr("4: consume(Stream, 0, Sum) may leave")));
  EXPECT_THAT(checked.Notes(),
              testing::IsSupersetOf(
                  {"14: freeze(Stream, step(Stream, Acc, Sum)) waits while Stream is unbound",
                   "6: this clause of produce/3 may leave Stream not fully bound",
                   "4: argument 3 of produce(N, Stream, _) would have to be bound, and occurs "
                   "nowhere else"}));
}

TEST(CheckFindings, CallersAndKnockOnEffectsAreNotReported) {
  const Checked checked = CheckText(R"(top :- middle(X), freeze(X, true).
      middle(Y) :- root(Y).
      root(Z) :- step(Y, Z), step(_X, Y).
      step(X, Y) :- freeze(X, Y = X).)");
  EXPECT_THAT(checked.Findings(), ElementsAre(HasSubstr("3: step(_X, Y) may leave")));
  EXPECT_EQ(checked.report["findings"][0]["affected"], R"(["top/0", "middle/1"])"_json);
}

TEST(CheckFindings, IndependentCausesAreAllReported) {
  EXPECT_THAT(
      CheckText("a :- b,\n freeze(_, true).\nb :- freeze(_, true),\n dif(_, c).").Findings(),
      ElementsAre(HasSubstr("2: "), HasSubstr("3: "), HasSubstr("4: ")));
}

TEST(CheckFindings, RecursionHidesNoCause) {
  EXPECT_THAT(CheckText(":- block p(-).\np(a) :- p(_).\nq :- p(a).").Findings(),
              ElementsAre(HasSubstr("2: p(_) may wait")));
  EXPECT_THAT(CheckText("p([_|T]) :- q(T).\nq(L) :- p(L).\nq([]) :- freeze(_, true).").Findings(),
              ElementsAre(HasSubstr("3: freeze(_, true) may wait")));
}

TEST(CheckFindings, ADeadlockIsOneFinding) {
  const Checked checked = CheckText(":- block p(-, ?).\np(a, a).\nmain :- p(X, Y),\n p(Y, X).");
  EXPECT_THAT(checked.Findings(), ElementsAre("3: p(X, Y) may wait for ever in main/0"));
  EXPECT_THAT(checked.Notes(), Contains("4: p(Y, X) could bind X, but may be waiting too"));
}

TEST(CheckFindings, BlameGoesThroughWrappers) {
  EXPECT_THAT(CheckText(R"(main :- freeze(X, true), outer(X).
      outer(X) :- inner(X).
      inner(a).
      inner(_).)")
                  .Notes(),
              Contains("4: this clause of inner/1 may leave X unbound"));
}

TEST(CheckFindings, ABranchThatForgetsToBindIsPointedAt) {
  const std::string choice = "( N > 0 -> Sign = 1\n ; N < 0 -> Sign = -1\n ; true ).";
  EXPECT_THAT(CheckText("main(N) :- freeze(Sign, true), " + choice).Notes(),
              Contains("3: this branch may leave Sign unbound"));
  EXPECT_THAT(
      CheckText("main(N) :- freeze(S, true), sign(N, S). sign(N, Sign) :- " + choice).Notes(),
      Contains("3: it does so in this branch"));
}

TEST(CheckFindings, ACycleThatLeadsToACauseAddsNone) {
  // The first failing predicate behind pick/1 is a/0 itself.
  const Checked checked = CheckText(R"(a :- pick(_).
      pick(_) :- a ; root.
      root :- freeze(_, true).
      % sf-transform: assume pick(ground)
  )",
                                    {"--domain=shape"});
  EXPECT_THAT(checked.Findings(), ElementsAre(HasSubstr("3: freeze(_, true)")));
  EXPECT_EQ(checked.report["findings"][0]["affected"], R"(["a/0"])"_json);
}

TEST(CheckFindings, ClosuresAreChargedToTheUsersCall) {
  const Checked checked = CheckText(":- block need(-).\nneed(_).\nmain :- maplist(need, [a, _]).");
  EXPECT_THAT(checked.Findings(), ElementsAre(HasSubstr("3: maplist(need, [a, _]) may")));
  EXPECT_THAT(checked.Notes(), Contains("1: need/1 waits while argument 1 is unbound"));
}

TEST(CheckFindings, AFaultDeepInALongBodyIsFound) {
  std::string program = ":- block step(-, ?).\nstep(X, X).\nmain(X0) :-\n";
  for (int index = 0; index < 1000; ++index) {
    program += Cat("step(", index == 700 ? "Slip" : Cat("X", index), ", X", index + 1, "),\n");
  }
  EXPECT_THAT(CheckText(program + "true.").Findings(),
              ElementsAre(HasSubstr("704: step(Slip, X701) may wait")));
}

TEST(CheckFindings, AnApproximationIsNamed) {
  EXPECT_THAT(
      CheckText("main :- freeze(X, true), pick(X).\npick(a) :- !.\npick(_).", {"--domain=shape"})
          .Notes(),
      Contains(HasSubstr("2: this may be a false alarm: the pruning of a cut")));
  EXPECT_THAT(CheckText("main :- freeze(X, true),\n elsewhere(X).").Notes(),
              Contains(HasSubstr("2: this may be a false alarm: elsewhere/1 may bind more")));
}

TEST(CheckFindings, UnknownGoalsAreListedApartAndCountUnderStrict) {
  const std::string program = "run(G) :- call(G).\nbind(G) :- freeze(X, true), call(G, X).\n";
  const Outcome outcome = RunTool({"check", "-"}, program);
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, HasSubstr("rest only on an unknown meta-call"));
  EXPECT_THAT(outcome.out, Not(HasSubstr("warning")));
  EXPECT_EQ(RunTool({"check", "-", "--strict"}, program).status, 1);
  EXPECT_EQ(RunTool({"check", "-", "--mode=bind(ground)"}, program).status, 1);
  EXPECT_EQ(RunTool({"check", "-", "--mode=run(ground)", "--domain=shape"}, program).status, 1);
}

TEST(CheckFindings, AnUnknownGoalHidesNoRealFault) {
  const Checked checked =
      CheckText("run(G) :- call(G).\nmain(G) :- run(G),\n freeze(_, true).", {"--domain=shape"});
  EXPECT_EQ(checked.status, 1);
  EXPECT_THAT(checked.Findings(), ElementsAre(HasSubstr("3: freeze"), HasSubstr("1: call(G)")));
  EXPECT_EQ(checked.report["findings"][0]["only_unknown_goal"], false);
  EXPECT_EQ(checked.report["findings"][1]["only_unknown_goal"], true);
}

TEST(CheckFindings, AnUnprovedModeHasAReason) {
  const std::string out =
      RunTool({"check", Example("reverse.pl"), "--mode=reverse(nonvar,any)"}).out;
  EXPECT_THAT(out, HasSubstr("append(Front, [X], Reversed) may wait for ever in mode "
                             "reverse(nonvar, any)"));
  EXPECT_THAT(out,
              HasSubstr("append/3 waits while argument 1 is unbound and argument 3 is unbound"));
}

constexpr std::string_view kCallerOfSummary = "main :- summary(4, T), freeze(T, true).\n";

TEST(CheckAssumptions, AnAssumedModeLetsTheRestBeChecked) {
  const std::string program = Cat(FileText(Example("typo.pl")), "\n", kCallerOfSummary);
  const Outcome outcome = RunTool({"check", "-", "--assume=summary(ground,any)"}, program);
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, HasSubstr("main/0: never flounders (assuming A1)\n"));
  EXPECT_THAT(outcome.out, HasSubstr("halve/2: safe if argument 1 is nonvar\n"));
  EXPECT_THAT(outcome.out, HasSubstr("A1: summary(ground, any) is safe\n"));
}

TEST(CheckAssumptions, OneOnImpureCodeSaysAllThatIsAssumed) {
  // p(ground) is safe, and yet p(X) flounders with X ground.
  EXPECT_THAT(
      RunTool({"check", "-", "--assume=p(ground)"}, "p(X) :- var(X), X = a, freeze(_, true).").out,
      HasSubstr("A1: p(ground) is safe, also for a call whose arguments are bound that far only "
                "later\n"));
}

TEST(CheckAssumptions, AComment) {
  const std::string program = Cat(FileText(Example("typo.pl")), "\n", kCallerOfSummary);
  EXPECT_THAT(CheckText("% sf-transform: assume summary(++, ?).\n" + program).Findings(),
              IsEmpty());
  EXPECT_EQ(CheckText("x('% sf-transform: assume summary(++, ?)').\n" + program, {"--domain=shape"})
                .status,
            1);
  const Outcome wrong = RunTool({"check", "-"}, "% sf-transform: assume sumary(++, ?)\n" + program);
  EXPECT_EQ(wrong.status, 2);
  EXPECT_THAT(wrong.err, HasSubstr(":1:24: error: the program does not define sumary/2"));
}

TEST(CheckAssumptions, ACoarseDomainDoesNotWidenThem) {
  for (const char* mode : {"--assume=p(nonvar)", "--assume=p(list)"}) {
    EXPECT_EQ(
        CheckText("p(X) :- freeze(X, true).", {mode, "--domain=ground", "--mode=p(any)"}).status,
        1);
  }
}

TEST(CheckAssumptions, NoPredicateIsPassedOverInSilence) {
  const std::string out = RunTool({"check", "-"}, R"(
      step(X) :- freeze(X, true).
      handed :- unknown_map(step, [_]).
      other :- unknown(1).
      main :- step(_), halt.)")
                              .out;
  EXPECT_THAT(out, HasSubstr("handed/0: never flounders (assuming A1)"));
  EXPECT_THAT(out, HasSubstr("main/0: never flounders, since it never succeeds"));
  EXPECT_THAT(out, HasSubstr("1 other predicate may reach a delay through code that is not known"));
}

TEST(CheckFindings, TheSuggestedCommandKeepsAFileNameThatIsNoText) {
  const TempDir folder;
  const std::string file = folder.Write("l\xe9.pl", "p :- freeze(_, true).");
  const auto report = nlohmann::json::parse(RunTool({"check", file, "--format=json"}).out);
  const std::string command = report["findings"].at(0)["explore"];
  EXPECT_THAT(
      RunProgram({"bash", "-c", "\"$0\"" + command.substr(command.find(' ')), ToolPath()}).out,
      HasSubstr("Floundering found"));
}

TEST(CheckAssumptions, UndefinedCalleesAreListed) {
  const std::string out = RunTool({"check", "-"}, R"(p(X) :- freeze(X, q).
      q :- elsewhere.
      r(X) :- freeze(X, true).)")
                              .out;
  EXPECT_THAT(out, HasSubstr("p/1: safe if argument 1 is nonvar (assuming A1)\n"
                             "r/1: safe if argument 1 is nonvar\n"));
  EXPECT_THAT(out, HasSubstr("A1: undefined elsewhere/0 leaves nothing suspended"));
}

TEST(CheckGraph, ShowsCallsAroundTheDelaysAndKeepsNamesAsText) {
  const std::string out = RunTool({"check", "-", "--format=dot"}, R"(
      '<b>"&\\N'(L) :- maplist(need, L), plain.
      :- block need(-).
      need(_).
      plain.)")
                              .out;
  EXPECT_THAT(out, HasSubstr("&lt;b&gt;&quot;&amp;"));
  EXPECT_THAT(out, HasSubstr("p0 -> p1;"));
  EXPECT_THAT(out, Not(HasSubstr("plain")));
}

}  // namespace
}  // namespace sft::test
