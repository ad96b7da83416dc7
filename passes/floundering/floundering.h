// The passes that lead from P to F(P). Each has a file of its own, which says what it needs and
// what it leaves behind.
#ifndef SFT_PASSES_FLOUNDERING_FLOUNDERING_H_
#define SFT_PASSES_FLOUNDERING_FLOUNDERING_H_

#include <cstddef>

#include "passes/model/program.h"

namespace sft {

// P to SF(P).
void MakeSf(Program& program, Workspace& workspace);
// A goal of P as it stands in SF(P).
Goal SfGoal(const Goal& goal, GoalStore& goals);
// The condition under which a kWait goal, or a delay clause, leaves its call waiting.
Goal StuckIf(const Goal& condition, Term written, Range where, GoalStore& goals);

// P to F(P), which contains SF(P).
void MakeF(Program& program, Workspace& workspace);

// F(P) to F(P): drops what cannot flounder from the `_f` side.
void Simplify(Program& program, Workspace& workspace);

}  // namespace sft

#endif  // SFT_PASSES_FLOUNDERING_FLOUNDERING_H_
