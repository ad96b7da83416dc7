// Directives that say something about predicates, and those that run a goal.
#ifndef SFT_PASSES_LOAD_DECLARATIONS_H_
#define SFT_PASSES_LOAD_DECLARATIONS_H_

#include <optional>

#include "passes/load/context.h"

namespace sft {

// Returns whether `directive` is dynamic/1, meta_predicate/1 or the like.
bool ReadDeclaration(Term directive, const TermContext& context);

void AddGoalDirective(Term goal, const TermContext& context);

// Keeps `directive` for a runnable copy of the program.
void KeepDeclaration(Term directive, const TermContext& context);

// `p/2`, or `p//0` for a non-terminal.
std::optional<Functor> ReadIndicator(const TermStore& terms, Term indicator);

}  // namespace sft

#endif  // SFT_PASSES_LOAD_DECLARATIONS_H_
