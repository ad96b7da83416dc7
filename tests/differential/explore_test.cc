// What `explore` says of random programs, against SWI-Prolog's own coroutining.
#include <gtest/gtest.h>

#include <iostream>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "grammar/base/text.h"
#include "tests/support/oracle.h"
#include "tests/support/random_program.h"
#include "tests/support/run.h"

namespace sft::test {
namespace {

class ExploreDifferential : public testing::Test {
 protected:
  void ExploreAndCompare(uint32_t count, const ProgramFeatures& features,
                         const std::string& engine) {
    const std::vector<RandomProgram> programs = MakeRandomPrograms(count, features);
    const std::vector<OracleRun> references = RunReferences(programs);
    std::vector<OracleJob> exact_answers;
    for (size_t i = 0; i < programs.size(); ++i) {
      const RandomProgram& program = programs[i];
      SCOPED_TRACE(program.Describe());
      std::vector<std::string> args = {"explore", program.WriteInput(folder_), "--format=json",
                                       Cat("--engine=", engine), "--timeout=60"};
      for (const std::string& goal : program.goals) args.push_back(Cat("--goal=", goal));
      const Outcome outcome = RunTool(args);
      ASSERT_LE(outcome.status, 1) << outcome.err;
      const nlohmann::json searches = nlohmann::json::parse(outcome.out).at("goals");
      ASSERT_EQ(searches.size(), program.goals.size());
      exact_answers.push_back({program.WriteReference(folder_), {}});
      for (size_t g = 0; g < searches.size(); ++g) {
        CheckSearch(searches[g], references[i].results[g], exact_answers.back().goals);
      }
    }
    ExpectAllFlounder(programs, exact_answers);
    std::cout << confirmed_ << " exact answers flounder; none exists for " << refuted_
              << " goals\n";
    EXPECT_GT(confirmed_, programs.size() / 2);
    EXPECT_GT(refuted_, programs.size());
  }

 private:
  void CheckSearch(const nlohmann::json& search, const OracleResult& reference,
                   std::vector<std::string>& exact_instances) {
    if (search.at("verdict") == "none_exists") {
      ++refuted_;
      EXPECT_FALSE(reference.flounders()) << "none exists is wrong for " << search.at("goal");
    }
    for (const nlohmann::json& answer : search.at("answers")) {
      if (answer.at("rating") == "exact") exact_instances.push_back(answer.at("instance"));
    }
  }

  void ExpectAllFlounder(const std::vector<RandomProgram>& programs,
                         const std::vector<OracleJob>& jobs) {
    const std::vector<OracleRun> runs = RunOracle(jobs, OracleMode::kCoroutining);
    for (size_t i = 0; i < runs.size(); ++i) {
      for (size_t g = 0; g < runs[i].results.size(); ++g) {
        const OracleResult& result = runs[i].results[g];
        if (result.flounders()) {
          ++confirmed_;
        } else {
          EXPECT_FALSE(result.complete())
              << jobs[i].goals[g] << " is marked exact, but does not flounder\n"
              << programs[i].Describe();
        }
      }
    }
  }

  TempDir folder_;
  size_t confirmed_ = 0;
  size_t refuted_ = 0;
};

TEST_F(ExploreDifferential, PureProgramsOnSwiProlog) { ExploreAndCompare(20, {}, "swipl"); }

TEST_F(ExploreDifferential, PureProgramsOnGnuProlog) { ExploreAndCompare(8, {}, "gprolog"); }

TEST_F(ExploreDifferential, ImpureProgramsOnSwiProlog) {
  ExploreAndCompare(20, {.impure = true}, "swipl");
}

}  // namespace
}  // namespace sft::test
