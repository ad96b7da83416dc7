#include "grammar/terms/term_walks.h"

#include <charconv>

#include "absl/container/flat_hash_set.h"
#include "absl/container/inlined_vector.h"

namespace sft {

std::vector<Term> VariablesOf(const TermStore& terms, Term term) {
  std::vector<Term> variables;
  absl::flat_hash_set<Term> seen;
  ForEachVariable(terms, term, [&](Term variable) {
    if (seen.insert(variable).second) variables.push_back(variable);
  });
  return variables;
}

bool IsGround(const TermStore& terms, Term term) {
  bool ground = true;
  ForEachVariable(terms, term, [&](Term) { ground = false; });
  return ground;
}

bool Contains(const TermStore& terms, Term term, Term variable) {
  bool found = false;
  ForEachVariable(terms, term, [&](Term other) { found = found || other == variable; });
  return found;
}

bool Identical(const TermStore& terms, Term a, Term b) {
  while (a != b) {
    if (!a.is_compound() || !b.is_compound() || terms.FunctorOf(a) != terms.FunctorOf(b)) {
      return false;
    }
    const uint32_t arity = terms.Arity(a);
    if (arity == 0) return true;
    for (uint32_t i = 0; i + 1 < arity; ++i) {
      if (!Identical(terms, terms.Arg(a, i), terms.Arg(b, i))) return false;
    }
    a = terms.Arg(a, arity - 1);
    b = terms.Arg(b, arity - 1);
  }
  return true;
}

bool Clash(const TermStore& terms, Term a, Term b) {
  while (!a.is_variable() && !b.is_variable() && a != b) {
    if (!a.is_compound() || !b.is_compound()) {
      // To GNU Prolog a string is a list, and [] is '[]'.
      return a.kind() != TermKind::kString && b.kind() != TermKind::kString &&
             terms.Text(terms.Name(a)) != terms.Text(terms.Name(b));
    }
    if (terms.FunctorOf(a) != terms.FunctorOf(b)) return true;
    const uint32_t arity = terms.Arity(a);
    if (arity == 0) break;
    for (uint32_t i = 0; i + 1 < arity; ++i) {
      if (Clash(terms, terms.Arg(a, i), terms.Arg(b, i))) return true;
    }
    a = terms.Arg(a, arity - 1);
    b = terms.Arg(b, arity - 1);
  }
  return false;
}

Term Rewrite(TermStore& terms, Term term,
             absl::FunctionRef<std::optional<Term>(Term)> replacement) {
  absl::InlinedVector<Term, 8> spine;  // the compounds along last arguments
  absl::InlinedVector<Term, 16> args;  // their other arguments, rewritten
  for (;; term = terms.Args(term).back()) {
    if (const std::optional<Term> replaced = replacement(term)) {
      term = *replaced;
      break;
    }
    const uint32_t arity = terms.Arity(term);
    if (arity == 0) break;
    spine.push_back(term);
    for (const Term arg : terms.Args(term).first(arity - 1)) {
      args.push_back(Rewrite(terms, arg, replacement));
    }
  }
  for (; !spine.empty(); spine.pop_back()) {
    const Term old = spine.back();
    const std::span<const Term> old_args = terms.Args(old);
    args.push_back(term);
    const auto new_args = std::span<const Term>(args.data(), args.size()).last(old_args.size());
    term = std::equal(old_args.begin(), old_args.end(), new_args.begin())
               ? old
               : terms.Compound(terms.Name(old), new_args, terms.Where(old));
    args.resize(args.size() - old_args.size());
  }
  return term;
}

Term Substitute(TermStore& terms, Term term, const Substitution& substitution) {
  return Rewrite(terms, term, [&](Term subterm) -> std::optional<Term> {
    if (!subterm.is_variable()) return std::nullopt;
    const auto found = substitution.find(subterm);
    return found == substitution.end() ? subterm : found->second;
  });
}

Term Rename(TermStore& terms, Term term, Substitution& renaming) {
  return Rewrite(terms, term, [&](Term subterm) -> std::optional<Term> {
    if (!subterm.is_variable()) return std::nullopt;
    const auto [entry, added] = renaming.try_emplace(subterm);
    if (added) entry->second = terms.FreshVariable();
    return entry->second;
  });
}

std::vector<Term> Operands(const TermStore& terms, Term term, Symbol op) {
  std::vector<Term> operands;
  absl::InlinedVector<Term, 8> pending = {term};
  while (!pending.empty()) {
    const Term next = pending.back();
    pending.pop_back();
    if (terms.Is(next, op, 2)) {
      pending.push_back(terms.Arg(next, 1));
      pending.push_back(terms.Arg(next, 0));
    } else {
      operands.push_back(next);
    }
  }
  return operands;
}

std::optional<std::vector<Term>> ListElements(const TermStore& terms, Term list) {
  std::vector<Term> elements;
  for (; terms.Is(list, kCons, 2); list = terms.Arg(list, 1)) {
    elements.push_back(terms.Arg(list, 0));
  }
  if (!list.Is(kNil)) return std::nullopt;
  return elements;
}

std::optional<int> SmallInteger(const TermStore& terms, Term term) {
  if (term.kind() != TermKind::kInteger) return std::nullopt;
  const std::string_view text = terms.Text(term.symbol());
  int value = 0;
  if (std::from_chars(text.begin(), text.end(), value).ec != std::errc()) return std::nullopt;
  return value;
}

Term AddArgs(TermStore& terms, Term callable, std::span<const Term> extra) {
  if (extra.empty()) return callable;
  const std::span<const Term> own = terms.Args(callable);
  absl::InlinedVector<Term, 8> args(own.begin(), own.end());
  args.insert(args.end(), extra.begin(), extra.end());
  return terms.Compound(terms.Name(callable), {args.data(), args.size()}, terms.Where(callable));
}

}  // namespace sft
