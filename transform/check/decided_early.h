// Finds the cuts, conditions and negations that commit to an answer while a call of it still waits.
#ifndef SFT_TRANSFORM_CHECK_DECIDED_EARLY_H_
#define SFT_TRANSFORM_CHECK_DECIDED_EARLY_H_

#include <span>
#include <vector>

#include "transform/check/report.h"

namespace sft {

// By predicate of R: whether it leads to a place where that could happen.
std::vector<bool> MayDecideEarly(const Program& resolved, const BuiltinTable& builtins);

std::vector<Unproved> FindEarlyDecisions(Study& study, std::span<const EntryId> roots);

}  // namespace sft

#endif  // SFT_TRANSFORM_CHECK_DECIDED_EARLY_H_
