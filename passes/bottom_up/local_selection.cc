#include "passes/bottom_up/local_selection.h"

#include <utility>
#include <vector>

#include "grammar/base/text.h"
#include "passes/model/occurrences.h"

namespace sft {
namespace {

class NestedGoalNamer {
 public:
  NestedGoalNamer(Program& program, Workspace& workspace)
      : program_(program), workspace_(workspace), names_(program, workspace.terms) {}

  void Run() {
    const size_t count = program_.predicates.size();
    for (size_t index = 0; index < count; ++index) {
      owner_ = &program_.predicates[index];
      for (Clause& clause : owner_->clauses) {
        if (clause.kind != ClauseKind::kOrdinary || clause.body.is_leaf()) continue;
        where_ = clause.where;
        in_clause_ = Occurrences(workspace_.terms, clause);
        clause.body = Rewritten(clause.body);
      }
    }
  }

 private:
  Goal Rewritten(const Goal& goal) {
    if (goal.is_leaf()) return goal;
    Goals parts;
    for (const Goal& part : goal.parts()) {
      const bool is_condition = goal.kind() == GoalKind::kWait && parts.empty();
      const bool needs_name =
          goal.kind() == GoalKind::kAnd && (!part.is_leaf() || part.kind() == GoalKind::kDif);
      if (needs_name) {
        parts.push_back(Named(part));
      } else {
        parts.push_back(is_condition ? part : Rewritten(part));
      }
    }
    return workspace_.goals.WithParts(goal, parts);
  }

  Goal Named(const Goal& goal) {
    TermStore& terms = workspace_.terms;
    const Occurrences inside(terms, goal);
    std::vector<Term> shared = inside.variables();
    std::erase_if(shared, [&](Term variable) { return inside[variable] == in_clause_[variable]; });
    const auto arity = static_cast<uint32_t>(shared.size());
    const Symbol name = names_.Take(Cat(terms.Text(owner_->name), "_goal"), arity);
    const Term head = terms.Callable(name, shared);
    const PredicateId helper =
        program_.Add({.name = name,
                      .arity = arity,
                      .origin = Origin::kHelper,
                      .runtime_clauses = owner_->runtime_clauses,
                      .module = owner_->module,
                      .qualified = owner_->qualified,
                      .source = owner_->source,
                      .where = owner_->where,
                      .clauses = {{.head = head, .where = where_, .body = Rewritten(goal)}}});
    return Goal::Call(helper, head);
  }

  Program& program_;
  Workspace& workspace_;
  NameSupply names_;
  Predicate* owner_ = nullptr;
  Range where_;
  Occurrences in_clause_;
};

}  // namespace

void NameNestedGoals(Program& program, Workspace& workspace) {
  NestedGoalNamer(program, workspace).Run();
}

Program DemandProgram(Program program, TermStore& terms) {
  for (size_t index = 0; index < program.sf_count; ++index) {
    Predicate& predicate = program.predicates[index];
    const Term head = terms.Callable(predicate.name, terms.FreshVariables(predicate.arity));
    predicate.clauses = {
        {.head = head, .body = Goal::Call(program.FOf(Program::IdAt(index)), head)}};
  }
  return program;
}

}  // namespace sft
