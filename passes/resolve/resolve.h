// The passes that make R, the resolved program. R means what the source means: names, modules,
// dialects, DCGs and delay forms are resolved, and all control is kept.
#ifndef SFT_PASSES_RESOLVE_RESOLVE_H_
#define SFT_PASSES_RESOLVE_RESOLVE_H_

#include <optional>

#include "passes/load/loader.h"
#include "passes/load/source_program.h"
#include "passes/model/program.h"

namespace sft {

// Needs the program as it was read. Leaves R, with a predicate for each definition under the same
// number, then one for the directives, and one for each --goal. After those come the predicates of
// the system's library that they lead to, which `loader` reads. Errors and warnings go to the
// workspace's diagnostics.
Program ResolveProgram(SourceProgram& source, Loader& loader, Workspace& workspace);

// Needs R without dicts. Leaves R in which each known closure is called directly: see
// closures/closures.h. What stays a kMetaCall is unknown.
void ResolveClosures(Program& program, SourceProgram& source, Loader& loader, Workspace& workspace);

// Resolving a goal can name modules that `program` does not have yet.
void CopyNewModules(const SourceProgram& source, Program& program);

// The goal of `initialization(Goal)` or `initialization(Goal, When)`.
std::optional<Term> InitializationGoal(const TermStore& terms, Term directive);

}  // namespace sft

#endif  // SFT_PASSES_RESOLVE_RESOLVE_H_
