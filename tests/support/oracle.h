// Runs goals in SWI-Prolog, many programs to one process, and reports their answers.
#ifndef SFT_TESTS_SUPPORT_ORACLE_H_
#define SFT_TESTS_SUPPORT_ORACLE_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "tests/support/random_program.h"

namespace sft::test {

// Each job is loaded into a module of its own, so files that declare modules must differ in them.
struct OracleJob {
  std::string file;
  std::vector<std::string> goals;
  int inferences = 300'000;  // for each goal
};

enum class OracleMode : uint8_t {
  // All answers, on SWI-Prolog's own coroutining.
  kCoroutining,
  // For the output of sf-transform: the first answer, with built-ins taken when they are ready and
  // the tests on encoded terms decided last. See tests/support/interpreter.pl.
  kInterpreted,
  // The first answer, in plain Prolog.
  kPlain,
};

struct OracleAnswer {
  std::string instance;  // of the goal, with its variables encoded as 'VAR'(0), 'VAR'(1), ...
  bool floundered = false;
  auto operator<=>(const OracleAnswer&) const = default;
};

struct OracleResult {
  std::vector<OracleAnswer> answers;
  // Why there may be more answers: an error, a cyclic term, or the limit on steps. Empty if the
  // search came to its end.
  std::string cut_short;

  bool complete() const { return cut_short.empty(); }
  bool flounders() const;
};

struct OracleRun {
  std::string load_messages;          // errors and warnings
  std::vector<OracleResult> results;  // one for each goal
};

// One run for each job. Throws if SWI-Prolog is missing or fails.
std::vector<OracleRun> RunOracle(std::span<const OracleJob> jobs, OracleMode mode);

// Runs each program's goals on its reference text, which has not been through sf-transform.
std::vector<OracleRun> RunReferences(std::span<const RandomProgram> programs);

}  // namespace sft::test

#endif  // SFT_TESTS_SUPPORT_ORACLE_H_
