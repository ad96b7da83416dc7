#include "transform/debug/diagnosis.h"

#include <algorithm>
#include <cstdlib>

namespace sft {

// The calls below the suspect that have not been cleared.
struct Diagnosis::Suspects {
  struct Open {
    CallId id;
    size_t above;  // the nearest of these that leads to it; or itself, if it is a child
    size_t weight = 1;
    size_t floundered_weight = 0;
  };
  std::vector<Open> open;        // callers first
  std::vector<CallId> children;  // also those that are cleared
  std::vector<CallId> stuck;     // children that cannot be asked about
};

bool Diagnosis::IsAskable(CallId id) const {
  return tree_->IsUsers(id) && !trusted_.contains((*tree_)[id].predicate.value_or(PredicateId{}));
}

Diagnosis::Suspects Diagnosis::Survey() const {
  constexpr size_t kOutside = SIZE_MAX;
  constexpr size_t kTop = SIZE_MAX - 1;
  Suspects suspects;
  // By call: the open one that its children hang from.
  std::vector<size_t> holders(tree_->size(), kOutside);
  holders[static_cast<size_t>(suspect_)] = kTop;
  for (size_t i = static_cast<size_t>(suspect_) + 1; i < holders.size(); ++i) {
    const CallId id{static_cast<uint32_t>(i)};
    const TreeCall& call = (*tree_)[id];
    const size_t above = holders[static_cast<size_t>(call.caller)];
    if (above == kOutside) continue;
    if (!IsAskable(id)) {
      holders[i] = above;
      if (call.is_stuck && above == kTop) suspects.stuck.push_back(id);
      continue;
    }
    if (above == kTop) suspects.children.push_back(id);
    if (cleared_.contains(id)) continue;
    holders[i] = suspects.open.size();
    suspects.open.push_back(
        {id, above == kTop ? holders[i] : above, 1, call.is_floundered ? 1U : 0U});
  }
  for (size_t i = suspects.open.size(); i-- > 0;) {
    const Suspects::Open& call = suspects.open[i];
    if (call.above == i) continue;
    suspects.open[call.above].weight += call.weight;
    suspects.open[call.above].floundered_weight += call.floundered_weight;
  }
  return suspects;
}

// A first question on a new predicate often clears all below it. Otherwise the calls are halved.
CallId Diagnosis::Choose(const Suspects& suspects, bool floundered) {
  constexpr int kMostStepsDown = 2;
  constexpr size_t kFewCalls = 3;
  const auto weight = [&](const Suspects::Open& call) {
    return floundered ? call.floundered_weight : call.weight;
  };
  size_t total = 0;
  const Suspects::Open* heaviest = nullptr;
  for (size_t i = 0; i < suspects.open.size(); ++i) {
    const Suspects::Open& call = suspects.open[i];
    if (call.above != i) continue;
    total += weight(call);
    if (!skipped_.contains(call.id) && weight(call) > (heaviest == nullptr ? 0 : weight(*heaviest)))
      heaviest = &call;
  }
  const bool is_new =
      heaviest != nullptr &&
      !erroneous_predicates_.contains((*tree_)[heaviest->id].predicate.value_or(PredicateId{})) &&
      (*tree_)[heaviest->id].predicate != (*tree_)[suspect_].predicate;
  if (heaviest != nullptr && (total <= kFewCalls || (is_new && steps_down_ < kMostStepsDown)))
    return heaviest->id;
  const auto distance = [&](const Suspects::Open& call) {
    const auto off_centre = static_cast<size_t>(
        std::abs(static_cast<int64_t>(2 * weight(call)) - static_cast<int64_t>(total + 1)));
    return std::pair(weight(call) == 0 || skipped_.contains(call.id), off_centre);
  };
  return std::ranges::min(suspects.open, {}, distance).id;
}

std::optional<CallId> Diagnosis::NextQuestion() {
  const Suspects suspects = Survey();
  if (suspects.open.empty()) return std::nullopt;
  const auto is_wanted = [&](const Suspects::Open& call) { return !skipped_.contains(call.id); };
  if (std::ranges::none_of(suspects.open, is_wanted)) skipped_.clear();
  return Choose(suspects, std::ranges::any_of(suspects.open, [&](const Suspects::Open& call) {
                  return is_wanted(call) && call.floundered_weight > 0;
                }));
}

void Diagnosis::Judge(CallId id, Judgement judgement) {
  if (judgement == Judgement::kValid && (*tree_)[id].is_floundered)
    judgement = Judgement::kErroneous;
  if (judgement != Judgement::kErroneous) {
    cleared_[id] = judgement;
    return;
  }
  erroneous_predicates_.insert((*tree_)[suspect_].predicate.value_or(PredicateId{}));
  if ((*tree_)[id].caller == suspect_) ++steps_down_;
  suspect_ = id;
}

Bug Diagnosis::Conclusion() const {
  if ((*tree_)[suspect_].is_stuck) return {BugKind::kDelay, suspect_, suspect_};
  const Suspects suspects = Survey();
  Bug bug = {BugKind::kClause, suspect_, {}, suspects.children};
  for (const CallId child : suspects.children) {
    const auto found = cleared_.find(child);
    if (found == cleared_.end() || found->second != Judgement::kInadmissible) continue;
    if (bug.kind == BugKind::kClause ||
        ((*tree_)[child].is_floundered && !(*tree_)[bug.child].is_floundered))
      bug.child = child;
    bug.kind = BugKind::kModes;
  }
  if (bug.kind == BugKind::kClause && !suspects.stuck.empty())
    return {BugKind::kDelay, suspect_, suspects.stuck.front()};
  return bug;
}

}  // namespace sft
