// Searches a proof tree for an erroneous call with no erroneous child (Naish, "Transforming
// floundering into success", section 9). This file chooses the questions; it asks none.
#ifndef SFT_TRANSFORM_DEBUG_DIAGNOSIS_H_
#define SFT_TRANSFORM_DEBUG_DIAGNOSIS_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "transform/debug/proof_tree.h"

namespace sft {

enum class Judgement : uint8_t { kValid, kErroneous, kInadmissible };
enum class BugKind : uint8_t { kDelay, kModes, kClause };

struct Bug {
  BugKind kind = BugKind::kClause;
  CallId call{};   // the erroneous call
  CallId child{};  // that never woke, or is inadmissible
  std::vector<CallId> children;
};

// A value, so that undoing an answer is going back to a copy.
class Diagnosis {
 public:
  // The root is taken to be erroneous.
  explicit Diagnosis(const ProofTree& tree) : tree_(&tree), suspect_(tree.root()) {}

  // Nothing once the bug is located.
  std::optional<CallId> NextQuestion();
  Bug Conclusion() const;

  void Judge(CallId id, Judgement judgement);
  // It is asked again only if nothing else settles the matter.
  void Skip(CallId id) { skipped_.insert(id); }
  // Its calls are passed over like those of a library.
  void Trust(PredicateId predicate) { trusted_.insert(predicate); }

 private:
  struct Suspects;

  bool IsAskable(CallId id) const;
  Suspects Survey() const;
  CallId Choose(const Suspects& suspects, bool floundered);

  const ProofTree* tree_;
  CallId suspect_;  // the lowest call that is known to be erroneous
  absl::flat_hash_map<CallId, Judgement> cleared_;
  absl::flat_hash_set<CallId> skipped_;
  absl::flat_hash_set<PredicateId> trusted_;
  absl::flat_hash_set<PredicateId> erroneous_predicates_;
  int steps_down_ = 0;
};

}  // namespace sft

#endif  // SFT_TRANSFORM_DEBUG_DIAGNOSIS_H_
