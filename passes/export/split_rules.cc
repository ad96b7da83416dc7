// Splits clauses into short rules. A Datalog engine may try every value for every variable of a
// rule, so its work is exponential in their number. This follows the plan of schedule.h, and names
// what has been joined so far by a helper as soon as that lets it forget variables.
//
// Needs a flattened program.
// Leaves bodies that are conjunctions of calls and equations. Helpers come last.
#include <algorithm>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "passes/abstraction/schedule.h"
#include "passes/export/export_passes.h"
#include "passes/export/program_edits.h"

namespace sft {
namespace {

class RuleSplitter {
 public:
  RuleSplitter(Program& program, Workspace& workspace)
      : program_(program),
        terms_(workspace.terms),
        goals_(workspace.goals),
        maker_(program, workspace.terms) {}

  void Redefine(PredicateId id) {
    owner_ = id;
    for (const Clause& clause : std::exchange(program_[id].clauses, {})) {
      where_ = clause.where;
      const Goal head = Goal::Call(id, clause.head);
      Define(head, Split(clause.body, VariablesIn(head, terms_)));
    }
  }

 private:
  // A disjunction of conjunctions of leaves.
  using Bodies = std::vector<Goals>;
  using VariableSet = absl::flat_hash_set<Term>;

  // Below these a helper saves less than it costs, and short clauses stay as users know them.
  static constexpr size_t kMaxRuleVariables = 6;
  static constexpr size_t kMaxRuleGoals = 8;
  static constexpr size_t kMaxOpenBodies = 2;

  void Define(const Goal& head, const Bodies& bodies) {
    for (const Goals& body : bodies) {
      program_[head.predicate()].clauses.push_back(
          {.head = head.term(), .where = where_, .body = goals_.And(body)});
    }
  }

  void Collect(const Goals& body, VariableSet& seen, std::vector<Term>& variables) const {
    for (const Goal& leaf : body) {
      ForEachVariableIn(terms_, leaf, [&](Term variable) {
        if (seen.insert(variable).second) variables.push_back(variable);
      });
    }
  }

  // One call that holds of the `live` variables just where `bodies` do.
  Goals Named(const Bodies& bodies, const VariableSet& live) {
    VariableSet seen;
    std::vector<Term> variables;
    for (const Goals& body : bodies) Collect(body, seen, variables);
    std::erase_if(variables, [&live](Term variable) { return !live.contains(variable); });
    const Goal head = maker_.PartOf(owner_, "_part", variables, PredicateMaker::Arity::kAny);
    Define(head, bodies);
    return {head};
  }

  bool IsTooLargeToExtend(const Goals& body, const Goals& more, const VariableSet& live) const {
    if (body.size() > kMaxRuleGoals) return true;
    VariableSet seen;
    std::vector<Term> variables;
    Collect(body, seen, variables);
    const bool can_forget =
        std::ranges::any_of(variables, [&live](Term variable) { return !live.contains(variable); });
    Collect(more, seen, variables);
    return can_forget && variables.size() > kMaxRuleVariables;
  }

  // Replaces `bodies` by one call of a helper, if adding `more` to each of them would make the
  // rules too large.
  void MakeRoom(Bodies& bodies, const Goals& more, const VariableSet& live) {
    if (bodies.size() > kMaxOpenBodies || std::ranges::any_of(bodies, [&](const Goals& body) {
          return IsTooLargeToExtend(body, more, live);
        })) {
      bodies = {Named(bodies, live)};
    }
  }

  void Conjoin(Bodies& bodies, const Goals& more, const VariableSet& live) {
    if (more.empty()) return;
    MakeRoom(bodies, more, live);
    for (Goals& body : bodies) body.insert(body.end(), more.begin(), more.end());
  }

  // The step's goal as at most one body, of at most one leaf.
  Bodies Operand(const Step& step) {
    Bodies bodies = Split(step.goal, step.shared);
    if (bodies.empty() || (bodies.size() == 1 && bodies[0].size() <= 1)) return bodies;
    return {Named(bodies, VariableSet(step.shared.begin(), step.shared.end()))};
  }

  Bodies SplitConjunction(const Goal& goal, std::span<const Term> kept) {
    const std::vector<Step> steps = Schedule(goal, kept, terms_);
    auto witnesses_left = std::ranges::count_if(steps, &Step::is_witness);
    const bool has_witness = witnesses_left > 0;
    Bodies reached(1);
    Bodies witnessed;
    VariableSet live;
    for (const Step& step : steps) {
      const Bodies operand = Operand(step);
      live.insert(step.shared.begin(), step.shared.end());
      if (step.is_witness) {
        --witnesses_left;
        for (const Goals& more : operand) {
          MakeRoom(reached, more, live);
          witnessed.push_back(reached[0]);
          witnessed.back().insert(witnessed.back().end(), more.begin(), more.end());
        }
      } else {
        if (operand.empty()) return {};
        if (!has_witness || witnesses_left > 0) Conjoin(reached, operand[0], live);
        Conjoin(witnessed, operand[0], live);
      }
      for (const Term variable : step.dying) live.erase(variable);
    }
    return has_witness ? witnessed : reached;
  }

  Bodies Split(const Goal& goal, std::span<const Term> kept) {
    if (goal.kind() == GoalKind::kAnd) return SplitConjunction(goal, kept);
    if (goal.kind() == GoalKind::kFail) return {};
    if (goal.is_leaf()) return {LeavesNoTrace(goal) ? Goals() : Goals{goal}};
    Bodies bodies;
    for (const Goal& branch : goal.parts()) {
      for (Goals& body : Split(branch, kept)) bodies.push_back(std::move(body));
    }
    return bodies;
  }

  Program& program_;
  const TermStore& terms_;
  GoalStore& goals_;
  PredicateMaker maker_;
  PredicateId owner_{};
  Range where_;
};

}  // namespace

void SplitRules(Program& program, Workspace& workspace) {
  RuleSplitter splitter(program, workspace);
  const size_t count = program.predicates.size();
  for (size_t index = 0; index < count; ++index) splitter.Redefine(Program::IdAt(index));
}

}  // namespace sft
