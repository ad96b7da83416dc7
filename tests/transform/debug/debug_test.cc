// `debug` on planted bugs, and what it does beside asking.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <vector>

#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "grammar/base/text.h"
#include "tests/support/dice.h"
#include "tests/support/run.h"

namespace sft::test {

namespace {

using testing::HasSubstr;
using testing::Not;

struct Stage {
  std::string_view clauses;  // `@` is its name; `$1` and `$2` are where a bug can go
  std::array<std::string_view, 2> right;
  std::array<std::string_view, 2> wrong;
};

// Each takes a list to a list, in three lines.
constexpr auto kStages = std::to_array<Stage>({
    {"@([], $1).\n@([X|Xs], [w(X)|Ys]) :- @($2, Ys).\n", {"[]", "Xs"}, {"_", "_"}},
    {"@([], $1).\n@([X|Xs], [X, X|Ys]) :- @(Xs, $2).\n", {"[]", "Ys"}, {"[_|_]", "_"}},
    {"@([], $1).\n@([X|Xs], Ys) :- join($2, [X], Ys), @(Xs, Zs).\n", {"[]", "Zs"}, {"_", "_"}},
});

// Of a pipeline whose consumers come first. Stage N has the lines 3N + 1 to 3N + 3.
std::string Pipeline(uint32_t seed, size_t stages, std::optional<size_t> faulty) {
  Dice dice(seed);
  std::string text;
  std::vector<std::string> calls;
  for (size_t i = 0; i < stages; ++i) {
    const Stage& stage = dice.Pick(kStages);
    const size_t bug = dice.Below(3);
    const auto part = [&](size_t index) {
      return std::string(faulty == i && bug == index ? stage.wrong[index] : stage.right[index]);
    };
    text += absl::StrReplaceAll(
        Cat(faulty == i && bug == 2 ? ":- block @(?, -).\n" : ":- block @(-, ?).\n", stage.clauses),
        {{"@", Cat("s", i)}, {"$1", part(0)}, {"$2", part(1)}});
    calls.insert(calls.begin(), Cat("s", i, "(L", i, ", L", i + 1, ")"));
  }
  return Cat(
      text,
      ":- block join(-, ?, ?).\njoin([], Ys, Ys).\njoin([X|Xs], Ys, [X|Zs]) :- join(Xs, Ys, Zs).\n",
      "top(L0, N) :- count(L", stages, ", N), ", absl::StrJoin(calls, ", "),
      ".\n:- block count(-, ?).\ncount([], z).\ncount([_|T], s(N)) :- count(T, N).\n");
}

// [questions, last line]
nlohmann::json Debugged(const std::string& wrong, const std::string& right,
                        const std::string& goal) {
  const TempDir folder;
  const Outcome outcome = RunProgram(
      {"swipl", "-f", "none", "-q", "-g", "answer_from:main", "-g", "halt(0)",
       SourcePath("tests/transform/debug/answer_from.pl"), "--",
       folder.Write("right.pl", ":- use_module(library(dialect/sicstus/block)).\n" + right),
       ToolPath(), "debug", folder.Write("wrong.pl", wrong), "--goal=" + goal, "--format=json"});
  EXPECT_THAT(outcome.err, Not(HasSubstr("sf-transform: error"))) << wrong;
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return nlohmann::json::parse(outcome.out);
}

TEST(Debug, EndsInThePredicateThatWasChanged) {
  constexpr size_t kLength = 3;
  for (uint32_t seed = 1; seed <= 18; ++seed) {
    const size_t faulty = seed % kLength;
    const std::string wrong = Pipeline(seed, kLength, faulty);
    const nlohmann::json result =
        Debugged(wrong, Pipeline(seed, kLength, std::nullopt), "top([a, b], N)");
    ASSERT_TRUE(result.at(1).at("bug").is_string()) << wrong << result;
    EXPECT_EQ((result.at(1).at("location").at("line").get<size_t>() - 1) / 3, faulty)
        << wrong << result;
    EXPECT_LE(result.at(0), 12) << wrong;
  }
}

TEST(Debug, HalvesALongChain) {
  const std::string program =
      ":- block c(-, ?).\nc([], $).\nc([X|Xs], [X|Ys]) :- c(Xs, Ys).\n:- block "
      "e(-).\ne([]).\ne([_|T]) :- e(T).\ntop(L) :- e(M), c(L, M).\n";
  const nlohmann::json result = Debugged(
      absl::StrReplaceAll(program, {{"$", "_"}}), absl::StrReplaceAll(program, {{"$", "[]"}}),
      Cat("top([", absl::StrJoin(std::vector<std::string>(1000, "a"), ","), "])"));
  EXPECT_EQ(result.at(1).at("bug"), "clause");
  EXPECT_EQ(result.at(1).at("location").at("line"), 2);
  EXPECT_LE(result.at(0), 25);
}

Outcome DebugTypo(std::string_view answers, std::vector<std::string> flags = {}) {
  flags.insert(flags.begin(), {"debug", Example("typo.pl"), "--goal=summary(0, T)"});
  return RunTool(flags, answers);
}

TEST(Debug, TellsTheThreeBugsApart) {
  EXPECT_THAT(DebugTypo("e\n").out,
              HasSubstr("typo.pl:9:10: error: this delay waits for too much"));
  EXPECT_THAT(
      DebugTypo("i\nv\n").out,
      HasSubstr("typo.pl:3:1: error: this clause does not bind Half as report(Half, Text) needs"));
  const Outcome clause = DebugTypo("i\ne\n");
  EXPECT_THAT(clause.out, HasSubstr("typo.pl:6:1: error: this clause is wrong"));
  EXPECT_EQ(clause.status, 1);
}

TEST(Debug, KeysThatAreNoAnswers) {
  EXPECT_THAT(DebugTypo("i\nu\ne\n").out, HasSubstr("A `delay` bug"));
  EXPECT_THAT(DebugTypo("s\ne\n").out, HasSubstr("A `clause` bug"));
  EXPECT_THAT(DebugTypo("i\nt\n").out, HasSubstr("A `modes` bug"));
  const Outcome outcome = DebugTypo("i\nc\nh\nq\n");
  EXPECT_THAT(outcome.out, HasSubstr("    halve(0, Result) :- Reslt = 0."));
  EXPECT_THAT(outcome.out, HasSubstr("trust this predicate"));
  EXPECT_EQ(outcome.status, 0);
}

TEST(Debug, ModesAndMemorySpareQuestions) {
  EXPECT_THAT(DebugTypo("e\n", {"--mode=report(nonvar, any)"}).out,
              HasSubstr("A `clause` bug, located with 1 question."));
  const TempDir folder;
  const std::string flag = "--memory=" + folder.Path("answers.pl");
  const Outcome cut_off = DebugTypo("i\n", {flag});
  EXPECT_EQ(cut_off.status, 2);
  EXPECT_THAT(
      cut_off.err,
      HasSubstr("the input ended before the bug was located; the answers so far are saved"));
  EXPECT_THAT(FileText(folder.Path("answers.pl")),
              HasSubstr("debug_memory_version(1).\ninadmissible(report(_, _)).\n"));
  EXPECT_THAT(DebugTypo("e\n", {flag}).out, HasSubstr("A `clause` bug, located with 1 question."));
  EXPECT_THAT(DebugTypo("", {flag}).out, HasSubstr("located with 0 questions."));
  folder.Write("answers.pl", "debug_memory_version(2).\n");
  EXPECT_EQ(DebugTypo("e\n", {flag}).status, 2);
  EXPECT_EQ(FileText(folder.Path("answers.pl")), "debug_memory_version(2).\n");
}

TEST(Debug, GoalsThatDoNotFlounder) {
  const TempDir folder;
  const std::string file = folder.Write("p.pl",
                                        "n(1).\nn(2).\nloop :- loop.\nask :- read(_).\ng --> [a], "
                                        "{maplist(w, [_])}.\nw(X) :- when(ground(X), true).");
  const Outcome wrong = RunTool({"debug", file, "--goal=n(X)"}, "v\ne\n");
  EXPECT_THAT(wrong.out, HasSubstr("No answer flounders."));
  EXPECT_THAT(wrong.out, HasSubstr("p.pl:2:1: error: this clause is wrong"));
  EXPECT_THAT(RunTool({"debug", file, "--goal=loop"}).err, HasSubstr("it may loop"));
  EXPECT_THAT(RunTool({"debug", file, "--goal=ask"}).err, HasSubstr("it came to read(_) at "));
  const Outcome closure = RunTool({"debug", file, "--goal=g(L, [])"}, "e\n");
  EXPECT_THAT(closure.out, HasSubstr("p.pl:6:9: error: this delay"));
  EXPECT_THAT(closure.out, Not(HasSubstr(": maplist")));
  EXPECT_THAT(
      RunProgram({"env", "PATH=/nonexistent", ToolPath(), "debug", file, "--goal=loop"}).err,
      HasSubstr("debug needs SWI-Prolog"));
}

}  // namespace

}  // namespace sft::test
