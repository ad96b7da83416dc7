// Needs P. Leaves the source's predicates, those of the queries and what they call, in their order.
#ifndef SFT_PASSES_MODEL_REMOVE_UNUSED_H_
#define SFT_PASSES_MODEL_REMOVE_UNUSED_H_

#include "passes/model/program.h"

namespace sft {

void RemoveUnused(Program& program, Workspace& workspace);

}  // namespace sft

#endif  // SFT_PASSES_MODEL_REMOVE_UNUSED_H_
