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
  if (AddLogical(goal, scope, out) || AddDialectLibrary(goal, scope, out) ||
      AddDelay(goal, scope, out) || AddMetaCall(goal, scope, out)) {
    return true;
  }
  if (const auto builtin = workspace_.builtins.Find(terms_.FunctorOf(goal), scope.dialect)) {
    out.push_back(WithHooks(BuiltinGoal(*builtin, goal, scope), scope));
    return true;
  }
  const std::optional<Goal> call = LibraryCall(source_.runtime_library, goal, scope);
  if (call) out.push_back(*call);
  return call.has_value();
}

std::optional<Goal> GoalResolver::LibraryCall(ModuleId library, Term goal, const Scope& scope) {
  const Functor functor = terms_.FunctorOf(goal);
  const std::optional<DefinitionId> found = source_.Find({library, functor});
  if (!found || std::ranges::count(source_[library].exports, functor) == 0) return std::nullopt;
  return CallOf(*found, goal, scope);
}

bool GoalResolver::AddDialectLibrary(Term goal, const Scope& scope, Goals& out) {
  const bool emulates = source_[scope.module].emulates_sicstus4;
  const auto library = source_.dialect_libraries.find(emulates ? Dialect::kSicstus : scope.dialect);
  if (library == source_.dialect_libraries.end()) return false;
  const std::optional<Goal> call = LibraryCall(library->second, goal, scope);
  if (!call) return false;
  Goals meanings = {*call};
  // SICStus 3 agrees with SWI-Prolog, and so does the emulation until a library is imported.
  const std::optional<Goal> common = library->first == Dialect::kSicstus
                                         ? LibraryCall(source_.runtime_library, goal, scope)
                                         : std::nullopt;
  if (common) meanings.push_back(*common);
  out.push_back(Either(meanings, goal, scope));
  return true;
}

// A built-in such as must_be/2 may run code of the program that it does not name.
Goal GoalResolver::WithHooks(const Goal& builtin, const Scope& scope) {
  const std::vector<Term>& hooks = workspace_.builtins[builtin.builtin()].hooks;
  if (hooks.empty()) return builtin;
  Goals meanings = {builtin};
  for (const Term pair : hooks) {
    ModuleId module = ModuleId::kUser;
    const Term hook = source_.StripModule(terms_, terms_.Arg(pair, 1), module);
    const std::optional<DefinitionId> defined = source_.Find({module, terms_.FunctorOf(hook)});
    if (!defined || source_[*defined].clauses.empty() ||
        source_[*defined].origin > Origin::kLibrary)
      continue;
    Substitution arguments;
    for (uint32_t i = 0; i < terms_.Arity(builtin.term()); ++i) {
      arguments.emplace(terms_.Arg(terms_.Arg(pair, 0), i), terms_.Arg(builtin.term(), i));
    }
    // The table's terms have no place in the sources, so the call is made anew.
    const Term call =
        terms_.Callable(terms_.Name(hook), terms_.Args(Rename(terms_, hook, arguments)));
    meanings.push_back(CallOf(*defined, call, scope));
  }
  return Either(meanings, builtin.written(), scope);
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
  // A closure may have brought the module along.
  const bool suspends = source_[scope.module].name == "suspend"_s &&
                        scope.dialect == Dialect::kEclipse && !terms_.Is(goal, ":"_s, 2) &&
                        workspace_.builtins.Find(terms_.FunctorOf(goal));
  const Term qualified = suspends ? terms_.Compound(":"_s, {Term::Atom("suspend"_s), goal}) : goal;
  const auto [plain, caveat] =
      InPlainProlog(qualified, scope.dialect, workspace_).value_or(PlainGoal{goal});
  if (terms_.Is(plain, "when"_s, 2) || terms_.Is(plain, "freeze"_s, 2)) {
    Goal condition = WaitCondition(plain, scope);
    if (caveat == Caveat::kUnknownCondition) {
      condition = Goal::Marker(caveat, goal, scope.where);
    } else if (caveat != Caveat::kNone) {
      out.push_back(Goal::Marker(caveat, goal, scope.where));
    }
    // SWI-Prolog raises an error on these at once.
    if (plain == goal && terms_.Name(plain) == "when"_s &&
        condition.Holds({GoalKind::kTrue, GoalKind::kFail})) {
      out.push_back(Goal::Marker(Caveat::kMayRaise, goal, scope.where));
    }
    const Term without_goal = terms_.Compound(terms_.Name(plain), {terms_.Arg(plain, 0), Term()});
    out.push_back(
        Placed(goals_.Wait(condition, ResolveArg(plain, 1, scope), goal).On(without_goal), scope));
  } else if (terms_.Is(plain, "dif"_s, 2)) {
    out.push_back(
        Placed(Goal(GoalKind::kDif, plain).Because(Caveat::kUndecided).WrittenAs(goal), scope));
  } else if (plain != goal) {
    if (caveat != Caveat::kNone) out.push_back(Goal::Marker(caveat, goal, scope.where));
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
