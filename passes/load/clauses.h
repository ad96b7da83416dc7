// Files each clause, DCG rule and `=>` rule under its predicate.
#ifndef SFT_PASSES_LOAD_CLAUSES_H_
#define SFT_PASSES_LOAD_CLAUSES_H_

#include "passes/load/context.h"

namespace sft {

void AddClause(Term term, const TermContext& context);
// For a clause that the source does not have, but may get: see SourceClause::implied.
void AddImpliedClause(Term term, const TermContext& context);

// A goal that joins other goals, such as `,` or `;`.
bool IsControlConstruct(const TermStore& terms, Term head);

// Whether `head` is callable, is no control construct, and is within the limit on arity.
bool CanBeDefined(const TermStore& terms, Term head);

}  // namespace sft

#endif  // SFT_PASSES_LOAD_CLAUSES_H_
