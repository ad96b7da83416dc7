#include "passes/abstraction/schedule.h"

#include <algorithm>
#include <cstdint>
#include <queue>
#include <tuple>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"

namespace sft {
namespace {

// Greedy: next comes the required part that adds the fewest live variables, and after it each
// alternative whose variables have all been introduced by then.
class Scheduler {
 public:
  Scheduler(const Goal& goal, std::span<const Term> kept, const TermStore& terms) {
    std::span<const Goal> required =
        goal.kind() == GoalKind::kAnd ? goal.parts() : std::span(&goal, 1);
    std::span<const Goal> alternatives;
    if (required.size() > 1 && required.back().kind() == GoalKind::kOr) {
      alternatives = required.back().parts();
      required = required.first(required.size() - 1);
    }
    parts_.reserve(required.size() + alternatives.size());
    for (const Goal& part : required) AddPart(part, false, terms);
    for (const Goal& part : alternatives) AddPart(part, true, terms);
    for (const Term variable : kept) {
      if (const auto found = numbers_.find(variable); found != numbers_.end()) {
        uses_[found->second].kept = true;
      }
    }
  }

  std::vector<Step> Run() && {
    steps_.reserve(parts_.size());
    for (uint32_t index = 0; index < parts_.size(); ++index) {
      Part& part = parts_[index];
      // A variable that only one part has is never alive between two steps, so it does not count.
      part.variables.erase(std::remove_if(part.variables.begin(), part.variables.end(),
                                          [&](uint32_t v) { return IsPrivate(uses_[v]); }),
                           part.variables.end());
      for (const uint32_t variable : part.variables) {
        if (part.is_witness && uses_[variable].required) ++part.awaited;
        if (!part.is_witness) ++part.growth;
      }
      if (!part.is_witness) Offer(index);
      if (part.is_witness && part.awaited == 0) ready_.push_back(index);
    }
    PlaceReadyAlternatives();
    while (!queue_.empty()) {
      const uint32_t index = std::get<3>(queue_.top());
      queue_.pop();
      if (parts_[index].placed)
        continue;  // a part is queued again whenever its rank improves, so this entry is stale
      Place(index);
      PlaceReadyAlternatives();
    }
    return std::move(steps_);
  }

 private:
  struct Part {
    const Goal* goal = nullptr;
    bool is_witness = false;
    bool placed = false;
    int growth = 0;   // variables that it would introduce, less those that it would end
    int joined = 0;   // its variables that are alive
    int awaited = 0;  // for an alternative: its variables that a required part has yet to introduce
    absl::InlinedVector<uint32_t, 6> variables;
  };
  struct Use {
    Term variable;
    bool kept = false;
    bool required = false;    // some required part has it
    bool introduced = false;  // and has been placed
    uint32_t required_left = 0;
    uint32_t left = 0;
    absl::InlinedVector<uint32_t, 4> parts;
  };
  using Candidate = std::tuple<bool, int, int, uint32_t>;

  // Last come the parts that would start anew, away from the variables that are alive.
  void Offer(uint32_t index) {
    const Part& part = parts_[index];
    queue_.emplace(part.joined == 0 && part.growth > 0, part.growth, -part.joined, index);
  }

  static bool IsPrivate(const Use& use) { return !use.kept && use.parts.size() == 1; }

  void AddPart(const Goal& goal, bool is_witness, const TermStore& terms) {
    Part part{.goal = &goal, .is_witness = is_witness};
    for (const Term variable : VariablesIn(goal, terms)) {
      const auto [entry, is_new] =
          numbers_.try_emplace(variable, static_cast<uint32_t>(uses_.size()));
      if (is_new) uses_.push_back({.variable = variable});
      Use& use = uses_[entry->second];
      use.parts.push_back(static_cast<uint32_t>(parts_.size()));
      ++use.left;
      if (!is_witness) ++use.required_left;
      use.required |= !is_witness;
      part.variables.push_back(entry->second);
    }
    parts_.push_back(std::move(part));
  }

  void Favour(const Use& use) {
    for (const uint32_t index : use.parts) {
      Part& part = parts_[index];
      if (part.placed || part.is_witness) continue;
      --part.growth;
      Offer(index);
    }
  }

  void Introduce(Use& use) {
    use.introduced = true;
    for (const uint32_t index : use.parts) {
      ++parts_[index].joined;
      if (parts_[index].is_witness && --parts_[index].awaited == 0) ready_.push_back(index);
    }
    Favour(use);
  }

  void Place(uint32_t index) {
    Part& part = parts_[index];
    part.placed = true;
    Step step{.goal = *part.goal, .is_witness = part.is_witness};
    for (const uint32_t variable : part.variables) {
      Use& use = uses_[variable];
      step.shared.push_back(use.variable);
      if (--use.left == 0 && !use.kept) step.dying.push_back(use.variable);
      if (part.is_witness) continue;
      if (!use.introduced) Introduce(use);
      if (--use.required_left == 1 && !use.kept) Favour(use);
    }
    steps_.push_back(std::move(step));
  }

  void PlaceReadyAlternatives() {
    std::ranges::sort(ready_);
    for (const uint32_t index : ready_) Place(index);
    ready_.clear();
  }

  std::vector<Part> parts_;
  std::vector<Use> uses_;
  absl::flat_hash_map<Term, uint32_t> numbers_;  // into uses_
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> queue_;
  std::vector<uint32_t> ready_;
  std::vector<Step> steps_;
};

}  // namespace

std::vector<Step> Schedule(const Goal& goal, std::span<const Term> kept, const TermStore& terms) {
  return Scheduler(goal, kept, terms).Run();
}

Variables VariablesIn(const Goal& goal, const TermStore& terms) {
  constexpr size_t kFewEnoughToScan = 16;
  Variables variables;
  absl::flat_hash_set<Term> later;
  ForEachGoal(goal, [&](const Goal& leaf) {
    for (const Term argument : terms.Args(leaf.term())) {
      if (!argument.is_variable()) continue;
      const auto first =
          std::span<const Term>(variables).first(std::min(variables.size(), kFewEnoughToScan));
      if (std::ranges::find(first, argument) != first.end()) continue;
      if (variables.size() < kFewEnoughToScan || later.insert(argument).second) {
        variables.push_back(argument);
      }
    }
  });
  return variables;
}

}  // namespace sft
