// Some goals do things that backtracking does not undo: they update a term or a store, set a flag,
// or load code. What is assumed of them must reach the verdicts that they can affect.
//
// Needs P with its kUndone goals, and with its copied delays marked. Leaves markers in place of
// each kUndone, and a note of the program for each assumption that bears on every verdict.
#ifndef SFT_PASSES_PURIFY_LASTING_EFFECTS_H_
#define SFT_PASSES_PURIFY_LASTING_EFFECTS_H_

#include "passes/model/program.h"

namespace sft {

void SpreadLastingEffects(Program& program, Workspace& workspace);

}  // namespace sft

#endif  // SFT_PASSES_PURIFY_LASTING_EFFECTS_H_
