#include "passes/resolve/resolve.h"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "grammar/base/limits.h"
#include "grammar/base/text.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/writer.h"
#include "passes/resolve/closures/closures.h"
#include "passes/resolve/goal_resolver.h"

namespace sft {
namespace {

// Whether something such as `1` stands for a goal, for which systems refuse the whole clause.
bool HasNoGoal(const Goal& body) {
  if (!body.Holds({GoalKind::kFail})) return false;
  return body.is_leaf() ? !body.written().is_callable()
                        : std::ranges::any_of(body.parts(), HasNoGoal);
}

class ProgramResolver {
 public:
  ProgramResolver(SourceProgram& source, Workspace& workspace)
      : source_(source),
        workspace_(workspace),
        terms_(workspace.terms),
        resolver_(source, workspace) {}

  Program Run() {
    program_.only_for_swi = std::ranges::all_of(
        source_.files, [](const SourceFile& file) { return file.dialect == Dialect::kSwi; });
    program_.notes = source_.notes;
    for (const Definition& definition : source_.definitions)
      program_.Add(ResolveDefinition(definition));
    program_.directives = program_.Add(ResolveDirectives());
    for (const SourceClause& goal : source_.goals) ResolveQuery(goal);
    CopyNewModules(source_, program_);
    program_.runtime_library = source_.runtime_library;
    return std::move(program_);
  }

 private:
  Predicate ResolveDefinition(const Definition& definition) {
    // A name that is only mentioned is no predicate, and goes with the unused helpers.
    Predicate predicate{.name = definition.functor.name,
                        .arity = definition.functor.arity,
                        .origin = definition.is_callable() ? definition.origin : Origin::kHelper,
                        .runtime_clauses = definition.origin == Origin::kRuntime,
                        .module = definition.module,
                        .source = definition.functor,
                        .where = definition.where,
                        .meta_arguments = definition.meta_arguments};
    std::vector<Clause>& clauses = predicate.clauses;
    clauses.reserve(definition.delays.size() + definition.clauses.size());
    clauses.assign(definition.delays.begin(), definition.delays.end());
    for (const SourceClause& clause : definition.clauses) clauses.push_back(ResolveClause(clause));
    if (definition.open) {
      const Term head = MostGeneral(definition);
      clauses.push_back({head, definition.where,
                         Goal::Marker(Caveat::kDynamic, head, definition.where),
                         ClauseKind::kOpen});
    } else if (!definition.exists() && !definition.delays.empty()) {
      clauses.push_back(Wrapper(definition));
    }
    return predicate;
  }

  Term MostGeneral(const Definition& definition) {
    return terms_.Callable(definition.functor.name,
                           terms_.FreshVariables(definition.functor.arity));
  }

  Clause ResolveClause(const SourceClause& clause) {
    const SourceFile& file = source_[clause.file];
    const Scope scope{clause.module, file.dialect, file.origin == Origin::kSource,
                      clause.body_where};
    Goal body;
    if (clause.single_sided) {
      const auto part = [&](uint32_t index) {
        return resolver_.Resolve(terms_.Arg(clause.body, index),
                                 scope.At(terms_.WhereArg(clause.body, index, scope.where)));
      };
      body = workspace_.goals.WithParts(
          resolver_.Placed(Goal(GoalKind::kCommit), scope.At(clause.where)), {part(0), part(1)});
    } else if (clause.body_where.known()) {
      body = resolver_.Resolve(clause.body, scope);
    }
    if (clause.implied || HasNoGoal(body))
      body = workspace_.goals.And(
          {Goal::Marker(Caveat::kEitherCode, clause.head, clause.where), body});
    return {clause.head, clause.where, body, ClauseKind::kOrdinary, clause.has_swi_data};
  }

  // The one clause of a predicate that has only a delay declaration.
  Clause Wrapper(const Definition& definition) {
    const Term head = MostGeneral(definition);
    const Range where = definition.delays.front().where;
    const Goal body = resolver_.ResolveWrapped(head, {.module = definition.module, .where = where});
    if (body.kind() == GoalKind::kUndefined && definition.origin == Origin::kSource) {
      workspace_.diagnostics.Warn(
          "unmatched-declaration", where,
          Cat("this declaration matches no predicate: ", NotDefined(definition.functor)));
    }
    return {head, where, body};
  }

  std::string NotDefined(Functor functor) {
    if (namesakes_.empty()) {
      for (const Definition& definition : source_.definitions) {
        if (definition.exists() && definition.origin == Origin::kSource) {
          namesakes_.emplace(definition.functor.name, &definition);
        }
      }
    }
    std::string message = Cat(IndicatorText(terms_, functor), " is not defined");
    const auto found = namesakes_.find(functor.name);
    if (found == namesakes_.end()) return message;
    const Definition& namesake = *found->second;
    const std::string module = TermText(terms_, Term::Atom(source_[namesake.module].name));
    return Cat(message, ", but ", namesake.functor == functor ? Cat(module, ":") : "",
               IndicatorText(terms_, namesake.functor), " is");
  }

