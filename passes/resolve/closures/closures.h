// Needs P as it is lowered, with a predicate for each definition. Leaves each call that passes a
// known closure going to a copy of its callee, in which the closure is called directly. The
// closure's variables become arguments of the copy. What stays a kMetaCall is unknown.
#ifndef SFT_PASSES_RESOLVE_CLOSURES_CLOSURES_H_
#define SFT_PASSES_RESOLVE_CLOSURES_CLOSURES_H_

#include "passes/resolve/goal_resolver.h"

namespace sft {

void SpecialiseClosures(Program& program, SourceProgram& source, GoalLowerer& lowerer,
                        Workspace& workspace);

}  // namespace sft

#endif  // SFT_PASSES_RESOLVE_CLOSURES_CLOSURES_H_
