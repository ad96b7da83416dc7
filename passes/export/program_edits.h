// Ways to add, drop and inspect predicates that several export passes share.
#ifndef SFT_PASSES_EXPORT_PROGRAM_EDITS_H_
#define SFT_PASSES_EXPORT_PROGRAM_EDITS_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "grammar/terms/term_walks.h"
#include "passes/model/program.h"

namespace sft {

// Adds predicates, at first without clauses, under names that are still free.
class PredicateMaker {
 public:
  enum class Arity : uint8_t {
    kPortable,  // more variables than some Prolog system allows travel in one list
    kAny,
  };

  PredicateMaker(Program& program, TermStore& terms);

  // One that belongs to no predicate of the user's.
  PredicateId Support(std::string_view name, uint32_t arity);
  // A part of `whole`, named after it and numbered. Returns its call on `variables`, whose term()
  // also serves as its head.
  Goal PartOf(PredicateId whole, std::string_view suffix, std::span<const Term> variables,
              Arity limit = Arity::kPortable);
  // One that says something of `subject`, with the same arguments, role and origin.
  PredicateId About(PredicateId subject, std::string_view prefix);

 private:
  Program& program_;
  TermStore& terms_;
  NameSupply names_;
  absl::flat_hash_map<PredicateId, size_t> part_counts_;
};

// Keeps the predicates in `order` and no others, which they must not call. Ids change, so FOf()
// and SfOf() no longer apply.
void Rearrange(Program& program, GoalStore& goals, std::span<const PredicateId> order);

// Whether users know it by name: it stands for one of their predicates or goals.
inline bool IsUsersOwn(const Predicate& predicate) {
  return predicate.origin == Origin::kSource || predicate.origin == Origin::kQuery;
}

// The compound symbols in the program's data and queries, in order of first use, but for the one
// that encodes a variable.
std::vector<Functor> DataSymbols(const Program& program, const TermStore& terms);

// The parts of `goal` if it is of this kind, or else `goal` alone.
inline std::span<const Goal> PartsOf(const Goal& goal, GoalKind kind) {
  return goal.kind() == kind ? goal.parts() : std::span(&goal, 1);
}

// Whether it is a leaf that is written as `true`.
inline bool LeavesNoTrace(const Goal& goal) {
  return goal.kind() == GoalKind::kTrue || goal.kind() == GoalKind::kDropped ||
         goal.kind() == GoalKind::kStuck;
}

// The number of subterms, the term itself included.
size_t TermSize(const TermStore& terms, Term term);

// Visits each occurrence of a variable in the leaves of `goal`, left to right.
template <typename Visit>
void ForEachVariableIn(const TermStore& terms, const Goal& goal, Visit&& visit) {
  ForEachGoal(goal, [&](const Goal& part) { ForEachVariable(terms, part.term(), visit); });
}

}  // namespace sft

#endif  // SFT_PASSES_EXPORT_PROGRAM_EDITS_H_
