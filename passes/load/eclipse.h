// ECLiPSe's structures, matching clauses, tools and declarations.
#ifndef SFT_PASSES_LOAD_ECLIPSE_H_
#define SFT_PASSES_LOAD_ECLIPSE_H_

#include <optional>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "passes/load/context.h"

namespace sft {

// The structures that have been declared, in any module.
class Structures {
 public:
  // `declaration` is the argument of struct/1, as in point(x, y).
  void Declare(Term declaration, const TermStore& terms);

  // Replaces point{y: 1} by point(_, 1), `y of point` by 2, and X{Attribute} by X. What is not
  // known stands for any term, as a dict does. Returns whether the result is exact.
  bool Expand(Term& term, TermStore& terms) const;

 private:
  Term Expanded(Term term, TermStore& terms, bool& exact) const;
  bool SetField(Symbol structure, Term field, Term value, Term& term, TermStore& terms,
                int depth) const;
  std::optional<Term> PositionOf(Term field, Term structure, TermStore& terms) const;

  absl::flat_hash_map<Symbol, Term> declared_;
};

// `Head ?- Body` or `Head :- -?-> Body` as a plain clause. Any other term is returned as it is.
Term WithoutMatching(Term clause, TermStore& terms);

// The directives that `:- local ...` or `:- export ...` stands for, or nothing for any other.
// Structures are declared at once.
std::optional<std::vector<Term>> UnpackDeclarations(Term directive, Structures& structures,
                                                    TermStore& terms);

// Returns whether `directive` is tool/2, or one of those that change nothing in a run.
bool ReadEclipseDeclaration(Term directive, const TermContext& context);

}  // namespace sft

#endif  // SFT_PASSES_LOAD_ECLIPSE_H_
