// Lambda expressions: yall's `Free/[X, Y]>>Goal`, and `Free+\X^Y^Goal` or `\Goal`.
#ifndef SFT_PASSES_RESOLVE_CLOSURES_LAMBDAS_H_
#define SFT_PASSES_RESOLVE_CLOSURES_LAMBDAS_H_

#include <optional>
#include <vector>

#include "grammar/terms/terms.h"

namespace sft {

struct Lambda {
  // Only the variables in here are those of the clause. Each call has a copy of the others.
  Term free;
  std::vector<Term> parameters;
  Term body;
};

std::optional<Lambda> ReadLambda(const TermStore& terms, Term term);

// Whether it has the form of a lambda expression, but parameters that are not known.
bool IsUnreadableLambda(const TermStore& terms, Term term);

// call(Lambda, Args...), if `goal` is a lambda expression with those further arguments.
std::optional<Term> AsLambdaCall(TermStore& terms, Term goal);

}  // namespace sft

#endif  // SFT_PASSES_RESOLVE_CLOSURES_LAMBDAS_H_
