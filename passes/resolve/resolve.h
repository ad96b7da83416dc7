// Needs the program as it was read. Leaves P: a pure program with delays, in which every name is
// resolved and every goal that is not exact has its caveat.
#ifndef SFT_PASSES_RESOLVE_RESOLVE_H_
#define SFT_PASSES_RESOLVE_RESOLVE_H_

#include "passes/load/load_options.h"
#include "passes/load/source_program.h"
#include "passes/model/program.h"

namespace sft {

// Errors and warnings go to the workspace's diagnostics.
Program LowerProgram(SourceProgram& source, DifMeaning dif, Workspace& workspace);

}  // namespace sft

#endif  // SFT_PASSES_RESOLVE_RESOLVE_H_
