// Needs P without unused predicates. Leaves no two predicates with one name and arity, and a name
// for the encoding that the program does not use.
#ifndef SFT_PASSES_PURIFY_NAMING_H_
#define SFT_PASSES_PURIFY_NAMING_H_

#include "passes/model/program.h"

namespace sft {

void ChooseNames(Program& program, TermStore& terms);

}  // namespace sft

#endif  // SFT_PASSES_PURIFY_NAMING_H_
