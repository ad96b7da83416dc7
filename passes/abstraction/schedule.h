// An order for the parts of a flattened conjunction in which few variables are alive at once.
//
// F's bodies read `s1, ..., sn, (f1 ; ... ; fn)`, which keeps every variable alive to the end. So
// a disjunction in last place is taken apart, and its alternatives go among the other parts.
// A plan is run on two relations, `reached` (at first true) and `witnessed` (at first false):
//
//   a required step   reached := reached, goal      witnessed := witnessed, goal
//   a witness step    witnessed := witnessed ; reached, goal
//
// After each step its dying variables are projected out of both. The conjunction is `witnessed`
// at the end if the plan has a witness step, and `reached` if not.
#ifndef SFT_PASSES_ABSTRACTION_SCHEDULE_H_
#define SFT_PASSES_ABSTRACTION_SCHEDULE_H_

#include <span>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "grammar/terms/terms.h"
#include "passes/model/goal.h"

namespace sft {

using Variables = absl::InlinedVector<Term, 6>;

struct Step {
  Goal goal;  // a leaf or a kOr; in a witness step also a kAnd
  bool is_witness = false;
  // The variables of `goal` that another step or the caller needs. For a goal with parts, these
  // are the `kept` of its own plan. A leaf's other variables are simply free.
  Variables shared;
  // Those of `shared` that nothing after this step needs.
  Variables dying;
};

// `goal` is a kAnd, or else the only part. `kept` are the variables that matter outside it, such as
// those of the head. Parts that are `true` (kTrue, kStuck) get a step like any other.
std::vector<Step> Schedule(const Goal& goal, std::span<const Term> kept, const TermStore& terms);

// The variables in the leaves of a flattened goal, each once, in order of first occurrence.
Variables VariablesIn(const Goal& goal, const TermStore& terms);

}  // namespace sft

#endif  // SFT_PASSES_ABSTRACTION_SCHEDULE_H_
