// The program model, which every pass reads and rewrites. The same types hold R, P, SF(P), F(P) and
// what later passes make of those.
#ifndef SFT_PASSES_MODEL_PROGRAM_H_
#define SFT_PASSES_MODEL_PROGRAM_H_

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "grammar/source/diagnostics.h"
#include "grammar/source/source.h"
#include "grammar/terms/terms.h"
#include "passes/model/builtins.h"
#include "passes/model/caveat.h"
#include "passes/model/goal.h"
#include "passes/model/runtime_files.h"

namespace sft {

// What outlives any one program.
struct Workspace {
  Sources sources;
  TermStore terms;
  GoalStore goals;
  Diagnostics diagnostics;
  BuiltinTable builtins{RuntimeText("systems/builtins.pl"), terms};
};

// Whether a dif/2 or ?=/2 that still waits counts as floundering.
enum class DifMeaning : uint8_t { kDelay, kConstraint };

enum class ClauseKind : uint8_t {
  kOrdinary,
  // Before SF, a call that matches the head waits while the body holds. Such a body is made of
  // kTest, kUnify, kAnd, kOr, kTrue and kFail. SF makes it a delay clause, with a kStuck goal.
  kDelay,
  // Stands for the clauses that a dynamic or multifile predicate may get: it always succeeds.
  kOpen,
};

struct Clause {
  Term head;  // only its arguments count: the name is the predicate's
  Range where;
  Goal body;
  ClauseKind kind = ClauseKind::kOrdinary;
  bool has_swi_data = false;  // in R: it may hold a dict or a quasi-quotation
};

enum class Origin : uint8_t {
  kSource,   // defined in the user's files, or given a delay declaration there
  kLibrary,  // from --library-path, and there because the source uses it
  kRuntime,  // from runtime-prolog/, and there because the source uses it
  kSystem,   // from the library of SWI-Prolog, and there because the source uses it
  kHelper,   // made by a pass, as a part or a copy of another predicate
  kQuery,    // holds a --goal
};

enum class Role : uint8_t {
  kPlain,  // of P, or a helper that a pass after F has made
  kSf,
  kF,
};

struct Predicate {
  Symbol name = kNil;  // in the output; no two predicates share name and arity
  uint32_t arity = 0;
  Role role = Role::kPlain;
  Origin origin = Origin::kSource;
  // Its clauses come from runtime-prolog/ or the system's library, if only as a copy: no message
  // should point at them.
  bool runtime_clauses = false;
  // In R: its clauses give all its answers, but not all of them need run, nor in this order.
  bool inexact = false;
  // In R: its answers are tabled or checked, so its clauses may see another call than was made.
  bool checked = false;
  // `specialise` has marked each goal in it that may copy a waiting call.
  bool copies_are_marked = false;
  // In R: it is dynamic, and nothing but assertz/1 and its like is known to give it clauses.
  bool only_asserted = false;
  ModuleId module = ModuleId::kUser;
  bool qualified = false;  // another module has a predicate of this name and arity
  // What the user calls it. A helper has the functor of the predicate that it was made from.
  Functor source;
  Range where;
  std::vector<Clause> clauses;  // those of kind kDelay come first
  // From 0: those that meta_predicate declares, and that so arrive as Module:Argument.
  std::vector<uint32_t> meta_arguments;
  // Of a copy for closures: the arguments that it lacks. Their variables follow the others.
  std::vector<uint32_t> closure_arguments;
  // In a program that is lowered for analysis: the predicate of R that it stands for.
  std::optional<PredicateId> resolved;
};

// A --goal. `predicate` has one clause, whose head holds the goal's variables.
struct Query {
  Term written;
  PredicateId predicate{};
  // The goal as one call, of `predicate` or, if the user wrote a single call, of that.
  PredicateId callee{};
  Term call;
};

// `Name(Parameters) ---> Alternative ; ...`, by the functor of its head.
struct TypeDeclaration {
  Term head;
  std::vector<Term> alternatives;
};
using TypeDeclarations = absl::flat_hash_map<Functor, TypeDeclaration>;

// After SF and F, `_sf` predicates keep the ids that they had in P, and queries name the `_f`
// predicates if there are any.
struct Program {
  std::deque<Predicate> predicates;  // references stay valid as it grows
  std::vector<Query> queries;
  std::vector<Symbol> modules;                   // by ModuleId
  ModuleId runtime_library = ModuleId::kUser;    // that of our own library predicates
  absl::flat_hash_set<ModuleId> system_modules;  // those of the library of SWI-Prolog
  // In R, and in P until it is finished: the predicate whose clauses are the goals of directives.
  // The head of one that runs only after loading is `initialization`.
  PredicateId directives{};
  // The caveats that belong to no goal.
  std::vector<Diagnostic> notes;
  // The name of the term that encodes an unbound variable.
  Symbol var_name = kNil;
  // Otherwise built-ins may mean what they do in another system: see
  // runtime-prolog/systems/systems.pl.
  bool only_for_swi = true;
  // As in ECLiPSe: a goal that is woken may have to let others run first.
  bool wakes_by_priority = false;
  // In P: some goal may put away a copy of a waiting call, for another to fetch.
  bool stores_waiting_call = false;
  // In R: those that stand for a copy of whatever a variable is bound to, as in a lambda.
  absl::flat_hash_set<Term> copied_variables;
  TypeDeclarations types;
  // After F: the number of `_sf` predicates. The `_f` predicates follow in the same order.
  size_t sf_count = 0;

  Predicate& operator[](PredicateId id) { return predicates[Index(id)]; }
  const Predicate& operator[](PredicateId id) const { return predicates[Index(id)]; }
  PredicateId Add(Predicate predicate);
  PredicateId FOf(PredicateId sf) const { return IdAt(Index(sf) + sf_count); }
  PredicateId SfOf(PredicateId f) const { return IdAt(Index(f) - sf_count); }
  static PredicateId IdAt(size_t index) { return PredicateId{static_cast<uint32_t>(index)}; }
};

// Whether `goal` is negation, forall/2 or the like, which undoes all the bindings of its goals.
inline bool UndoesBindings(const Goal& goal, const BuiltinTable& builtins) {
  return goal.kind() == GoalKind::kMetaBuiltin &&
         builtins[goal.builtin()].treatment == Treatment::kUndoes;
}

// As ForEachGoal() on R, but leaves out the goals whose bindings are undone.
template <typename Visit>
void ForEachLastingGoal(const Goal& goal, const BuiltinTable& builtins, Visit&& visit) {
  visit(goal);
  if (UndoesBindings(goal, builtins)) return;
  for (const Goal& part : goal.parts()) ForEachLastingGoal(part, builtins, visit);
}

// "name/arity" as the user knows the predicate, with its module where the name alone is ambiguous.
std::string DisplayName(const Predicate& predicate, const Program& program, const TermStore& terms);

// Hands out predicate names that are not taken yet.
class NameSupply {
 public:
  NameSupply(const Program& program, TermStore& terms);

  // `wanted` if it is free at this arity, or else `wanted` with a number.
  Symbol Take(Symbol wanted, uint32_t arity);
  Symbol Take(std::string_view wanted, uint32_t arity) {
    return Take(terms_.Intern(wanted), arity);
  }

 private:
  TermStore& terms_;
  absl::flat_hash_set<Functor> taken_;
  absl::flat_hash_map<Symbol, uint32_t> last_number_;
};

}  // namespace sft

#endif  // SFT_PASSES_MODEL_PROGRAM_H_
