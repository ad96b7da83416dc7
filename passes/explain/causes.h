// Explains why a mode is not proved safe, and finds where a lack of safe modes starts.
//
// The words of this folder, on   summary(N, Text) :- report(Half, Text), halve(N, Half).
//
//   site     a goal through which a clause may flounder: report(Half, Text)
//   trace    the way from a site down through its callees, to the delay that is never met
//   blame    what the site lacks: the variable Half, and where to look for the fault
//   binder   the goal beside the site that should have bound that variable, halve(N, Half), and
//            its clause that does not
//   cause    a site with its trace and its blame; `check` makes one finding of each
//   barrier  a predicate that has a cause of its own. A trace stops there, so that its callers
//            are listed as affected and get no finding
#ifndef SFT_PASSES_EXPLAIN_CAUSES_H_
#define SFT_PASSES_EXPLAIN_CAUSES_H_

#include <span>
#include <vector>

#include "passes/bottom_up/abstract_model.h"
#include "passes/explain/blame.h"
#include "passes/explain/tracer.h"
#include "passes/model/mode.h"
#include "passes/model/program.h"

namespace sft {

struct Cause {
  PredicateId predicate{};  // of P
  // The goal of `predicate` that starts the path. None of these three is set if there is no path,
  // which a fallback can bring about.
  const Clause* clause = nullptr;
  Goal goal;
  Waiting waiting;
  Blame blame;
  // The other predicates that it leaves without a safe mode.
  std::vector<PredicateId> affected;
};

// `failing` are predicates of P that may flounder even with ground arguments. Each either has a
// cause of its own, or is affected by one.
std::vector<Cause> FindRootCauses(AbstractModel& model, std::span<const PredicateId> failing);

// `mode` is not safe.
Cause FindCause(AbstractModel& model, const Mode& mode);

}  // namespace sft

#endif  // SFT_PASSES_EXPLAIN_CAUSES_H_
