#include "passes/resolve/closures/closures.h"

#include <algorithm>
#include <utility>

#include "passes/model/occurrences.h"
#include "passes/resolve/closures/lambdas.h"
#include "passes/resolve/closures/meta_arguments.h"
#include "passes/resolve/closures/predicate_copies.h"

namespace sft {
namespace {

// A closure can be applied to itself, so expanding one meta-call takes fuel.
constexpr int kExpansionsPerCall = 200;

class Specialiser {
 public:
  Specialiser(Program& program, SourceProgram& source, GoalLowerer& lowerer, Workspace& workspace)
      : program_(program),
        source_(source),
        lowerer_(lowerer),
        terms_(workspace.terms),
        goals_(workspace.goals),
        called_(InferMetaArguments(program, workspace)),
        copies_(program, workspace, lambda_variables_),
        dialects_(source.modules.size(), source.files.front().dialect) {
    for (const SourceFile& file : source.files) {
      if (file.module != ModuleId::kUser) dialects_[Index(file.module)] = file.dialect;
    }
  }

  void Run() {
    for (size_t i = 0; i < called_.size(); ++i) {
      if (called_[i].any()) copies_.KeepOriginal(Program::IdAt(i));
    }
    // Copies join the end of the program, and get their turn.
    for (size_t i = 0; i < program_.predicates.size(); ++i) {
      current_ = Program::IdAt(i);
      for (Clause& clause : program_[current_].clauses) {
        if (HasClosures(clause.body)) {
          occurrences_ = Occurrences(terms_, clause);
          clause.body = Specialise(clause.body);
        }
        AllowQualifiedArguments(clause);
      }
    }
  }

 private:
  bool TakesClosures(const Goal& goal) const {
    return goal.kind() == GoalKind::kCall && Index(goal.predicate()) < called_.size() &&
           called_[Index(goal.predicate())].any();
  }

  bool HasClosures(const Goal& body) const {
    bool found = false;
    ForEachGoal(body, [&](const Goal& goal) {
      found = found || goal.kind() == GoalKind::kMetaCall || TakesClosures(goal);
    });
    return found;
  }

  std::span<const uint32_t> DeclaredMetaArguments(PredicateId id) const {
    if (Index(id) >= source_.definitions.size()) return {};
    return source_.definitions[Index(id)].meta_arguments;
  }

  Goal Specialise(const Goal& goal) {
    if (goal.kind() == GoalKind::kMetaCall) return Expand(goal);
    if (goal.is_leaf()) return TakesClosures(goal) ? Redirect(goal) : goal;
    Goals parts;
    std::vector<Term> bound_here;
    for (const Goal& part : goal.parts()) {
      parts.push_back(Specialise(part));
      if (goal.kind() != GoalKind::kAnd || part.kind() != GoalKind::kUnify) continue;
      // As in `G = foo(X), call(G)`.
      const std::span<const Term> sides = terms_.Args(part.term());
      const size_t variable = sides[0].is_variable() ? 0 : 1;
      if (sides[variable].is_variable() && sides[1 - variable].is_callable() &&
          bindings_.emplace(sides[variable], sides[1 - variable]).second) {
        bound_here.push_back(sides[variable]);
      }
    }
    for (const Term variable : bound_here) bindings_.erase(variable);
    if (goal.kind() == GoalKind::kAnd) return goals_.And(parts);
    return goal.kind() == GoalKind::kOr ? goals_.Or(parts) : goals_.WithParts(goal, parts);
  }

  // What `term` is known to be. `module` follows its qualifiers.
  std::optional<Term> KnownClosure(Term term, ModuleId& module) {
    for (size_t lookups = 0;;) {
      if (terms_.Is(term, ":"_s, 2)) {
        if (!terms_.Arg(term, 0).is_atom()) return std::nullopt;
        module = source_.ModuleNamed(terms_.Arg(term, 0).symbol());
        term = terms_.Arg(term, 1);
      } else if (!term.is_variable()) {
        return term;
      } else if (const auto found = bindings_.find(term);
                 found != bindings_.end() && lookups++ < bindings_.size()) {
        term = found->second;
      } else {
        return std::nullopt;
      }
    }
  }

  Goal Expand(const Goal& call) {
    ModuleId module = call.module();
    const std::optional<Term> closure = KnownClosure(terms_.Arg(call.term(), 0), module);
    if (expanding_ == 0) fuel_ = kExpansionsPerCall;
    if (!closure || fuel_-- <= 0) return call;
    // The clause's own warnings were given when it was lowered.
    const Scope scope{module,
                      Index(module) < dialects_.size() ? dialects_[Index(module)] : Dialect::kSwi,
                      Origin::kHelper, call.where()};
    std::vector<Term> args(terms_.Args(call.term()).begin(), terms_.Args(call.term()).end());
    args[0] = *closure;
    Goals parts;
    if (terms_.Name(call.term()) == "call"_s && ReadLambda(terms_, *closure)) {
      ApplyLambda(args, call, parts);
    }
    const Term known = terms_.Compound(terms_.Name(call.term()), args, call.where());
    parts.push_back(lowerer_.Lower(known, scope));
    if (parts.back().kind() == GoalKind::kMetaCall &&
        Identical(terms_, parts.back().term(), known) && parts.size() == 1 && args[0] == *closure) {
      return call;
    }
    ++expanding_;
    const Goal result = Specialise(goals_.And(parts));
    --expanding_;
    return result;
  }

