// Finds the meta-calls that a predicate which can wait may flow to, by way of any data.
//
// The terms that a clause connects are one class, as in Steensgaard's points-to analysis. A class
// may hold the name of such a predicate, may be called, and may be stored. A predicate's summary
// says the same of its arguments, so each caller is judged with its own closures.
#ifndef SFT_PASSES_RESOLVE_CLOSURES_GOAL_FLOW_H_
#define SFT_PASSES_RESOLVE_CLOSURES_GOAL_FLOW_H_

#include "passes/model/program.h"

namespace sft {

// Needs R with its closures resolved. Leaves two forms of it, with the same predicates, in which a
// meta-call that can only run a harmless goal has the caveat kGivenGoal.
//
// In `program`, that is judged for each caller: an unknown goal stands in the clause where a name
// and a call first meet. In the result, which is for an analysis that follows closures itself, a
// meta-call is harmless only if it is so for all callers.
Program FollowGoals(Program& program, Workspace& workspace);

}  // namespace sft

#endif  // SFT_PASSES_RESOLVE_CLOSURES_GOAL_FLOW_H_
