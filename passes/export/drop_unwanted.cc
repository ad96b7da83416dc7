// Drops the built-ins and tests that another tool would not understand. A goal less can only add
// answers, so this is an approximation.
//
// Needs SF(P) or F(P), or what `magic` made of one.
// Leaves kDropped for each unwanted built-in, and kTrue for each unwanted test.
#include <vector>

#include "passes/export/export_passes.h"

namespace sft {

std::vector<Goal> DropUnwanted(Program& program, Workspace& workspace,
                               absl::FunctionRef<bool(const Goal&)> wanted) {
  std::vector<Goal> markers;
  for (Predicate& predicate : program.predicates) {
    const auto drop = [&](const Goal& leaf) {
      const bool is_builtin = leaf.kind() == GoalKind::kBuiltin;
      if ((!is_builtin && leaf.kind() != GoalKind::kTest) || wanted(leaf)) return leaf;
      const Goal dropped = (is_builtin ? Goal::Dropped(leaf.builtin(), leaf.term()) : Goal::True())
                               .At(leaf.where())
                               .WrittenAs(leaf.written())
                               .Because(Caveat::kDroppedBuiltin);
      // What is inexact inside the runtime's library has been charged to the user's call.
      if (predicate.runtime_clauses && leaf.caveat() != Caveat::kNone) return dropped;
      markers.push_back(predicate.runtime_clauses ? dropped.At({}) : dropped);
      return dropped;
    };
    for (Clause& clause : predicate.clauses) {
      clause.body = workspace.goals.MapLeaves(clause.body, drop);
    }
  }
  return markers;
}

}  // namespace sft
