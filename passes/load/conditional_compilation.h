// Follows `:- if`, `:- elif`, `:- else` and `:- endif` through one file.
#ifndef SFT_PASSES_LOAD_CONDITIONAL_COMPILATION_H_
#define SFT_PASSES_LOAD_CONDITIONAL_COMPILATION_H_

#include <cstdint>
#include <vector>

#include "passes/load/context.h"

namespace sft {

// Ordered so that `and` is the minimum and `or` the maximum.
enum class Truth : uint8_t { kNo, kMaybe, kYes };

// What is evident of a condition without running it. A dialect that was only guessed decides
// nothing, unless `trust_guess` is set.
Truth EvidentTruth(Term condition, const TermContext& context, bool trust_guess = false);
Truth Opposite(Truth truth);

class ConditionalCompilation {
 public:
  // Returns whether `directive` is one of the four.
  bool Read(Term directive, const TermContext& context);
  // Reports each `:- if` that is still open.
  void Finish(Diagnostics& diagnostics) const;

  // Whether the text here is compiled.
  Truth active() const { return open_.empty() ? Truth::kYes : open_.back().active; }

 private:
  struct Section {
    Range where;
    Truth remaining = Truth::kYes;  // whether the next branch gets its turn
    Truth active = Truth::kYes;
  };

  void EnterBranch(Term condition, const TermContext& context);

  std::vector<Section> open_;
};

}  // namespace sft

#endif  // SFT_PASSES_LOAD_CONDITIONAL_COMPILATION_H_
