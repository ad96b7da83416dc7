// Defines the tests on encoded terms by definite clauses, over the symbols of the program and its
// queries (the Naish paper, section 7).
//
// Needs a program in which HasPureDefinition() holds of each test.
// Leaves calls for tests. evar/1, enonground/1 and, if it is used, elist/1 come last.
#include <algorithm>
#include <optional>
#include <vector>

#include "passes/export/export_passes.h"
#include "passes/export/program_edits.h"
#include "passes/export/write_program.h"

namespace sft {
namespace {

class PureTests {
 public:
  PureTests(Program& program, Workspace& workspace)
      : program_(program),
        terms_(workspace.terms),
        goals_(workspace.goals),
        maker_(program, workspace.terms),
        var_(maker_.Support(TestName(Test::kVar), 1)),
        nonground_(maker_.Support(TestName(Test::kNonground), 1)) {}

  Goal Replace(const Goal& leaf) {
    if (leaf.kind() != GoalKind::kTest) return leaf;
    const std::span<const Term> args = terms_.Args(leaf.term());
    switch (leaf.test()) {
      case Test::kVar:
        return CallOn(var_, args[0]);
      case Test::kList:
        return CallOn(ListTest(), args[0]);
      case Test::kUndecided:
        // Two ground terms are identical, or else do not unify.
        return goals_.Or({CallOn(nonground_, args[0]), CallOn(nonground_, args[1])});
      default:
        return CallOn(nonground_, args[0]);
    }
  }

  void DefineVarAndNonground() {
    std::vector<Functor> symbols = DataSymbols(program_, terms_);
    const Functor cons{kCons, 2};
    if (std::ranges::any_of(symbols, IsWide) && std::ranges::count(symbols, cons) == 0) {
      symbols.push_back(cons);
    }
    const Term encoded = terms_.Compound(program_.var_name, {terms_.FreshVariable()});
    Define(var_, encoded);
    Define(nonground_, encoded);
    for (const Functor symbol : symbols) {
      const std::vector<Term> args = terms_.FreshVariables(symbol.arity);
      const Term term = terms_.Compound(symbol.name, args);
      if (IsWide(symbol)) {
        Define(nonground_, term, CallOn(nonground_, terms_.List(args)));
      } else {
        for (const Term arg : args) Define(nonground_, term, CallOn(nonground_, arg));
      }
    }
  }

 private:
  // A clause for each argument takes room that is quadratic in the arity.
  static bool IsWide(Functor symbol) { return symbol.arity > 64; }

  Goal CallOn(PredicateId test, Term argument) {
    return Goal::Call(test, terms_.Compound(program_[test].name, {argument}));
  }

  void Define(PredicateId test, Term argument, const Goal& body = Goal::True()) {
    program_[test].clauses.push_back({.head = CallOn(test, argument).term(), .body = body});
  }

  PredicateId ListTest() {
    if (!list_) {
      list_ = maker_.Support(TestName(Test::kList), 1);
      const Term tail = terms_.FreshVariable();
      Define(*list_, Term::Atom(kNil));
      Define(*list_, terms_.Compound(kCons, {terms_.FreshVariable(), tail}), CallOn(*list_, tail));
    }
    return *list_;
  }

  Program& program_;
  TermStore& terms_;
  GoalStore& goals_;
  PredicateMaker maker_;
  PredicateId var_;
  PredicateId nonground_;
  std::optional<PredicateId> list_;
};

}  // namespace

bool HasPureDefinition(const Goal& goal) {
  return goal.kind() == GoalKind::kTest &&
         (goal.test() == Test::kVar || goal.test() == Test::kNonground ||
          goal.test() == Test::kList || goal.test() == Test::kUndecided);
}

void DefineTests(Program& program, Workspace& workspace) {
  const size_t count = program.predicates.size();
  PureTests tests(program, workspace);
  for (size_t index = 0; index < count; ++index) {
    for (Clause& clause : program.predicates[index].clauses) {
      clause.body = workspace.goals.MapLeaves(
          clause.body, [&tests](const Goal& leaf) { return tests.Replace(leaf); });
    }
  }
  tests.DefineVarAndNonground();
}

}  // namespace sft
