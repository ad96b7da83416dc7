// Which arguments of which predicates end up being called. A wrong guess here costs precision, but
// nothing is lost by it.
#ifndef SFT_PASSES_RESOLVE_CLOSURES_META_ARGUMENTS_H_
#define SFT_PASSES_RESOLVE_CLOSURES_META_ARGUMENTS_H_

#include <bitset>
#include <vector>

#include "passes/model/program.h"

namespace sft {

// Arguments past these are never taken for closures.
using ArgumentSet = std::bitset<64>;

// By predicate.
std::vector<ArgumentSet> InferMetaArguments(const Program& program, const Workspace& workspace);

}  // namespace sft

#endif  // SFT_PASSES_RESOLVE_CLOSURES_META_ARGUMENTS_H_
