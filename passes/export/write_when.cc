#include "passes/export/write_when.h"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "grammar/read/reader.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/clause_writer.h"
#include "passes/export/delay_guards.h"
#include "passes/export/resolved_terms.h"
#include "passes/model/call_graph.h"
#include "passes/model/runtime_files.h"
#include "passes/resolve/goal_resolver.h"
#include "passes/resolve/name_resolver.h"
#include "passes/resolve/resolve.h"

namespace sft {
namespace {

// For a goal that is no part of R, such as a library's directive.
Term PlainTerm(Term goal, const Scope& scope, GoalResolver& resolver, Program& program,
               const SourceProgram& source, Workspace& workspace) {
  const Goal resolved = resolver.Resolve(goal, scope);
  CopyNewModules(source, program);
  return ResolvedTerms(program, ResolvedTerms::Names::kAsWritten, workspace)
      .GoalTerm(resolved, scope.module);
}

// Every name that `module` might import.
std::vector<Functor> OfferedNames(const SourceProgram& source, ModuleId module) {
  std::vector<Functor> names;
  std::vector<ModuleId> reached = {module};
  for (size_t i = 0; i < reached.size(); ++i) {
    for (const Import& import : source[reached[i]].imports) {
      if (i > 0 && !import.reexported) continue;
      for (const auto& [there, here] : import.named) names.push_back({here, there.arity});
      if (!import.all || std::ranges::count(reached, import.from) > 0) continue;
      reached.push_back(import.from);
      names.insert(names.end(), source[import.from].exports.begin(),
                   source[import.from].exports.end());
    }
  }
  return names;
}

class WhenWriter {
 public:
  WhenWriter(Program& resolved, SourceProgram& source, Workspace& workspace, OutputBuffer& out)
      : program_(resolved),
        source_(source),
        workspace_(workspace),
        terms_(workspace.terms),
        out_(out),
        writer_(terms_, out),
        names_(source, workspace),
        resolver_(source, workspace),
        clauses_(resolved, ResolvedTerms::Names::kAsWritten, workspace),
        root_(source.files.front().module) {}

  void Write() {
    if (!terms_.symbols().all_ascii()) out_.Put(":- encoding(utf8).\n");
    if (root_ != ModuleId::kUser) WriteModuleHeader();
    for (const Module& module : source_.modules) {
      if (module.base == ModuleId::kUser) continue;
      const Term base =
          terms_.Compound(terms_.Intern("base"), {Term::Atom(source_[module.base].name)});
      WriteDirective(root_,
                     terms_.Compound(terms_.Intern("set_module"),
                                     {terms_.Compound(":"_s, {Term::Atom(module.name), base})}));
    }
    WriteDirectives(Directive::Use::kDeclaration);
    for (size_t i = 0; i < source_.modules.size(); ++i) {
      if (!source_.modules[i].system_file) WriteImports(ModuleId{static_cast<uint16_t>(i)});
    }
    const std::vector<bool> used = UsedByProgram();
    for (size_t i = 0; i < Index(program_.directives); ++i) {
      const Predicate& predicate = program_.predicates[i];
      const bool ours =
          IsInDialectLibrary(predicate, program_) && (used[i] || IsImported(predicate.module));
      if (!predicate.runtime_clauses || ours) WriteDefinition(source_.definitions[i], predicate);
    }
    if (needs_waking_) WriteWaking();
    out_.Put('\n');
    WriteDirectives(Directive::Use::kGoal);
  }

 private:
  bool IsImported(ModuleId library) const {
    return std::ranges::any_of(source_.modules, [&](const Module& module) {
      return std::ranges::count(module.imports, library, &Import::from) > 0;
    });
  }

  std::vector<bool> UsedByProgram() const {
    std::vector<PredicateId> own;
    for (size_t i = 0; i < program_.predicates.size(); ++i) {
      if (!program_.predicates[i].runtime_clauses) own.push_back(Program::IdAt(i));
    }
    return CallGraph(program_).ReachableFrom(own);
  }

  Term Qualified(ModuleId module, Term term) {
    return terms_.Compound(":"_s, {Term::Atom(source_[module].name), term});
  }
  Term In(ModuleId module, Term term) { return module == root_ ? term : Qualified(module, term); }
  Term Indicator(Functor functor) {
    return terms_.Compound("/"_s, {Term::Atom(functor.name), terms_.Integer(functor.arity)});
  }
  void WriteDirective(ModuleId module, Term goal) {
    writer_.Write(terms_.Compound(":-"_s, {In(module, goal)}));
  }
  void WriteRule(ModuleId module, Term head, Term body) {
    writer_.Write(In(module, terms_.Compound(":-"_s, {head, body})));
  }

  void WriteModuleHeader() {
    std::vector<Term> exports;
    for (const Functor functor : source_[root_].exports) exports.push_back(Indicator(functor));
    WriteDirective(root_, terms_.Compound("module"_s,
                                          {Term::Atom(source_[root_].name), terms_.List(exports)}));
  }

  void WriteDirectives(Directive::Use use) {
    for (const auto& [its_use, clause] : source_.directives) {
      const Origin origin = source_[clause.file].origin;
      if (its_use == use && (origin <= Origin::kLibrary ||
                             (origin == Origin::kRuntime && IsImported(clause.module)))) {
        WriteDirective(clause.module,
                       use == Directive::Use::kGoal ? PlainDirective(clause) : clause.body);
      }
    }
  }

  Term PlainDirective(const SourceClause& directive) {
    const std::optional<Term> delayed = InitializationGoal(terms_, directive.body);
    const Term goal = PlainTerm(delayed.value_or(directive.body),
                                {directive.module, source_[directive.file].dialect}, resolver_,
                                program_, source_, workspace_);
    if (!delayed) return goal;
    return AddArgs(terms_, terms_.Compound("initialization"_s, {goal}),
                   terms_.Args(directive.body).subspan(1));
  }

