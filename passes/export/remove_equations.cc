// Removes `=`. Substitution tells an analyser the most, but can make a clause exponentially large
// or need a cyclic term. Where it might, the equation becomes a call of `equal(X, X).`
//
// Needs bodies that are conjunctions of leaves.
// Leaves no kUnify. A function-free program needs no equal/2, and stays function-free.
#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "passes/export/export_passes.h"
#include "passes/export/program_edits.h"

namespace sft {
namespace {

// The equations of one clause that substitution has solved.
class SolvedEquations {
 public:
  explicit SolvedEquations(TermStore& terms) : terms_(terms) {}

  // For two terms without arguments. False if they are different constants.
  bool Merge(Term a, Term b) {
    a = ValueOf(a);
    b = ValueOf(b);
    if (a == b) return true;
    // Of two variables, the one with a name from the source is kept.
    if (!b.is_variable() || a.kind() == TermKind::kFreshVariable) std::swap(a, b);
    if (!b.is_variable()) return false;
    values_[b] = a;
    return true;
  }

  // After all merges. False if the equation has to stay.
  bool Bind(Term variable, Term compound) {
    constexpr size_t kMaxSubstitutedSize = 16;
    variable = ValueOf(variable);
    if (!variable.is_variable() || inside_values_.contains(variable)) return false;
    const Term value = Applied(compound);
    if (TermSize(terms_, value) > kMaxSubstitutedSize || Contains(terms_, value, variable)) {
      return false;
    }
    ForEachVariable(terms_, value, [this](Term inner) { inside_values_.insert(inner); });
    values_[variable] = value;
    return true;
  }

  Term Applied(Term term) {
    return Rewrite(terms_, term, [this](Term subterm) {
      return subterm.is_variable() ? std::optional(ValueOf(subterm)) : std::nullopt;
    });
  }

 private:
  Term ValueOf(Term term) {
    Term value = term;
    for (auto link = values_.find(value); link != values_.end(); link = values_.find(value)) {
      value = link->second;
    }
    while (term != value) term = std::exchange(values_[term], value);  // shortens the chain
    return value;
  }

  TermStore& terms_;
  Substitution values_;
  absl::flat_hash_set<Term> inside_values_;  // these stay free, so that values do not grow
};

class EquationRemover {
 public:
  EquationRemover(Program& program, Workspace& workspace)
      : program_(program), terms_(workspace.terms), goals_(workspace.goals) {}

  // Nothing if its equations cannot hold.
  std::optional<Clause> Solved(Clause clause) {
    const std::span<const Goal> parts = PartsOf(clause.body, GoalKind::kAnd);
    if (std::ranges::count(parts, GoalKind::kUnify, &Goal::kind) == 0) return clause;
    SolvedEquations solved(terms_);
    Goals rest;
    for (const Goal& part : parts) {
      const std::span<const Term> sides = terms_.Args(part.term());
      if (part.kind() != GoalKind::kUnify || sides[0].is_compound() || sides[1].is_compound()) {
        rest.push_back(part);
      } else if (!solved.Merge(sides[0], sides[1])) {
        return std::nullopt;
      }
    }
    Goals body;
    for (const Goal& part : rest) {
      const std::span<const Term> sides = terms_.Args(part.term());
      if (part.kind() != GoalKind::kUnify) {
        body.push_back(part);
      } else if (!solved.Bind(sides[0], sides[1]) && !solved.Bind(sides[1], sides[0])) {
        body.push_back(Goal::Call(Equal(), part.term()));
      }
    }
    for (Goal& part : body) part = part.On(solved.Applied(part.term()));
    clause.head = solved.Applied(clause.head);
    clause.body = goals_.And(body);
    return clause;
  }

 private:
  PredicateId Equal() {
    if (!equal_) {
      equal_ = PredicateMaker(program_, terms_).Support("equal", 2);
      Predicate& equal = program_[*equal_];
      const Term same = terms_.FreshVariable();
      equal.clauses.push_back({.head = terms_.Compound(equal.name, {same, same})});
    }
    return *equal_;
  }

  Program& program_;
  TermStore& terms_;
  GoalStore& goals_;
  std::optional<PredicateId> equal_;
};

}  // namespace

void RemoveEquations(Program& program, Workspace& workspace) {
  EquationRemover remover(program, workspace);
  const size_t count = program.predicates.size();
  for (size_t index = 0; index < count; ++index) {
    std::vector<Clause>& clauses = program.predicates[index].clauses;
    for (const Clause& clause : std::exchange(clauses, {})) {
      if (const std::optional<Clause> solved = remover.Solved(clause)) clauses.push_back(*solved);
    }
  }
}

}  // namespace sft
