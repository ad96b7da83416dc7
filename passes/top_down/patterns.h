// Makes one small heap of some terms of one or two others. Equal descriptions come out equal.
#ifndef SFT_PASSES_TOP_DOWN_PATTERNS_H_
#define SFT_PASSES_TOP_DOWN_PATTERNS_H_

#include <optional>
#include <span>

#include "passes/top_down/heap.h"

namespace sft {

struct PatternLimits {
  int depth = 3;  // of known structure
  size_t structures = 12;
  int changes = 0;      // how far types are widened; see Lattice
  bool coarse = false;  // only coarse types, and no rules
  bool anchors = true;
  // Only what stays true as the terms are bound further: no freeness and no sharing.
  bool lasting = false;

  static PatternLimits ForStates() { return {.depth = 8, .structures = 200}; }
};

// Its roots are the terms.
Heap PatternOf(const Heap& heap, std::span<const NodeId> terms, const PatternLimits& limits);
// What holds of the roots of both.
Heap JoinHeaps(const Heap& a, const Heap& b, const PatternLimits& limits);

// The value without a heap stands for no terms at all.
struct PatternDomain {
  using Value = std::optional<Heap>;
  static Value Bottom() { return std::nullopt; }
  static Value Join(const Value& a, const Value& b) { return Widen(a, b, 0); }
  static Value Widen(const Value& old, const Value& next, int changes);
};

}  // namespace sft

#endif  // SFT_PASSES_TOP_DOWN_PATTERNS_H_
