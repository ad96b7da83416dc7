// Needs P. Leaves SF(P), in which p_sf succeeds where p succeeds or flounders (Naish, section 7).
//
//     p(X) :- Body.              p_sf(X) :- Body_sf.
//     p(X) waits while C.        p_sf(X) :- C.          with C over evar/1 and enonground/1

#include "grammar/base/text.h"
#include "passes/floundering/floundering.h"

namespace sft {
Goal StuckIf(const Goal& condition, Term written, Range where, GoalStore& goals) {
  return goals.And({condition, Goal::Stuck(written).At(where)});
}

// A call needs no change: p_sf has the id that p had.
Goal SfGoal(const Goal& goal, GoalStore& goals) {
  if (!goal.Holds({GoalKind::kWait, GoalKind::kDif, GoalKind::kMetaCall, GoalKind::kAside}))
    return goal;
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
  return goals.Rebuilt(goal, parts);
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
