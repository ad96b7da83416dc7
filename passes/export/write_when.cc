#include "passes/export/write_when.h"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "grammar/read/reader.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/clause_writer.h"
#include "passes/export/delay_guards.h"
#include "passes/model/runtime_files.h"
#include "passes/resolve/dialect_goals.h"
#include "passes/resolve/name_resolver.h"

namespace sft {
namespace {

// Rewrites the goals of other dialects, wherever a goal can stand.
class PlainGoalRewriter {
 public:
  PlainGoalRewriter(const SourceProgram& source, Workspace& workspace)
      : source_(source), resolver_(source), workspace_(workspace), terms_(workspace.terms) {}

  Term Plain(Term body, ModuleId module, Dialect dialect) {
    return Rewrite(terms_, body, [&](Term goal) -> std::optional<Term> {
      if (!goal.is_compound()) return goal;
      if (HoldsOnlyGoals(terms_.FunctorOf(goal))) return std::nullopt;
      if (resolver_.Resolve({module, terms_.FunctorOf(goal)}).own) return goal;
      if (terms_.Is(goal, "if"_s, 3)) return Plain(AsSoftCut(terms_, goal), module, dialect);
      if (const auto plain = InPlainProlog(goal, dialect, workspace_)) {
        return Plain(plain->goal, module, dialect);
      }
      if (terms_.Is(goal, ":"_s, 2) && terms_.Arg(goal, 0).Is("system"_s)) return goal;
      std::vector<Term> args(terms_.Args(goal).begin(), terms_.Args(goal).end());
      for (uint32_t i = 0; i < args.size(); ++i) {
        if (IsGoalArgument(terms_.FunctorOf(goal), i)) args[i] = Plain(args[i], module, dialect);
      }
      return terms_.Compound(terms_.Name(goal), args);
    });
  }

  Term Body(const SourceClause& clause) {
    return Plain(clause.body, clause.module, source_[clause.file].dialect);
  }
  const Resolver& resolver() const { return resolver_; }

 private:
  bool HoldsOnlyGoals(Functor functor) const {
    const Symbol name = functor.name;
    if (functor.arity == 1)
      return name == R"(\+)"_s || name == "call"_s || name == "initialization"_s;
    return functor.arity == 2 && (name == ","_s || name == ";"_s || name == "->"_s ||
                                  name == "*->"_s || terms_.Text(name) == "forall");
  }

  bool IsGoalArgument(Functor functor, uint32_t index) const {
    if (functor == Functor{"catch"_s, 3}) return index != 1;
    if (functor == Functor{"when"_s, 2} || functor == Functor{"freeze"_s, 2}) return index == 1;
    const std::optional<BuiltinId> builtin = workspace_.builtins.Find(functor);
    return builtin && functor.name != "^"_s &&
           workspace_.builtins[*builtin].on_success[index] == ArgumentFact::kGoal;
  }

  const SourceProgram& source_;
  Resolver resolver_;
  Workspace& workspace_;
  TermStore& terms_;
};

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
  WhenWriter(const SourceProgram& source, Workspace& workspace, OutputBuffer& out)
      : source_(source),
        terms_(workspace.terms),
        out_(out),
        writer_(terms_, out),
        goals_(source, workspace),
        root_(source.files.front().module) {}

  void Write() {
    if (!terms_.symbols().all_ascii()) out_.Put(":- encoding(utf8).\n");
    if (root_ != ModuleId::kUser) WriteModuleHeader();
    WriteDirectives(Directive::Use::kDeclaration);
    for (size_t i = 0; i < source_.modules.size(); ++i)
      WriteImports(ModuleId{static_cast<uint16_t>(i)});
    for (const Definition& definition : source_.definitions) {
      if (definition.origin != Origin::kRuntime) WriteDefinition(definition);
    }
    if (needs_waking_) WriteWaking();
    out_.Put('\n');
    WriteDirectives(Directive::Use::kGoal);
  }

 private:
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
      if (its_use == use && source_[clause.file].origin != Origin::kRuntime) {
        WriteDirective(clause.module, goals_.Body(clause));
      }
    }
  }

  void WriteImports(ModuleId module) {
    absl::flat_hash_set<Functor> done;
    for (const Functor name : OfferedNames(source_, module)) {
      const std::optional<DefinitionId> own = source_.Find({module, name});
      const std::optional<DefinitionId> imported = source_.FindImported({module, name});
      if (!imported || (own && source_[*own].is_callable()) || !done.insert(name).second) continue;
      const Definition& definition = source_[*imported];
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

  void WriteDefinition(const Definition& definition) {
    if (definition.clauses.empty() && definition.delays.empty()) return;
    const TermStore::Scratch scratch(terms_);
    out_.Put('\n');
    const Resolution wrapped =
        goals_.resolver().ResolveOutside({definition.module, definition.functor});
    if (!definition.exists() && !wrapped.own) {
      WriteDirective(definition.module, terms_.Compound(terms_.Intern("redefine_system_predicate"),
                                                        {Indicator(definition.functor)}));
    }
    const bool single_sided =
        !definition.clauses.empty() && definition.clauses[0].caveat == Caveat::kCut;
    for (const Clause& delay : definition.delays)
      WriteGuard(delay, definition.module, single_sided);
    for (const SourceClause& clause : definition.clauses) WriteClause(clause, definition.module);
    if (definition.exists()) return;
    const Definition& target = wrapped.own ? source_[*wrapped.own] : definition;
    WriteBridge(definition.module, definition.functor,
                wrapped.own ? std::optional(target.module) : std::nullopt, target.functor.name);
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
    } else if (goals_.resolver().Resolve({module, {"when"_s, 2}}).own) {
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

  void WriteClause(const SourceClause& clause, ModuleId module) {
    const Term head = clause.module == module ? clause.head : Qualified(module, clause.head);
    const Term body = goals_.Body(clause);
    if (clause.caveat == Caveat::kCut) {
      WriteSingleSided(clause.module, head, terms_.Arg(body, 0), terms_.Arg(body, 1));
    } else if (clause.body_where == Position::kNone) {
      writer_.Write(In(clause.module, head));
    } else {
      WriteRule(clause.module, head, body);
    }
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

  const SourceProgram& source_;
  TermStore& terms_;
  OutputBuffer& out_;
  ClauseWriter writer_;
  PlainGoalRewriter goals_;
  ModuleId root_;
  bool needs_waking_ = false;
};

}  // namespace

void WriteWhenProgram(const SourceProgram& source, Workspace& workspace, OutputBuffer& out) {
  WhenWriter(source, workspace, out).Write();
}

Term WhenGoal(const SourceProgram& source, Term goal, Workspace& workspace) {
  const SourceFile& first = source.files.front();
  return workspace.terms.Compound(
      ":"_s, {Term::Atom(source[first.module].name),
              PlainGoalRewriter(source, workspace).Plain(goal, first.module, first.dialect)});
}

}  // namespace sft
