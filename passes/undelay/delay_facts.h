// What the top-down analysis finds at each place of the source, over all the calls that get there.
#ifndef SFT_PASSES_UNDELAY_DELAY_FACTS_H_
#define SFT_PASSES_UNDELAY_DELAY_FACTS_H_

#include <optional>
#include <span>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "passes/model/mode.h"
#include "passes/top_down/analysis.h"

namespace sft {

// All on the ids of R.
struct UndelayCalls {
  std::vector<Mode> wanted;
  std::vector<PredicateId> others;  // may be called in any way
  DifMeaning dif = DifMeaning::kDelay;
};

struct PlaceFacts {
  bool may_wait = false;  // on this delay, or for this test of a condition
  bool suspends = false;
  bool is_watched = false;
  Count count;
  std::optional<std::vector<Term>> ground;  // of a when/2 that may wait: its variables that are
};

struct DelayFacts {
  absl::flat_hash_map<Range, PlaceFacts> goals;  // that are reached
  absl::flat_hash_set<Range> awaited;  // the delay clauses and the tests that may hold a call
  absl::flat_hash_set<Range> awaited_in_modes;  // the delays that may do so in the wanted calls
  absl::flat_hash_set<Range> in_modes;          // the goals that those reach
  std::vector<bool> called_in_modes;            // by predicate
  std::vector<bool> is_unanalysed;  // by predicate: the budget ran out in it, or above it
  std::vector<bool> is_called;      // by predicate
  bool has_unknown_goal = false;
  size_t work = 0;

  // How many goals may wait, or have a call below them that does.
  size_t Suspensions() const;
};

// `resolved` is R with its closures resolved. A copy for closures counts as its original.
DelayFacts FindDelayFacts(const Program& resolved, const UndelayCalls& calls, Workspace& workspace);

}  // namespace sft

#endif  // SFT_PASSES_UNDELAY_DELAY_FACTS_H_
