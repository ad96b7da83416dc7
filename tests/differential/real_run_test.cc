// The real run against SWI-Prolog running the same programs itself.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "absl/strings/str_replace.h"
#include "grammar/base/text.h"
#include "passes/export/write_run.h"
#include "tests/support/moded_program.h"
#include "tests/support/run.h"
#include "transform/session/session.h"

namespace sft::test {

namespace {

// The input of same_run.pl.
std::string SameRunJob(const ModedProgram& program, const TempDir& folder) {
  CommonOptions options = {
      .load = {.files = {"-"}, .system_library = false, .standard_input = program.Text()}};
  for (const ModedCall& call : program.calls)
    options.load.goals.insert(options.load.goals.end(), call.goals.begin(), call.goals.end());
  const Console console = {.out = [](std::string_view) {}, .err = [](std::string_view) {}};
  Session session(options, console);
  EXPECT_TRUE(session.Resolve({.keep_resolved = true}));
  TermStore& terms = session.workspace().terms;
  RunFacts run(session.resolved(), session.source(), session.workspace(), {});
  std::vector<Term> goals;
  for (const Query& query : session.resolved().queries)
    goals.push_back(run.Make(
        "-",
        {query.written, run.BodyOf(session.resolved()[query.predicate].clauses.front().body)}));
  folder.Write("native.pl", program.ReferenceText());
  folder.Write("run_program.pl", FactsText(run.TakeFacts(), terms));
  const SearchFact job = {run.Make(
      "job", {terms.Integer(program.seed), terms.Atom(folder.Path("")), terms.List(goals)})};
  return FactsText({&job, 1}, terms);
}

TEST(RealRunDifferential, SameAnswersInOrderAndSameWaitingCalls) {
  const std::vector<ModedProgram> programs = MakeModedPrograms(50, {.data = true});
  std::string report;
  for (const ModedProgram& program : programs) {
    const TempDir folder;
    const Outcome run = RunProgram({"swipl", "-f", "none", "-q", "-g", "same_run:run_job", "-g",
                                    "halt(0)", SourcePath("tests/differential/same_run.pl")},
                                   SameRunJob(program, folder));
    EXPECT_EQ(run.status, 0) << program.Text() << run.err;
    report += run.out;
  }
  const std::string differences = absl::StrReplaceAll(report, {{"same\n", ""}});
  EXPECT_TRUE(differences.empty()) << WithPrograms(differences, programs);
  EXPECT_GT(report.size(), 50 * programs.size());
}

}  // namespace

}  // namespace sft::test
