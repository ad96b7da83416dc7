// Turns a goal as it was written into a Goal, by the table in docs/transformation.md.
// goal_lowerer.cc has control constructs and calls, and system_goals.cc what Prolog itself
// provides.
#ifndef SFT_PASSES_RESOLVE_GOAL_RESOLVER_H_
#define SFT_PASSES_RESOLVE_GOAL_RESOLVER_H_

#include <span>
#include <vector>

#include "passes/load/load_options.h"
#include "passes/load/source_program.h"
#include "passes/resolve/name_resolver.h"

namespace sft {

// Where a goal stands.
struct Scope {
  ModuleId module = ModuleId::kUser;
  Dialect dialect = Dialect::kSwi;
  Origin origin = Origin::kSource;
  Position where = Position::kNone;

  Scope At(Position position) const { return {module, dialect, origin, position}; }
};

// A definition's predicate has the same number as the definition.
constexpr PredicateId PredicateOf(DefinitionId id) {
  return PredicateId{static_cast<uint32_t>(id)};
}

class GoalLowerer {
 public:
  GoalLowerer(SourceProgram& source, ModuleId runtime, DifMeaning dif, Workspace& workspace);

  Goal Lower(Term goal, const Scope& scope);
  // The call that a delay declaration wraps, where the module does not define `head`.
  Goal LowerWrapped(Term head, const Scope& scope);

  // What there has been outside the runtime's library, so that passes with no work can be left out.
  struct Met {
    bool closures = false;  // or unknown goals
    bool copies = false;    // asides, catch/3, and built-ins that keep a copy
  };
  const Met& met() const { return met_; }

 private:
  // Each Add...() appends conjuncts. Those with a result return whether the goal is theirs.
  void Add(Term goal, Scope scope, Goals& out);
  void AddArg(Term parent, uint32_t index, const Scope& scope, Goals& out);
  Goal LowerArg(Term parent, uint32_t index, const Scope& scope);
  bool AddControl(Term goal, const Scope& scope, Goals& out);
  void AddQualified(Term goal, Scope scope, Goals& out);
  void AddAlternatives(Term choice, Scope scope, Goals& alternatives);
  void AddResolved(Term goal, Resolution resolution, const Scope& scope, Goals& out);
  Goal CallOf(DefinitionId callee, Term goal, const Scope& scope);
  Goal UnknownGoal(Term call, const Scope& scope);
  static Goal Marker(Caveat caveat, Term written, const Scope& scope);

  bool AddSystem(Term goal, const Scope& scope, Goals& out);
  bool AddLogical(Term goal, const Scope& scope, Goals& out);
  bool AddDelay(Term goal, const Scope& scope, Goals& out);
  void AddWhen(Term goal, Term written, Caveat caveat, const Scope& scope, Goals& out);
  bool AddMetaCall(Term goal, const Scope& scope, Goals& out);
  void AddCall(Term call, const Scope& scope, Goals& out);
  void AddPhrase(Term phrase, const Scope& scope, Goals& out);
  void AddBuiltin(BuiltinId id, Term goal, const Scope& scope, Goals& out);
  void AddGoalArguments(const Builtin& builtin, Term goal, const Scope& scope, Goals& out);
  Goal Aside(Goal goal, const Scope& scope);
  bool IsRepeatable(Term goal) const;

  SourceProgram& source_;
  Resolver resolver_;
  ModuleId runtime_;
  DifMeaning dif_;
  Workspace& workspace_;
  TermStore& terms_;
  GoalStore& goals_;
  int depth_ = 0;
  bool too_deep_ = false;
  Met met_;
};

}  // namespace sft

#endif  // SFT_PASSES_RESOLVE_GOAL_RESOLVER_H_
