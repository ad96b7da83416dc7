// `infer` against runs in SWI-Prolog.
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "absl/strings/str_join.h"
#include "grammar/base/text.h"
#include "tests/support/moded_program.h"
#include "tests/support/run.h"

namespace sft::test {

namespace {

std::string TypesAsTerm(const nlohmann::json& types) {
  return types.is_null()
             ? "null"
             : Cat("[", absl::StrJoin(types.get<std::vector<std::string>>(), ", "), "]");
}

std::string PatternAsTerm(const nlohmann::json& pattern) {
  const std::string predicate = pattern.at("predicate");
  return Cat("pattern(", predicate.substr(0, predicate.find('/')), ", ",
             TypesAsTerm(pattern.at("call_types")), ", ", TypesAsTerm(pattern.at("exit_types")),
             ", ", pattern.at("flounders").get<std::string>(), ", ",
             pattern.at("min_answers").dump(), ", ", pattern.at("max_answers").dump(), ", ",
             pattern.at("terminates").get<std::string>(), ")");
}

// The input of claims.pl. A JSON list of strings is a Prolog list of strings too.
std::string ClaimsJob(const ModedProgram& program, const nlohmann::json& report) {
  nlohmann::json clauses;
  for (const auto& [head, body] : program.clauses) clauses.push_back(Cat(head, " :- ", body));
  nlohmann::json dead = nlohmann::json::array();
  for (const nlohmann::json& place : report.at("dead")) dead.push_back(place.at("line"));
  std::vector<std::string> patterns;
  for (const nlohmann::json& pattern : report.at("calls"))
    patterns.push_back(PatternAsTerm(pattern));
  std::vector<std::string> entries(program.calls.size());
  for (size_t i = 0; i < entries.size(); ++i)
    entries[i] = Cat(nlohmann::json(program.calls[i].goals).dump(), "-",
                     PatternAsTerm(report.at("entries").at(i)));
  return Cat("job(", program.seed, ", ", clauses.dump(), ", ", dead.dump(), ", [",
             absl::StrJoin(patterns, ", "), "], [", absl::StrJoin(entries, ", "), "]).\n");
}

TEST(InferDifferential, NoRunRefutesAClaim) {
  std::string jobs;
  size_t verdicts = 0;
  size_t definite = 0;
  const std::vector<ModedProgram> programs = MakeModedPrograms(200);
  for (const ModedProgram& program : programs) {
    std::vector<std::string> args = program.ModeFlags();
    args.insert(args.begin(), {"infer", "-", "--format=json", "--no-system-library"});
    const Outcome outcome = RunTool(args, program.Text());
    ASSERT_EQ(outcome.status, 0) << "seed " << program.seed << "\n"
                                 << program.Text() << outcome.err;
    const nlohmann::json report = nlohmann::json::parse(outcome.out);
    for (const nlohmann::json& entry : report.at("entries")) {
      ++verdicts;
      if (entry.at("flounders") != "maybe") ++definite;
    }
    jobs += ClaimsJob(program, report);
  }
  const Outcome run = RunProgram({"swipl", "-f", "none", "-q", "-g", "claims:run_jobs", "-g",
                                  "halt(0)", SourcePath("tests/differential/claims.pl")},
                                 jobs);
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_TRUE(run.out.empty()) << WithPrograms(run.out, programs);
  EXPECT_GE(definite * 2, verdicts);
  RecordProperty("definite_percent", static_cast<int>(100 * definite / verdicts));
}

}  // namespace

}  // namespace sft::test
