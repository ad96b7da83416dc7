// The clauses of a predicate as one entry of the analysis runs them: the core of specialise.h.
#ifndef SFT_PASSES_TOP_DOWN_VERSIONS_H_
#define SFT_PASSES_TOP_DOWN_VERSIONS_H_

#include <deque>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "passes/top_down/analysis.h"

namespace sft {

struct Version {
  EntryId entry{};
  // It is known that nothing is left waiting, here or in the caller for which it is made.
  bool settled = false;
  bool is_original = false;  // the analysis has given up on it, so it has no clauses of its own
  // A call in them names the number of a version.
  std::vector<Clause> clauses;
  std::vector<size_t> callees;
  // Equal for two versions whose clauses differ at most in their callees.
  std::vector<size_t> choices;
};

class VersionMaker {
 public:
  explicit VersionMaker(Analysis& analysis)
      : analysis_(analysis),
        builtins_(analysis.workspace().builtins),
        terms_(analysis.workspace().terms),
        goals_(analysis.workspace().goals) {}

  // The number of the version.
  size_t Need(EntryId entry, bool caller_is_settled);
  // Those that are needed so far, and all that they need.
  void MakeAll();
  std::deque<Version>& versions() { return versions_; }

 private:
  void Make(Version& version);
  // Notes a decision, and returns it.
  bool Choose(bool choice);
  Goal Pruned(const Goal& goal);
  bool OnlyTests(const Goal& goal) const;
  Goal PrunedParts(const Goal& goal, const GoalFacts& facts);
  Goal PrunedWait(const Goal& wait, const GoalFacts& facts);
  Goal PrunedLeaf(const Goal& goal, const GoalFacts& facts);
  Goal CallOf(const Goal& call, EntryId callee);
  Goal KnownCalls(const Goal& call, const GoalFacts& facts);
  bool Copies(const Goal& goal) const;
  Goal WithFacts(const Goal& goal, Goal pruned, const GoalFacts& facts);
  Goal GroundTests(const std::optional<std::vector<Term>>& variables);

  Analysis& analysis_;
  const BuiltinTable& builtins_;
  TermStore& terms_;
  GoalStore& goals_;
  // Through a global variable, a goal can reach a waiting call that is in none of its arguments.
  bool may_copy_unseen_ = !analysis_.sees_all_bindings();
  std::deque<Version> versions_;
  absl::flat_hash_map<std::pair<EntryId, bool>, size_t> numbers_;
  Version* version_ = nullptr;   // that is being made
  const Entry* runs_ = nullptr;  // the entry that has the facts of its ordinary clauses
};

}  // namespace sft

#endif  // SFT_PASSES_TOP_DOWN_VERSIONS_H_
