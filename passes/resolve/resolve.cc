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
#include "passes/resolve/dicts.h"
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
  ProgramResolver(Program& program, SourceProgram& source, Loader& loader, Workspace& workspace)
      : source_(source),
        workspace_(workspace),
        terms_(workspace.terms),
        program_(program),
        library_{loader, program},
        resolver_(source, workspace, &library_) {}

  void ResolveAll() {
    program_.only_for_swi = std::ranges::all_of(
        source_.files, [](const SourceFile& file) { return file.dialect == Dialect::kSwi; });
    program_.wakes_by_priority = std::ranges::any_of(
        source_.files, [](const SourceFile& file) { return file.dialect == Dialect::kEclipse; });
    program_.notes = source_.notes;
    program_.runtime_library = source_.runtime_library;
    const size_t count = source_.definitions.size();
    for (Definition& definition : source_.definitions) {
      definition.predicate = program_.Add(PredicateFor(definition));
      if (definition.origin != Origin::kRuntime) continue;
      program_.predicates.back().inexact =
          definition.module != source_.runtime_library ||
          !workspace_.builtins.IsIn(NameSet::kExactLibrary, definition.functor);
    }
    const Symbol name = terms_.Intern("directive");
    program_.directives = program_.Add(
        {.name = name, .origin = Origin::kHelper, .inexact = true, .source = {name, 0}});
    for (size_t i = 0; i < count; ++i) ResolveDefinition(source_.definitions[i]);
    ResolveDirectives(program_[program_.directives]);
    for (const SourceClause& goal : source_.goals) ResolveQuery(goal);
    ResolvePending();
  }

  // A goal that the specialiser has uncovered.
  Goal ResolveUncovered(const Goal& goal) {
    if (goal.kind() != GoalKind::kUnresolved) return goal;
    std::vector<Term> args(terms_.Args(goal.term()).begin(), terms_.Args(goal.term()).end());
    ModuleId module = goal.module();
    args[0] = source_.StripModule(terms_, args[0], module);
    return resolver_.Resolve(
        terms_.Compound(terms_.Name(goal.term()), args, goal.where()),
        {.module = module, .dialect = DialectOf(module), .where = goal.where()});
  }

  void ResolvePending() {
    while (!library_.pending.empty()) {
      for (const DefinitionId id : std::exchange(library_.pending, {})) {
        ResolveDefinition(source_[id]);
        for (Clause& clause : program_[source_[id].predicate.value_or(PredicateId{})].clauses)
          EraseDicts(clause, workspace_);
      }
    }
    CopyNewModules(source_, program_);
  }

 private:
  Dialect DialectOf(ModuleId module) {
    const auto [entry, is_new] = dialects_.try_emplace(module, source_.files.front().dialect);
    if (is_new && module != ModuleId::kUser) {
      const auto file = std::ranges::find(source_.files, module, &SourceFile::module);
      if (file != source_.files.end()) entry->second = file->dialect;
    }
    return entry->second;
  }

  void ResolveDefinition(const Definition& definition) {
    std::vector<Clause>& clauses = program_[definition.predicate.value_or(PredicateId{})].clauses;
    const size_t count = definition.clauses.size();
    clauses.reserve(definition.delays.size() + count);
    clauses.assign(definition.delays.begin(), definition.delays.end());
    // By index and by value, since a library that is read meanwhile may add clauses.
    for (size_t i = 0; i < count; ++i) clauses.push_back(ResolveClause(definition.clauses[i]));
    if (definition.open) {
      const Term head = MostGeneral(definition);
      clauses.push_back({head, definition.where,
                         Goal::Marker(Caveat::kDynamic, head, definition.where),
                         ClauseKind::kOpen});
    } else if (!definition.exists() && !definition.delays.empty()) {
      clauses.push_back(Wrapper(definition));
    }
  }

  Term MostGeneral(const Definition& definition) {
    return terms_.Callable(definition.functor.name,
                           terms_.FreshVariables(definition.functor.arity));
  }

  Clause ResolveClause(SourceClause clause) {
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

  void ResolveDirectives(Predicate& predicate) {
    const Symbol name = predicate.name;
    for (Directive directive : std::vector(source_.directives)) {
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
  Program& program_;
  LibraryAccess library_;
  GoalResolver resolver_;
  absl::flat_hash_map<ModuleId, Dialect> dialects_;
  absl::flat_hash_map<Symbol, const Definition*> namesakes_;
};

}  // namespace

void CopyNewModules(const SourceProgram& source, Program& program) {
  for (size_t i = program.modules.size(); i < source.modules.size(); ++i) {
    program.modules.push_back(source.modules[i].name);
  }
  for (const SourceFile& file : source.files) {
    if (source[file.module].system_file) program.system_modules.insert(file.module);
  }
}

Program ResolveProgram(SourceProgram& source, Loader& loader, Workspace& workspace) {
  Program program;
  ProgramResolver(program, source, loader, workspace).ResolveAll();
  return program;
}

// The two take turns on each clause, since a closure can hold any goal, and that goal further
// closures. Copies join the end of the program, and get their turn too.
void ResolveClosures(Program& program, SourceProgram& source, Loader& loader,
                     Workspace& workspace) {
  if (!UsesClosures(program)) return;
  ClosureSpecialiser specialiser(program, workspace);
  ProgramResolver resolver(program, source, loader, workspace);
  for (size_t i = 0; i < program.predicates.size(); ++i) {
    for (Clause& clause : program.predicates[i].clauses) {
      for (size_t fuel = ClosureFuel(clause); specialiser.UncoverGoals(clause, fuel);) {
        clause.body = workspace.goals.MapLeaves(
            clause.body, [&](const Goal& goal) { return resolver.ResolveUncovered(goal); });
        resolver.ResolvePending();
        specialiser.TakeNewPredicates();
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
