#include "passes/resolve/goal_resolver.h"

#include <optional>
#include <utility>

#include "grammar/base/limits.h"
#include "grammar/base/text.h"
#include "grammar/write/writer.h"

namespace sft {
namespace {

// One level of the source can take a few levels here.
constexpr int kMaxLoweringDepth = 4 * kMaxNesting;

bool IsDisjunction(const TermStore& terms, Term goal) {
  return terms.Is(goal, ";"_s, 2) || terms.Is(goal, "|"_s, 2);
}

}  // namespace

GoalLowerer::GoalLowerer(SourceProgram& source, ModuleId runtime, DifMeaning dif,
                         Workspace& workspace)
    : source_(source),
      resolver_(source),
      runtime_(runtime),
      dif_(dif),
      workspace_(workspace),
      terms_(workspace.terms),
      goals_(workspace.goals) {}

Goal GoalLowerer::Lower(Term goal, const Scope& scope) {
  Goals conjuncts;
  Add(goal, scope, conjuncts);
  return goals_.And(conjuncts);
}

Goal GoalLowerer::LowerWrapped(Term head, const Scope& scope) {
  Goals conjuncts;
  AddResolved(head, resolver_.ResolveOutside({scope.module, terms_.FunctorOf(head)}), scope,
              conjuncts);
  return goals_.And(conjuncts);
}

void GoalLowerer::Add(Term goal, Scope scope, Goals& out) {
  if (depth_ > kMaxLoweringDepth) {
    if (!std::exchange(too_deep_, true)) {
      workspace_.diagnostics.Error(
          scope.where, Cat("this goal is nested deeper than the limit of ", kMaxNesting));
    }
    return;
  }
  ++depth_;
  for (; terms_.Is(goal, ","_s, 2); goal = terms_.Arg(goal, 1)) {
    AddArg(goal, 0, scope, out);
    scope.where = terms_.WhereArg(goal, 1, scope.where);
  }
  if (goal.is_variable()) {
    out.push_back(UnknownGoal(terms_.Compound("call"_s, {goal}), scope));
  } else if (!goal.is_callable()) {
    if (scope.origin == Origin::kSource) {
      workspace_.diagnostics.Warn(scope.where, Cat("`", BriefTermText(terms_, goal),
                                                   "` is no goal; calling it raises an error"));
    }
    out.push_back(Goal::Fail().At(scope.where));
  } else if (!AddControl(goal, scope, out)) {
    AddResolved(goal, resolver_.Resolve({scope.module, terms_.FunctorOf(goal)}), scope, out);
  }
  --depth_;
}

void GoalLowerer::AddArg(Term parent, uint32_t index, const Scope& scope, Goals& out) {
  Add(terms_.Arg(parent, index), scope.At(terms_.WhereArg(parent, index, scope.where)), out);
}

Goal GoalLowerer::LowerArg(Term parent, uint32_t index, const Scope& scope) {
  return Lower(terms_.Arg(parent, index), scope.At(terms_.WhereArg(parent, index, scope.where)));
}

// These are the constructs that no program can redefine.
bool GoalLowerer::AddControl(Term goal, const Scope& scope, Goals& out) {
  if (goal.Is("!"_s)) {
    out.push_back(Marker(Caveat::kCut, goal, scope));
  } else if (IsDisjunction(terms_, goal)) {
    Goals alternatives;
    AddAlternatives(goal, scope, alternatives);
    out.push_back(goals_.Or(alternatives));
  } else if (terms_.Is(goal, "->"_s, 2) || terms_.Is(goal, "*->"_s, 2)) {
    out.push_back(Marker(Caveat::kPruning, Term::Atom("->"_s), scope));
    AddArg(goal, 0, scope, out);
    AddArg(goal, 1, scope, out);
  } else if (terms_.Is(goal, ":"_s, 2)) {
    AddQualified(goal, scope, out);
  } else {
    return false;
  }
  return true;
}

void GoalLowerer::AddQualified(Term goal, Scope scope, Goals& out) {
  const Term module = terms_.Arg(goal, 0);
  if (!module.is_atom())
    return out.push_back(UnknownGoal(terms_.Compound("call"_s, {goal}), scope));
  if (module.Is("suspend"_s) && AddDelay(goal, scope, out)) return;
  scope.module = source_.ModuleNamed(module.symbol());
  if (module.Is("system"_s)) scope.dialect = Dialect::kSwi;  // where built-ins do not wait
  AddArg(goal, 1, scope, out);
}

// A ladder of if-then-elses becomes one flat disjunction. Each branch that a condition before it
// could prune starts with a marker, which is written as the negation of the latest such condition.
void GoalLowerer::AddAlternatives(Term choice, Scope scope, Goals& alternatives) {
  std::optional<Goal> pruned;
  for (bool last = false; !last;) {
    last = !IsDisjunction(terms_, choice);
    const Term branch = last ? choice : terms_.Arg(choice, 0);
    const Scope here = scope.At(last ? scope.where : terms_.WhereArg(choice, 0, scope.where));
    Goals conjuncts;
    if (pruned) conjuncts.push_back(*pruned);
    Add(branch, here, conjuncts);
    alternatives.push_back(goals_.And(conjuncts));
    if (terms_.Is(branch, "->"_s, 2) || terms_.Is(branch, "*->"_s, 2)) {
      pruned = Marker(Caveat::kPruning, terms_.Compound(R"(\+)"_s, {terms_.Arg(branch, 0)}), here);
    }
    if (last) break;
    scope.where = terms_.WhereArg(choice, 1, scope.where);
    choice = terms_.Arg(choice, 1);
  }
}

void GoalLowerer::AddResolved(Term goal, Resolution resolution, const Scope& scope, Goals& out) {
  if (resolution.own && resolution.precedence == Precedence::kEither) {
    if (Goals system; AddSystem(goal, scope, system)) {
      out.push_back(Marker(Caveat::kEitherCode, goal, scope));
      return out.push_back(goals_.Or({CallOf(*resolution.own, goal, scope), goals_.And(system)}));
    }
  }
  if (resolution.precedence == Precedence::kSystem && AddSystem(goal, scope, out)) return;
  out.push_back(resolution.own ? CallOf(*resolution.own, goal, scope)
                               : Marker(Caveat::kUndefined, goal, scope));
}

Goal GoalLowerer::CallOf(DefinitionId callee, Term goal, const Scope& scope) {
  const Definition& definition = source_[callee];
  if (!definition.meta_arguments.empty() && scope.origin != Origin::kRuntime) met_.closures = true;
  Caveat caveat = definition.open ? Caveat::kDynamic : Caveat::kNone;
  if (definition.transparent && definition.module != scope.module) caveat = Caveat::kTransparent;
  return Goal::Call(PredicateOf(callee), goal, scope.module).At(scope.where).Because(caveat);
}

Goal GoalLowerer::UnknownGoal(Term call, const Scope& scope) {
  if (scope.origin != Origin::kRuntime) met_.closures = true;
  return Goal::MetaCall(call, scope.module).At(scope.where).Because(Caveat::kUnknownGoal);
}

Goal GoalLowerer::Marker(Caveat caveat, Term written, const Scope& scope) {
  return Goal::True().At(scope.where).Because(caveat).WrittenAs(written);
}

}  // namespace sft
