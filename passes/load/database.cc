#include "passes/load/database.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <optional>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "grammar/terms/term_walks.h"
#include "passes/load/clauses.h"
#include "passes/load/declarations.h"

namespace sft {
namespace {

class DatabaseScan {
 public:
  DatabaseScan(SourceProgram& program, Workspace& workspace)
      : program_(program), workspace_(workspace), terms_(workspace.terms) {
    for (const Builtin& builtin : workspace.builtins.all()) {
      if (builtin.Has(Trait::kAddsClause)) adding_.insert(builtin.functor.name);
      if (builtin.Has(Trait::kRemovesClauses)) removing_.insert(builtin.functor.name);
    }
  }

  void Run() {
    // Searching the text is much faster than walking all its terms.
    std::vector<bool> may_change;
    for (const SourceFile& file : program_.files) {
      const std::string_view text = file.source->text;
      may_change.push_back(
          file.origin <= Origin::kLibrary &&
          std::ranges::any_of(std::array{"assert", "retract", "abolish"}, [&](const char* word) {
            return memmem(text.data(), text.size(), word, std::strlen(word)) != nullptr;
          }));
    }
    std::vector<SourceClause> clauses = program_.goals;
    const auto consider = [&](const SourceClause& clause) {
      if (may_change[static_cast<size_t>(clause.file)]) clauses.push_back(clause);
    };
    for (const Directive& directive : program_.directives) consider(directive.clause);
    for (const Definition& definition : program_.definitions)
      std::ranges::for_each(definition.clauses, consider);

    for (const SourceClause& clause : clauses) Scan(clause);
    if (!adds_unseen_clause_) return;
    // Any rule that the program has as data may be the one.
    for (const SourceClause& clause : clauses) {
      for (const Term term : {clause.head, clause.body}) {
        ForEachSubterm(terms_, term, [&](Term part) {
          if (terms_.Is(part, ":-"_s, 2)) Change(part, true, clause.module, clause);
        });
      }
    }
  }

 private:
  void Scan(const SourceClause& clause) {
    std::vector<std::pair<Term, ModuleId>> pending = {{clause.body, clause.module}};
    while (!pending.empty()) {
      auto [goal, module] = pending.back();
      pending.pop_back();
      goal = program_.StripModule(terms_, goal, module);
      const std::span<const Term> args = terms_.Args(goal);
      for (size_t i = args.size(); i-- > 0;) {
        // As in maplist(assertz, [a, b]).
        if (args[i].is_atom() && adding_.contains(args[i].symbol()))
          ChangeEach(args.back(), module, clause);
        if (args[i].is_compound()) pending.emplace_back(args[i], module);
      }
      if (args.empty() || args.size() > 2) continue;
      const Symbol name = terms_.Name(goal);
      if (adding_.contains(name)) {
        Change(args[0], true, module, clause);
      } else if (removing_.contains(name)) {
        Change(args.size() == 2 ? terms_.Compound("/"_s, args) : args[0], false, module, clause);
      }
    }
  }

  void ChangeEach(Term list, ModuleId module, const SourceClause& in) {
    const std::optional<std::vector<Term>> elements = ListElements(terms_, list);
    if (!elements) NoteUnseenClause(in);
    for (const Term element : elements.value_or(std::vector<Term>()))
      Change(element, true, module, in);
  }

  void NoteUnseenClause(const SourceClause& in) {
    if (!std::exchange(adds_unseen_clause_, true))
      program_.notes.push_back(NoteOn(Caveat::kUnseenClause, in.where, ""));
  }

  // The terms that equations of the clause give to `variable`, unless its caller may bind it.
  std::vector<Term> ValuesIn(const SourceClause& clause, Term variable) const {
    std::vector<Term> values;
    if (Contains(terms_, clause.head, variable)) return values;
    ForEachSubterm(terms_, clause.body, [&](Term part) {
      if (!terms_.Is(part, "="_s, 2) || terms_.Arg(part, 0) != variable) return;
      const Term value = terms_.Arg(part, 1);
      if (value.is_callable() && !terms_.Is(value, ":"_s, 2)) values.push_back(value);
    });
    return values;
  }

  // A module that is not known is taken to be the one at hand.
  Term Unqualified(Term term, ModuleId& module) {
    for (;; term = terms_.Arg(term, 1)) {
      term = program_.StripModule(terms_, term, module);
      if (!terms_.Is(term, ":"_s, 2)) return term;
    }
  }

  void Change(Term clause, bool adds, ModuleId module, const SourceClause& in) {
    clause = Unqualified(clause, module);
    if (clause.is_variable()) {
      const std::vector<Term> values = ValuesIn(in, clause);
      if (adds && values.empty()) NoteUnseenClause(in);
      for (const Term value : values) Change(value, adds, module, in);
      return;
    }
    const bool is_rule = terms_.Is(clause, ":-"_s, 2);
    ModuleId owner = module;
    const Term head = is_rule ? Unqualified(terms_.Arg(clause, 0), owner) : clause;
    if (adds && head.is_variable()) NoteUnseenClause(in);
    if (!CanBeDefined(terms_, head)) return;
    const std::optional<Functor> abolished = adds ? std::nullopt : ReadIndicator(terms_, head);
    const TermContext context{
        workspace_, program_,       in.file, module, terms_.Where(clause, in.where),
        false,      in.has_swi_data};
    Definition& definition = Changed({owner, abolished.value_or(terms_.FunctorOf(head))}, context);
    definition.contested = definition.contested || abolished.has_value();
    definition.declared = definition.open = true;
    if (adds && is_rule && added_.insert(clause).second) {
      const Term qualified =
          terms_.Compound(":"_s, {Term::Atom(program_[definition.module].name), head});
      AddImpliedClause(terms_.Compound(":-"_s, {qualified, terms_.Arg(clause, 1)}), context);
    }
  }

  // The clauses go to the predicate that the module imports, if it has none of its own.
  Definition& Changed(QualifiedFunctor name, const TermContext& context) {
    const std::optional<DefinitionId> own = program_.Find(name);
    if (own && program_[*own].exists()) return program_[*own];
    const Imported imported = program_.FindImported(name);
    if (!imported.definitions.empty()) return program_[imported.definitions.front()];
    Definition& created = context.Define(name.module, name.functor);
    // Until it gets a rule, it matters only if something calls it.
    if (!created.is_callable()) created.origin = Origin::kLibrary;
    return created;
  }

  SourceProgram& program_;
  Workspace& workspace_;
  TermStore& terms_;
  absl::flat_hash_set<Symbol> adding_;
  absl::flat_hash_set<Symbol> removing_;
  absl::flat_hash_set<Term> added_;
  bool adds_unseen_clause_ = false;
};

}  // namespace

void AddDatabaseChanges(SourceProgram& program, Workspace& workspace) {
  DatabaseScan(program, workspace).Run();
}

}  // namespace sft
