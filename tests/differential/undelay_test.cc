// Programs before and after `undelay`, in SWI-Prolog.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "grammar/base/text.h"
#include "tests/support/moded_program.h"
#include "tests/support/run.h"

namespace sft::test {

namespace {

// Returns how many of the programs change.
size_t CompareUndelayed(const std::vector<ModedProgram>& programs, bool reorder) {
  std::string jobs;
  std::string report;
  size_t changed = 0;
  for (const ModedProgram& program : programs) {
    const ModedCall& call = program.calls.front();
    std::vector<std::string> args = {"undelay", "-", "--mode=" + call.mode(),
                                     "--no-system-library"};
    if (reorder) args.emplace_back("--reorder");
    const Outcome once = RunTool(args, program.Text());
    EXPECT_EQ(once.status, 0) << program.Text() << once.err;
    if (once.out == program.Text()) continue;
    ++changed;
    if (RunTool(args, once.out).out != once.out)
      report += Cat("seed ", program.seed, ": changes again\n", once.out);
    jobs += Cat("job(", program.seed, reorder ? ", any, " : ", same, ",
                nlohmann::json(program.Text()).dump(), ", ", nlohmann::json(once.out).dump(), ", ",
                nlohmann::json(call.goals).dump(), ").\n");
  }
  const Outcome run =
      RunProgram({"swipl", "-f", "none", "-q", "-g", "before_and_after:run_jobs", "-g", "halt(0)",
                  SourcePath("tests/differential/before_and_after.pl")},
                 jobs);
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_TRUE((report + run.out).empty()) << WithPrograms(report + run.out, programs);
  return changed;
}

TEST(UndelayDifferential, SameAnswersOutputAndWaitingCalls) {
  const std::vector<ModedProgram> programs = MakeModedPrograms(200, {.data = true, .output = true});
  EXPECT_GT(CompareUndelayed(programs, false) * 20, programs.size());
}

TEST(UndelayDifferential, ReorderingKeepsTheAnswers) {
  const std::vector<ModedProgram> programs = MakeModedPrograms(200, {.output = true});
  EXPECT_GT(CompareUndelayed(programs, true) * 20, programs.size());
}

}  // namespace

}  // namespace sft::test
