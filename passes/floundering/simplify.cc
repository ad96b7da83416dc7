// Needs F(P) as MakeF leaves it. Leaves the same successes, with `_f` clauses only for what can
// reach a delay. Where one goal alone can, its `_f` form replaces its `_sf` form, which it implies.

#include <algorithm>

#include "passes/floundering/floundering.h"

namespace sft {
namespace {

// Visits the calls of `_f` predicates and the kStuck goals by which an `_f` body can succeed.
template <typename Visit>
void ForEachWitness(const Goal& goal, Visit&& visit) {
  if (goal.ends_in_witness()) return ForEachWitness(goal.parts().back(), visit);
  if (goal.kind() == GoalKind::kCall || goal.kind() == GoalKind::kStuck) visit(goal);
  for (const Goal& part : goal.parts()) ForEachWitness(part, visit);
}

// By predicate.
std::vector<bool> MayFlounder(const Program& program) {
  struct Edge {
    size_t caller;
    size_t next;  // the edge to the same callee before this one
  };
  constexpr size_t kNoEdge = SIZE_MAX;
  std::vector<Edge> edges;
  std::vector<size_t> last_edge(program.predicates.size(), kNoEdge);
  std::vector<bool> may(program.predicates.size());
  std::vector<size_t> pending;
  const auto mark = [&](size_t predicate) {
    if (!may[predicate]) pending.push_back(predicate);
    may[predicate] = true;
  };
  for (size_t i = program.sf_count; i < may.size(); ++i) {
    for (const Clause& clause : program.predicates[i].clauses) {
      ForEachWitness(clause.body, [&](const Goal& witness) {
        if (witness.kind() == GoalKind::kStuck) return mark(i);
        if (may[i]) return;
        size_t& last = last_edge[Index(witness.predicate())];
        edges.push_back({i, last});
        last = edges.size() - 1;
      });
    }
  }
  while (!pending.empty()) {
    const size_t callee = pending.back();
    pending.pop_back();
    for (size_t at = last_edge[callee]; at != kNoEdge; at = edges[at].next) mark(edges[at].caller);
  }
  return may;
}

bool IsFailure(const Goal& goal) { return goal.kind() == GoalKind::kFail; }

Goal Pruned(const Goal& goal, const std::vector<bool>& may_flounder, GoalStore& goals);

Goal PrunedConjunction(const Goal& goal, const std::vector<bool>& may_flounder, GoalStore& goals) {
  const std::span<const Goal> conjuncts = goal.parts().first(goal.parts().size() - 1);
  Goals witnesses;
  size_t latest = 0;
  for (size_t i = 0; i < conjuncts.size(); ++i) {
    if (IsFailure(conjuncts[i])) return Goal::Fail();
    const Goal witness = Pruned(goal.parts().back().parts()[i], may_flounder, goals);
    if (IsFailure(witness)) continue;
    witnesses.push_back(witness);
    latest = i;
  }
  if (witnesses.empty()) return Goal::Fail();
  Goals parts(conjuncts.begin(), conjuncts.end());
  if (witnesses.size() == 1 && witnesses[0].Holds({GoalKind::kCall})) {
    parts[latest] = witnesses[0];
  } else {
    // A bare condition stays last, where plain Prolog has the most bindings to decide it by.
    if (witnesses.size() == 1) parts[latest] = Goal::True();
    parts.push_back(goals.Or(witnesses));
  }
  return goals.And(parts);
}

Goal Pruned(const Goal& goal, const std::vector<bool>& may_flounder, GoalStore& goals) {
  if (goal.kind() == GoalKind::kCall) {
    return may_flounder[Index(goal.predicate())] ? goal : Goal::Fail();
  }
  if (goal.ends_in_witness()) return PrunedConjunction(goal, may_flounder, goals);
  if (goal.kind() != GoalKind::kOr) {
    return std::ranges::any_of(goal.parts(), IsFailure) ? Goal::Fail() : goal;
  }
  Goals alternatives;
  for (const Goal& part : goal.parts()) alternatives.push_back(Pruned(part, may_flounder, goals));
  return goals.Or(alternatives);
}

}  // namespace

void Simplify(Program& program, Workspace& workspace) {
  const std::vector<bool> may_flounder = MayFlounder(program);
  for (size_t i = program.sf_count; i < program.predicates.size(); ++i) {
    std::vector<Clause>& clauses = program.predicates[i].clauses;
    if (!may_flounder[i]) clauses.clear();
    for (Clause& clause : clauses) clause.body = Pruned(clause.body, may_flounder, workspace.goals);
    std::erase_if(clauses, [](const Clause& clause) { return IsFailure(clause.body); });
  }
}

}  // namespace sft
