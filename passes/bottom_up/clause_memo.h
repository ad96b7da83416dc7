// The results of clauses that have been evaluated, for all the models of one run and domain.
//
// Copies of a predicate have clauses of one shape, and `check` solves several programs that are
// nearly the same. So most evaluations repeat an earlier one.
#ifndef SFT_PASSES_BOTTOM_UP_CLAUSE_MEMO_H_
#define SFT_PASSES_BOTTOM_UP_CLAUSE_MEMO_H_

#include <cstdint>
#include <tuple>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/functional/function_ref.h"
#include "passes/bottom_up/bdd.h"
#include "passes/bottom_up/formula.h"

namespace sft {

// The same for clauses that differ only in which predicates they call.
enum class ShapeNumber : uint32_t {};

class ClauseMemo {
 public:
  struct Shape {
    ShapeNumber number{};
    std::vector<PredicateId> callees;  // one for each call
  };
  // All that decides the result: the shape, whether the work is coarse, whether delays fail, and
  // the relations of the callees.
  using Question = std::tuple<ShapeNumber, bool, bool, std::vector<Bdd>>;

  Shape ShapeOf(const CompiledClause& clause);
  Bdd Answer(const Question& question, absl::FunctionRef<Bdd()> evaluate);

 private:
  absl::flat_hash_map<std::vector<uint32_t>, ShapeNumber> numbers_;
  absl::flat_hash_map<Question, Bdd> answers_;
};

}  // namespace sft

#endif  // SFT_PASSES_BOTTOM_UP_CLAUSE_MEMO_H_
