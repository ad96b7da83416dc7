#include <algorithm>
#include <array>

#include "grammar/base/text.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/writer.h"
#include "passes/load/conditions.h"
#include "passes/load/declarations.h"
#include "passes/load/grammar_rules.h"
#include "passes/purify/copied_delays.h"
#include "passes/resolve/closures/lambdas.h"
#include "passes/resolve/dialect_goals.h"
#include "passes/resolve/goal_resolver.h"

namespace sft {

bool GoalLowerer::AddSystem(Term goal, const Scope& scope, Goals& out) {
  if (AddLogical(goal, scope, out) || AddDelay(goal, scope, out) || AddMetaCall(goal, scope, out)) {
    return true;
  }
  const Functor functor = terms_.FunctorOf(goal);
  if (const std::optional<BuiltinId> builtin = workspace_.builtins.Find(functor)) {
    AddBuiltin(*builtin, goal, scope, out);
    return true;
  }
  const std::optional<DefinitionId> library = source_.Find({runtime_, functor});
  if (!library || std::ranges::count(source_[runtime_].exports, functor) == 0) return false;
  out.push_back(CallOf(*library, goal, scope));
  return true;
}

bool GoalLowerer::AddLogical(Term goal, const Scope& scope, Goals& out) {
  Goal lowered;
  if (goal.Is("fail"_s) || goal.Is("false"_s)) {
    lowered = Goal::Fail();
  } else if (terms_.Is(goal, "="_s, 2)) {
    lowered = Goal::Unify(goal);
  } else if (terms_.Is(goal, "=="_s, 2)) {
    lowered = Goal::Unify(goal).Because(Caveat::kLateTest);
  } else if (terms_.Is(goal, "nonvar"_s, 1)) {
    lowered = Goal::Check(Test::kNonvar, goal).Because(Caveat::kLateTest);
  } else if (terms_.Is(goal, "ground"_s, 1)) {
    lowered = Goal::Check(Test::kGround, goal).Because(Caveat::kLateTest);
  } else if (terms_.Is(goal, "unify_with_occurs_check"_s, 2)) {
    lowered = Goal::Unify(goal).Because(Caveat::kTest);
  } else if (!goal.Is("true"_s) && !goal.Is("otherwise"_s)) {
    return false;
  }
  out.push_back(lowered.At(scope.where));
  return true;
}

bool GoalLowerer::AddDelay(Term goal, const Scope& scope, Goals& out) {
  const PlainGoal plain = InPlainProlog(goal, scope.dialect, workspace_).value_or(PlainGoal{goal});
  if (terms_.Is(plain.goal, "when"_s, 2)) {
    AddWhen(plain.goal, goal, plain.caveat, scope, out);
  } else if (terms_.Is(plain.goal, "freeze"_s, 2)) {
    const Goal unbound = CheckOn(Test::kVar, {terms_.Arg(plain.goal, 0)}, terms_);
    out.push_back(goals_.Wait(unbound, LowerArg(plain.goal, 1, scope), goal).At(scope.where));
  } else if (terms_.Is(plain.goal, "dif"_s, 2)) {
    const Goal dif = dif_ == DifMeaning::kDelay ? Goal::Dif(plain.goal)
                                                : Goal::Check(Test::kDifferent, plain.goal);
    out.push_back(dif.At(scope.where).Because(Caveat::kUndecided).WrittenAs(goal));
  } else if (plain.goal != goal) {
    Add(plain.goal, scope, out);
  } else {
    return false;
  }
  return true;
}

void GoalLowerer::AddWhen(Term goal, Term written, Caveat caveat, const Scope& scope, Goals& out) {
  const Condition condition =
      ReadCondition(terms_.Arg(goal, 0), ConditionForm::kWhen, scope.where, workspace_);
  if (condition.malformed && scope.origin == Origin::kSource) {
    workspace_.diagnostics.Warn(
        terms_.Where(*condition.malformed, scope.where),
        Cat("when/2 raises an error on `", BriefTermText(terms_, *condition.malformed),
            "`: its condition is built from ", AllowedIn(ConditionForm::kWhen)));
  }
  Goal waits = condition.waits;
  if (caveat == Caveat::kUnknownCondition) {
    waits = Marker(caveat, written, scope);
  } else if (caveat != Caveat::kNone) {
    out.push_back(Marker(caveat, written, scope));
  }
  bool compares = false;
  const Goal without_comparisons = goals_.MapLeaves(waits, [&](const Goal& test) {
    const bool comparison = test.kind() == GoalKind::kTest && test.test() == Test::kUndecided;
    compares = compares || comparison;
    return comparison ? Goal::Fail() : test;
  });
  const Goal body = LowerArg(goal, 1, scope);
  if (compares && dif_ == DifMeaning::kConstraint) {
    // The goal may be left waiting on ?=/2, and that does not count.
    out.push_back(
        goals_.Or({waits, goals_.Wait(without_comparisons, body, written).At(scope.where)}));
  } else {
    out.push_back(goals_.Wait(waits, body, written).At(scope.where));
  }
}

bool GoalLowerer::AddMetaCall(Term goal, const Scope& scope, Goals& out) {
  const auto [name, arity] = terms_.FunctorOf(goal);
  if (name == "call"_s && arity > 0) {
    AddCall(goal, scope, out);
  } else if (name == "phrase"_s && (arity == 2 || arity == 3)) {
    AddPhrase(goal, scope, out);
  } else if (const std::optional<Term> call = AsLambdaCall(terms_, goal)) {
    out.push_back(UnknownGoal(*call, scope));
  } else if (name == "catch"_s && arity == 3) {
    if (scope.origin != Origin::kRuntime) met_.copies = true;
    const Term catcher = terms_.Compound(name, {Term(), terms_.Arg(goal, 1), Term()});
    out.push_back(Marker(Caveat::kPruning, catcher, scope));
    out.push_back(goals_.Or({LowerArg(goal, 0, scope), LowerArg(goal, 2, scope)}));
  } else if (name == "if"_s && arity == 3) {
    Add(AsSoftCut(terms_, goal), scope, out);
  } else if (name == "do"_s && arity == 2) {
    out.push_back(Marker(Caveat::kCopiedGoal, goal, scope));
    out.push_back(Aside(LowerArg(goal, 1, scope), scope));
  } else {
    return false;
  }
  return true;
}

void GoalLowerer::AddCall(Term call, const Scope& scope, Goals& out) {
  const std::span<const Term> extra = terms_.Args(call).subspan(1);
  if (extra.empty()) return AddArg(call, 0, scope, out);
  Scope inner = scope;
  Term closure = terms_.Arg(call, 0);
  for (; terms_.Is(closure, ":"_s, 2) && terms_.Arg(closure, 0).is_atom();
       closure = terms_.Arg(closure, 1)) {
    inner.module = source_.ModuleNamed(terms_.Arg(closure, 0).symbol());
  }
  if (closure.is_variable() || terms_.Is(closure, ":"_s, 2)) {
    return out.push_back(UnknownGoal(call, scope));
  }
  Add(closure.is_callable() ? AddArgs(terms_, closure, extra) : closure, inner, out);
}

void GoalLowerer::AddPhrase(Term phrase, const Scope& scope, Goals& out) {
  const std::span<const Term> args = terms_.Args(phrase);
  Term unqualified = args[0];
  while (terms_.Is(unqualified, ":"_s, 2)) unqualified = terms_.Arg(unqualified, 1);
  const Term rest = args.size() == 3 ? args[2] : Term::Atom(kNil);
  const std::optional<Term> goal =
      unqualified.is_variable() ? std::nullopt
                                : TranslateGrammarBody(terms_, args[0], args[1], rest, scope.where);
  if (!goal) return out.push_back(UnknownGoal(phrase, scope));
  Add(*goal, scope, out);
}

void GoalLowerer::AddBuiltin(BuiltinId id, Term goal, const Scope& scope, Goals& out) {
  const Builtin& builtin = workspace_.builtins[id];
  const Goal dropped = Goal::Dropped(id, goal).At(scope.where);
  switch (builtin.treatment) {
    case Treatment::kKept: {
      if (!IsRepeatable(goal)) return out.push_back(dropped.Because(Caveat::kSideEffect));
      // The runtime's library counts with succ/2, on integers that it knows.
      const bool safe = scope.origin == Origin::kRuntime && builtin.functor.name == "succ"_s;
      return out.push_back(Goal::Builtin(id, goal)
                               .At(scope.where)
                               .Because(safe ? Caveat::kNone : Caveat::kMayRaise));
    }
    case Treatment::kTest:
      if (StoresCopy(terms_, goal)) met_.copies = true;
      return out.push_back(dropped.Because(Caveat::kTest));
    case Treatment::kEffect:
      if (scope.origin == Origin::kSource && ChangesMeaning(terms_, goal)) {
        source_.notes.push_back({scope.where, Caveat::kSetting, BriefTermText(terms_, goal)});
      }
      if (StoresCopy(terms_, goal)) met_.copies = true;
      return out.push_back(dropped.Because(Caveat::kSideEffect));
    case Treatment::kOpaque:
      return out.push_back(dropped.Because(Caveat::kOpaque));
    case Treatment::kStops:
      return out.push_back(Goal::Fail().At(scope.where));
    default:
      return AddGoalArguments(builtin, goal, scope, out);
  }
}

void GoalLowerer::AddGoalArguments(const Builtin& builtin, Term goal, const Scope& scope,
                                   Goals& out) {
  const bool collects = builtin.treatment == Treatment::kCollects;
  if (terms_.Text(builtin.functor.name) == "distinct") met_.copies = true;
  if (builtin.treatment != Treatment::kRuns) {
    out.push_back(Marker(collects ? Caveat::kCopiedGoal : Caveat::kPruning, goal, scope));
  }
  for (uint32_t i = 0; i < builtin.functor.arity; ++i) {
    if (builtin.on_success[i] == ArgumentFact::kList && collects) {
      out.push_back(CheckOn(Test::kList, {terms_.Arg(goal, i)}, terms_));
    } else if (builtin.on_success[i] != ArgumentFact::kGoal) {
      continue;
    } else if (collects) {
      out.push_back(Aside(LowerArg(goal, i, scope), scope));
    } else if (builtin.treatment == Treatment::kMayRun) {
      out.push_back(goals_.Or({LowerArg(goal, i, scope), Goal::True()}));
    } else {
      AddArg(goal, i, scope, out);
    }
  }
}

Goal GoalLowerer::Aside(Goal goal, const Scope& scope) {
  if (scope.origin != Origin::kRuntime) met_.copies = true;
  return goals_.Aside(goal);
}

// Arithmetic on a clock or on chance would not give the program's result again.
bool GoalLowerer::IsRepeatable(Term goal) const {
  bool repeatable = true;
  ForEachSubterm(terms_, goal, [&](Term part) {
    if (part.Is("random"_s) || terms_.Is(part, "random"_s, 1) || part.Is("random_float"_s) ||
        part.Is("cputime"_s) || part.Is("realtime"_s)) {
      repeatable = false;
    }
  });
  return repeatable;
}

}  // namespace sft
