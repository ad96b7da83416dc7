#include "passes/purify/qualified_arguments.h"

#include <utility>
#include <vector>

#include "passes/model/occurrences.h"

namespace sft {
namespace {

// Whether the clause only calls the argument, or passes it on as another meta-argument.
bool IsOnlyCalled(Term argument, const Clause& clause, const Program& program,
                  const TermStore& terms) {
  int harmless = 1;  // the head's
  ForEachGoal(clause.body, [&](const Goal& goal) {
    if (goal.kind() == GoalKind::kMetaCall && terms.Arg(goal.term(), 0) == argument) ++harmless;
    if (goal.kind() != GoalKind::kCall || program[goal.predicate()].origin == Origin::kHelper)
      return;
    for (const uint32_t i : program[goal.predicate()].meta_arguments) {
      if (terms.Arg(goal.term(), i) == argument) ++harmless;
    }
  });
  return argument.is_variable() && Occurrences(terms, clause)[argument] == harmless;
}

//     p(Goal) :- Body.        p(Passed) :- ( Goal = Passed ; Goal = _:Passed ), Body.
void AllowQualifiedArgument(uint32_t index, Clause& clause, Workspace& workspace) {
  TermStore& terms = workspace.terms;
  std::vector<Term> args(terms.Args(clause.head).begin(), terms.Args(clause.head).end());
  const Term passed = terms.FreshVariable();
  const Term received = std::exchange(args[index], passed);
  const auto receives = [&](Term term) {
    return Goal::Unify(terms.Compound("="_s, {received, term}));
  };
  clause.body = workspace.goals.And(
      {Goal::Marker(Caveat::kQualifiedArgument, clause.head, clause.where),
       workspace.goals.Or(
           {receives(passed), receives(terms.Compound(":"_s, {terms.FreshVariable(), passed}))}),
       clause.body});
  clause.head = terms.Compound(terms.Name(clause.head), args);
}

}  // namespace

void AllowQualifiedArguments(Program& program, Workspace& workspace) {
  for (Predicate& predicate : program.predicates) {
    if (predicate.runtime_clauses || predicate.meta_arguments.empty()) continue;
    for (Clause& clause : predicate.clauses) {
      if (clause.kind != ClauseKind::kOrdinary) continue;
      for (const uint32_t index : predicate.meta_arguments) {
        if (IsOnlyCalled(workspace.terms.Arg(clause.head, index), clause, program, workspace.terms))
          continue;
        AllowQualifiedArgument(index, clause, workspace);
      }
    }
  }
}

}  // namespace sft
