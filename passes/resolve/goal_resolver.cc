#include "passes/resolve/goal_resolver.h"

#include <optional>
#include <utility>

#include "grammar/base/limits.h"
#include "grammar/base/text.h"
#include "grammar/write/writer.h"
#include "passes/load/known_libraries.h"
#include "passes/resolve/dicts.h"

namespace sft {
namespace {

// One level of the source can take a few levels here.
constexpr int kMaxResolveDepth = 4 * kMaxNesting;

bool IsDisjunction(const TermStore& terms, Term goal) {
  return terms.Is(goal, ";"_s, 2) || terms.Is(goal, "|"_s, 2);
}

bool IsGuarded(const TermStore& terms, Term goal) {
  return terms.Is(goal, "->"_s, 2) || terms.Is(goal, "*->"_s, 2);
}

}  // namespace

Predicate PredicateFor(const Definition& definition) {
  // A name that is only mentioned is no predicate, and goes with the unused helpers.
  return {.name = definition.functor.name,
          .arity = definition.functor.arity,
          .origin = definition.is_callable() ? definition.origin : Origin::kHelper,
          .runtime_clauses =
              definition.origin == Origin::kRuntime || definition.origin == Origin::kSystem,
          .inexact = definition.open || definition.partly_loaded || definition.conditional ||
                     definition.contested || definition.transparent,
          .checked = definition.checked,
          .only_asserted =
              definition.open && !definition.shared && definition.origin <= Origin::kLibrary,
          .module = definition.module,
          .source = definition.functor,
          .where = definition.where,
          .meta_arguments = definition.meta_arguments};
}

GoalResolver::GoalResolver(SourceProgram& source, Workspace& workspace, LibraryAccess* library)
    : source_(source),
      names_(source, workspace),
      library_(library),
      workspace_(workspace),
      terms_(workspace.terms),
      goals_(workspace.goals) {}

Goal GoalResolver::Resolve(Term goal, const Scope& scope) {
  Goals conjuncts;
  Add(goal, scope, conjuncts);
  return goals_.And(conjuncts);
}

Goal GoalResolver::ResolveWrapped(Term head, const Scope& scope) {
  Goals conjuncts;
  AddResolved(head, names_.ResolveOutside({scope.module, terms_.FunctorOf(head)}), scope,
              conjuncts);
  return goals_.And(conjuncts);
}

Goal GoalResolver::Placed(const Goal& goal, const Scope& scope) {
  return goal.At(scope.where).In(scope.module).Numbered(goals_.NewId());
}

void GoalResolver::Add(Term goal, Scope scope, Goals& out) {
  if (depth_ > kMaxResolveDepth) {
    if (!std::exchange(too_deep_, true)) {
      workspace_.diagnostics.Error(
          "too-large", scope.where,
          Cat("this goal is nested deeper than the limit of ", kMaxNesting));
    }
    return;
  }
  ++depth_;
  for (; terms_.Is(goal, ","_s, 2); goal = terms_.Arg(goal, 1)) {
    AddArg(goal, 0, scope, out);
    scope.where = terms_.WhereArg(goal, 1, scope.where);
  }
  // A function on a dict may give any goal.
  if (goal.is_variable() || StandsForAnyTerm(terms_, goal)) {
    out.push_back(UnknownGoal(terms_.Compound("call"_s, {goal}), scope));
  } else if (!goal.is_callable()) {
    if (scope.warns) {
      workspace_.diagnostics.Warn(
          "not-callable", scope.where,
          Cat("`", BriefTermText(terms_, goal), "` is no goal; calling it raises an error"));
    }
    out.push_back(Placed(Goal::Fail().WrittenAs(goal), scope));
  } else if (!AddControl(goal, scope, out)) {
    AddResolved(goal, names_.Resolve({scope.module, terms_.FunctorOf(goal)}), scope, out);
  }
  --depth_;
}

void GoalResolver::AddArg(Term parent, uint32_t index, const Scope& scope, Goals& out) {
  Add(terms_.Arg(parent, index), scope.At(terms_.WhereArg(parent, index, scope.where)), out);
}

Goal GoalResolver::ResolveArg(Term parent, uint32_t index, const Scope& scope) {
  return Resolve(terms_.Arg(parent, index), scope.At(terms_.WhereArg(parent, index, scope.where)));
}

// These are the constructs that no program can redefine.
bool GoalResolver::AddControl(Term goal, const Scope& scope, Goals& out) {
  if (goal.Is("!"_s)) {
    out.push_back(Placed(Goal(GoalKind::kCut).WrittenAs(goal), scope));
  } else if (IsDisjunction(terms_, goal) || IsGuarded(terms_, goal)) {
    out.push_back(Alternatives(goal, scope));
  } else if (terms_.Is(goal, ":"_s, 2)) {
    AddQualified(goal, scope, out);
  } else {
    return false;
  }
  return true;
}

void GoalResolver::AddQualified(Term goal, Scope scope, Goals& out) {
  const Term module = terms_.Arg(goal, 0);
  if (!module.is_atom())
    return out.push_back(UnknownGoal(terms_.Compound("call"_s, {goal}), scope));
  if (module.Is("suspend"_s) && AddDelay(goal, scope, out)) return;
  scope.module = source_.ModuleNamed(module.symbol());
  if (module.Is("system"_s)) scope.dialect = Dialect::kSwi;  // where built-ins do not wait
  AddArg(goal, 1, scope, out);
}

// A ladder of if-then-elses becomes one flat list, so that its length takes no stack.
Goal GoalResolver::Alternatives(Term choice, const Scope& scope) {
  Goals alternatives;
  bool guarded = false;
  const auto add = [&](Term branch, const Scope& here) {
    if (!IsGuarded(terms_, branch)) return alternatives.push_back(Resolve(branch, here));
    guarded = true;
    const Goal node(terms_.Name(branch) == "->"_s ? GoalKind::kIfThen : GoalKind::kSoftIfThen);
    alternatives.push_back(goals_.WithParts(
        Placed(node, here), {ResolveArg(branch, 0, here), ResolveArg(branch, 1, here)}));
  };
  Range rest = scope.where;
  for (; IsDisjunction(terms_, choice); choice = terms_.Arg(choice, 1)) {
    add(terms_.Arg(choice, 0), scope.At(terms_.WhereArg(choice, 0, rest)));
    rest = terms_.WhereArg(choice, 1, rest);
  }
  add(choice, scope.At(rest));
  return guarded ? goals_.WithParts(Placed(Goal(GoalKind::kChoice), scope), alternatives)
                 : goals_.Or(alternatives);
}

void GoalResolver::AddResolved(Term goal, const Resolution& resolution, const Scope& scope,
                               Goals& out) {
  if (resolution.precedence == Precedence::kOwn && resolution.own.size() == 1) {
    return out.push_back(CallOf(resolution.own.front(), goal, scope));
  }
  if (resolution.precedence == Precedence::kSystem && AddOutside(goal, resolution, scope, out))
    return;
  Goals meanings;
  for (const DefinitionId own : resolution.own) meanings.push_back(CallOf(own, goal, scope));
  Goals system;
  if (resolution.precedence == Precedence::kEither && AddOutside(goal, resolution, scope, system)) {
    meanings.push_back(goals_.And(system));
  } else if (meanings.empty() || resolution.system_name || resolution.in_library) {
    meanings.push_back(Placed(Goal(GoalKind::kUndefined, goal), scope));
  }
  out.push_back(Either(meanings, goal, scope));
}

// What the name means if the program does not define it. Our own knowledge of a predicate goes
// before its source in the system's library, unless it is imported from an unusual place.
bool GoalResolver::AddOutside(Term goal, const Resolution& resolution, const Scope& scope,
                              Goals& out) {
  std::optional<QualifiedFunctor> name = resolution.in_library;
  if (!name && source_[scope.module].unread) name = {scope.module, terms_.FunctorOf(goal)};
  const Symbol own_name =
      name ? name->functor.name : resolution.system_name.value_or(terms_.Name(goal));
  if (own_name != terms_.Name(goal))
    goal = terms_.Callable(own_name, terms_.Args(goal), scope.where);
  if (library_ == nullptr) return AddSystem(goal, scope, out);

  const bool usual = !name ||
                     FindKnownLibrary(terms_.Text(source_[name->module].name)) != nullptr ||
                     library_->loader.AutoloadedModule(name->functor) == name->module;
  if (usual && AddSystem(goal, scope, out)) return true;
  if (name && AddFromLibrary(goal, *name, scope, out)) return true;
  if (!usual && AddSystem(goal, scope, out)) return true;
  const std::optional<ModuleId> autoloaded =
      scope.dialect == Dialect::kSwi ? library_->loader.AutoloadedModule(terms_.FunctorOf(goal))
                                     : std::nullopt;
  return autoloaded && AddFromLibrary(goal, {*autoloaded, terms_.FunctorOf(goal)}, scope, out);
}

bool GoalResolver::AddFromLibrary(Term goal, QualifiedFunctor name, const Scope& scope,
                                  Goals& out) {
  // Modules may pass a name on to each other.
  constexpr int kLongestChain = 8;
  for (int step = 0; step < kLongestChain; ++step) {
    library_->loader.ReadSystemModule(name.module);
    const Resolution found = names_.Resolve(name);
    if (!found.own.empty()) {
      out.push_back(CallOf(found.own.front(), goal, scope));
      return true;
    }
    if (!found.in_library) break;
    name = *found.in_library;
  }
  return false;
}

Goal GoalResolver::Either(std::span<const Goal> meanings, Term written, const Scope& scope) {
  if (meanings.size() == 1) return meanings.front();
  return goals_.WithParts(Placed(Goal(GoalKind::kEither).WrittenAs(written), scope), meanings);
}

Goal GoalResolver::CallOf(DefinitionId callee, Term goal, const Scope& scope) {
  Definition& definition = source_[callee];
  if (!definition.predicate) {
    if (library_ == nullptr) return Placed(Goal(GoalKind::kUndefined, goal), scope);
    definition.predicate = library_->program.Add(PredicateFor(definition));
    library_->pending.push_back(callee);
  }
  Caveat caveat = definition.partly_loaded ? Caveat::kEitherCode : Caveat::kNone;
  if (definition.checked) caveat = Caveat::kChecked;
  if (definition.open) caveat = Caveat::kDynamic;
  if (definition.transparent && definition.module != scope.module) caveat = Caveat::kTransparent;
  const Goal call = Placed(Goal::Call(*definition.predicate, goal).Because(caveat), scope);
  const Module& module = source_[definition.module];
  if (!module.expands || definition.module == scope.module) return call;
  return call.Because(Caveat::kOpaque);
}

Goal GoalResolver::UnknownGoal(Term call, const Scope& scope) {
  return Placed(Goal(GoalKind::kMetaCall, call).Because(Caveat::kUnknownGoal), scope);
}

}  // namespace sft
