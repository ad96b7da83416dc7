#include "passes/bottom_up/solver.h"

#include <algorithm>
#include <deque>
#include <utility>

#include "passes/abstraction/schedule.h"

namespace sft {
namespace {

// For each predicate of a component, the rules that call it.
using Readers = absl::flat_hash_map<PredicateId, std::vector<size_t>>;

// Returns whether the clause calls any of them.
bool EnterAsReader(const Clause& clause, size_t rule, Readers& readers) {
  bool any = false;
  ForEachGoal(clause.body, [&](const Goal& goal) {
    if (goal.kind() != GoalKind::kCall) return;
    if (const auto found = readers.find(goal.predicate()); found != readers.end()) {
      found->second.push_back(rule);
      any = true;
    }
  });
  return any;
}

}  // namespace

Solver::Solver(const Program& program, const Flattening& flattening, const ArgumentOrders& orders,
               Workspace& workspace, Relations& relations, SolverRules rules)
    : program_(program),
      flattening_(flattening),
      orders_(orders),
      workspace_(workspace),
      relations_(relations),
      rules_(std::move(rules)),
      graph_(program),
      components_(graph_.Components()),
      component_of_(program.predicates.size()),
      solved_(components_.size()),
      precisions_(components_.size()),
      model_(program.predicates.size(), Bdd::Constant(true)),
      worst_(program.predicates.size()) {
  for (uint32_t rank = 0; rank < components_.size(); ++rank) {
    for (const PredicateId id : components_[rank]) component_of_[Index(id)] = rank;
  }
}

const Bdd& Solver::Relation(PredicateId id) {
  std::vector<uint32_t> needed;
  const auto need = [&](PredicateId wanted) {
    if (Index(wanted) >= component_of_.size() || solved_[Rank(wanted)]) return;
    solved_[Rank(wanted)] = true;
    needed.push_back(Rank(wanted));
  };
  need(id);
  for (size_t next = 0; next < needed.size();) {
    for (const PredicateId member : components_[needed[next++]]) {
      for (const PredicateId callee : graph_.Callees(member)) need(callee);
    }
  }
  std::ranges::sort(needed);
  for (const uint32_t rank : needed) SolveComponent(components_[rank]);
  return model_[Index(id)];
}

void Solver::SolveComponent(std::span<const PredicateId> component) {
  const PredicateId first = *std::ranges::min_element(component);
  Fallback worst{.at = first};
  // Such helpers come by the hundred from one huge clause, and if one runs out, so would the rest.
  const bool is_very_wide = program_[first].arity >= 100;
  if (component.size() == 1 && program_[first].clauses.empty() &&
      !rules_.at_least.contains(first)) {
    model_[Index(first)] = Bdd();
  } else if (is_very_wide && skips_very_wide_) {
    worst.precision = Precision::kUnknown;
  } else {
    rules_.on_component(program_[first]);
    // The domain's own tables are always computed: the budget limits only the user's predicates.
    const bool is_table = flattening_.IsTable(first);
    if (!is_table || !WithinBudget(SIZE_MAX, [&] { Iterate(component); })) {
      worst.precision = WithFallback(Precision::kFull, [&] { Iterate(component); });
    }
  }
  if (worst.precision == Precision::kUnknown) {
    skips_very_wide_ = skips_very_wide_ || is_very_wide;
    for (const PredicateId id : component) model_[Index(id)] = Bdd::Constant(true);
  }
  precisions_[Rank(first)] = worst.precision;
  if (worst.precision != Precision::kFull) fallbacks_.push_back(worst);
  for (const PredicateId id : component) {
    for (const PredicateId callee : graph_.Callees(id)) {
      if (worst_[Index(callee)].precision > worst.precision) worst = worst_[Index(callee)];
    }
  }
  for (const PredicateId id : component) worst_[Index(id)] = worst;
}

// Each overrun halves the budget of later work, so that many hard places take little longer than
// one.
bool Solver::Attempt(bool coarse, absl::FunctionRef<void()> work) {
  constexpr uint32_t kMaxHalvings = 4;
  uint32_t& overruns = overruns_[coarse ? 1 : 0];
  coarse_ = coarse;
  const bool done = WithinBudget(rules_.node_budget >> overruns, work);
  coarse_ = false;
  if (!done && overruns < kMaxHalvings) ++overruns;
  return done;
}

Precision Solver::WithFallback(Precision best, absl::FunctionRef<void()> work) {
  if (best == Precision::kFull && Attempt(/*coarse=*/false, work)) return Precision::kFull;
  return relations_.finer_than_ground() && Attempt(/*coarse=*/true, work) ? Precision::kGround
                                                                          : Precision::kUnknown;
}

// A clause is evaluated again only when a relation that it reads has grown.
void Solver::Iterate(std::span<const PredicateId> component) {
  struct Rule {
    PredicateId owner{};
    CompiledClause clause;
    ClauseMemo::Shape shape;
    bool queued = true;
  };
  Readers readers;
  for (const PredicateId id : component) {
    const auto seed = rules_.at_least.find(id);
    model_[Index(id)] = seed == rules_.at_least.end() ? Bdd() : Adjusted(id, seed->second);
    readers[id];
  }
  std::vector<Rule> rules;
  std::deque<size_t> queue;
  const auto evaluate = [&](Rule& rule) {
    rule.queued = false;
    Bdd& relation = model_[Index(rule.owner)];
    Bdd grown = relation | Adjusted(rule.owner, Evaluate(rule.clause, rule.shape));
    if (grown == relation) return;
    relation = std::move(grown);
    for (const size_t reader : readers[rule.owner]) {
      if (!std::exchange(rules[reader].queued, true)) queue.push_back(reader);
    }
  };

  for (const PredicateId id : component) {
    for (const Clause& clause : program_[id].clauses) {
      if (OverBudget()) return;
      const bool recursive = EnterAsReader(clause, rules.size(), readers);
      if (!recursive && model_[Index(id)].is_true()) continue;
      const std::span<const Term> head = workspace_.terms.Args(clause.head);
      Rule rule{id, CompileClause(orders_.InSlots(id, Variables(head.begin(), head.end())),
                                  clause.body, flattening_, orders_, workspace_)};
      rule.shape = rules_.memo->ShapeOf(rule.clause);
      if (recursive) {
        queue.push_back(rules.size());
        rules.push_back(std::move(rule));
      } else {
        evaluate(rule);
      }
    }
  }
  for (; !queue.empty() && !OverBudget(); queue.pop_front()) evaluate(rules[queue.front()]);
}

Bdd Solver::Adjusted(PredicateId id, Bdd relation) {
  if (rules_.monotone && program_[id].role == Role::kF) {
    relation = relations_.ClosedTowards(relation, program_[id].arity, /*ground=*/false);
  }
  const auto bound = rules_.at_most.find(id);
  return bound == rules_.at_most.end() ? relation : relation & bound->second;
}

Goal Solver::Holding(Bdd relation, Term operands) {
  model_.push_back(std::move(relation));
  return Goal::Call(Program::IdAt(model_.size() - 1), operands);
}

Bdd Solver::Query(PredicateId owner, Term head, const Goal& body) {
  ForEachGoal(body, [&](const Goal& goal) {
    if (goal.kind() == GoalKind::kCall) Relation(goal.predicate());
  });
  const CompiledClause clause =
      CompileClause(workspace_.terms.Args(head), body, flattening_, orders_, workspace_);
  Bdd result;
  const Precision precision = WithFallback(
      precisions_[Rank(owner)], [&] { result = Evaluate(clause, rules_.memo->ShapeOf(clause)); });
  return precision == Precision::kUnknown ? Bdd::Constant(true) : result;
}

// Makes no BDD nodes, so it cannot run out of budget.
bool Solver::MayHold(const Formula& formula) const {
  switch (formula.kind) {
    case Formula::Kind::kFalse:
      return false;
    case Formula::Kind::kStuck:
      return !rules_.without_delays;
    case Formula::Kind::kCall:
      return !model_[Index(formula.callee)].is_false();
    case Formula::Kind::kOr:
      return std::ranges::any_of(formula.parts, [&](const Formula& part) { return MayHold(part); });
    case Formula::Kind::kAnd:
      break;
    default:
      return true;
  }
  bool needs_witness = false;
  bool has_witness = false;
  for (const Formula& step : formula.parts) {
    if (!step.is_witness && !MayHold(step)) return false;
    needs_witness |= step.is_witness;
    has_witness = has_witness || (step.is_witness && MayHold(step));
  }
  return has_witness || !needs_witness;
}

Bdd Solver::Evaluate(const CompiledClause& clause, const ClauseMemo::Shape& shape) {
  if (!MayHold(clause.body)) return {};
  std::vector<Bdd> callees;
  callees.reserve(shape.callees.size());
  for (const PredicateId id : shape.callees) callees.push_back(model_[Index(id)]);
  return rules_.memo->Answer(
      {shape.number, coarse_, rules_.without_delays, std::move(callees)},
      [&] { return relations_.Apply(Evaluate(clause.body), clause.to_head, /*coarse=*/false); });
}

Bdd Solver::Evaluate(const Formula& formula) {
  if (!MayHold(formula)) return {};
  switch (formula.kind) {
    case Formula::Kind::kCall:
      return relations_.Apply(model_[Index(formula.callee)], formula.operands, coarse_);
    case Formula::Kind::kEqual:
      if (Bdd made; !equality_ && WithinBudget(SIZE_MAX, [&] { made = relations_.Equality(); })) {
        equality_ = made;
      }
      if (!equality_) GiveUpOnBudget();
      return relations_.Apply(equality_.value_or(Bdd::Constant(true)), formula.operands, coarse_);
    case Formula::Kind::kAnd:
      return EvaluateSteps(formula.parts);
    case Formula::Kind::kOr: {
      Bdd result;
      for (const Formula& part : formula.parts) {
        if (!result.is_true()) result = result | Evaluate(part);
      }
      return result;
    }
    default:
      return Bdd::Constant(true);
  }
}

Bdd Solver::EvaluateSteps(std::span<const Formula> steps) {
  auto witnesses_left = std::ranges::count_if(
      steps, [&](const Formula& step) { return step.is_witness && MayHold(step); });
  const bool needs_witness = witnesses_left > 0;
  Bdd reached = Bdd::Constant(true);
  Bdd witnessed;
  for (const Formula& step : steps) {
    if (reached.is_false() && witnessed.is_false()) break;
    if (OverBudget()) return Bdd::Constant(true);
    const Bdd dying = relations_.BitsOf(step.dying);
    const Bdd value = Evaluate(step);
    if (step.is_witness) {
      witnessed = witnessed.Exists(dying) | reached.AndExists(value, dying);
      if (MayHold(step)) --witnesses_left;
      reached = witnesses_left == 0 ? Bdd() : reached.Exists(dying);
    } else {
      Bdd next = reached.AndExists(value, dying);
      witnessed = witnessed == reached ? next : witnessed.AndExists(value, dying);
      reached = std::move(next);
    }
  }
  return needs_witness ? witnessed : reached;
}

}  // namespace sft
