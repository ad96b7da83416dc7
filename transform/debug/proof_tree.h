// The partial proof tree of one answer. The terms stay in the Prolog process, and are fetched as
// text.
#ifndef SFT_TRANSFORM_DEBUG_PROOF_TREE_H_
#define SFT_TRANSFORM_DEBUG_PROOF_TREE_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "transform/engines/real_run.h"
#include "transform/study/study.h"

namespace sft {

// From 1, callers first.
enum class CallId : uint32_t {};

struct TreeCall {
  CallId caller{};
  const SearchSite* site = nullptr;
  std::optional<PredicateId> predicate;  // of R; none for a dif/2, or a when/2 on more than a call
  const SearchSite* clause = nullptr;    // none if it never woke
  bool is_stuck = false;
  bool is_floundered = false;  // it, or a call below it, is stuck
};

class ProofTree {
 public:
  ProofTree(RealRun& run, Study& study);

  // Runs the goal up to its first floundered answer, or up to the answer of this number. Returns
  // the outcome of the run if there is no such answer.
  absl::StatusOr<std::optional<Term>> Grow(std::optional<int> answer);

  size_t size() const { return calls_.size(); }
  const TreeCall& operator[](CallId id) const { return calls_[static_cast<size_t>(id)]; }
  // The user's call if the goal is one, or else the goal as a whole.
  CallId root() const { return root_; }
  bool IsUsers(CallId id) const;

  // With its final bindings. Unless it is to be `whole`, a large term is cut short.
  std::string TextOf(CallId id, bool whole);
  bool Fits(CallId id, const std::vector<Mode>& modes);
  // The source's names of the variables in its call that are not bound far enough.
  std::vector<std::string> UnboundIn(CallId id);
  // Not OK once the Prolog process has failed.
  const absl::Status& status() const { return status_; }

 private:
  Term Ask(std::string_view request, CallId id, std::optional<Term> more);

  RealRun& run_;
  Study& study_;
  TermStore& terms_;
  Term goal_;
  std::vector<TreeCall> calls_;
  CallId root_{1};
  absl::Status status_;
};

}  // namespace sft

#endif  // SFT_TRANSFORM_DEBUG_PROOF_TREE_H_
