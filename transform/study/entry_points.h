// The predicates through which a program is called from outside.
#ifndef SFT_TRANSFORM_STUDY_ENTRY_POINTS_H_
#define SFT_TRANSFORM_STUDY_ENTRY_POINTS_H_

#include <vector>

#include "passes/load/source_program.h"
#include "passes/model/program.h"

namespace sft {

// Those of R:
//   - the exports of the named files, and what their directives run;
//   - outside modules, the predicates that no other calls;
//   - a private predicate that no other calls, if the system or an unknown goal may do so.
std::vector<PredicateId> FindEntryPoints(const Program& resolved, const SourceProgram& source,
                                         const Workspace& workspace);

// The names that the program may pass to code which is not followed, and which may call them.
absl::flat_hash_set<Symbol> NamesHandedOver(const Program& resolved, const Workspace& workspace);

}  // namespace sft

#endif  // SFT_TRANSFORM_STUDY_ENTRY_POINTS_H_
