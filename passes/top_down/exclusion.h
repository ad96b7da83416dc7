// Clauses or branches that cannot both succeed on one call, since they need different values of
// what is bound already, or opposite outcomes of a comparison.
#ifndef SFT_PASSES_TOP_DOWN_EXCLUSION_H_
#define SFT_PASSES_TOP_DOWN_EXCLUSION_H_

#include <optional>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "passes/model/program.h"
#include "passes/top_down/types.h"

namespace sft {

struct Comparison {
  Term left;
  Term right;
  Orders succeeds_on = 0;
  bool is_arithmetic = false;
};

struct Branch {
  uint32_t most_answers = 0;
  // What it makes of each term that was bound before it.
  std::vector<TypeId> values;
  std::vector<Comparison> comparisons;
};

// Those that `body` must pass. `name` gives a variable that was ground before the branch a name
// that all branches use for it, and nothing to any other.
std::vector<Comparison> ComparisonsIn(const Goal& body,
                                      absl::FunctionRef<std::optional<Term>(Term)> name,
                                      Workspace& workspace);

// Of all branches together. `before` has the types that the terms had.
uint32_t MostAnswers(std::span<const Branch> branches, std::span<const TypeId> before,
                     const TermStore& terms, Types& types);

// How two small integers compare; all outcomes if they are not that.
Orders OrderOf(Term left, Term right, const TermStore& terms);

}  // namespace sft

#endif  // SFT_PASSES_TOP_DOWN_EXCLUSION_H_
