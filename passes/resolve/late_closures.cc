#include "passes/resolve/late_closures.h"

#include <algorithm>
#include <vector>

#include "passes/resolve/resolve.h"

namespace sft {

std::optional<PredicateId> LateClosures::Resolve(const Goal& call, Symbol module, Functor closure) {
  const Functor caller = workspace_.terms.FunctorOf(call.term());
  const auto [entry, is_new] = known_.try_emplace({caller, module, closure});
  if (is_new) entry->second = Define(caller, module, closure);
  return entry->second;
}

std::optional<PredicateId> LateClosures::Define(Functor call, Symbol module, Functor closure) {
  TermStore& terms = workspace_.terms;
  const std::optional<ModuleId> home = source_.FindModule(module);
  if (!home || closure.name == kCons || closure.name == kDict) return std::nullopt;
  const std::vector<Term> formals = terms.FreshVariables(closure.arity + call.arity - 1);
  std::vector<Term> arguments = {
      terms.Callable(closure.name, std::span(formals).first(closure.arity))};
  arguments.insert(arguments.end(), formals.begin() + closure.arity, formals.end());
  const auto file = std::ranges::find(source_.files, *home, &SourceFile::module);
  const Dialect dialect = (file == source_.files.end() ? source_.files.front() : *file).dialect;
  const Goal body = resolver_.Resolve(terms.Compound(call.name, arguments), {*home, dialect});
  CopyNewModules(source_, program_);
  if (!IsUnderstood(body)) return std::nullopt;
  const auto arity = static_cast<uint32_t>(formals.size());
  // The parts of a control construct may hold a cut or a `->`, which here would be local to them.
  return program_.Add({.name = "call"_s,
                       .arity = arity,
                       .origin = Origin::kHelper,
                       .runtime_clauses = true,
                       .inexact = body.Holds({GoalKind::kMetaCall, GoalKind::kCut}),
                       .module = *home,
                       .source = {closure.name, arity},
                       .clauses = {{terms.Callable("call"_s, formals), {}, body}}});
}

// The passes that came before have not seen this goal, so it must need nothing of them.
bool LateClosures::IsUnderstood(const Goal& body) const {
  bool understood = true;
  ForEachGoal(body, [&](const Goal& goal) {
    const bool is_lambda =
        goal.kind() == GoalKind::kMetaCall && !workspace_.terms.Arg(goal.term(), 0).is_variable();
    const bool has_effects = goal.kind() == GoalKind::kBuiltin &&
                             (workspace_.builtins[goal.builtin()].treatment == Treatment::kOpaque ||
                              workspace_.builtins[goal.builtin()].Has(Trait::kSharesTerm) ||
                              workspace_.builtins[goal.builtin()].Has(Trait::kAddsClause));
    if (is_lambda || has_effects || goal.kind() == GoalKind::kUndefined) understood = false;
  });
  return understood;
}

}  // namespace sft