  // Replaces the lambda in `args` by its body, and takes its arguments out.
  void ApplyLambda(std::vector<Term>& args, const Goal& call, Goals& parts) {
    const Term expression = WithOwnVariables(args[0], call, parts);
    const Lambda lambda = ReadLambda(terms_, expression).value_or(Lambda());
    const size_t taken = std::min(lambda.parameters.size(), args.size() - 1);
    Substitution instance;
    std::vector<size_t> unbound;
    for (size_t i = 0; i < taken; ++i) {
      const Term parameter = lambda.parameters[i];
      if (!lambda_variables_.contains(parameter) ||
          !instance.emplace(parameter, args[i + 1]).second) {
        unbound.push_back(i);
      }
    }
    ForEachVariable(terms_, expression, [&](Term variable) {
      if (lambda_variables_.contains(variable))
        occurrences_.Add(Rename(terms_, variable, instance), 1);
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
  Term WithOwnVariables(Term closure, const Goal& call, Goals& parts) {
    return Rewrite(terms_, closure, [&](Term part) -> std::optional<Term> {
      const std::optional<Lambda> lambda = ReadLambda(terms_, part);
      if (!lambda) return std::nullopt;
      const Occurrences inside(terms_, part);
      const Occurrences free(terms_, lambda->free);
      Substitution renaming;
      bool shared = false;
      for (const Term variable : inside.variables()) {
        if (free[variable] > 0 || lambda_variables_.contains(variable)) continue;
        shared = shared || occurrences_[variable] > inside[variable];
        lambda_variables_.insert(Rename(terms_, variable, renaming));
      }
      if (shared) {
        parts.push_back(Goal::True().At(call.where()).Because(Caveat::kCopiedGoal).WrittenAs(part));
      }
      return Substitute(terms_, part, renaming);
    });
  }

  Goal Redirect(const Goal& call) {
    const ArgumentSet called = called_[Index(call.predicate())];
    const std::span<const uint32_t> declared = DeclaredMetaArguments(call.predicate());
    KnownClosures closures(terms_.Arity(call.term()));
    Goals parts;
    bool any = false;
    for (uint32_t i = 0; i < closures.size() && i < called.size(); ++i) {
      const Term arg = terms_.Arg(call.term(), i);
      ModuleId module = call.module();
      const std::optional<Term> closure = called[i] ? KnownClosure(arg, module) : std::nullopt;
      if (!closure) continue;
      any = true;
      // Prolog qualifies a declared meta-argument. Any other is passed as it stands.
      const Term as_passed = arg.is_variable() ? bindings_.at(arg) : arg;
      const Term qualified = terms_.Compound(":"_s, {Term::Atom(source_[module].name), *closure});
      closures[i] = WithOwnVariables(std::ranges::count(declared, i) > 0 ? qualified : as_passed,
                                     call, parts);
    }
    const std::optional<Goal> redirected =
        any ? copies_.Redirect(call, closures, current_) : std::nullopt;
    if (!redirected) return call;
    parts.push_back(*redirected);
    return goals_.And(parts);
  }

  // A declared meta-argument arrives as Module:Argument, which matters to a clause that looks at
  // it.
  void AllowQualifiedArguments(Clause& clause) {
    if (clause.kind != ClauseKind::kOrdinary || program_[current_].runtime_clauses) return;
    for (const uint32_t declared : DeclaredMetaArguments(copies_.OriginalOf(current_))) {
      const std::optional<uint32_t> index = copies_.ArgumentIn(current_, declared);
      if (!index || IsOnlyCalled(terms_.Arg(clause.head, *index), clause)) continue;
      std::vector<Term> args(terms_.Args(clause.head).begin(), terms_.Args(clause.head).end());
      const Term passed = terms_.FreshVariable();
      const Term received = std::exchange(args[*index], passed);
      const auto receives = [&](Term term) {
        return Goal::Unify(terms_.Compound("="_s, {received, term}));
      };
      const Goal marker = Goal::True().At(clause.where).Because(Caveat::kQualifiedArgument);
      clause.body = goals_.And(
          {marker.WrittenAs(clause.head),
           goals_.Or({receives(passed),
                      receives(terms_.Compound(":"_s, {terms_.FreshVariable(), passed}))}),
           clause.body});
      clause.head = terms_.Compound(terms_.Name(clause.head), args);
    }
  }

  bool IsOnlyCalled(Term argument, const Clause& clause) const {
    int harmless = 1;
    ForEachGoal(clause.body, [&](const Goal& goal) {
      if (goal.kind() == GoalKind::kMetaCall && terms_.Arg(goal.term(), 0) == argument) ++harmless;
      if (goal.kind() != GoalKind::kCall) return;
      for (const uint32_t i : DeclaredMetaArguments(goal.predicate())) {
        if (terms_.Arg(goal.term(), i) == argument) ++harmless;
      }
    });
    return argument.is_variable() && Occurrences(terms_, clause)[argument] == harmless;
  }

  Program& program_;
  SourceProgram& source_;
  GoalLowerer& lowerer_;
  TermStore& terms_;
  GoalStore& goals_;
  std::vector<ArgumentSet> called_;
  absl::flat_hash_set<Term> lambda_variables_;
  PredicateCopies copies_;
  std::vector<Dialect> dialects_;  // by module

  // Of the clause at hand.
  PredicateId current_{};
  Occurrences occurrences_;
  Substitution bindings_;
  int expanding_ = 0;
  int fuel_ = 0;
};

}  // namespace

void SpecialiseClosures(Program& program, SourceProgram& source, GoalLowerer& lowerer,
                        Workspace& workspace) {
  Specialiser(program, source, lowerer, workspace).Run();
}

}  // namespace sft
