// Resolves a closure that the top-down analysis has found at a meta-call.
#ifndef SFT_PASSES_RESOLVE_LATE_CLOSURES_H_
#define SFT_PASSES_RESOLVE_LATE_CLOSURES_H_

#include <optional>
#include <tuple>

#include "absl/container/flat_hash_map.h"
#include "passes/load/source_program.h"
#include "passes/model/program.h"
#include "passes/resolve/goal_resolver.h"

namespace sft {

class LateClosures {
 public:
  LateClosures(Program& resolved, SourceProgram& source, Workspace& workspace)
      : program_(resolved), source_(source), workspace_(workspace), resolver_(source, workspace) {}

  // See AnalysisOptions::resolve_closure. Nothing if the functor alone does not tell what is run.
  std::optional<PredicateId> Resolve(const Goal& call, Symbol module, Functor closure);

 private:
  std::optional<PredicateId> Define(Functor call, Symbol module, Functor closure);
  bool IsUnderstood(const Goal& body) const;

  Program& program_;
  SourceProgram& source_;
  Workspace& workspace_;
  GoalResolver resolver_;
  absl::flat_hash_map<std::tuple<Functor, Symbol, Functor>, std::optional<PredicateId>> known_;
};

}  // namespace sft

#endif  // SFT_PASSES_RESOLVE_LATE_CLOSURES_H_
