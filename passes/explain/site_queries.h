// Questions about the flattened goals around a site, which the search for its cause asks. causes.h
// explains the words.
#ifndef SFT_PASSES_EXPLAIN_SITE_QUERIES_H_
#define SFT_PASSES_EXPLAIN_SITE_QUERIES_H_

#include <vector>

#include "absl/container/flat_hash_set.h"
#include "passes/bottom_up/abstract_model.h"
#include "passes/explain/sites.h"

namespace sft {

using VariableSet = absl::flat_hash_set<Term>;

class SiteQueries {
 public:
  SiteQueries(AbstractModel& model, const Site& site)
      : model_(model),
        program_(model.program()),
        terms_(model.workspace().terms),
        owner_(site.owner) {}

  Bdd Query(Term head, const Goal& body) { return model_.solver().Query(owner_, head, body); }
  bool CallsSf(const Goal& goal) const {
    return goal.kind() == GoalKind::kCall && Index(goal.predicate()) < program_.sf_count;
  }
  // `variables`, and those that structure or unification ties to them.
  VariableSet Linked(const std::vector<Term>& variables, const Goal& body) const;
  // A branch that `body` can take, where it cannot take another that has a linked variable.
  Range OpenBranch(const Goal& body, const VariableSet& linked);
  // The goals of `body` that prune, or that have a caveat and a linked variable.
  void AddInexact(const Goal& body, const VariableSet& linked, std::vector<Goal>& inexact) const;

 private:
  AbstractModel& model_;
  const Program& program_;
  const TermStore& terms_;
  PredicateId owner_;
};

}  // namespace sft

#endif  // SFT_PASSES_EXPLAIN_SITE_QUERIES_H_
