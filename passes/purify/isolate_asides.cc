#include "passes/purify/isolate_asides.h"

#include "grammar/base/text.h"
#include "passes/model/occurrences.h"

namespace sft {
namespace {

class AsideIsolator {
 public:
  AsideIsolator(const Clause& clause, Workspace& workspace)
      : terms_(workspace.terms), goals_(workspace.goals), in_clause_(terms_, clause) {}

  // `copies` is null outside all asides.
  Goal Isolate(const Goal& goal, Substitution* copies) {
    Substitution own;
    const bool aside = goal.kind() == GoalKind::kAside;
    if (aside && copies == nullptr) {
      // An outermost aside keeps the names of the variables that only it has.
      const Occurrences inside(terms_, goal);
      for (const Term variable : inside.variables()) {
        if (inside[variable] == in_clause_[variable]) own.emplace(variable, variable);
      }
    }
    if (aside) copies = &own;
    const auto copy = [&](Term term) { return copies == nullptr ? term : Copy(term, *copies); };
    // This marker holds the whole findall/3 goal, but messages show only its name, so it needs no
    // copy.
    if (goal.caveat() == Caveat::kCopiedGoal) return goal;
    if (goal.is_leaf()) return goals_.MapTerms(goal, copy);
    Goals parts;
    for (const Goal& part : goal.parts()) parts.push_back(Isolate(part, copies));
    return goals_.WithParts(goal.WrittenAs(copy(goal.written())), parts);
  }

 private:
  Term Copy(Term term, Substitution& copies) {
    ForEachVariable(terms_, term, [&](Term variable) {
      if (!copies.contains(variable)) copies.emplace(variable, Successor(variable));
    });
    return Substitute(terms_, term, copies);
  }

  // X1 for X, so that messages still say which variable is meant.
  Term Successor(Term variable) {
    if (variable.kind() == TermKind::kFreshVariable) return terms_.FreshVariable();
    for (int& number = last_number_[variable];;) {
      const Term copy =
          Term::Variable(terms_.Intern(Cat(terms_.Text(variable.symbol()), ++number)));
      if (in_clause_[copy] > 0) continue;
      in_clause_.Add(copy, 1);
      return copy;
    }
  }

  TermStore& terms_;
  GoalStore& goals_;
  Occurrences in_clause_;
  absl::flat_hash_map<Term, int> last_number_;
};

}  // namespace

void IsolateAsides(Program& program, Workspace& workspace) {
  for (Predicate& predicate : program.predicates) {
    for (Clause& clause : predicate.clauses) {
      if (!clause.body.Holds({GoalKind::kAside})) continue;
      clause.body = AsideIsolator(clause, workspace).Isolate(clause.body, nullptr);
    }
  }
}

}  // namespace sft
