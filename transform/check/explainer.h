// Makes findings of the failed proofs in one model: that of P, or of a specialised form of it.
#ifndef SFT_TRANSFORM_CHECK_EXPLAINER_H_
#define SFT_TRANSFORM_CHECK_EXPLAINER_H_

#include <optional>
#include <span>
#include <vector>

#include "passes/bottom_up/abstract_model.h"
#include "transform/check/report.h"

namespace sft {

class Explainer {
 public:
  // The predicates and modes that it takes are those of `program`. Those in its findings are P's.
  Explainer(Study& study, const Program& program, AbstractModel& model)
      : study_(study), program_(program), model_(model) {}

  // Must come first: the predicates that will be asked about.
  void Prepare(std::vector<PredicateId> unsafe);
  // Whether the mode would be safe if every unknown goal ground its arguments and left nothing
  // waiting.
  bool RestsOnUnknownGoal(const Mode& mode) { return Trusting().IsSafe(mode); }
  // `failing` may flounder even with ground arguments.
  std::vector<Unproved> RootFindings(std::span<const PredicateId> failing);
  // `asked` is the same mode in P.
  Unproved Reason(const Mode& mode, const Mode& asked);

 private:
  AbstractModel& Trusting() { return trusting_ ? *trusting_ : model_; }

  Study& study_;
  const Program& program_;
  AbstractModel& model_;
  std::optional<AbstractModel> trusting_;
};

// Leaves one finding for each cause, in the order of the source.
void MergeFindings(std::vector<Unproved>& findings);

}  // namespace sft

#endif  // SFT_TRANSFORM_CHECK_EXPLAINER_H_
