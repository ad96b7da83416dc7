// The verdicts and witnesses of `check`, with all its analyses, against runs in SWI-Prolog.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <iostream>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "absl/strings/match.h"
#include "grammar/base/text.h"
#include "tests/support/moded_program.h"
#include "tests/support/oracle.h"
#include "tests/support/run.h"

namespace sft::test {

namespace {

struct CheckedModes {
  std::vector<nlohmann::json> modes;  // of each program
  std::vector<OracleRun> runs;  // of the goals of each mode, and then of its witness or `fail`
};

CheckedModes CheckAndRun(const std::vector<ModedProgram>& programs, const std::string& flag) {
  const TempDir folder;
  CheckedModes checked;
  std::vector<OracleJob> jobs;
  for (const ModedProgram& program : programs) {
    std::vector<std::string> args = program.ModeFlags();
    args.insert(args.begin(), {"check", "-", "--format=json", "--no-system-library", flag});
    const Outcome outcome = RunTool(args, program.Text());
    EXPECT_LE(outcome.status, 1) << program.Text() << outcome.err;
    EXPECT_THAT(outcome.err, testing::Not(testing::HasSubstr("not all findings")))
        << program.Text();
    const nlohmann::json report = nlohmann::json::parse(outcome.out);
    nlohmann::json& modes = checked.modes.emplace_back(report.at("modes"));
    // The copy of a call that may wait is assumed away, and the verdict says so.
    const auto is_on_copies = [&](const nlohmann::json& id) {
      const std::string message = report.at("assumptions").at(id.get<size_t>() - 1).at("message");
      return absl::StrContains(message, "has a call waiting on it");
    };
    for (nlohmann::json& mode : modes)
      mode["is_assumed"] = std::ranges::any_of(mode.at("assumptions"), is_on_copies);
    OracleJob& job = jobs.emplace_back(
        OracleJob{folder.Write(Cat(program.seed, ".pl"), program.ReferenceText())});
    // An endless recursion takes quadratic time: the exits from its depth are no inferences.
    job.inferences = 20'000;
    const std::string reset = program.declarations.empty() ? "" : "retractall(kept(_)), ";
    for (size_t i = 0; i < modes.size(); ++i) {
      for (const std::string& goal : program.calls[i].goals) job.goals.push_back(reset + goal);
      const nlohmann::json& reason = modes[i].at("reason");
      job.goals.push_back(reason.is_null() || reason.at("witness").is_null()
                              ? "fail"
                              : reset + reason.at("witness").get<std::string>());
    }
  }
  checked.runs = RunOracle(jobs, OracleMode::kCoroutining);
  return checked;
}

struct VerdictCounts {
  size_t proved = 0;
  size_t shown = 0;
  size_t open = 0;  // with no floundering goal from either side
};

VerdictCounts CompareVerdicts(const std::vector<ModedProgram>& programs,
                              const std::string& flag = "--all") {
  const CheckedModes checked = CheckAndRun(programs, flag);
  VerdictCounts counts;
  std::string wrong;
  for (size_t p = 0; p < programs.size(); ++p) {
    auto result = checked.runs[p].results.begin();
    for (size_t i = 0; i < checked.modes[p].size(); ++i) {
      const nlohmann::json& mode = checked.modes[p][i];
      const auto goals = std::ssize(programs[p].calls[i].goals);
      const bool flounders = std::any_of(result, result + goals,
                                         [](const OracleResult& run) { return run.flounders(); });
      const OracleResult& witness = result[goals];
      result += goals + 1;
      const bool has_witness = !mode.at("safe") && !mode.at("reason").at("witness").is_null();
      if (mode.at("safe") && flounders && !mode.at("is_assumed"))
        wrong += Cat("seed ", programs[p].seed, ": safe ", programs[p].calls[i].mode(), "\n");
      // The oracle gives up at a cyclic term.
      if (has_witness && !witness.flounders() &&
          witness.cut_short.find("occurs_check") == std::string::npos)
        wrong += Cat("seed ", programs[p].seed, ": witness ",
                     mode.at("reason").at("witness").dump(), "\n");
      size_t& unproved = has_witness || flounders ? counts.shown : counts.open;
      ++(mode.at("safe") ? counts.proved : unproved);
    }
  }
  EXPECT_TRUE(wrong.empty()) << WithPrograms(wrong, programs);
  std::cout << counts.proved << " modes proved, " << counts.shown << " flounder, " << counts.open
            << " open\n";
  return counts;
}

TEST(VerdictDifferential, TypedModesGoalsInDataAndDynamicPredicates) {
  const VerdictCounts counts = CompareVerdicts(MakeModedPrograms(40, {.data = true}));
  EXPECT_GT(counts.proved, counts.open);
  EXPECT_GT(counts.shown, counts.open);
}

TEST(VerdictDifferential, TheDomainOfTypesAlone) {
  EXPECT_GT(CompareVerdicts(MakeModedPrograms(20, {.recursion = false}), "--domain=types").proved,
            20);
}

TEST(VerdictDifferential, FewUnprovedModesHaveNoFlounderingGoal) {
  const VerdictCounts counts =
      CompareVerdicts(MakeModedPrograms(100, {.recursion = false, .fine_modes = false}));
  EXPECT_LE(counts.open * 20, counts.shown + counts.open);
}

}  // namespace

}  // namespace sft::test
