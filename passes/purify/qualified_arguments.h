// Needs P. A declared meta-argument arrives as Module:Argument, which matters to a clause that
// looks at it. Leaves each such clause taking the argument both with and without a module.
#ifndef SFT_PASSES_PURIFY_QUALIFIED_ARGUMENTS_H_
#define SFT_PASSES_PURIFY_QUALIFIED_ARGUMENTS_H_

#include "passes/model/program.h"

namespace sft {

void AllowQualifiedArguments(Program& program, Workspace& workspace);

}  // namespace sft

#endif  // SFT_PASSES_PURIFY_QUALIFIED_ARGUMENTS_H_
