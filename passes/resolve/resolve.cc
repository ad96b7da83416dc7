#include "passes/resolve/resolve.h"

#include <algorithm>
#include <string>
#include <utility>

#include "grammar/base/limits.h"
#include "grammar/base/text.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/writer.h"
#include "passes/load/load.h"
#include "passes/model/call_graph.h"
#include "passes/model/remove_unused.h"
#include "passes/purify/copied_delays.h"
#include "passes/purify/isolate_asides.h"
#include "passes/purify/naming.h"
#include "passes/purify/ratings.h"
#include "passes/resolve/closures/closures.h"
#include "passes/resolve/goal_resolver.h"

namespace sft {
namespace {

class ProgramLowerer {
 public:
  ProgramLowerer(SourceProgram& source, DifMeaning dif, Workspace& workspace)
      : source_(source),
        workspace_(workspace),
        terms_(workspace.terms),
        runtime_(LoadRuntimeLibrary(workspace, source)),
        lowerer_(source, runtime_, dif, workspace) {}

  Program Run() {
    program_.only_for_swi = std::ranges::all_of(
        source_.files, [](const SourceFile& file) { return file.dialect == Dialect::kSwi; });
    bool declares_meta = false;
    for (const Definition& definition : source_.definitions) {
      program_.Add(LowerDefinition(definition));
      declares_meta = declares_meta ||
                      (definition.origin != Origin::kRuntime && !definition.meta_arguments.empty());
    }
    const PredicateId directives = LowerDirectives();
    for (const SourceClause& goal : source_.goals) LowerQuery(goal);
    if (lowerer_.met().closures || declares_meta) {
      SpecialiseClosures(program_, source_, lowerer_, workspace_);
    }
    if (lowerer_.met().copies) MarkCopiedDelays(program_, workspace_);
    program_.notes.insert(program_.notes.begin(), source_.notes.begin(), source_.notes.end());
    if (lowerer_.met().copies || lowerer_.met().closures) IsolateAsides(program_, workspace_);
    for (Query& query : program_.queries) FindCallee(query);
    if (!program_[directives].clauses.empty() && CanReachDelay(program_)[Index(directives)]) {
      program_[directives].origin = Origin::kSource;
    }
    for (const Module& module : source_.modules) program_.modules.push_back(module.name);
    program_.modules[Index(runtime_)] = "library"_s;
    RemoveUnused(program_, workspace_);
    ChooseNames(program_, terms_);
    return std::move(program_);
  }

 private:
  Predicate LowerDefinition(const Definition& definition) {
    // A name that is only mentioned is no predicate, and goes with the unused helpers.
    Predicate predicate{.name = definition.functor.name,
                        .arity = definition.functor.arity,
                        .origin = definition.is_callable() ? definition.origin : Origin::kHelper,
                        .runtime_clauses = definition.origin == Origin::kRuntime,
                        .module = definition.module,
                        .source = definition.functor,
                        .where = definition.where};
    std::vector<Clause>& clauses = predicate.clauses;
    clauses.reserve(definition.delays.size() + definition.clauses.size());
    clauses.assign(definition.delays.begin(), definition.delays.end());
    for (const SourceClause& clause : definition.clauses) clauses.push_back(LowerClause(clause));
    if (definition.open) {
      const Term head = MostGeneral(definition);
      const Goal marker = Goal::True().At(definition.where).Because(Caveat::kDynamic);
      clauses.push_back({head, definition.where, marker.WrittenAs(head), ClauseKind::kOpen});
    } else if (!definition.exists() && !definition.delays.empty()) {
      clauses.push_back(Wrapper(definition));
    }
    return predicate;
  }

  Term MostGeneral(const Definition& definition) {
    return terms_.Callable(definition.functor.name,
                           terms_.FreshVariables(definition.functor.arity));
  }

  Clause LowerClause(SourceClause clause) {
    Goals parts;
    const auto mark = [&](Caveat caveat, Symbol written) {
      parts.push_back(Goal::True().At(clause.where).Because(caveat).WrittenAs(Term::Atom(written)));
    };
    if (clause.has_swi_data) {
      MarkDictFunctions(clause, parts);
      clause.head = terms_.Callable(terms_.Name(clause.head), ArgsWithoutSwiData(clause.head));
      clause.body = WithoutSwiData(clause.body);
      mark(Caveat::kSwiData, kNil);
    }
    if (clause.caveat != Caveat::kNone) mark(clause.caveat, "=>"_s);
    if (clause.body_where != Position::kNone) {
      const SourceFile& file = source_[clause.file];
      parts.push_back(lowerer_.Lower(
          clause.body, {clause.module, file.dialect, file.origin, clause.body_where}));
    }
    return {clause.head, clause.where, workspace_.goals.And(parts)};
  }

