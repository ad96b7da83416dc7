// R as it runs on plain when/2: the source's own clauses, with cuts, side effects and directives,
// and with every other delay form rewritten. Needs R as ResolveProgram() leaves it.
#ifndef SFT_PASSES_EXPORT_WRITE_WHEN_H_
#define SFT_PASSES_EXPORT_WRITE_WHEN_H_

#include "grammar/base/output_buffer.h"
#include "passes/load/source_program.h"
#include "passes/model/program.h"

namespace sft {

// One text for all the files. Goals are meant in the first file's module.
void WriteWhenProgram(Program& resolved, SourceProgram& source, Workspace& workspace,
                      OutputBuffer& out);

// A --goal, rewritten as the bodies of that text are, and qualified with its module.
Term WhenGoal(Term goal, Program& resolved, SourceProgram& source, Workspace& workspace);

}  // namespace sft

#endif  // SFT_PASSES_EXPORT_WRITE_WHEN_H_
