// A choice of sets, each a bit mask: "these two are ground, or else that one". One that holds all
// of another adds nothing, and is left out.
#ifndef SFT_PASSES_TOP_DOWN_CHOICES_H_
#define SFT_PASSES_TOP_DOWN_CHOICES_H_

#include <algorithm>
#include <bit>
#include <cstdint>

#include "absl/container/inlined_vector.h"

namespace sft {

class Choices {
 public:
  using Set = uint64_t;

  // The one choice that asks for nothing.
  static Choices Trivial() { return Of(0); }
  static Choices Of(Set set) {
    Choices choices;
    choices.sets_.push_back(set);
    return choices;
  }

  // Keeps only the smallest few. Returns whether `set` is new among them.
  bool Add(Set set) {
    constexpr size_t kMost = 5;
    if (std::ranges::any_of(sets_, [&](Set known) { return (known & ~set) == 0; })) return false;
    sets_.erase(
        std::remove_if(sets_.begin(), sets_.end(), [&](Set known) { return (set & ~known) == 0; }),
        sets_.end());
    const auto smaller = [](Set a, Set b) {
      return std::pair(std::popcount(a), a) < std::pair(std::popcount(b), b);
    };
    sets_.insert(std::ranges::lower_bound(sets_, set, smaller), set);
    if (sets_.size() <= kMost) return true;
    const bool kept = sets_.back() != set;
    sets_.pop_back();
    return kept;
  }

  // One from each, but none that meets `banned`.
  Choices And(const Choices& other, Set banned = 0) const {
    Choices both;
    for (const Set mine : sets_) {
      for (const Set theirs : other.sets_) {
        if (((mine | theirs) & banned) == 0) both.Add(mine | theirs);
      }
    }
    return both;
  }

  const auto& sets() const { return sets_; }

 private:
  absl::InlinedVector<Set, 3> sets_;
};

}  // namespace sft

#endif  // SFT_PASSES_TOP_DOWN_CHOICES_H_
