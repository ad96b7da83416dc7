// Which modes `check` proves, and the models behind that.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <set>
#include <string>
#include <vector>

#include "grammar/base/text.h"
#include "tests/support/run.h"

namespace sft::test {
namespace {

using testing::HasSubstr;
using testing::Not;

int ModeStatus(const std::string& file, const std::string& mode, const std::string& flag) {
  return RunTool({"check", Example(file), "--mode=" + mode, flag}).status;
}

TEST(CheckVerdicts, WorkedCases) {
  struct Case {
    const char* file;
    const char* mode;
    bool shape, ground, local;
  };
  for (const Case& row : std::vector<Case>{
           {"reverse.pl", "reverse(ground, any)", true, true, true},
           {"reverse.pl", "reverse(any, ground)", true, true, true},
           {"reverse.pl", "reverse(list, any)", true, false, false},
           {"reverse.pl", "reverse(any, nonvar)", true, false, false},
           {"reverse.pl", "reverse(nonvar, any)", false, false, false},
           {"reverse.pl", "append(any, any, list)", true, false, false},
           {"reverse.pl", "append(nonvar, any, nonvar)", false, false, false},
           {"inorder.pl", "inorder(any, any)", true, false, false},
           {"inorder.pl", "inorder(any, ground)", true, true, true},
           {"permute.pl", "perm(ground, any)", true, true, true},
           {"permute.pl", "perm(nonvar, ground)", false, false, false},
           {"submaxtree.pl", "submaxtree(ground, any)", true, true, false},
           {"submaxtree.pl", "submaxtree(ground, ground)", true, true, true},
           {"typo.pl", "summary(ground, ground)", false, false, false},
           {"stream.pl", "leaky_total(ground, any)", false, false, false},
       }) {
    SCOPED_TRACE(row.mode);
    EXPECT_EQ(ModeStatus(row.file, row.mode, "--domain=shape"), row.shape ? 0 : 1);
    EXPECT_EQ(ModeStatus(row.file, row.mode, "--domain=ground"), row.ground ? 0 : 1);
    EXPECT_EQ(ModeStatus(row.file, row.mode, "--local"), row.local ? 0 : 1);
  }
  EXPECT_EQ(ModeStatus("stream.pl", "total(any, any)", "--domain=shape"), 0);
  EXPECT_EQ(ModeStatus("stream.pl", "total(any, any)", "--domain=ground"), 0);
}

TEST(CheckVerdicts, WeakestModesInPlainWords) {
  const Outcome reverse = RunTool({"check", Example("reverse.pl")});
  EXPECT_EQ(reverse.status, 0);
  EXPECT_THAT(reverse.out,
              HasSubstr("reverse/2: safe if argument 1 is a list or argument 2 is nonvar\n"));
  EXPECT_THAT(RunTool({"check", Example("inorder.pl")}).out,
              HasSubstr("inorder/2: never flounders\n"));
  // A list is no tree, so that mode is safe only because the call fails.
  EXPECT_THAT(RunTool({"check", Example("submaxtree.pl")}).out,
              HasSubstr("submaxtree/2: safe if argument 1 is ground\n"));
  EXPECT_THAT(RunTool({"check", "-"}, ":- block p(-,?,?), p(?,-,-).\np(_,_,_).\nq.\n").out,
              testing::StartsWith("p/3: safe if arguments 1 and 2 are nonvar, or arguments 1 and 3 "
                                  "are nonvar\n\n"));
  EXPECT_EQ(RunTool({"check", "-"}, "q.\n").out, "No predicate can reach a known delay.\n");
}

using TupleSet = std::set<std::string>;

TupleSet TuplesInModel(const nlohmann::json& report, const std::string& predicate,
                       const std::string& side) {
  TupleSet all;
  for (const auto& model : report["models"]) {
    if (model["predicate"] != predicate) continue;
    for (const auto& row : model[side]["rows"]) {
      TupleSet tuples{""};
      for (const auto& elements : row) {
        TupleSet longer;
        for (const std::string& start : tuples) {
          for (const auto& element : elements) {
            longer.insert(Cat(start, start.empty() ? "" : " ", element.get<std::string>()));
          }
        }
        tuples = longer;
      }
      all.merge(tuples);
    }
  }
  return all;
}

nlohmann::json ReverseModels(const std::string& domain) {
  return nlohmann::json::parse(
      RunTool({"check", Example("reverse.pl"), "--model", "--format=json", "--domain=" + domain})
          .out);
}

TEST(CheckVerdicts, LeastModelsOfReverse) {
  const nlohmann::json shape = ReverseModels("shape");
  EXPECT_EQ(TuplesInModel(shape, "reverse/2", "f"), (TupleSet{"var var", "partial_list var"}));
  EXPECT_EQ(TuplesInModel(shape, "reverse/2", "sf"),
            (TupleSet{"var var", "partial_list var", "ground_list ground_list",
                      "nonground_list nonground_list"}));
  EXPECT_EQ(TuplesInModel(shape, "append/3", "f").size(), 12);
  EXPECT_EQ(TuplesInModel(shape, "append/3", "sf").size(), 25);
  EXPECT_EQ(TuplesInModel(ReverseModels("ground"), "reverse/2", "f"),
            TupleSet{"nonground nonground"});
}

TEST(CheckVerdicts, ModelAsText) {
  const std::string out = RunTool({"check", Example("reverse.pl"), "--model"}).out;
  EXPECT_THAT(out, HasSubstr("    append_f(var, _, var)\n"
                             "    append_f(partial_list, _, partial_list)\n"));
  EXPECT_THAT(out, HasSubstr("in every answer, argument 3 is ground if arguments 1 and 2 are\n"));
}

// The results of Genaim and King's sections 2, 3.1 and 5.3.
TEST(CheckLocal, Inorder) {
  const std::string out = RunTool({"check", Example("inorder.pl"), "--local", "--model"}).out;
  EXPECT_THAT(out, HasSubstr("inorder/2: safe if argument 1 is ground or argument 2 is ground\n"));
  EXPECT_THAT(out, HasSubstr("app/3: safe if argument 1 is ground or argument 3 is ground\n"));
  EXPECT_THAT(out, HasSubstr("    inorder_sf(ground, ground)\n"
                             "    inorder_sf(nonground, nonground)\n"
                             "    inorder_f(nonground, nonground)\n"));
}

TEST(CheckLocal, DemandsAreMergedAsMonotoneFunctions) {
  const std::string out = RunTool({"check", "-", "--local"}, R"(
    both(X, Y) :- p(X, Y), q(X, Y).
    :- block p(-, ?), r(-).
    p(X, Y) :- X = f(a, a), Y = f(a, a).
    q(X, Y) :- X = f(a, a), r(Y).
    r(Y) :- Y = f(a, a).
  )")
                              .out;
  EXPECT_THAT(out, HasSubstr("both/2: safe if argument 1 is ground or argument 2 is ground\n"));
  EXPECT_THAT(out, HasSubstr("q/2: safe if argument 2 is ground\n"));
}

TEST(CheckLocal, GoalsAreReordered) {
  EXPECT_THAT(RunTool({"check", "-", "--local"}, R"(
    all(X, Y, Z) :- p(Y, Z), q(X, Y), r(X, Z).
    :- block p(-, ?), q(-, ?), q(?, -), r(?, -).
    p(_, Z) :- Z = true.
    q(_, _).
    r(X, _) :- X = true.
  )")
                  .out,
              HasSubstr("all/3: safe if argument 2 is ground\n"));
}

TEST(CheckLocal, ANestedGoalRunsAsAWhole) {
  for (const char* nested : {"(X = a, r(Y) ; fail, r(X))", "freeze(Go, (X = a, r(Y))), Go = go"}) {
    const std::string program =
        Cat(":- block p(-, ?), r(-).\np(a, a).\nr(a).\nmain :- p(X, Y), ", nested, ".\n");
    EXPECT_EQ(RunTool({"check", "-", "--domain=ground"}, program).status, 0) << nested;
    EXPECT_EQ(RunTool({"check", "-", "--local"}, program).status, 1) << nested;
  }
}

TEST(CheckBudget, RunningOutNeverYieldsSafe) {
  const std::vector<std::pair<const char*, const char*>> unsafe{
      {"reverse.pl", "reverse(nonvar, any)"},
      {"permute.pl", "perm(nonvar, ground)"},
      {"submaxtree.pl", "submaxtree(nonvar, any)"},
      {"typo.pl", "summary(ground, ground)"},
      {"stream.pl", "leaky_total(ground, any)"}};
  std::set<std::string> precisions;
  for (const int budget : {1, 3, 10, 30, 100, 300, 1000}) {
    for (const auto& [file, mode] : unsafe) {
      for (const char* analysis : {"--domain=shape", "--local"}) {
        const Outcome outcome = RunTool({"check", Example(file), Cat("--mode=", mode), analysis,
                                         Cat("--node-budget=", budget), "--format=json"});
        EXPECT_EQ(outcome.status, 1) << mode << " within " << budget;
        const auto report = nlohmann::json::parse(outcome.out);
        for (const auto& place : report["fallbacks"]) {
          precisions.insert(place["precision"].get<std::string>());
        }
      }
    }
  }
  EXPECT_THAT(precisions, testing::ElementsAre("ground", "unknown"));
}

TEST(CheckBudget, UnknownIsNoSuccess) {
  const Outcome outcome =
      RunTool({"check", Example("reverse.pl"), "--node-budget=1", "--domain=shape"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, HasSubstr("reverse/2: unknown, since the node budget ran out\n"));
  EXPECT_THAT(outcome.out, HasSubstr("note: the node budget ran out in append/3"));
  EXPECT_THAT(outcome.out, Not(HasSubstr("safe if")));
}

TEST(CheckBudget, GroundnessSurvivesWhereShapesAreTooMany) {
  const Outcome outcome = RunTool({"check", "-", "--node-budget=100000", "--domain=shape"}, R"(
    mirror(A, B, C, D, E, F, G, H, I, J, J, I, H, G, F, E, D, C, B, A) :-
        _ = all(A, B, C, D, E, F, G, H, I, J).
    main(X) :- mirror(X, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, Y), freeze(Y, true).
  )");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, HasSubstr("main/1: safe if argument 1 is ground\n"));
  EXPECT_THAT(outcome.out, HasSubstr("ran out in mirror/20, so only its groundness is tracked"));
}

TEST(CheckModes, MarksModulesAndErrors) {
  const std::string reverse = Example("reverse.pl");
  const Outcome marks = RunTool({"check", reverse, "--mode=reverse(++, -)",
                                 "--mode=user:reverse(?, +)", "--mode=reverse(+, ?)"});
  EXPECT_EQ(marks.status, 1);
  EXPECT_THAT(marks.out, testing::StartsWith("reverse(ground, any): safe\n"
                                             "reverse(any, nonvar): safe\n"
                                             "reverse(nonvar, any): not proved safe\n"));
  for (const auto& [mode, message] : std::vector<std::pair<const char*, const char*>>{
           {"reverse(list)", "does not define reverse/1; it has reverse/2"},
           {"lists:reverse(list, any)", "does not define reverse/2 in module lists"},
           {"reverse(lst, any)", "argument 1 of the mode is lst; it must be any"},
           {"reverse/2", "is not a mode"},
           {"reverse(list,", "error"}}) {
    const Outcome outcome = RunTool({"check", reverse, Cat("--mode=", mode)});
    EXPECT_EQ(outcome.status, 2) << mode;
    EXPECT_EQ(outcome.out, "");
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }
}

}  // namespace
}  // namespace sft::test