  Predicate ResolveDirectives() {
    const Symbol name = terms_.Intern("directive");
    Predicate predicate{.name = name, .origin = Origin::kHelper, .source = {name, 0}};
    for (Directive directive : source_.directives) {
      SourceClause& goal = directive.clause;
      if (directive.use != Directive::Use::kGoal || source_[goal.file].origin != Origin::kSource) {
        continue;
      }
      const std::optional<Term> after_loading = InitializationGoal(terms_, goal.body);
      goal.head = Term::Atom(after_loading ? "initialization"_s : name);
      goal.body = after_loading.value_or(goal.body);
      const Clause clause = ResolveClause(goal);
      if (predicate.clauses.empty()) predicate.where = goal.where;
      predicate.clauses.push_back(clause);
    }
    return predicate;
  }

  void ResolveQuery(SourceClause goal) {
    const Symbol name = terms_.Intern("goal");
    const std::vector<Term> variables = VariablesOf(terms_, goal.body);
    if (!goal.body.is_callable() || variables.size() > kMaxPredicateArity) {
      return workspace_.diagnostics.Error("bad-goal", goal.where,
                                          Cat("expected a goal such as p(X, [a|Y]), with at most ",
                                              kMaxPredicateArity, " variables"));
    }
    goal.head = terms_.Callable(name, variables);
    const Clause clause = ResolveClause(goal);
    ForEachLastingGoal(clause.body, workspace_.builtins, [&](const Goal& part) {
      if (part.kind() != GoalKind::kUndefined) return;
      workspace_.diagnostics.Error("bad-goal", part.where(),
                                   NotDefined(terms_.FunctorOf(part.term())));
    });
    const Functor functor = terms_.FunctorOf(goal.head);
    const PredicateId id = program_.Add({.name = name,
                                         .arity = functor.arity,
                                         .origin = Origin::kQuery,
                                         .source = functor,
                                         .where = goal.where,
                                         .clauses = {clause}});
    program_.queries.push_back({goal.body, id, id, goal.head});
  }

  SourceProgram& source_;
  Workspace& workspace_;
  TermStore& terms_;
  GoalResolver resolver_;
  Program program_;
  absl::flat_hash_map<Symbol, const Definition*> namesakes_;
};

// Resolves the goals that the specialiser has uncovered.
class ClosureResolver {
 public:
  ClosureResolver(SourceProgram& source, Workspace& workspace)
      : source_(source), workspace_(workspace), resolver_(source, workspace) {
    for (const SourceFile& file : source.files) {
      if (file.module != ModuleId::kUser) dialects_[file.module] = file.dialect;
    }
  }

  Goal Resolve(const Goal& goal) {
    if (goal.kind() != GoalKind::kUnresolved) return goal;
    TermStore& terms = workspace_.terms;
    std::vector<Term> args(terms.Args(goal.term()).begin(), terms.Args(goal.term()).end());
    ModuleId module = goal.module();
    args[0] = source_.StripModule(terms, args[0], module);
    const Dialect dialect =
        dialects_.try_emplace(module, source_.files.front().dialect).first->second;
    return resolver_.Resolve(terms.Compound(terms.Name(goal.term()), args, goal.where()),
                             {.module = module, .dialect = dialect, .where = goal.where()});
  }

 private:
  SourceProgram& source_;
  Workspace& workspace_;
  GoalResolver resolver_;
  absl::flat_hash_map<ModuleId, Dialect> dialects_;
};

}  // namespace

void CopyNewModules(const SourceProgram& source, Program& program) {
  for (size_t i = program.modules.size(); i < source.modules.size(); ++i) {
    program.modules.push_back(source.modules[i].name);
  }
}

Program ResolveProgram(SourceProgram& source, Workspace& workspace) {
  return ProgramResolver(source, workspace).Run();
}

// The two take turns on each clause, since a closure can hold any goal, and that goal further
// closures. Copies join the end of the program, and get their turn too.
void ResolveClosures(Program& program, SourceProgram& source, Workspace& workspace) {
  if (!UsesClosures(program)) return;
  ClosureSpecialiser specialiser(program, workspace);
  ClosureResolver resolver(source, workspace);
  for (size_t i = 0; i < program.predicates.size(); ++i) {
    for (Clause& clause : program.predicates[i].clauses) {
      for (size_t fuel = ClosureFuel(clause); specialiser.UncoverGoals(clause, fuel);) {
        clause.body = workspace.goals.MapLeaves(
            clause.body, [&](const Goal& goal) { return resolver.Resolve(goal); });
        CopyNewModules(source, program);
      }
      specialiser.CallCopies(clause, Program::IdAt(i));
    }
  }
}

std::optional<Term> InitializationGoal(const TermStore& terms, Term directive) {
  if (terms.Arity(directive) == 0 || terms.Name(directive) != "initialization"_s)
    return std::nullopt;
  return terms.Arg(directive, 0);
}

}  // namespace sft
