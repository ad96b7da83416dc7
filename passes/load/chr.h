// Constraint Handling Rules. The store is not modelled, but the body of a rule is code that runs
// when one of its constraints is posted.
#ifndef SFT_PASSES_LOAD_CHR_H_
#define SFT_PASSES_LOAD_CHR_H_

#include "passes/load/context.h"

namespace sft {

// Both return whether the term is theirs.
bool ReadChrRule(Term rule, const TermContext& context);
bool ReadChrDeclaration(Term directive, const TermContext& context);

}  // namespace sft

#endif  // SFT_PASSES_LOAD_CHR_H_