  // Dict.get(Key) and Dict.put(New) are built in. Any other function runs the user's code.
  void MarkDictFunctions(const SourceClause& clause, Goals& parts) {
    for (const Term term : {clause.head, clause.body}) {
      ForEachSubterm(terms_, term, [&](Term part) {
        if (!terms_.Is(part, "."_s, 2) || !terms_.Arg(part, 1).is_compound()) return;
        const Term function = terms_.Arg(part, 1);
        const std::string_view name = terms_.Text(terms_.Name(function));
        if (name == "get" || name == "put") return;
        parts.push_back(Goal::True()
                            .At(terms_.Where(function, clause.where))
                            .Because(Caveat::kOpaque)
                            .WrittenAs(function));
      });
    }
  }

  Term WithoutSwiData(Term term) {
    return Rewrite(terms_, term, [&](Term part) -> std::optional<Term> {
      const bool special = part.is_compound() &&
                           (terms_.Name(part) == kDict || terms_.Name(part) == kQuasiQuotation);
      if (!special && !terms_.Is(part, "."_s, 2)) return std::nullopt;
      return terms_.FreshVariable();
    });
  }

  std::vector<Term> ArgsWithoutSwiData(Term head) {
    std::vector<Term> args;
    for (const Term arg : terms_.Args(head)) args.push_back(WithoutSwiData(arg));
    return args;
  }

  Clause Wrapper(const Definition& definition) {
    const Term head = MostGeneral(definition);
    const Position where = definition.delays.front().where;
    const Goal body =
        lowerer_.LowerWrapped(head, {definition.module, Dialect::kSwi, definition.origin, where});
    if (body.caveat() == Caveat::kUndefined && definition.origin == Origin::kSource) {
      workspace_.diagnostics.Warn(
          where, Cat("this declaration matches no predicate: ", NotDefined(definition.functor)));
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

  // The goals of directives become the clauses of directive/0, which stays if it can flounder.
  PredicateId LowerDirectives() {
    const Symbol name = terms_.Intern("directive");
    Predicate predicate{.name = name, .origin = Origin::kHelper, .source = {name, 0}};
    for (Directive directive : source_.directives) {
      SourceClause& goal = directive.clause;
      if (directive.use != Directive::Use::kGoal || source_[goal.file].origin != Origin::kSource) {
        continue;
      }
      if (goal.body.is_compound() && terms_.Name(goal.body) == "initialization"_s &&
          terms_.Arity(goal.body) > 0) {
        goal.body = terms_.Arg(goal.body, 0);
      }
      goal.head = Term::Atom(name);
      const Clause clause = LowerClause(goal);
      // main_f already says all about `:- main`.
      if (clause.body.kind() == GoalKind::kCall && clause.body.term().is_atom()) continue;
      ForEachGoal(clause.body, [&](const Goal& part) {
        if (RatingOf(part.caveat()) == Rating::kAssumed)
          program_.notes.push_back(NoteOn(part, terms_));
      });
      if (predicate.clauses.empty()) predicate.where = goal.where;
      predicate.clauses.push_back(clause);
    }
    return program_.Add(std::move(predicate));
  }

  void LowerQuery(SourceClause goal) {
    const Symbol name = terms_.Intern("goal");
    const std::vector<Term> variables = VariablesOf(terms_, goal.body);
    if (!goal.body.is_callable() || variables.size() > kMaxPredicateArity) {
      return workspace_.diagnostics.Error(
          goal.where, Cat("expected a goal such as p(X, [a|Y]), with at most ", kMaxPredicateArity,
                          " variables"));
    }
    goal.head = terms_.Callable(name, variables);
    const Clause clause = LowerClause(goal);
    ForEachGoal(clause.body, [&](const Goal& part) {
      if (part.caveat() == Caveat::kUndefined) {
        workspace_.diagnostics.Error(part.where(), NotDefined(terms_.FunctorOf(part.written())));
      }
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

  void FindCallee(Query& query) {
    const Goal& body = program_[query.predicate].clauses.front().body;
    if (body.kind() != GoalKind::kCall) return;
    query.callee = body.predicate();
    query.call = body.term();
  }

  SourceProgram& source_;
  Workspace& workspace_;
  TermStore& terms_;
  ModuleId runtime_;
  GoalLowerer lowerer_;
  Program program_;
  absl::flat_hash_map<Symbol, const Definition*> namesakes_;
};

}  // namespace

Program LowerProgram(SourceProgram& source, DifMeaning dif, Workspace& workspace) {
  return ProgramLowerer(source, dif, workspace).Run();
}

}  // namespace sft
