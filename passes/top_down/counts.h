// How many answers a goal has, how it ends, and whether it cuts (Le Charlier, Rossi and Van
// Hentenryck, "An abstract interpretation framework for (almost) full Prolog").
#ifndef SFT_PASSES_TOP_DOWN_COUNTS_H_
#define SFT_PASSES_TOP_DOWN_COUNTS_H_

#include <cstdint>

namespace sft {

// A set of runs. The default is the empty one.
struct Count {
  static constexpr uint32_t kMany = 1U << 20U;  // as `most`, no bound

  uint32_t least = kMany;
  uint32_t most = 0;
  // What may follow the last answer. Endless answers are a loop.
  bool fails = false;
  bool loops = false;
  bool raises = false;

  static Count Between(uint32_t least, uint32_t most) { return {least, most, true}; }
  static Count Exactly(uint32_t answers) { return Between(answers, answers); }
  static Count Loop() { return {.least = 0, .loops = true}; }
  static Count Error() { return {.least = 0, .raises = true}; }
  static Count Unknown() { return {0, kMany, true, true, true}; }

  bool possible() const { return fails || loops || raises; }
  friend bool operator==(Count, Count) = default;
};

struct CountDomain {
  using Value = Count;
  static Count Bottom() { return {}; }
  static Count Join(Count a, Count b);
  static Count Widen(Count old, Count next, int changes);
};

// The runs that have an answer, and those that have none.
Count WithAnswer(Count runs);
Count WithoutAnswer(Count runs);

// The runs of a goal in a clause, by whether they reach a cut of that clause.
struct Runs {
  Count uncut;
  Count cut;

  static Runs Cut() { return {.cut = Count::Exactly(1)}; }
  // As they look from outside the reach of the cut.
  Count all() const { return CountDomain::Join(uncut, cut); }
  bool may_backtrack() const { return uncut.fails; }
};

Runs Either(Runs a, Runs b);
// `first, second`
Runs Sequence(Runs first, Runs second);
// `first ; second`
Runs Alternatives(Runs first, Runs second);
// The same runs, if it is known from elsewhere that none has more answers than this.
Runs AtMost(Runs runs, uint32_t answers);
// once/1
Count FirstAnswer(Count runs);
// \+/1
Count Negated(Count runs);

}  // namespace sft

#endif  // SFT_PASSES_TOP_DOWN_COUNTS_H_
