// Needs P. Leaves SF(P), in which p_sf succeeds where p succeeds or flounders (Naish, section 7).
//
//     p(X) :- Body.              p_sf(X) :- Body_sf.
//     p(X) waits while C.        p_sf(X) :- C.          with C over evar/1 and enonground/1

#include <algorithm>

#include "grammar/base/text.h"
#include "passes/floundering/floundering.h"

namespace sft {
namespace {

bool HoldsDelay(const Goal& goal) {
  if (goal.kind() == GoalKind::kAnd || goal.kind() == GoalKind::kOr) {
    return std::ranges::any_of(goal.parts(), HoldsDelay);
  }
  return goal.kind() >= GoalKind::kWait;
}

}  // namespace

Goal StuckIf(const Goal& condition, Term written, Position where, GoalStore& goals) {
  return goals.And({condition, Goal::Stuck(written).At(where)});
}

// A call needs no change: p_sf has the id that p had.
Goal SfGoal(const Goal& goal, GoalStore& goals) {
  if (!HoldsDelay(goal)) return goal;
  switch (goal.kind()) {
    case GoalKind::kWait:
      return goals.Or({StuckIf(goal.parts()[0], goal.written(), goal.where(), goals),
                       SfGoal(goal.parts()[1], goals)});
    case GoalKind::kDif:
      return Goal::Check(Test::kDifferent, goal.term()).At(goal.where()).Because(goal.caveat());
    case GoalKind::kMetaCall:
    case GoalKind::kAside:
      return Goal::True().At(goal.where()).Because(goal.caveat()).WrittenAs(goal.written());
    default:
      break;
  }
  Goals parts;
  for (const Goal& part : goal.parts()) parts.push_back(SfGoal(part, goals));
  return goal.kind() == GoalKind::kAnd ? goals.And(parts) : goals.Or(parts);
}

void MakeSf(Program& program, Workspace& workspace) {
  for (Predicate& predicate : program.predicates) {
    if (predicate.role != Role::kPlain) continue;
    predicate.role = Role::kSf;
    predicate.name = workspace.terms.Intern(Cat(workspace.terms.Text(predicate.name), "_sf"));
    for (Clause& clause : predicate.clauses) {
      clause.body = clause.kind == ClauseKind::kDelay
                        ? StuckIf(clause.body, clause.head, clause.where, workspace.goals)
                        : SfGoal(clause.body, workspace.goals);
    }
  }
}

}  // namespace sft
