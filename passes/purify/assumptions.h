// The assumptions that a verdict on each predicate of P rests on.
#ifndef SFT_PASSES_PURIFY_ASSUMPTIONS_H_
#define SFT_PASSES_PURIFY_ASSUMPTIONS_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "passes/model/mode.h"
#include "passes/model/program.h"

namespace sft {

// From --assume, or from a comment at `where`.
struct AssumedMode {
  Mode mode;
  Range where;
};

struct Assumption {
  Diagnostic statement;     // at the first place that needs it
  bool everywhere = false;  // every verdict rests on it, though no Basis lists it
};

struct Basis {
  // Few, so that the lists of all predicates together grow linearly with the program.
  static constexpr size_t kMaxListed = 8;

  absl::InlinedVector<uint32_t, kMaxListed> assumptions;  // into Assumptions::all, ascending
  bool cut_short = false;
};

void AddToBasis(uint32_t assumption, Basis& basis);

struct Assumptions {
  std::vector<Assumption> all;  // the assumed modes first
  std::vector<Basis> bases;     // by predicate
};

Assumptions CollectAssumptions(const Program& program, std::span<const AssumedMode> assumed,
                               const TermStore& terms);

// As CanReachDelay(), but also true where an assumed goal is handed the name of a
// predicate that can, since it may well call that.
std::vector<bool> MayReachDelay(const Program& program, const TermStore& terms);

}  // namespace sft

#endif  // SFT_PASSES_PURIFY_ASSUMPTIONS_H_
