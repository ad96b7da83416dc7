#include "tests/support/oracle.h"

#include <algorithm>
#include <stdexcept>

#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "grammar/base/text.h"
#include "tests/support/run.h"

namespace sft::test {
namespace {

std::string QuotedForOracle(const std::string& text) {
  return Cat("'", absl::StrReplaceAll(text, {{"\\", "\\\\"}, {"'", "\\'"}, {"\n", "\\n"}}), "'");
}

const char* OracleModeName(OracleMode mode) {
  if (mode == OracleMode::kCoroutining) return "coroutining";
  return mode == OracleMode::kInterpreted ? "interpreted" : "plain";
}

std::vector<OracleRun> ParseOracleReport(const std::string& report) {
  std::vector<OracleRun> runs;
  for (absl::string_view line : absl::StrSplit(report, '\n', absl::SkipEmpty())) {
    if (line == "job") {
      runs.emplace_back();
    } else if (absl::ConsumePrefix(&line, "message ")) {
      runs.back().load_messages += Cat(line, "\n");
    } else if (line == "goal") {
      runs.back().results.emplace_back();
    } else if (absl::ConsumePrefix(&line, "cut_short ")) {
      runs.back().results.back().cut_short = std::string(line);
    } else {
      const bool floundered = absl::ConsumePrefix(&line, "floundered ");
      if (!floundered && !absl::ConsumePrefix(&line, "answer ")) {
        throw std::runtime_error(Cat("oracle.pl printed: ", line));
      }
      runs.back().results.back().answers.push_back({std::string(line), floundered});
    }
  }
  return runs;
}

}  // namespace

bool OracleResult::flounders() const {
  return std::any_of(answers.begin(), answers.end(),
                     [](const OracleAnswer& answer) { return answer.floundered; });
}

std::vector<OracleRun> RunOracle(std::span<const OracleJob> jobs, OracleMode mode) {
  std::string script;
  for (const OracleJob& job : jobs) {
    script += Cat("job(", OracleModeName(mode), ", ", QuotedForOracle(job.file), ", ",
                  job.inferences, ", [");
    const char* separator = "";
    for (const std::string& goal : job.goals) {
      script += Cat(std::exchange(separator, ", "), QuotedForOracle(goal));
    }
    script += "]).\n";
  }
  const Outcome outcome = RunProgram({"swipl", "-f", "none", "-q", "-g", "oracle:run_jobs", "-g",
                                      "halt(0)", SourcePath("tests/support/oracle.pl")},
                                     script);
  std::vector<OracleRun> runs = ParseOracleReport(outcome.out);
  if (outcome.status != 0 || runs.size() != jobs.size()) {
    throw std::runtime_error(Cat("oracle.pl ended with status ", outcome.status, " in job ",
                                 runs.size(), ":\n", outcome.err));
  }
  return runs;
}

std::vector<OracleRun> RunReferences(std::span<const RandomProgram> programs) {
  const TempDir folder;
  std::vector<OracleJob> jobs;
  for (const RandomProgram& program : programs) {
    jobs.push_back({program.WriteReference(folder), program.goals});
  }
  return RunOracle(jobs, OracleMode::kCoroutining);
}

}  // namespace sft::test
