// Runs R for real, without its effects, in one SWI-Prolog process. See
// runtime-prolog/real_run/run.pl.
#ifndef SFT_TRANSFORM_ENGINES_REAL_RUN_H_
#define SFT_TRANSFORM_ENGINES_REAL_RUN_H_

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "passes/export/write_run.h"
#include "passes/model/mode.h"
#include "transform/engines/engine.h"
#include "transform/session/session.h"

namespace sft {

class RealRun {
 public:
  // The session must have kept R.
  RealRun(InstalledEngine swipl, ProcessHost& host, Session& session, RunSettings settings);

  // What is to be run must be needed here before the first Ask().
  RunFacts& program() { return program_; }
  void AddFact(Term fact) { more_facts_.push_back({fact}); }

  // The reply, in fresh variables. Runs are bounded by steps, so `patience` only guards against a
  // built-in that takes for ever; the reply is then `limit`, and the next request starts afresh.
  absl::StatusOr<Term> Ask(Term request,
                           std::chrono::milliseconds patience = std::chrono::seconds(10));
  bool Is(Term reply, std::string_view name) const;
  // Of an outcome other than `found`: "it raised an error", "it came to read/1 at f.pl:3:5".
  std::string Explain(Term outcome) const;
  // Nothing for 0.
  const SearchSite* SiteAt(Term number) const;
  // The list of the mode's words, for witness.pl.
  Term TypesOf(const Mode& mode);

 private:
  absl::Status Start();

  InstalledEngine swipl_;
  ProcessHost& host_;
  Workspace& workspace_;
  RunFacts program_;
  std::vector<SearchFact> more_facts_;
  bool is_written_ = false;
  std::optional<ChildProcess> child_;
};

}  // namespace sft

#endif  // SFT_TRANSFORM_ENGINES_REAL_RUN_H_
