// Specialises R for its closures. A call that passes a known closure goes to a copy of its callee,
// in which the closure is called directly. The closure's variables become arguments of the copy.
//
//     ?- maplist(near(X), Ys).        ?- maplist_near(Ys, X).
//                                     maplist_near([A|As], X) :- near(X, A), maplist_near(As, X).
//
// This stage knows no names. It marks the goals that it uncovers as kUnresolved, and leaves them to
// its caller.
#ifndef SFT_PASSES_RESOLVE_CLOSURES_CLOSURES_H_
#define SFT_PASSES_RESOLVE_CLOSURES_CLOSURES_H_

#include <cstddef>
#include <optional>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/functional/function_ref.h"
#include "grammar/terms/term_walks.h"
#include "passes/model/occurrences.h"
#include "passes/model/program.h"
#include "passes/resolve/closures/meta_arguments.h"
#include "passes/resolve/closures/predicate_copies.h"

namespace sft {

// Whether there is anything to specialise, outside our own library.
bool UsesClosures(const Program& program);

// How many meta-calls may be uncovered in a clause. A closure can be applied to itself for ever.
size_t ClosureFuel(const Clause& clause);

class ClosureSpecialiser {
 public:
  ClosureSpecialiser(Program& program, Workspace& workspace);

  // For predicates that the caller has added to the program.
  void TakeNewPredicates() { KeepOriginals(called_.TakeNewPredicates()); }
  // Replaces each meta-call whose closure is known by a kUnresolved goal, at one unit of fuel each.
  // Returns whether there was any.
  bool UncoverGoals(Clause& clause, size_t& fuel);
  // Sends each call that passes a known closure to a copy, which is added to the program if it is
  // new. `clause` belongs to `owner`.
  void CallCopies(Clause& clause, PredicateId owner);

 private:
  struct Closure {
    Term term;  // without a module
    Symbol module = kNil;
  };
  using LeafEdit = absl::FunctionRef<Goal(const Goal&)>;

  void KeepOriginals(size_t first);
  void EditLeaves(Clause& clause, LeafEdit edit);
  Goal Edited(const Goal& goal, LeafEdit edit);
  void LearnBinding(const Goal& leaf);
  void ForgetBindings(size_t kept);
  bool RunsInSequence(const Goal& node) const;
  Term WithoutIdleModule(const Goal& call) const;
  std::optional<Closure> KnownClosure(Term term, ModuleId module) const;
  Term Qualified(Symbol module, Term term);

  Goal Uncovered(const Goal& call, const Closure& closure);
  void ApplyLambda(std::vector<Term>& args, const Goal& call, Goals& parts);
  Term WithOwnVariables(Term closure, const Goal& call, Goals& parts);
  bool TakesClosures(const Goal& goal) const;
  Goal Redirected(const Goal& call, PredicateId owner);

  Program& program_;
  const BuiltinTable& builtins_;
  TermStore& terms_;
  GoalStore& goals_;
  MetaArguments called_;
  absl::flat_hash_set<Term> lambda_variables_;
  PredicateCopies copies_;
  absl::flat_hash_set<Functor> redefined_;  // built-ins that some module has its own of

  // Of the clause at hand.
  Occurrences occurrences_;
  Substitution bindings_;    // those that equations have surely made by now
  std::vector<Term> bound_;  // their variables, in order
};

}  // namespace sft

#endif  // SFT_PASSES_RESOLVE_CLOSURES_CLOSURES_H_
