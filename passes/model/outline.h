// Needs P. Leaves P with its deepest goals, and its longest conjunctions, moved into helper
// predicates. F repeats a goal once for each level above it, so this keeps the output linear.
#ifndef SFT_PASSES_MODEL_OUTLINE_H_
#define SFT_PASSES_MODEL_OUTLINE_H_

#include <cstddef>
#include <cstdint>

#include "passes/model/program.h"

namespace sft {

// No goal stays nested deeper than kMaxGoalDepth, and no conjunction longer than
// `max_conjuncts`: the rest moves to helper predicates.
inline constexpr int kMaxGoalDepth = 12;
void Outline(Program& program, Workspace& workspace, size_t max_conjuncts = SIZE_MAX);

}  // namespace sft

#endif  // SFT_PASSES_MODEL_OUTLINE_H_
