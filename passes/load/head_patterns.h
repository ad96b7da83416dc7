// Turns declarations that say when a call may run, and whose heads may hold patterns, into delay
// clauses, which say when it waits.
#ifndef SFT_PASSES_LOAD_HEAD_PATTERNS_H_
#define SFT_PASSES_LOAD_HEAD_PATTERNS_H_

#include <span>
#include <vector>

#include "passes/model/program.h"

namespace sft {

// A call may run if it is an instance of `head` and `waits` does not hold.
struct ReadyRule {
  Term head;
  Goal waits;
  Range where;
};

// A call waits if it unifies with the head of some rule, unless some rule lets it run.
std::vector<Clause> DelayClauses(std::span<const ReadyRule> rules, Workspace& workspace);

// Whether the arguments are distinct variables.
bool IsMostGeneral(const TermStore& terms, Term head);

}  // namespace sft

#endif  // SFT_PASSES_LOAD_HEAD_PATTERNS_H_
