// The built-ins that may stay in a program for CiaoPP. It takes a call that Ciao would refuse, such
// as `X is max(Y, Z)` or `atom_length(12, N)`, to fail, and would so prove what is not true.
#include <utility>

#include "grammar/terms/term_walks.h"
#include "passes/export/export_passes.h"

namespace sft {
bool MeansTheSameInCiao(const Goal& goal, const Workspace& workspace) {
  if (goal.kind() != GoalKind::kBuiltin) return true;
  const Builtin& builtin = workspace.builtins[goal.builtin()];
  bool same = builtin.Has(Trait::kInCiao);
  if (!builtin.Has(Trait::kEvaluates)) return same;
  const TermStore& terms = workspace.terms;
  for (const Term expression : terms.Args(goal.term())) {
    ForEachSubterm(terms, expression, [&](Term part) {
      same = same && (part.is_callable()
                          ? workspace.builtins.IsIn(NameSet::kCiaoFunctions, terms.FunctorOf(part))
                          : part.kind() != TermKind::kString);
    });
  }
  return same;
}

}  // namespace sft
