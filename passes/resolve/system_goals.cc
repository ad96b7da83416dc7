// The goals that a program does not define itself: delays, meta-calls, built-ins and our library.
#include <algorithm>
#include <vector>

#include "grammar/base/text.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/writer.h"
#include "passes/load/conditions.h"
#include "passes/load/grammar_rules.h"
#include "passes/resolve/closures/lambdas.h"
#include "passes/resolve/dialect_goals.h"
#include "passes/resolve/dicts.h"
#include "passes/resolve/goal_resolver.h"

namespace sft {

bool GoalResolver::AddSystem(Term goal, const Scope& scope, Goals& out) {
  if (AddLogical(goal, scope, out) || AddDelay(goal, scope, out) || AddMetaCall(goal, scope, out)) {
    return true;
  }
  const Functor functor = terms_.FunctorOf(goal);
  if (const std::optional<BuiltinId> builtin = workspace_.builtins.Find(functor, scope.dialect)) {
    out.push_back(BuiltinGoal(*builtin, goal, scope));
    return true;
  }
  const std::optional<DefinitionId> library = source_.Find({source_.runtime_library, functor});
  if (!library || std::ranges::count(source_[source_.runtime_library].exports, functor) == 0)
    return false;
  out.push_back(CallOf(*library, goal, scope));
  return true;
}

bool GoalResolver::AddLogical(Term goal, const Scope& scope, Goals& out) {
  Goal resolved;
  if (goal.Is("fail"_s) || goal.Is("false"_s)) {
    resolved = Goal::Fail();
  } else if (terms_.Is(goal, "="_s, 2)) {
    resolved = Goal::Unify(goal);
  } else if (!goal.Is("true"_s) && !goal.Is("otherwise"_s)) {
    return false;
  }
  out.push_back(Placed(resolved, scope));
  return true;
}

bool GoalResolver::AddDelay(Term goal, const Scope& scope, Goals& out) {
  const auto [plain, caveat] =
      InPlainProlog(goal, scope.dialect, workspace_).value_or(PlainGoal{goal});
  if (terms_.Is(plain, "when"_s, 2) || terms_.Is(plain, "freeze"_s, 2)) {
    Goal condition = WaitCondition(plain, scope);
    if (caveat == Caveat::kUnknownCondition) {
      condition = Goal::Marker(caveat, goal, scope.where);
    } else if (caveat != Caveat::kNone) {
      out.push_back(Goal::Marker(caveat, goal, scope.where));
    }
    const Term without_goal = terms_.Compound(terms_.Name(plain), {terms_.Arg(plain, 0), Term()});
    out.push_back(
        Placed(goals_.Wait(condition, ResolveArg(plain, 1, scope), goal).On(without_goal), scope));
  } else if (terms_.Is(plain, "dif"_s, 2)) {
    out.push_back(
        Placed(Goal(GoalKind::kDif, plain).Because(Caveat::kUndecided).WrittenAs(goal), scope));
  } else if (plain != goal) {
    Add(plain, scope, out);
  } else {
    return false;
  }
  return true;
}

// What holds while this when/2 or freeze/2 goal waits.
Goal GoalResolver::WaitCondition(Term when, const Scope& scope) {
  const Term awaited = terms_.Arg(when, 0);
  if (terms_.Name(when) == "freeze"_s) return CheckOn(Test::kVar, {awaited}, terms_);
  const Condition condition = ReadCondition(awaited, ConditionForm::kWhen, scope.where, workspace_);
  if (condition.malformed && scope.warns) {
    workspace_.diagnostics.Warn(
        "bad-when-condition", terms_.Where(*condition.malformed, scope.where),
        Cat("when/2 raises an error on `", BriefTermText(terms_, *condition.malformed),
            "`: its condition is built from ", AllowedIn(ConditionForm::kWhen)));
  }
  return condition.waits;
}

bool GoalResolver::AddMetaCall(Term goal, const Scope& scope, Goals& out) {
  const auto [name, arity] = terms_.FunctorOf(goal);
  if (name == "call"_s && arity > 0) {
    AddCall(goal, scope, out);
  } else if (name == "phrase"_s && (arity == 2 || arity == 3)) {
    AddPhrase(goal, scope, out);
  } else if (const std::optional<Term> call = AsLambdaCall(terms_, goal)) {
    out.push_back(UnknownGoal(*call, scope));
  } else if (name == "if"_s && arity == 3) {
    Add(AsSoftCut(terms_, goal), scope, out);
  } else {
    return false;
  }
  return true;
}

void GoalResolver::AddCall(Term call, const Scope& scope, Goals& out) {
  const std::span<const Term> extra = terms_.Args(call).subspan(1);
  Goal body;
  if (extra.empty()) {
    body = ResolveArg(call, 0, scope);
  } else {
    Scope inner = scope;
    const Term closure = source_.StripModule(terms_, terms_.Arg(call, 0), inner.module);
    if (closure.is_variable() || terms_.Is(closure, ":"_s, 2) ||
        StandsForAnyTerm(terms_, closure)) {
      return out.push_back(UnknownGoal(call, scope));
    }
    body = Resolve(closure.is_callable() ? AddArgs(terms_, closure, extra) : closure, inner);
  }
  // Only a cut can tell that it stands inside call/N.
  out.push_back(body.Holds({GoalKind::kCut}) ? AsCall(body, call, scope) : body);
}

void GoalResolver::AddPhrase(Term phrase, const Scope& scope, Goals& out) {
  const std::span<const Term> args = terms_.Args(phrase);
  Term unqualified = args[0];
  while (terms_.Is(unqualified, ":"_s, 2)) unqualified = terms_.Arg(unqualified, 1);
  const Term rest = args.size() == 3 ? args[2] : Term::Atom(kNil);
  const std::optional<Term> goal =
      unqualified.is_variable() || StandsForAnyTerm(terms_, unqualified)
          ? std::nullopt
          : TranslateGrammarBody(terms_, args[0], args[1], rest, scope.where);
  out.push_back(goal ? AsCall(Resolve(*goal, scope), phrase, scope) : UnknownGoal(phrase, scope));
}

// `body` under call/1.
Goal GoalResolver::AsCall(const Goal& body, Term written, const Scope& scope) {
  const BuiltinId call = workspace_.builtins.Find({"call"_s, 1}).value_or(BuiltinId{});
  const Goal node =
      Goal::Builtin(call, terms_.Compound("call"_s, {Term()})).As(GoalKind::kMetaBuiltin);
  return goals_.WithParts(Placed(node.WrittenAs(written), scope), {body});
}

Goal GoalResolver::BuiltinGoal(BuiltinId id, Term goal, const Scope& scope) {
  const Builtin& builtin = workspace_.builtins[id];
  const Goal leaf = Placed(Goal::Builtin(id, goal), scope);
  if (std::ranges::count(builtin.on_success, ArgumentFact::kGoal) == 0) return leaf;
  std::vector<Term> data;
  Goals parts;
  for (uint32_t i = 0; i < builtin.functor.arity; ++i) {
    data.push_back(builtin.IsGoal(i) ? Term() : terms_.Arg(goal, i));
    if (builtin.IsGoal(i)) parts.push_back(ResolveArg(goal, i, scope));
  }
  return goals_.WithParts(
      leaf.As(GoalKind::kMetaBuiltin).On(terms_.Compound(builtin.functor.name, data)), parts);
}

}  // namespace sft
