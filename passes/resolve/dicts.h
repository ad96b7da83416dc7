// SWI-Prolog's dicts and quasi-quotations, whose values the analyses do not model.
#ifndef SFT_PASSES_RESOLVE_DICTS_H_
#define SFT_PASSES_RESOLVE_DICTS_H_

#include "passes/model/program.h"

namespace sft {

// Whether the term is a dict, a function on a dict or a quasi-quotation.
bool StandsForAnyTerm(const TermStore& terms, Term term);

// Needs R. Leaves R with a fresh variable for each such term, and a marker in its clause.
void EraseDicts(Program& program, Workspace& workspace);
void EraseDicts(Clause& clause, Workspace& workspace);

}  // namespace sft

#endif  // SFT_PASSES_RESOLVE_DICTS_H_
