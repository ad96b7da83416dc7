// Delay clauses as first clauses that put a call back on when/2.
#ifndef SFT_PASSES_EXPORT_DELAY_GUARDS_H_
#define SFT_PASSES_EXPORT_DELAY_GUARDS_H_

#include "passes/model/program.h"

namespace sft {

// Read as `Head :- Test, !, Wait`. Wait calls Head again when it may be able to run.
struct DelayGuard {
  Term head;
  Term test;
  Term wait;
  bool needs_waking = false;  // `wait` calls runtime-prolog/output/waking.pl
};

DelayGuard GuardFor(const Clause& delay, TermStore& terms);

}  // namespace sft

#endif  // SFT_PASSES_EXPORT_DELAY_GUARDS_H_
