// The copies of meta-predicates that specialisation makes, one for each set of closures.
#ifndef SFT_PASSES_RESOLVE_CLOSURES_PREDICATE_COPIES_H_
#define SFT_PASSES_RESOLVE_CLOSURES_PREDICATE_COPIES_H_

#include <optional>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "grammar/terms/term_walks.h"
#include "passes/model/program.h"

namespace sft {

// By argument: the closure, where one is known.
using KnownClosures = std::vector<std::optional<Term>>;

class PredicateCopies {
 public:
  // `lambda_variables` belong to a lambda expression, and not to the clause that holds it.
  PredicateCopies(Program& program, Workspace& workspace,
                  const absl::flat_hash_set<Term>& lambda_variables);

  // Before any clause of it changes.
  void KeepOriginal(PredicateId id) { originals_[id] = program_[id].clauses; }

  // `call`, from a clause of `caller`, as a call of a copy. Nothing where a copy would be one too
  // many: that is what makes specialisation end.
  std::optional<Goal> Redirect(const Goal& call, const KnownClosures& closures, PredicateId caller);

 private:
  struct Copy {
    PredicateId original{};
    PredicateId caller{};  // that first asked for it
    KnownClosures closures;
    size_t closure_size = 0;
  };

  bool ClaimRoomFor(const Copy& wanted);
  PredicateId MakeCopy(const Copy& copy, std::span<const Term> variables);
  std::optional<Clause> CopyClause(const Clause& clause, const KnownClosures& closures,
                                   std::span<const Term> variables);
  bool Match(Term pattern, Term closure, Substitution& bindings, Goals& equations);

  Program& program_;
  TermStore& terms_;
  GoalStore& goals_;
  const absl::flat_hash_set<Term>& lambda_variables_;
  size_t clause_budget_;
  // By their original, and by whether they are of the first level.
  absl::flat_hash_map<std::pair<PredicateId, bool>, int> grown_copies_;
  absl::flat_hash_map<PredicateId, std::vector<Clause>> originals_;
  absl::flat_hash_map<PredicateId, Copy> copies_;
  absl::flat_hash_map<std::vector<uint32_t>, PredicateId> by_key_;
};

}  // namespace sft

#endif  // SFT_PASSES_RESOLVE_CLOSURES_PREDICATE_COPIES_H_
