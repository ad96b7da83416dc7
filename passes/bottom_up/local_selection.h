// Genaim and King's analysis, which asks whether some fixed order of each body's goals works.
//
// It takes the success pattern g of each predicate as a least fixpoint in Pos, and then its demand
// d as a greatest fixpoint in Mon. A body demands the greatest monotone function that entails
//
//   forall locals. (d1 -> g1) and ... and (dn -> gn)  ->  d1 and ... and dn
//
// Write f for not-d, and sf for (g or f). The negation of that line is F's own clause,
// `sf1, ..., sfn, (f1 ; ... ; fn)`, and the greatest fixpoint for d is the least one for f. So the
// solver does both phases: g is SF(P) without delays, and f is F(P) under SolverRules::monotone.
#ifndef SFT_PASSES_BOTTOM_UP_LOCAL_SELECTION_H_
#define SFT_PASSES_BOTTOM_UP_LOCAL_SELECTION_H_

#include "passes/model/program.h"

namespace sft {

// P to P. A disjunction or a waiting goal among other goals becomes a call of a helper, since local
// selection runs it as a whole.
void NameNestedGoals(Program& program, Workspace& workspace);

// F(P) to the program for the second phase: each `_sf` predicate has the one clause `p_sf :- p_f`.
// Its success pattern must be added with SolverRules::at_least.
Program DemandProgram(Program program, TermStore& terms);

}  // namespace sft

#endif  // SFT_PASSES_BOTTOM_UP_LOCAL_SELECTION_H_
