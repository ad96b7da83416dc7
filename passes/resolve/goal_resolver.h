// Turns a goal as it was written into a goal of R. goal_resolver.cc has control constructs and
// calls, and system_goals.cc what Prolog itself provides.
#ifndef SFT_PASSES_RESOLVE_GOAL_RESOLVER_H_
#define SFT_PASSES_RESOLVE_GOAL_RESOLVER_H_

#include <cstdint>
#include <vector>

#include "passes/load/loader.h"
#include "passes/load/source_program.h"
#include "passes/model/program.h"
#include "passes/resolve/name_resolver.h"

namespace sft {

// Where a goal stands.
struct Scope {
  ModuleId module = ModuleId::kUser;
  Dialect dialect = Dialect::kSwi;
  bool warns = false;  // the user has written it, and has not been told of its faults yet
  Range where;

  Scope At(Range range) const { return {module, dialect, warns, range}; }
};

// The predicate of R for a definition, without its clauses.
Predicate PredicateFor(const Definition& definition);

// Lets goals lead into the system's library, which is read only as far as they do.
struct LibraryAccess {
  Loader& loader;
  Program& program;
  // Those that have been given a predicate since, and whose clauses are still to be resolved.
  std::vector<DefinitionId> pending;
};

class GoalResolver {
 public:
  // Without `library`, the names in the system's library are undefined.
  GoalResolver(SourceProgram& source, Workspace& workspace, LibraryAccess* library = nullptr);

  Goal Resolve(Term goal, const Scope& scope);
  // The call that a delay declaration wraps, where the module does not define `head`.
  Goal ResolveWrapped(Term head, const Scope& scope);
  // `goal` with its place and a new id.
  Goal Placed(const Goal& goal, const Scope& scope);

 private:
  // Each Add...() appends conjuncts. Those with a result return whether the goal is theirs.
  void Add(Term goal, Scope scope, Goals& out);
  void AddArg(Term parent, uint32_t index, const Scope& scope, Goals& out);
  Goal ResolveArg(Term parent, uint32_t index, const Scope& scope);
  bool AddControl(Term goal, const Scope& scope, Goals& out);
  void AddQualified(Term goal, Scope scope, Goals& out);
  Goal Alternatives(Term choice, const Scope& scope);
  void AddResolved(Term goal, const Resolution& resolution, const Scope& scope, Goals& out);
  Goal CallOf(DefinitionId callee, Term goal, const Scope& scope);
  Goal Either(std::span<const Goal> meanings, Term written, const Scope& scope);
  Goal UnknownGoal(Term call, const Scope& scope);

  bool AddOutside(Term goal, const Resolution& resolution, const Scope& scope, Goals& out);
  bool AddFromLibrary(Term goal, QualifiedFunctor name, const Scope& scope, Goals& out);
  bool AddSystem(Term goal, const Scope& scope, Goals& out);
  bool AddLogical(Term goal, const Scope& scope, Goals& out);
  bool AddDelay(Term goal, const Scope& scope, Goals& out);
  Goal WaitCondition(Term when, const Scope& scope);
  bool AddMetaCall(Term goal, const Scope& scope, Goals& out);
  void AddCall(Term call, const Scope& scope, Goals& out);
  void AddPhrase(Term phrase, const Scope& scope, Goals& out);
  Goal AsCall(const Goal& body, Term written, const Scope& scope);
  Goal BuiltinGoal(BuiltinId id, Term goal, const Scope& scope);
  Goal WithHooks(const Goal& builtin, const Scope& scope);
  std::optional<Goal> LibraryCall(ModuleId library, Term goal, const Scope& scope);
  bool AddDialectLibrary(Term goal, const Scope& scope, Goals& out);

  SourceProgram& source_;
  NameResolver names_;
  LibraryAccess* library_;
  Workspace& workspace_;
  TermStore& terms_;
  GoalStore& goals_;
  int depth_ = 0;
  bool too_deep_ = false;
};

}  // namespace sft

#endif  // SFT_PASSES_RESOLVE_GOAL_RESOLVER_H_
