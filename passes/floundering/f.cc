// Needs P, outlined. Leaves F(P): SF(P), and p_f, which succeeds only by way of a delay clause
// (Naish, section 8).
//
//     p(X) :- A, B.              p_f(X) :- A_sf, B_sf, (A_f ; B_f).
//     p(X).                      p_f(X) :- fail.
//     p(X) waits while C.        p_f(X) :- C.

#include <utility>

#include "grammar/base/text.h"
#include "passes/floundering/floundering.h"

namespace sft {
namespace {

Goal FGoal(const Goal& goal, const Program& program, GoalStore& goals);

// All of `conjuncts` succeed or flounder, and one of them flounders.
Goal FConjunction(std::span<const Goal> conjuncts, const Program& program, GoalStore& goals) {
  Goals succeeds;
  Goals flounders;
  for (const Goal& conjunct : conjuncts) {
    if (conjunct.kind() == GoalKind::kTrue && conjunct.caveat() == Caveat::kNone) continue;
    succeeds.push_back(SfGoal(conjunct, goals));
    flounders.push_back(FGoal(conjunct, program, goals));
  }
  return succeeds.empty() ? Goal::Fail() : goals.Witnessed(succeeds, flounders);
}

Goal FGoal(const Goal& goal, const Program& program, GoalStore& goals) {
  switch (goal.kind()) {
    case GoalKind::kCall:
      return goal.Calling(program.FOf(goal.predicate()));
    case GoalKind::kAnd:
      return FConjunction(goal.parts(), program, goals);
    case GoalKind::kOr: {
      Goals alternatives;
      for (const Goal& part : goal.parts()) alternatives.push_back(FGoal(part, program, goals));
      return goals.Or(alternatives);
    }
    case GoalKind::kWait:
      return goals.Or({StuckIf(goal.parts()[0], goal.written(), goal.where(), goals),
                       FGoal(goal.parts()[1], program, goals)});
    case GoalKind::kDif:
      return StuckIf(
          Goal::Check(Test::kUndecided, goal.term()).At(goal.where()).Because(goal.caveat()),
          goal.written(), goal.where(), goals);
    case GoalKind::kMetaCall:
      return Goal::Stuck(goal.written()).At(goal.where()).Because(Caveat::kUnknownGoal);
    case GoalKind::kAside:
      return FGoal(goal.parts()[0], program, goals);
    default:
      return Goal::Fail();
  }
}

Goal FBody(const Clause& clause, const Program& program, GoalStore& goals) {
  if (clause.kind == ClauseKind::kDelay)
    return StuckIf(clause.body, clause.head, clause.where, goals);
  const Goal& body = clause.body;
  return FConjunction(body.kind() == GoalKind::kAnd ? body.parts() : std::span(&body, 1), program,
                      goals);
}

}  // namespace

void MakeF(Program& program, Workspace& workspace) {
  program.sf_count = program.predicates.size();
  for (size_t i = 0; i < program.sf_count; ++i) {
    Predicate predicate = program.predicates[i];
    predicate.role = Role::kF;
    predicate.name = workspace.terms.Intern(Cat(workspace.terms.Text(predicate.name), "_f"));
    for (Clause& clause : predicate.clauses) clause.body = FBody(clause, program, workspace.goals);
    program.Add(std::move(predicate));
  }
  for (Query& query : program.queries) {
    query.predicate = program.FOf(query.predicate);
    query.callee = program.FOf(query.callee);
  }
  MakeSf(program, workspace);
}

}  // namespace sft
