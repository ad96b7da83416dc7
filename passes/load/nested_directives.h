// Finds the declarations inside a directive that is a goal, as in
//
//     :- catch(use_module(library(clpfd)), _, true).
//     :- forall(member(Name, [and, or]), op(200, xfy, Name)).
#ifndef SFT_PASSES_LOAD_NESTED_DIRECTIVES_H_
#define SFT_PASSES_LOAD_NESTED_DIRECTIVES_H_

#include "absl/functional/function_ref.h"
#include "passes/load/context.h"

namespace sft {

// Acts on a goal that is a declaration, and returns whether it is one. The context is not certain
// if the goal may not run. `likely` is false if, for the dialect that was guessed, it does not.
using DeclarationTaker =
    absl::FunctionRef<bool(Term goal, const TermContext& context, bool likely)>;

// Offers each goal in `directive` to `take`, in order. Returns what remains to be run: the
// directive with `true` for each goal that was taken.
Term TakeNestedDeclarations(Term directive, const TermContext& context, DeclarationTaker take);

}  // namespace sft

#endif  // SFT_PASSES_LOAD_NESTED_DIRECTIVES_H_
