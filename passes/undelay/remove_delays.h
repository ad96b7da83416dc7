// Decides what becomes of each delay of the source, and makes the edits.
#ifndef SFT_PASSES_UNDELAY_REMOVE_DELAYS_H_
#define SFT_PASSES_UNDELAY_REMOVE_DELAYS_H_

#include <vector>

#include "passes/load/source_program.h"
#include "passes/undelay/delay_facts.h"
#include "passes/undelay/source_edits.h"

namespace sft {

inline constexpr DiagnosticName kDelayRemoved = "removed";
inline constexpr DiagnosticName kDelayWeakened = "weakened";
inline constexpr DiagnosticName kDelayKept = "kept";

struct Undelaying {
  std::vector<Edit> edits;
  // One for each delay, in the order of the source, under one of the names above.
  std::vector<Diagnostic> fates;
};

// `resolved` is R as `resolve` has left it.
Undelaying RemoveDelays(const Program& resolved, const SourceProgram& source,
                        const DelayFacts& facts, Workspace& workspace);

}  // namespace sft

#endif  // SFT_PASSES_UNDELAY_REMOVE_DELAYS_H_
