#include "passes/load/clauses.h"

#include "grammar/base/limits.h"
#include "grammar/base/text.h"
#include "grammar/write/writer.h"
#include "passes/load/chr.h"
#include "passes/load/grammar_rules.h"
#include "passes/load/loops.h"

namespace sft {
namespace {

void RejectHead(Term head, const TermContext& context) {
  const TermStore& terms = context.terms();
  if (terms.Arity(head) > kMaxPredicateArity) {
    context.Error("too-large", head,
                  Cat("a predicate may have at most ", kMaxPredicateArity, " arguments"));
  } else if (head.is_callable()) {
    // Prolog systems complain and go on, and some files do this on purpose.
    context.Warn("bad-head", head,
                 Cat("skipped, since ", IndicatorText(terms, terms.FunctorOf(head)),
                     " cannot be defined; was a full stop typed for a comma before this?"));
    context.Note(Caveat::kSkipped, "this clause");
  } else {
    context.Error("bad-head", head,
                  Cat("the head of a clause must be an atom or a compound term, not `",
                      BriefTermText(terms, head), "`"));
  }
}

// Fills in the head, the body and what goes with them.
void SplitClause(Term term, TermStore& terms, SourceClause& clause) {
  const bool single_sided = terms.Is(term, "=>"_s, 2);
  if (!single_sided && !terms.Is(term, ":-"_s, 2)) {
    clause.head = term;
    clause.body = Term::Atom("true"_s);
    return;
  }
  clause.head = terms.Arg(term, 0);
  clause.body = terms.Arg(term, 1);
  clause.body_where = terms.WhereArg(term, 1, clause.where);
  if (!single_sided) return;
  const bool guarded = terms.Is(clause.head, ","_s, 2);
  const Term guard = guarded ? terms.Arg(clause.head, 1) : Term::Atom("true"_s);
  if (guarded) clause.head = terms.Arg(clause.head, 0);
  clause.body = terms.Compound(","_s, {guard, clause.body});
  clause.single_sided = true;
}

void FileClause(const SourceClause& clause, ModuleId module, const TermContext& context) {
  Definition& definition = context.Define(module, context.terms().FunctorOf(clause.head));
  if (definition.clauses.empty()) {
    definition.where = clause.where;
    if (context.workspace.builtins.IsIn(NameSet::kExpansionHooks, definition.functor)) {
      context.Note(Caveat::kExpansion, IndicatorText(context.terms(), definition.functor));
    }
  } else if (!clause.implied && definition.clauses.back().file != clause.file) {
    definition.partly_loaded =
        definition.partly_loaded || !(context.program[clause.file].included ||
                                      context.program[definition.clauses.back().file].included);
  }
  definition.certain = definition.certain || (context.certain && !clause.implied);
  definition.clauses.push_back(clause);
}

void TakeClause(Term term, bool implied, const TermContext& context) {
  TermStore& terms = context.terms();
  SourceClause clause{.where = context.where,
                      .file = context.file,
                      .module = context.StripModule(term, context.module),
                      .has_swi_data = context.has_swi_data,
                      .implied = implied};
  const bool grammar_rule = terms.Is(term, "-->"_s, 2);
  if (grammar_rule) {
    const std::optional<Term> translated = TranslateGrammarRule(terms, term, context.where);
    if (!translated) {
      return context.Error("too-large", term,
                           Cat("this rule is nested deeper than the limit of ", kMaxNesting));
    }
    term = *translated;
  }
  SplitClause(term, terms, clause);
  const ModuleId module = context.StripModule(clause.head, clause.module);
  if (!CanBeDefined(terms, clause.head)) return RejectHead(clause.head, context);
  if (grammar_rule && context.program[context.file].dialect == Dialect::kSwi) {
    // SWI-Prolog's block library misses grammar rules.
    Definition& definition = context.Define(module, terms.FunctorOf(clause.head));
    definition.partly_loaded = definition.partly_loaded || !definition.delays.empty();
  }
  const Symbol owner = terms.Name(clause.head);
  std::vector<Term> loop_clauses;
  for (size_t done = 0;; ++done) {
    clause.body = ReplaceLoops(clause.body, owner, context, loop_clauses);
    FileClause(clause, done == 0 ? module : clause.module, context);
    if (done == loop_clauses.size()) return;
    clause.where = context.Where(loop_clauses[done]);
    clause.single_sided = false;
    SplitClause(loop_clauses[done], terms, clause);
  }
}

}  // namespace

bool IsControlConstruct(const TermStore& terms, Term head) {
  if (terms.Arity(head) != 2) return head.Is("!"_s);
  const Symbol name = terms.Name(head);
  return name == ","_s || name == ";"_s || name == "->"_s || name == "*->"_s || name == ":"_s ||
         name == ":-"_s;
}

bool CanBeDefined(const TermStore& terms, Term head) {
  return head.is_callable() && !IsControlConstruct(terms, head) &&
         terms.Arity(head) <= kMaxPredicateArity;
}

void AddClause(Term term, const TermContext& context) {
  if (context.program[context.module].uses_chr && ReadChrRule(term, context)) return;
  TakeClause(term, /*implied=*/false, context);
}

void AddImpliedClause(Term term, const TermContext& context) {
  TakeClause(term, /*implied=*/true, context);
}

}  // namespace sft
