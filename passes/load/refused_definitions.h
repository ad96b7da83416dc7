// Marks the definitions that the program's own system would refuse to load, and warns of them.
#ifndef SFT_PASSES_LOAD_REFUSED_DEFINITIONS_H_
#define SFT_PASSES_LOAD_REFUSED_DEFINITIONS_H_

#include "passes/load/source_program.h"
#include "passes/model/program.h"

namespace sft {

void FindRefusedDefinitions(SourceProgram& program, Workspace& workspace);

}  // namespace sft

#endif  // SFT_PASSES_LOAD_REFUSED_DEFINITIONS_H_
