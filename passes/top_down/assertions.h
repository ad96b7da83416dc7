// Takes a dynamic predicate to hold only its own clauses, and the facts that the program asserts:
//
//     load(N) :- M is N+1, assertz(stock(M, _)).        stock(M, _) :- eground(M).
#ifndef SFT_PASSES_TOP_DOWN_ASSERTIONS_H_
#define SFT_PASSES_TOP_DOWN_ASSERTIONS_H_

#include <span>

#include "passes/model/program.h"

namespace sft {

// Needs R with its closures resolved. `entries` are taken to be called with any arguments. Each of
// `forms` has the same predicates as R, and gets the same change.
void CloseDynamicPredicates(const Program& resolved, std::span<const PredicateId> entries,
                            std::span<Program* const> forms, Workspace& workspace);

}  // namespace sft

#endif  // SFT_PASSES_TOP_DOWN_ASSERTIONS_H_
