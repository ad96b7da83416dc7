// Moves goals of a body behind those that they wait for, where that lets a delay go (after Genaim
// and King, "Inferring non-suspension conditions for logic programs with dynamic scheduling").
//
// All the goals between the first and the last that move are pure, and in their new order each
// surely ends, without an error. So the new order can add neither a loop nor an error.
#ifndef SFT_PASSES_UNDELAY_REORDER_H_
#define SFT_PASSES_UNDELAY_REORDER_H_

#include <functional>
#include <vector>

#include "passes/undelay/delay_facts.h"
#include "passes/undelay/source_edits.h"

namespace sft {

struct Reordering {
  DelayFacts facts;  // of the program in its new order
  std::vector<Edit> edits;
  std::vector<Diagnostic> notes;  // one for each clause
};

// `resolved` is R with its closures resolved. `gain` counts the delays that can go, given some
// facts.
Reordering Reorder(Program resolved, const UndelayCalls& calls,
                   const std::function<size_t(const DelayFacts&)>& gain, Workspace& workspace);

}  // namespace sft

#endif  // SFT_PASSES_UNDELAY_REORDER_H_
