#include "passes/resolve/closures/lambdas.h"

#include <utility>

#include "grammar/terms/term_walks.h"

namespace sft {

std::optional<Lambda> ReadLambda(const TermStore& terms, Term term) {
  Lambda lambda;
  if (terms.Is(term, ">>"_s, 2)) {
    Term parameters = terms.Arg(term, 0);
    if (terms.Is(parameters, "/"_s, 2)) {
      lambda.free = terms.Arg(parameters, 0);
      parameters = terms.Arg(parameters, 1);
    }
    std::optional<std::vector<Term>> elements = ListElements(terms, parameters);
    if (!elements) return std::nullopt;
    lambda.parameters = *std::move(elements);
  } else if (terms.Is(term, R"(+\)"_s, 2)) {
    lambda.free = terms.Arg(term, 0);
  } else if (!terms.Is(term, R"(\)"_s, 1)) {
    return std::nullopt;
  }
  lambda.body = terms.Args(term).back();
  for (; terms.Name(term) != ">>"_s && terms.Is(lambda.body, "^"_s, 2);
       lambda.body = terms.Arg(lambda.body, 1)) {
    lambda.parameters.push_back(terms.Arg(lambda.body, 0));
  }
  return lambda;
}

bool IsUnreadableLambda(const TermStore& terms, Term term) {
  return terms.Is(term, ">>"_s, 2) && !ReadLambda(terms, term);
}

std::optional<Term> AsLambdaCall(TermStore& terms, Term goal) {
  const auto [name, arity] = terms.FunctorOf(goal);
  const uint32_t own = name == R"(\)"_s ? 1 : 2;
  if ((name != ">>"_s && name != R"(\)"_s && name != R"(+\)"_s) || arity < own) return std::nullopt;
  const std::span<const Term> args = terms.Args(goal);
  const Term lambda = terms.Compound(name, args.first(own), terms.Where(goal));
  return AddArgs(terms, terms.Compound("call"_s, {lambda}), args.subspan(own));
}

}  // namespace sft
