// In SWI-Prolog, a copy of a term has copies of the calls that wait on it, and no later binding of
// the original wakes those. SF(P) cannot say this. So each goal that makes a copy where a call may
// be waiting gets a marker with that assumption.
#ifndef SFT_PASSES_PURIFY_COPIED_DELAYS_H_
#define SFT_PASSES_PURIFY_COPIED_DELAYS_H_

#include "passes/model/program.h"

namespace sft {

// Needs P before its asides are isolated.
void MarkCopiedDelays(Program& program, Workspace& workspace);

}  // namespace sft

#endif  // SFT_PASSES_PURIFY_COPIED_DELAYS_H_
