// Needs R, with its closures resolved. Leaves P: a pure program with delays, in which every goal
// that is not exact has its caveat. This is the only pass that drops control. Whatever it drops
// leaves a marker, which the ratings, the notes of `check` and the "possible" of `explore` all
// read.
#ifndef SFT_PASSES_PURIFY_PURIFY_H_
#define SFT_PASSES_PURIFY_PURIFY_H_

#include "passes/model/program.h"

namespace sft {

struct PurifyOptions {
  DifMeaning dif = DifMeaning::kDelay;
  // For `explore`. Starts each `else` with the opposites of the comparisons that have failed before
  // it: without them, a loop that counts down to `N =< 0` would also go on for ever.
  bool for_search = false;
};

void Purify(Program& program, const PurifyOptions& options, Workspace& workspace);

}  // namespace sft

#endif  // SFT_PASSES_PURIFY_PURIFY_H_
