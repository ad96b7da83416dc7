#include "passes/load/eclipse.h"

#include <algorithm>
#include <array>
#include <utility>

#include "grammar/terms/term_walks.h"
#include "passes/load/clauses.h"
#include "passes/load/declarations.h"

namespace sft {
namespace {

bool IsNamed(const TermStore& terms, Term term, std::string_view name, uint32_t arity) {
  return terms.Arity(term) == arity && term.is_callable() && terms.Text(terms.Name(term)) == name;
}

// The Name:Value pairs in name{...} or in `name with [...]`.
std::optional<std::vector<Term>> FieldsOf(const TermStore& terms, Term suffix) {
  if (suffix.Is("{}"_s)) return std::vector<Term>();
  if (terms.Is(suffix, "{}"_s, 1)) return Operands(terms, terms.Arg(suffix, 0), ","_s);
  return terms.Is(suffix, ":"_s, 2) ? std::vector{suffix} : ListElements(terms, suffix);
}

}  // namespace

void Structures::Declare(Term declaration, const TermStore& terms) {
  if (declaration.is_compound()) declared_[terms.Name(declaration)] = declaration;
}

bool Structures::Expand(Term& term, TermStore& terms) const {
  bool exact = true;
  term = Expanded(term, terms, exact);
  return exact;
}

Term Structures::Expanded(Term term, TermStore& terms, bool& exact) const {
  return Rewrite(terms, term, [&](Term part) -> std::optional<Term> {
    if (IsNamed(terms, part, "of", 2))
      return PositionOf(terms.Arg(part, 0), terms.Arg(part, 1), terms);
    if (!terms.Is(part, "with"_s, 2)) return std::nullopt;
    const bool braced = terms.Is(terms.Arg(part, 1), "{}"_s, 1) || terms.Arg(part, 1).Is("{}"_s);
    const Term name = terms.Arg(part, 0);
    const auto declared = name.is_atom() ? declared_.find(name.symbol()) : declared_.end();
    const std::optional<std::vector<Term>> fields = FieldsOf(terms, terms.Arg(part, 1));
    if (declared != declared_.end() && fields) {
      Term structure = terms.FreshVariable();
      const bool known =
          SetField(name.symbol(), Term(), Term(), structure, terms, 0) &&
          std::ranges::all_of(*fields, [&](Term field) {
            return terms.Is(field, ":"_s, 2) &&
                   SetField(name.symbol(), terms.Arg(field, 0),
                            Expanded(terms.Arg(field, 1), terms, exact), structure, terms, 0);
          });
      if (known) return terms.Compound(name.symbol(), terms.Args(structure), terms.Where(part));
    }
    if (!braced) return std::nullopt;
    exact = false;
    return name.is_variable() ? name : terms.Compound(kDict, {name}, terms.Where(part));
  });
}

// Makes `term` that structure if it is a variable, and puts `value` into it. A field that is
// declared as Name:Structure also has the fields of that. With [] for `field`, nothing is put.
bool Structures::SetField(Symbol structure, Term field, Term value, Term& term, TermStore& terms,
                          int depth) const {
  constexpr int kDeepestInheritance = 8;
  const auto declared = declared_.find(structure);
  if (declared == declared_.end() || depth > kDeepestInheritance) return false;
  const std::span<const Term> names = terms.Args(declared->second);
  std::vector<Term> args = term.is_variable()
                               ? terms.FreshVariables(names.size())
                               : std::vector(terms.Args(term).begin(), terms.Args(term).end());
  bool placed = field.Is(kNil);
  for (size_t i = 0; i < names.size() && i < args.size() && !placed; ++i) {
    placed = (terms.Is(names[i], ":"_s, 2) ? terms.Arg(names[i], 0) : names[i]) == field;
    if (placed) args[i] = value;
  }
  for (size_t i = 0; i < names.size() && i < args.size() && !placed; ++i) {
    placed = terms.Is(names[i], ":"_s, 2) && terms.Arg(names[i], 1).is_atom() &&
             args[i].kind() != TermKind::kNamedVariable &&
             SetField(terms.Arg(names[i], 1).symbol(), field, value, args[i], terms, depth + 1);
  }
  if (placed) term = terms.Compound(structure, args);
  return placed;
}

std::optional<Term> Structures::PositionOf(Term field, Term structure, TermStore& terms) const {
  const auto declared = structure.is_atom() ? declared_.find(structure.symbol()) : declared_.end();
  if (declared == declared_.end()) return std::nullopt;
  const std::span<const Term> names = terms.Args(declared->second);
  if (IsNamed(terms, field, "property", 1) && IsNamed(terms, terms.Arg(field, 0), "arity", 0)) {
    return terms.Integer(static_cast<int64_t>(names.size()));
  }
  for (size_t i = 0; i < names.size(); ++i) {
    if ((terms.Is(names[i], ":"_s, 2) ? terms.Arg(names[i], 0) : names[i]) == field)
      return terms.Integer(static_cast<int64_t>(i) + 1);
  }
  return std::nullopt;
}

//     p(f(X)) ?- Body.        p(A) :- subsumes_term(p(f(X)), p(A)), A = f(X), Body.
Term WithoutMatching(Term clause, TermStore& terms) {
  const bool marked =
      terms.Is(clause, ":-"_s, 2) && IsNamed(terms, terms.Arg(clause, 1), "-?->", 1);
  if (!marked && !terms.Is(clause, "?-"_s, 2)) return clause;
  const Term pattern = terms.Arg(clause, 0);
  const Range where = terms.Where(clause);
  if (!pattern.is_callable()) return terms.Compound(":-"_s, terms.Args(clause), where);
  std::vector<Term> args(terms.Args(pattern).begin(), terms.Args(pattern).end());
  std::vector<Term> goals = {Term()};
  for (auto arg = args.begin(); arg != args.end(); ++arg) {
    if (arg->is_variable() && std::find(args.begin(), arg, *arg) == arg) continue;
    const Term passed = terms.FreshVariable();
    goals.push_back(terms.Compound("="_s, {passed, std::exchange(*arg, passed)}, where));
  }
  const Term head = terms.Callable(terms.Name(pattern), args, terms.Where(pattern));
  Substitution renaming;
  goals[0] = terms.Compound("subsumes_term"_s, {Rename(terms, pattern, renaming), head},
                            terms.Where(pattern));
  goals.push_back(marked ? terms.Arg(terms.Arg(clause, 1), 0) : terms.Arg(clause, 1));
  return terms.Compound(":-"_s, {head, terms.Chain(","_s, goals)}, where);
}

std::optional<std::vector<Term>> UnpackDeclarations(Term directive, Structures& structures,
                                                    TermStore& terms) {
  const bool exports = terms.Is(directive, "export"_s, 1) || IsNamed(terms, directive, "global", 1);
  if (!exports && !IsNamed(terms, directive, "local", 1)) return std::nullopt;
  constexpr auto kStorage = std::to_array<std::string_view>(
      {"variable", "reference", "array", "record", "store", "shelf", "domain", "chtab", "portray"});
  std::vector<Term> directives;
  const Term items = terms.Arg(directive, 0);
  for (const Term item : ListElements(terms, items).value_or(Operands(terms, items, ","_s))) {
    const bool named = ReadIndicator(terms, item).has_value();
    if (IsNamed(terms, item, "struct", 1)) {
      structures.Declare(terms.Arg(item, 0), terms);
    } else if (exports && (named || terms.Is(item, "op"_s, 3))) {
      directives.push_back(terms.Compound("export"_s, {item}, terms.Where(item)));
    } else if (!named && (!item.is_compound() ||
                          std::ranges::count(kStorage, terms.Text(terms.Name(item))) == 0)) {
      // Such as op/3 and initialization/1. A macro is then an undefined goal, and so assumed.
      directives.push_back(item);
    }
  }
  return directives;
}

bool ReadEclipseDeclaration(Term directive, const TermContext& context) {
  constexpr auto kIdle = std::to_array<std::string_view>(
      {"comment", "pragma", "skipped", "unskipped", "traceable", "untraceable", "parallel",
       "deprecated", "system", "nodbgcomp", "dbgcomp"});
  TermStore& terms = context.terms();
  if (!directive.is_callable()) return false;
  if (!IsNamed(terms, directive, "tool", 2))
    return std::ranges::count(kIdle, terms.Text(terms.Name(directive))) > 0;
  // A tool passes its caller's module on as one more argument.
  const std::optional<Functor> tool = ReadIndicator(terms, terms.Arg(directive, 0));
  const std::optional<Functor> body = ReadIndicator(terms, terms.Arg(directive, 1));
  if (!tool || !body) return false;
  std::vector<Term> args = terms.FreshVariables(tool->arity);
  const Term head = terms.Callable(tool->name, args);
  args.push_back(Term::Atom(context.program[context.module].name));
  AddClause(terms.Compound(":-"_s, {head, terms.Compound(body->name, args, context.where)}),
            context);
  context.Define(context.module, *tool).transparent = true;
  return true;
}

}  // namespace sft
