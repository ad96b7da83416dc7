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
                                         const TermStore& terms);

}  // namespace sft

#endif  // SFT_TRANSFORM_STUDY_ENTRY_POINTS_H_
