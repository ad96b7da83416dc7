#include "passes/model/remove_unused.h"

#include <algorithm>
#include <functional>
#include <utility>

namespace sft {
namespace {

std::vector<bool> UsedPredicates(const Program& program) {
  std::vector<bool> used(program.predicates.size());
  std::vector<PredicateId> pending;
  const auto use = [&](PredicateId id) {
    if (!used[Index(id)]) pending.push_back(id);
    used[Index(id)] = true;
  };
  for (size_t i = 0; i < used.size(); ++i) {
    if (program.predicates[i].origin == Origin::kSource) use(Program::IdAt(i));
  }
  for (const Query& query : program.queries) use(query.predicate);
  while (!pending.empty()) {
    const PredicateId next = pending.back();
    pending.pop_back();
    for (const Clause& clause : program[next].clauses) {
      ForEachGoal(clause.body, [&](const Goal& goal) {
        if (goal.kind() == GoalKind::kCall) use(goal.predicate());
      });
    }
  }
  return used;
}

}  // namespace

void RemoveUnused(Program& program, Workspace& workspace) {
  const std::vector<bool> used = UsedPredicates(program);
  std::vector<PredicateId> new_ids(used.size());
  size_t kept = 0;
  for (size_t i = 0; i < used.size(); ++i) {
    if (!used[i]) continue;
    if (kept != i) program.predicates[kept] = std::move(program.predicates[i]);
    new_ids[i] = Program::IdAt(kept++);
  }
  program.predicates.resize(kept);
  // No id has changed if all that went stood at the end.
  if (std::is_sorted(used.begin(), used.end(), std::greater<>())) return;
  const auto moved = [&](const Goal& goal) {
    return goal.kind() == GoalKind::kCall && new_ids[Index(goal.predicate())] != goal.predicate();
  };
  for (Predicate& predicate : program.predicates) {
    for (Clause& clause : predicate.clauses) {
      bool any = false;
      ForEachGoal(clause.body, [&](const Goal& goal) { any = any || moved(goal); });
      if (!any) continue;
      clause.body = workspace.goals.MapLeaves(clause.body, [&](const Goal& goal) {
        return moved(goal) ? goal.Calling(new_ids[Index(goal.predicate())]) : goal;
      });
    }
  }
  for (Query& query : program.queries) {
    query.predicate = new_ids[Index(query.predicate)];
    query.callee = new_ids[Index(query.callee)];
  }
}

}  // namespace sft
