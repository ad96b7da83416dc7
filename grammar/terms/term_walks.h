// Walks over terms. Each loops along last arguments and recurses into the others, whose depth the
// parser limits.
#ifndef SFT_GRAMMAR_TERMS_TERM_WALKS_H_
#define SFT_GRAMMAR_TERMS_TERM_WALKS_H_

#include <optional>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/functional/function_ref.h"
#include "grammar/terms/terms.h"

namespace sft {

// Visits `term` and all its subterms, parents first, left to right.
template <typename Visit>
void ForEachSubterm(const TermStore& terms, Term term, Visit&& visit) {
  for (;;) {
    visit(term);
    const std::span<const Term> args = terms.Args(term);
    if (args.empty()) return;
    for (const Term arg : args.first(args.size() - 1)) {
      if (arg.is_compound()) {
        ForEachSubterm(terms, arg, visit);
      } else {
        visit(arg);
      }
    }
    term = args.back();
  }
}

// Visits each occurrence of a variable, left to right.
template <typename Visit>
void ForEachVariable(const TermStore& terms, Term term, Visit&& visit) {
  ForEachSubterm(terms, term, [&visit](Term subterm) {
    if (subterm.is_variable()) visit(subterm);
  });
}

// Each variable once, in order of first occurrence.
std::vector<Term> VariablesOf(const TermStore& terms, Term term);
bool IsGround(const TermStore& terms, Term term);
bool Contains(const TermStore& terms, Term term, Term variable);
// As ==/2.
bool Identical(const TermStore& terms, Term a, Term b);

// Whether the two have different symbols at one place, so that no instances of them are equal.
bool Clash(const TermStore& terms, Term a, Term b);

// Replaces each outermost subterm for which `replacement` has a value. Unchanged parts are shared,
// and rebuilt compounds keep their positions.
Term Rewrite(TermStore& terms, Term term, absl::FunctionRef<std::optional<Term>(Term)> replacement);

// From variables to terms.
using Substitution = absl::flat_hash_map<Term, Term>;
Term Substitute(TermStore& terms, Term term, const Substitution& substitution);
// Replaces every variable by its entry in `renaming`, where a fresh one is entered if need be.
Term Rename(TermStore& terms, Term term, Substitution& renaming);

// The operands of a nest of the binary operator `op`, however it is bracketed.
std::vector<Term> Operands(const TermStore& terms, Term term, Symbol op);
// The elements of a complete list.
std::optional<std::vector<Term>> ListElements(const TermStore& terms, Term list);
// The value of an integer that fits an int.
std::optional<int> SmallInteger(const TermStore& terms, Term term);
// An atom or a compound with further arguments, as call/N makes it.
Term AddArgs(TermStore& terms, Term callable, std::span<const Term> extra);

}  // namespace sft

#endif  // SFT_GRAMMAR_TERMS_TERM_WALKS_H_
