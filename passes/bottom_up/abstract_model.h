// The least model of the abstracted F(P), computed as it is asked for.
#ifndef SFT_PASSES_BOTTOM_UP_ABSTRACT_MODEL_H_
#define SFT_PASSES_BOTTOM_UP_ABSTRACT_MODEL_H_

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "passes/abstraction/domain.h"
#include "passes/abstraction/flatten.h"
#include "passes/bottom_up/relations.h"
#include "passes/bottom_up/solver.h"
#include "passes/model/mode.h"
#include "passes/model/program.h"

namespace sft {

struct ModelOptions {
  Domain domain = DomainOf(DomainKind::kShape);
  bool local = false;  // see local_selection.h; needs the ground domain
  size_t node_budget = 0;
  // The predicates of P that will be asked about. What they do not call is left out.
  std::vector<PredicateId> targets;
  // Taken as safe.
  std::vector<Mode> assumed;
  // Takes the best view of each unknown meta-call: it grounds its arguments and never flounders.
  // What flounders even so does not rest on one.
  bool trust_unknown_goals = false;
  // So that relations can be listed. Otherwise see argument_order.h.
  bool keeps_argument_order = false;
  // Models of one domain may share it.
  std::shared_ptr<ClauseMemo> memo = std::make_shared<ClauseMemo>();
  std::function<void(const Predicate&)> on_progress = [](const Predicate&) {};
};

// Its functions take the ids that predicates have in P.
class AbstractModel {
 public:
  AbstractModel(Program p, Workspace& workspace, ModelOptions options);
  AbstractModel(const AbstractModel&) = delete;
  AbstractModel& operator=(const AbstractModel&) = delete;
  ~AbstractModel() = default;

  // The slots of these relations are in the order of orders().
  const Bdd& Floundering(PredicateId id) { return solver_->Relation(program_.FOf(id)); }
  // `_sf`, or under `local` the success pattern.
  const Bdd& Answers(PredicateId id) {
    return (options_.local ? successes() : *solver_).Relation(id);
  }
  // Whether some tuple of Answers() is in the row, which is by argument.
  bool HasAnswer(PredicateId id, Row row) {
    return relations_.Meets(Answers(id), orders_.InSlots(id, std::move(row)));
  }
  bool IsSafe(const Mode& mode);
  // The answers that leave nothing waiting are among these.
  const Bdd& Successes(PredicateId id) { return successes().Relation(id); }
  // The worst that Floundering() rests on, at a predicate of program().
  Fallback WorstFallback(PredicateId id);
  // All so far.
  std::vector<Fallback> Fallbacks() const;

  // F(P), flattened.
  const Program& program() const { return program_; }
  const Flattening& flattening() const { return flattening_; }
  const ArgumentOrders& orders() const { return orders_; }
  const ModelOptions& options() const { return options_; }
  Workspace& workspace() { return workspace_; }
  Relations& relations() { return relations_; }
  Solver& solver() { return *solver_; }

 private:
  // For program() without its delays.
  Solver& successes();
  void Abstract();
  void Assume(const Mode& mode, SolverRules& rules);

  Workspace& workspace_;
  ModelOptions options_;
  Program program_;
  Program demands_;  // only under `local`
  Flattening flattening_;
  ArgumentOrders orders_;
  Relations relations_;
  std::optional<Solver> successes_;
  std::optional<Solver> solver_;
};

}  // namespace sft

#endif  // SFT_PASSES_BOTTOM_UP_ABSTRACT_MODEL_H_
