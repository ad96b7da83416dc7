// The goals of NU-Prolog and ECLiPSe that wait, in terms of when/2 and dif/2.
#ifndef SFT_PASSES_RESOLVE_DIALECT_GOALS_H_
#define SFT_PASSES_RESOLVE_DIALECT_GOALS_H_

#include <optional>

#include "grammar/terms/syntax.h"
#include "passes/model/program.h"

namespace sft {

struct PlainGoal {
  Term goal;
  // With kUnknownCondition, `goal` is when/2, and its condition is only a guess.
  Caveat caveat = Caveat::kNone;
};

// Nothing if `goal`, which is callable, is plain already. Goals inside it are left as they are.
std::optional<PlainGoal> InPlainProlog(Term goal, Dialect dialect, Workspace& workspace);

// SICStus's if/3 as `( If *-> Then ; Else )`.
Term AsSoftCut(TermStore& terms, Term goal);

}  // namespace sft

#endif  // SFT_PASSES_RESOLVE_DIALECT_GOALS_H_
