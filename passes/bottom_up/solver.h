// The least model of a flattened program, one strongly connected component at a time.
//
// A component that runs out of its node budget is solved again for groundness alone, and if that
// runs out too, its predicates are taken to hold of everything. Either way a relation only grows.
#ifndef SFT_PASSES_BOTTOM_UP_SOLVER_H_
#define SFT_PASSES_BOTTOM_UP_SOLVER_H_

#include <array>
#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "passes/abstraction/flatten.h"
#include "passes/bottom_up/bdd.h"
#include "passes/bottom_up/clause_memo.h"
#include "passes/bottom_up/formula.h"
#include "passes/bottom_up/relations.h"
#include "passes/model/call_graph.h"
#include "passes/model/program.h"

namespace sft {

// Best first.
enum class Precision : uint8_t { kFull, kGround, kUnknown };

struct Fallback {
  Precision precision = Precision::kFull;
  PredicateId at{};  // the first predicate of the component
};

struct SolverRules {
  size_t node_budget = 0;
  std::shared_ptr<ClauseMemo> memo;
  // kStuck goals fail, so that `_sf` predicates hold only of true successes.
  bool without_delays = false;
  // An `_f` predicate that holds of a tuple also holds of every less ground one.
  bool monotone = false;
  absl::flat_hash_map<PredicateId, Bdd> at_least;
  absl::flat_hash_map<PredicateId, Bdd> at_most;
  std::function<void(const Predicate&)> on_component = [](const Predicate&) {};
};

class Solver {
 public:
  Solver(const Program& program, const Flattening& flattening, const ArgumentOrders& orders,
         Workspace& workspace, Relations& relations, SolverRules rules);

  // Solves the predicate and all that it calls, the first time it is asked for. The slots are in
  // the order of `orders`.
  const Bdd& Relation(PredicateId id);
  // The worst fallback in a solved predicate or in what it calls.
  Fallback WorstFallback(PredicateId id) const { return worst_[Index(id)]; }
  // Callees rank no higher than their callers.
  uint32_t Rank(PredicateId id) const { return component_of_[Index(id)]; }
  const std::vector<Fallback>& fallbacks() const { return fallbacks_; }

  // A goal for Query() that holds where `relation` holds of the arguments of `operands`.
  Goal Holding(Bdd relation, Term operands);
  // The arguments of `head` for which the flattened `body` holds, or more if the budget runs out.
  // `body` comes from a clause of `owner`, and gets no more precision than that had.
  Bdd Query(PredicateId owner, Term head, const Goal& body);

 private:
  void SolveComponent(std::span<const PredicateId> component);
  void Iterate(std::span<const PredicateId> component);
  Bdd Adjusted(PredicateId id, Bdd relation);
  bool Attempt(bool coarse, absl::FunctionRef<void()> work);
  Precision WithFallback(Precision best, absl::FunctionRef<void()> work);

  bool MayHold(const Formula& formula) const;
  Bdd Evaluate(const CompiledClause& clause, const ClauseMemo::Shape& shape);
  Bdd Evaluate(const Formula& formula);
  Bdd EvaluateSteps(std::span<const Formula> steps);

  const Program& program_;
  const Flattening& flattening_;
  const ArgumentOrders& orders_;
  Workspace& workspace_;
  Relations& relations_;
  SolverRules rules_;
  CallGraph graph_;
  std::vector<std::vector<PredicateId>> components_;
  std::vector<uint32_t> component_of_;
  std::vector<bool> solved_;           // by component
  std::vector<Precision> precisions_;  // by component
  std::deque<Bdd> model_;              // by predicate, and then what Holding() has added
  std::vector<Fallback> worst_;
  std::vector<Fallback> fallbacks_;
  std::optional<Bdd> equality_;
  std::array<uint32_t, 2> overruns_{};  // of full and of coarse work
  bool skips_very_wide_ = false;
  bool coarse_ = false;  // for the work at hand
};

}  // namespace sft

#endif  // SFT_PASSES_BOTTOM_UP_SOLVER_H_