  void WriteImports(ModuleId module) {
    absl::flat_hash_set<Functor> done;
    for (const Functor name : OfferedNames(source_, module)) {
      const std::optional<DefinitionId> own = source_.Find({module, name});
      const Imported imported = source_.FindImported({module, name});
      if (imported.definitions.empty() || (own && source_[*own].is_callable()) ||
          !done.insert(name).second)
        continue;
      const Definition& definition = source_[imported.definitions.front()];
      if (definition.functor != name) {
        WriteBridge(module, name, definition.module, definition.functor.name);
        continue;
      }
      // Loading the file imports what its module exports.
      if (module == ModuleId::kUser && definition.module == root_) continue;
      WriteDirective(definition.module, terms_.Compound("export"_s, {Indicator(name)}));
      WriteDirective(module,
                     terms_.Compound("import"_s, {Qualified(definition.module, Indicator(name))}));
    }
  }

  void WriteBridge(ModuleId module, Functor functor, std::optional<ModuleId> to, Symbol name) {
    const std::vector<Term> args = terms_.FreshVariables(functor.arity);
    const Term target = Term::Atom(to ? source_[*to].name : "system"_s);
    WriteRule(module, terms_.Callable(functor.name, args),
              terms_.Compound(":"_s, {target, terms_.Callable(name, args)}));
  }

  void WriteDefinition(const Definition& definition, const Predicate& predicate) {
    if (definition.clauses.empty() && definition.delays.empty()) return;
    const TermStore::Scratch scratch(terms_);
    out_.Put('\n');
    const Resolution wrapped = names_.ResolveOutside({definition.module, definition.functor});
    const bool hides_builtin = definition.origin == Origin::kRuntime &&
                               workspace_.builtins.IsIn(NameSet::kProtected, definition.functor);
    if (hides_builtin || (!definition.exists() && wrapped.own.empty())) {
      WriteDirective(definition.module, terms_.Compound(terms_.Intern("redefine_system_predicate"),
                                                        {Indicator(definition.functor)}));
    }
    const bool single_sided = !definition.clauses.empty() && definition.clauses[0].single_sided;
    for (const Clause& delay : definition.delays)
      WriteGuard(delay, definition.module, single_sided);
    for (size_t i = 0; i < definition.clauses.size(); ++i) {
      if (definition.clauses[i].implied) continue;
      writer_.Write(
          In(predicate.module,
             clauses_.ClauseTerm(predicate.clauses[definition.delays.size() + i], predicate)));
    }
    if (definition.exists()) return;
    const Definition& target = wrapped.own.empty() ? definition : source_[wrapped.own.front()];
    WriteBridge(definition.module, definition.functor,
                wrapped.own.empty() ? std::nullopt : std::optional(target.module),
                target.functor.name);
  }

  void WriteGuard(const Clause& delay, ModuleId module, bool single_sided) {
    if (delay.body.kind() == GoalKind::kFail) return;
    DelayGuard guard = GuardFor(delay, terms_);
    if (guard.needs_waking) {
      needs_waking_ = true;
      if (module != root_) {
        const std::span<const Term> args = terms_.Args(guard.wait);
        guard.wait =
            Qualified(root_, terms_.Compound(terms_.Name(guard.wait),
                                             {args[0], args[1], Qualified(module, args[2])}));
      }
    } else if (!names_.Resolve({module, {"when"_s, 2}}).own.empty()) {
      const Term retry = Qualified(module, guard.head);
      guard.wait = terms_.Compound(
          ":"_s,
          {Term::Atom("when"_s), terms_.Compound("when"_s, {terms_.Arg(guard.wait, 0), retry})});
    }
    if (single_sided) return WriteSingleSided(module, guard.head, guard.test, guard.wait);
    std::vector<Term> body = Operands(terms_, guard.test, ","_s);
    body.insert(body.end(), {Term::Atom("!"_s), guard.wait});
    WriteRule(module, guard.head, terms_.Chain(","_s, body));
  }

  void WriteSingleSided(ModuleId module, Term head, Term guard, Term body) {
    if (!guard.Is("true"_s)) head = terms_.Compound(","_s, {head, guard});
    writer_.Write(In(module, terms_.Compound("=>"_s, {head, body})));
  }

  void WriteWaking() {
    Sources sources;
    out_.Put('\n');
    for (const Term clause :
         ReadTerms("waking.pl", std::string(RuntimeText("output/waking.pl")), sources, terms_)
             .value_or(std::vector<Term>())) {
      writer_.Write(clause);
    }
  }

  Program& program_;
  const SourceProgram& source_;
  Workspace& workspace_;
  TermStore& terms_;
  OutputBuffer& out_;
  ClauseWriter writer_;
  NameResolver names_;
  GoalResolver resolver_;
  ResolvedTerms clauses_;
  ModuleId root_;
  bool needs_waking_ = false;
};

}  // namespace

void WriteWhenProgram(Program& resolved, SourceProgram& source, Workspace& workspace,
                      OutputBuffer& out) {
  WhenWriter(resolved, source, workspace, out).Write();
}

Term WhenGoal(Term goal, Program& resolved, SourceProgram& source, Workspace& workspace) {
  const SourceFile& first = source.files.front();
  GoalResolver resolver(source, workspace);
  return workspace.terms.Compound(":"_s, {Term::Atom(source[first.module].name),
                                          PlainTerm(goal, {first.module, first.dialect}, resolver,
                                                    resolved, source, workspace)});
}

}  // namespace sft
