// Needs P with its closures specialised. Leaves each kAside goal with variables of its own:
// findall/3 runs its goal before later bindings come, so those cannot help it.
#ifndef SFT_PASSES_PURIFY_ISOLATE_ASIDES_H_
#define SFT_PASSES_PURIFY_ISOLATE_ASIDES_H_

#include "passes/model/program.h"

namespace sft {

void IsolateAsides(Program& program, Workspace& workspace);

}  // namespace sft

#endif  // SFT_PASSES_PURIFY_ISOLATE_ASIDES_H_
