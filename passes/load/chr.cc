#include "passes/load/chr.h"

#include <string_view>
#include <vector>

#include "grammar/terms/term_walks.h"
#include "passes/load/clauses.h"
#include "passes/load/declarations.h"

namespace sft {
namespace {

bool IsInfix(const TermStore& terms, Term term, std::string_view name) {
  return terms.Arity(term) == 2 && terms.Text(terms.Name(term)) == name;
}

// A constraint may also just stay in the store, which is what an open predicate allows.
void DeclareConstraint(Functor functor, const TermContext& context) {
  Definition& definition = context.Define(context.module, functor);
  definition.declared = definition.open = definition.shared = definition.certain = true;
}

}  // namespace

// `Name @ Kept \ Removed <=> Guard | Body` gives `Head :- Guard, Body` for each of its heads.
bool ReadChrRule(Term rule, const TermContext& context) {
  TermStore& terms = context.terms();
  if (IsInfix(terms, rule, "@")) rule = terms.Arg(rule, 1);
  if (IsInfix(terms, rule, "pragma")) rule = terms.Arg(rule, 0);
  if (!IsInfix(terms, rule, "<=>") && !IsInfix(terms, rule, "==>")) return false;
  Term body = terms.Arg(rule, 1);
  if (terms.Is(body, "|"_s, 2)) body = terms.Compound(","_s, terms.Args(body));
  for (const Term side : Operands(terms, terms.Arg(rule, 0), R"(\)"_s)) {
    for (Term head : Operands(terms, side, ","_s)) {
      if (IsInfix(terms, head, "#")) head = terms.Arg(head, 0);
      if (!CanBeDefined(terms, head)) continue;
      DeclareConstraint(terms.FunctorOf(head), context);
      AddImpliedClause(terms.Compound(":-"_s, {head, body}, context.where), context);
    }
  }
  return true;
}

bool ReadChrDeclaration(Term directive, const TermContext& context) {
  const TermStore& terms = context.terms();
  const std::string_view name = directive.is_compound() ? terms.Text(terms.Name(directive)) : "";
  if (name != "chr_constraint" && name != "constraints")
    return name == "chr_type" || name == "chr_option";
  for (const Term item : Operands(terms, terms.Arg(directive, 0), ","_s)) {
    if (item.is_callable())
      DeclareConstraint(ReadIndicator(terms, item).value_or(terms.FunctorOf(item)), context);
  }
  return true;
}

}  // namespace sft
