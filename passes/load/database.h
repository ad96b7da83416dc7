// Finds the predicates that the program changes as it runs. They are dynamic, whether or not they
// are declared so, and a rule that is asserted in plain sight is one of their clauses.
#ifndef SFT_PASSES_LOAD_DATABASE_H_
#define SFT_PASSES_LOAD_DATABASE_H_

#include "passes/load/source_program.h"
#include "passes/model/program.h"

namespace sft {

// Needs all of the program's own files loaded.
void AddDatabaseChanges(SourceProgram& program, Workspace& workspace);

}  // namespace sft

#endif  // SFT_PASSES_LOAD_DATABASE_H_
