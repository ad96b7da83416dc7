#include "passes/bottom_up/abstract_model.h"

#include <algorithm>
#include <utility>

#include "passes/bottom_up/local_selection.h"
#include "passes/bottom_up/weakest_modes.h"
#include "passes/floundering/floundering.h"
#include "passes/model/call_graph.h"
#include "passes/model/outline.h"

namespace sft {
namespace {

void TrustUnknownGoals(Predicate& predicate, Workspace& workspace) {
  for (Clause& clause : predicate.clauses) {
    clause.body = workspace.goals.MapLeaves(clause.body, [&](const Goal& goal) {
      if (goal.kind() != GoalKind::kMetaCall && goal.caveat() != Caveat::kGivenGoal) return goal;
      return Goal::Check(Test::kGround, workspace.terms.Compound("ground"_s, {goal.term()}))
          .At(goal.where())
          .WrittenAs(goal.written());
    });
  }
}

}  // namespace

AbstractModel::AbstractModel(Program p, Workspace& workspace, ModelOptions options)
    : workspace_(workspace),
      options_(std::move(options)),
      program_(std::move(p)),
      relations_(options_.domain) {
  Abstract();
  SolverRules rules{.node_budget = options_.node_budget,
                    .memo = options_.memo,
                    .monotone = options_.local,
                    .on_component = options_.on_progress};
  for (const Mode& mode : options_.assumed) {
    // The domain has no elements for finer types.
    if (mode.finer.empty()) Assume(mode, rules);
  }
  if (options_.local) {
    for (size_t index = 0; index < program_.sf_count; ++index) {
      rules.at_least[Program::IdAt(index)] = successes().Relation(Program::IdAt(index));
    }
    demands_ = DemandProgram(program_, workspace.terms);
  }
  solver_.emplace(options_.local ? demands_ : program_, flattening_, orders_, workspace, relations_,
                  std::move(rules));
}

void AbstractModel::Abstract() {
  const std::vector<bool> needed = CallGraph(program_).ReachableFrom(options_.targets);
  for (size_t index = 0; index < needed.size(); ++index) {
    if (!needed[index]) program_.predicates[index].clauses.clear();
    if (options_.trust_unknown_goals) TrustUnknownGoals(program_.predicates[index], workspace_);
  }
  // Tracing a cause takes time quadratic in the length of a conjunction.
  constexpr size_t kMaxConjuncts = 200;
  Outline(program_, workspace_, kMaxConjuncts);
  if (options_.local) NameNestedGoals(program_, workspace_);
  MakeF(program_, workspace_);
  Simplify(program_, workspace_);
  flattening_ = Flatten(program_, workspace_, relations_.domain());
  if (!options_.keeps_argument_order && !options_.local)
    orders_ = ArgumentOrders(program_, workspace_.terms);
}

// Takes the assumed mode out of the `_f` relation, and keeps only true successes for it in the
// `_sf` relation. If that would exceed the node budget, the assumption goes unused, which only
// proves less.
void AbstractModel::Assume(const Mode& mode, SolverRules& rules) {
  Row row;
  for (const ArgumentMode argument : mode.arguments) {
    row.push_back(FittingWholly(relations_.domain(), argument));
  }
  const Bdd& succeeding = successes().Relation(mode.predicate);
  Bdd f =
      rules.at_most.try_emplace(program_.FOf(mode.predicate), Bdd::Constant(true)).first->second;
  Bdd sf;
  if (WithinBudget(options_.node_budget, [&] {
        f = f & ~relations_.Of(orders_.InSlots(mode.predicate, row));
        sf = f | succeeding;
      })) {
    rules.at_most[program_.FOf(mode.predicate)] = f;
    rules.at_most[mode.predicate] = sf;
  }
}

bool AbstractModel::IsSafe(const Mode& mode) {
  const auto covers = [&](const Mode& assumed) {
    return assumed.predicate == mode.predicate && assumed.finer.empty() &&
           std::ranges::equal(mode.arguments, assumed.arguments, Implies);
  };
  if (std::ranges::any_of(options_.assumed, covers)) return true;
  // within(N) survives instantiation: either argument N ends up nonground, or both are ground.
  constexpr size_t kMostRows = 64;
  const Domain& domain = relations_.domain();
  std::vector<Row> rows = {RowOf(domain, mode, workspace_.terms)};
  for (const auto& [inner, outer] : WithinPairs(mode, workspace_.terms)) {
    if (rows.size() == kMostRows) break;
    for (size_t i = rows.size(); i-- > 0;) {
      Row both = rows[i];
      both[inner] &= domain.ground;
      both[outer] &= domain.ground;
      rows[i][outer] &= domain.nonground;
      rows.push_back(std::move(both));
    }
  }
  return std::ranges::none_of(rows, [&](const Row& row) {
    return std::ranges::count(row, 0) == 0 &&
           relations_.Meets(Floundering(mode.predicate), orders_.InSlots(mode.predicate, row));
  });
}

Fallback AbstractModel::WorstFallback(PredicateId id) {
  Floundering(id);
  const Fallback own = solver_->WorstFallback(program_.FOf(id));
  const Fallback first_phase = options_.local ? successes_->WorstFallback(id) : Fallback();
  return first_phase.precision > own.precision ? first_phase : own;
}

std::vector<Fallback> AbstractModel::Fallbacks() const {
  std::vector<Fallback> all = solver_->fallbacks();
  if (options_.local && successes_) {
    all.insert(all.end(), successes_->fallbacks().begin(), successes_->fallbacks().end());
  }
  return all;
}

Solver& AbstractModel::successes() {
  if (!successes_) {
    successes_.emplace(program_, flattening_, orders_, workspace_, relations_,
                       SolverRules{.node_budget = options_.node_budget,
                                   .memo = options_.memo,
                                   .without_delays = true,
                                   .on_component = options_.on_progress});
  }
  return *successes_;
}

}  // namespace sft
