// Who calls whom, and the strongly connected components of that.
#ifndef SFT_PASSES_MODEL_CALL_GRAPH_H_
#define SFT_PASSES_MODEL_CALL_GRAPH_H_

#include <span>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "passes/model/program.h"

namespace sft {

class CallGraph {
 public:
  explicit CallGraph(const Program& program);

  // Each once, in order of first call.
  std::span<const PredicateId> Callees(PredicateId caller) const { return callees_[Index(caller)]; }
  // By predicate: whether it is among `roots`, or one of them leads to it.
  std::vector<bool> ReachableFrom(std::span<const PredicateId> roots) const;
  // By predicate: whether it is marked in `targets`, or leads to one that is.
  std::vector<bool> Reaching(std::vector<bool> targets) const;
  // Callees before their callers.
  std::vector<std::vector<PredicateId>> Components() const;

 private:
  std::vector<std::vector<PredicateId>> callees_;
};

// By predicate of P: whether it has a delay, or an unknown meta-call, or leads to one.
std::vector<bool> CanReachDelay(const Program& program);
// The same of one goal, apart from its parts. `can_reach_delay` is what CanReachDelay() gave.
bool MayLeaveWaiting(const Goal& goal, const std::vector<bool>& can_reach_delay);

// The names of the goals that may wait, for a guess at what a term would do if it were called.
class DelayNames {
 public:
  DelayNames(const Program& program, const std::vector<bool>& can_reach_delay);

  bool OccurIn(const TermStore& terms, Term term) const;

 private:
  absl::flat_hash_set<Symbol> names_ = {"freeze"_s, "when"_s, "dif"_s};
};

}  // namespace sft

#endif  // SFT_PASSES_MODEL_CALL_GRAPH_H_
