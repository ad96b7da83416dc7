// Text for SWI-Prolog's tabling. runtime-prolog/output/tabling.pl says why built-ins get a guard.
#include <algorithm>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "grammar/write/clause_writer.h"
#include "passes/export/predicate_writer.h"
#include "passes/export/write_program.h"
#include "passes/export/writers.h"
#include "passes/model/runtime_files.h"

namespace sft {
namespace {

// Puts built-ins inside eguarded/1, and writes what that needs to know of them.
class BuiltinGuards {
 public:
  // Adds the predicates of tabling.pl to `program`, without their clauses.
  BuiltinGuards(Program& program, Workspace& workspace)
      : builtins_(workspace.builtins),
        terms_(workspace.terms),
        guard_(program.Add({.name = terms_.Intern("eguarded"), .arity = 1})),
        list_test_(program.Add({.name = terms_.Intern("emay_be_list"), .arity = 1})) {}

  Goal Guarded(const Goal& leaf) {
    if (leaf.kind() == GoalKind::kTest && leaf.test() == Test::kList) {
      has_list_test_ = true;
      return Goal::Call(list_test_, leaf.term());
    }
    if (leaf.kind() != GoalKind::kBuiltin) return leaf;
    if (seen_.insert(leaf.builtin()).second) used_.push_back(&builtins_[leaf.builtin()]);
    const Symbol name = builtins_[leaf.builtin()].functor.name;
    const Term call = terms_.Callable(name, terms_.Args(leaf.term()));
    return Goal::Call(guard_, terms_.Compound(name, {call}));
  }

  void Write(bool only_for_swi, ClauseWriter& writer, OutputBuffer& out) {
    if (used_.empty() && !has_list_test_) return;
    out.Put('\n');
    out.Put(RuntimeText("output/tabling.pl"));
    out.Put('\n');
    out.Put(only_for_swi ? "eother_answer(_, _) :-\n    fail.\n"
                         : RuntimeText("systems/systems.pl"));
    out.Put('\n');
    for (const Builtin* builtin : used_) {
      for (const std::vector<ArgumentFact>& mode : builtin->ready_when) {
        writer.Write(ReadyClause(builtin->functor, mode));
      }
    }
    out.Put('\n');
    for (const Builtin* builtin : used_) writer.Write(GroundFact(*builtin));
  }

 private:
  static std::string_view TestFor(ArgumentFact fact) {
    if (fact == ArgumentFact::kGround) return "ground";
    return fact == ArgumentFact::kList ? "is_list" : "nonvar";
  }

  Term ReadyClause(Functor functor, const std::vector<ArgumentFact>& mode) {
    const std::vector<Term> args = terms_.FreshVariables(functor.arity);
    std::vector<Term> tests;
    for (size_t index = 0; index < args.size(); ++index) {
      if (mode[index] == ArgumentFact::kAny) continue;
      tests.push_back(terms_.Compound(terms_.Intern(TestFor(mode[index])), {args[index]}));
    }
    const Term head =
        terms_.Compound(terms_.Intern("eready"), {terms_.Callable(functor.name, args)});
    return tests.empty() ? head : terms_.Compound(":-"_s, {head, terms_.Chain(","_s, tests)});
  }

  Term GroundFact(const Builtin& builtin) {
    const std::vector<Term> args = terms_.FreshVariables(builtin.functor.arity);
    std::vector<Term> ground;
    for (size_t index = 0; index < args.size(); ++index) {
      if (builtin.on_success[index] == ArgumentFact::kGround) ground.push_back(args[index]);
    }
    return terms_.Compound(terms_.Intern("emust_be_ground"),
                           {terms_.Callable(builtin.functor.name, args), terms_.List(ground)});
  }

  const BuiltinTable& builtins_;
  TermStore& terms_;
  PredicateId guard_;
  PredicateId list_test_;
  bool has_list_test_ = false;
  absl::flat_hash_set<BuiltinId> seen_;
  std::vector<const Builtin*> used_;
};

// A table would only repeat the facts of a helper.
bool NeedsTable(const Predicate& predicate) {
  return std::ranges::any_of(predicate.clauses, [&](const Clause& clause) {
    return predicate.origin != Origin::kHelper || clause.body.kind() != GoalKind::kTrue;
  });
}

Term TableDirective(const Predicate& predicate, Evaluation evaluation, TermStore& terms) {
  Term tabled = IndicatorTerm(predicate, terms);
  if (evaluation == Evaluation::kBottomUp && predicate.role != Role::kPlain) {
    // Each call is answered from the table of one that has no compound arguments.
    const Term open = terms.Compound(terms.Intern("subgoal_abstract"), {terms.Integer(0)});
    tabled = terms.Compound("as"_s, {tabled, open});
  }
  return terms.Compound(":-"_s, {terms.Compound(terms.Intern("table"), {tabled})});
}

}  // namespace

void WriteTabled(const Program& program, Encoding encoding, Evaluation evaluation,
                 Workspace& workspace, OutputBuffer& out) {
  TermStore& terms = workspace.terms;
  Program guarded = program;
  BuiltinGuards guards(guarded, workspace);
  ClauseWriter writer(terms, out, Naming::kWithoutWarnings, {.ascii_only = true});
  PredicateWriter definitions(guarded, workspace, out, {.ascii_only = true});
  if (evaluation == Evaluation::kBottomUp) {
    out.Put(":- set_prolog_flag(max_table_subgoal_size_action, abstract).\n\n");
  }
  for (size_t index = 0; index < program.predicates.size(); ++index) {
    Predicate& predicate = guarded.predicates[index];
    for (Clause& clause : predicate.clauses) {
      clause.body = workspace.goals.MapLeaves(
          clause.body, [&](const Goal& leaf) { return guards.Guarded(leaf); });
    }
    if (NeedsTable(predicate)) writer.Write(TableDirective(predicate, evaluation, terms));
    definitions.Write(predicate);
  }
  if (encoding == Encoding::kRuntime) WriteEncoding(definitions.tests(), guarded, workspace, out);
  guards.Write(program.only_for_swi, writer, out);
}

}  // namespace sft
