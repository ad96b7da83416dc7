#include "passes/resolve/closures/closures.h"

#include <algorithm>

#include "passes/resolve/closures/lambdas.h"

namespace sft {

bool UsesClosures(const Program& program) {
  bool uses = false;
  for (const Predicate& predicate : program.predicates) {
    if (predicate.origin == Origin::kRuntime) continue;
    for (const Clause& clause : predicate.clauses) {
      ForEachGoal(clause.body, [&](const Goal& goal) {
        uses =
            uses || goal.kind() == GoalKind::kMetaCall ||
            (goal.kind() == GoalKind::kCall && !program[goal.predicate()].meta_arguments.empty());
      });
    }
  }
  return uses;
}

size_t ClosureFuel(const Clause& clause) {
  constexpr size_t kFuelPerCall = 200;
  size_t fuel = 0;
  ForEachGoal(clause.body, [&](const Goal& goal) {
    if (goal.kind() == GoalKind::kMetaCall) fuel += kFuelPerCall;
  });
  return fuel;
}

ClosureSpecialiser::ClosureSpecialiser(Program& program, Workspace& workspace)
    : program_(program),
      builtins_(workspace.builtins),
      terms_(workspace.terms),
      goals_(workspace.goals),
      called_(program, workspace),
      copies_(program, workspace, lambda_variables_) {
  KeepOriginals(0);
  for (const Predicate& predicate : program.predicates) {
    if (predicate.origin <= Origin::kLibrary && builtins_.Find(predicate.source))
      redefined_.insert(predicate.source);
  }
}

void ClosureSpecialiser::KeepOriginals(size_t first) {
  for (size_t i = first; i < program_.predicates.size(); ++i) {
    if (called_[Program::IdAt(i)].any()) copies_.KeepOriginal(Program::IdAt(i));
  }
}

bool ClosureSpecialiser::UncoverGoals(Clause& clause, size_t& fuel) {
  if (!clause.body.Holds({GoalKind::kMetaCall})) return false;
  EditLeaves(clause, [&](const Goal& goal) {
    if (goal.kind() != GoalKind::kMetaCall || fuel == 0) return goal;
    const std::optional<Closure> closure = KnownClosure(WithoutIdleModule(goal), goal.module());
    if (!closure || IsUnreadableLambda(terms_, closure->term)) return goal;
    --fuel;
    return Uncovered(goal, *closure);
  });
  return clause.body.Holds({GoalKind::kUnresolved});
}

// The closure of a meta-call. A built-in means the same in every module, so it needs none.
Term ClosureSpecialiser::WithoutIdleModule(const Goal& call) const {
  const Term closure = terms_.Arg(call.term(), 0);
  if (!terms_.Is(closure, ":"_s, 2) || !terms_.Arg(closure, 0).is_variable() ||
      terms_.Name(call.term()) != "call"_s)
    return closure;
  const Term goal = terms_.Arg(closure, 1);
  if (!goal.is_callable()) return closure;
  const Functor functor = {terms_.Name(goal), terms_.Arity(goal) + terms_.Arity(call.term()) - 1};
  const std::optional<BuiltinId> id = builtins_.Find(functor);
  const bool is_idle = id &&
                       std::ranges::count(builtins_[*id].on_success, ArgumentFact::kGoal) == 0 &&
                       !redefined_.contains(functor);
  return is_idle ? goal : closure;
}

void ClosureSpecialiser::CallCopies(Clause& clause, PredicateId owner) {
  bool any = false;
  ForEachGoal(clause.body, [&](const Goal& goal) { any = any || TakesClosures(goal); });
  if (!any) return;
  EditLeaves(clause, [&](const Goal& goal) {
    return TakesClosures(goal) ? Redirected(goal, owner) : goal;
  });
}

// From left to right, so that `edit` can ask what a variable is bound to at its goal.
void ClosureSpecialiser::EditLeaves(Clause& clause, LeafEdit edit) {
  occurrences_ = Occurrences(terms_, clause);
  clause.body = Edited(clause.body, edit);
  ForgetBindings(0);
}

Goal ClosureSpecialiser::Edited(const Goal& goal, LeafEdit edit) {
  if (goal.is_leaf()) {
    LearnBinding(goal);
    return edit(goal);
  }

  Goals parts;
  for (const Goal& part : goal.parts()) {
    const size_t known = bound_.size();
    parts.push_back(Edited(part, edit));
    if (!RunsInSequence(goal)) ForgetBindings(known);
  }
  return goals_.Rebuilt(goal, parts);
}

// As in `G = foo(X), call(G)`.
void ClosureSpecialiser::LearnBinding(const Goal& leaf) {
  const bool equates = leaf.kind() == GoalKind::kUnify ||
                       (leaf.kind() == GoalKind::kBuiltin &&
                        builtins_[leaf.builtin()].treatment == Treatment::kCompares);
  if (!equates) return;
  const std::span<const Term> sides = terms_.Args(leaf.term());
  const size_t variable = sides[0].is_variable() ? 0 : 1;
  if (sides[variable].is_variable() && sides[1 - variable].is_callable() &&
      bindings_.emplace(sides[variable], sides[1 - variable]).second) {
    bound_.push_back(sides[variable]);
  }
}

void ClosureSpecialiser::ForgetBindings(size_t kept) {
  for (; bound_.size() > kept; bound_.pop_back()) bindings_.erase(bound_.back());
}

// Whether each answer of `node` has the bindings of all its parts.
bool ClosureSpecialiser::RunsInSequence(const Goal& node) const {
  switch (node.kind()) {
    case GoalKind::kAnd:
    case GoalKind::kIfThen:
    case GoalKind::kSoftIfThen:
    case GoalKind::kCommit:
      return true;
    case GoalKind::kChoice:
      return node.parts().size() == 1;
    case GoalKind::kMetaBuiltin: {
      const Treatment treatment = builtins_[node.builtin()].treatment;
      return treatment == Treatment::kRuns || treatment == Treatment::kPrunes;
    }
    default:
      return false;
  }
}

std::optional<ClosureSpecialiser::Closure> ClosureSpecialiser::KnownClosure(Term term,
                                                                            ModuleId module) const {
  Symbol module_name = program_.modules[Index(module)];
  for (size_t lookups = 0;;) {
    if (terms_.Is(term, ":"_s, 2)) {
      if (!terms_.Arg(term, 0).is_atom()) return std::nullopt;
      module_name = terms_.Arg(term, 0).symbol();
      term = terms_.Arg(term, 1);
    } else if (!term.is_variable()) {
      return {{term, module_name}};
    } else if (const auto found = bindings_.find(term);
               found != bindings_.end() && lookups++ < bindings_.size()) {
      term = found->second;
    } else {
      return std::nullopt;
    }
  }
}

Term ClosureSpecialiser::Qualified(Symbol module, Term term) {
  return terms_.Compound(":"_s, {Term::Atom(module), term});
}

Goal ClosureSpecialiser::Uncovered(const Goal& call, const Closure& closure) {
  const Symbol name = terms_.Name(call.term());
  std::vector<Term> args(terms_.Args(call.term()).begin(), terms_.Args(call.term()).end());
  args[0] = closure.term;
  Goals parts;
  if (name == "call"_s && ReadLambda(terms_, closure.term)) ApplyLambda(args, call, parts);
  args[0] = Qualified(closure.module, args[0]);
  parts.push_back(call.As(GoalKind::kUnresolved).On(terms_.Compound(name, args)));
  return goals_.And(parts);
}

// Replaces the lambda in `args` by its body, and takes its arguments out.
void ClosureSpecialiser::ApplyLambda(std::vector<Term>& args, const Goal& call, Goals& parts) {
  const Term expression = WithOwnVariables(args[0], call, parts);
  const Lambda lambda = ReadLambda(terms_, expression).value_or(Lambda());
  const size_t taken = std::min(lambda.parameters.size(), args.size() - 1);
  if (taken < lambda.parameters.size())
    parts.push_back(Goal::Marker(Caveat::kMayRaise, args[0], call.where()));
  Substitution instance;
  std::vector<size_t> unbound;
  for (size_t i = 0; i < taken; ++i) {
    const Term parameter = lambda.parameters[i];
    if (!lambda_variables_.contains(parameter) || program_.copied_variables.contains(parameter) ||
        !instance.emplace(parameter, args[i + 1]).second) {
      unbound.push_back(i);
    }
  }
  ForEachVariable(terms_, expression, [&](Term variable) {
    if (!lambda_variables_.contains(variable)) return;
    const Term own = Rename(terms_, variable, instance);
    if (program_.copied_variables.contains(variable)) program_.copied_variables.insert(own);
  });
  for (const size_t i : unbound) {
    const Term parameter = Substitute(terms_, lambda.parameters[i], instance);
    parts.push_back(Goal::Unify(terms_.Compound("="_s, {parameter, args[i + 1]})));
  }
  args[0] = Substitute(terms_, lambda.body, instance);
  args.erase(args.begin() + 1, args.begin() + 1 + static_cast<ptrdiff_t>(taken));
}

// A lambda is copied at each call, with the bindings of that moment. Fresh variables stand for
// those that it shares with the clause, and a marker in `parts` says so.
Term ClosureSpecialiser::WithOwnVariables(Term closure, const Goal& call, Goals& parts) {
  return Rewrite(terms_, closure, [&](Term part) -> std::optional<Term> {
    const std::optional<Lambda> lambda = ReadLambda(terms_, part);
    if (!lambda) return std::nullopt;
    const Occurrences inside(terms_, part);
    const Occurrences free(terms_, lambda->free);
    Substitution renaming;
    // yall raises an error unless the free variables stand in braces.
    bool shared = terms_.Name(part) == ">>"_s && !lambda->free.Is(kNil) &&
                  terms_.Name(lambda->free) != "{}"_s;
    for (const Term variable : inside.variables()) {
      if (free[variable] > 0 || lambda_variables_.contains(variable)) continue;
      const Term own = Rename(terms_, variable, renaming);
      lambda_variables_.insert(own);
      const bool is_outer = occurrences_[variable] > inside[variable];
      shared = shared || is_outer;
      if (is_outer || program_.copied_variables.contains(variable))
        program_.copied_variables.insert(own);
    }
    if (shared) {
      parts.push_back(Goal::Marker(Caveat::kCopiedGoal, part, call.where()));
    }
    return Substitute(terms_, part, renaming);
  });
}

bool ClosureSpecialiser::TakesClosures(const Goal& goal) const {
  return goal.kind() == GoalKind::kCall && called_[goal.predicate()].any();
}

Goal ClosureSpecialiser::Redirected(const Goal& call, PredicateId owner) {
  const ArgumentSet called = called_[call.predicate()];
  const std::vector<uint32_t>& declared = program_[call.predicate()].meta_arguments;
  KnownClosures closures(terms_.Arity(call.term()));
  Goals parts;
  bool any = false;
  for (uint32_t i = 0; i < closures.size() && i < called.size(); ++i) {
    const Term arg = terms_.Arg(call.term(), i);
    const std::optional<Closure> closure =
        called[i] ? KnownClosure(arg, call.module()) : std::nullopt;
    if (!closure) {
      // Inside the system's library an unknown goal is only assumed, so it counts here.
      const bool enters_library = program_[call.predicate()].origin == Origin::kSystem &&
                                  !program_.system_modules.contains(call.module());
      if (called[i] && enters_library && std::ranges::count(declared, i) > 0) {
        const Term unknown = terms_.Compound("call"_s, {arg});
        parts.push_back(call.As(GoalKind::kMetaCall).On(unknown).Because(Caveat::kUnknownGoal));
      }
      continue;
    }
    any = true;
    // Prolog qualifies a declared meta-argument. Any other is passed as it stands.
    Term passed = arg.is_variable() ? bindings_.at(arg) : arg;
    if (std::ranges::count(declared, i) > 0) passed = Qualified(closure->module, closure->term);
    closures[i] = WithOwnVariables(passed, call, parts);
  }
  const std::optional<Goal> redirected =
      any ? copies_.Redirect(call, closures, owner) : std::nullopt;
  parts.push_back(redirected.value_or(call));
  return goals_.And(parts);
}

}  // namespace sft
