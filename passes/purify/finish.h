// Needs P. Leaves only the predicates that the user's own or the queries use, no two of them with
// one name and arity, and a name for the encoding that the program does not use.
#ifndef SFT_PASSES_PURIFY_FINISH_H_
#define SFT_PASSES_PURIFY_FINISH_H_

#include "passes/model/program.h"

namespace sft {

void FinishProgram(Program& program, Workspace& workspace);

}  // namespace sft

#endif  // SFT_PASSES_PURIFY_FINISH_H_
