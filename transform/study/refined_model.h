// The bottom-up model of the program as some calls run it, so that each analysis gains from the
// other.
#ifndef SFT_TRANSFORM_STUDY_REFINED_MODEL_H_
#define SFT_TRANSFORM_STUDY_REFINED_MODEL_H_

#include <optional>
#include <span>
#include <vector>

#include "passes/bottom_up/abstract_model.h"
#include "transform/study/study.h"

namespace sft {

inline constexpr size_t kDefaultNodeBudget = 500'000;

class RefinedModel {
 public:
  // It takes the budget and the memo of `like`.
  RefinedModel(Study& study, std::span<const EntryId> roots,
               const ModelOptions& like = {.node_budget = kDefaultNodeBudget});

  // P, specialised.
  const Program& program() const { return program_; }
  // For an entry of a call that the roots lead to.
  PredicateId VersionOf(EntryId entry) const { return versions_.at(entry); }
  const Assumptions& assumptions() const { return assumptions_; }
  AbstractModel& model();
  const ModelOptions& options() const { return options_; }

  // Of the calls of an entry, which all fit `mode`. Its predicate does not matter.
  bool IsSafe(EntryId entry, const Mode& mode);
  // The strongest plain mode that they are known to fit.
  Mode ModeOf(EntryId entry) const;

 private:
  Study& study_;
  Program program_;
  absl::flat_hash_map<EntryId, PredicateId> versions_;
  Assumptions assumptions_;
  ModelOptions options_;
  std::optional<AbstractModel> model_;
};

}  // namespace sft

#endif  // SFT_TRANSFORM_STUDY_REFINED_MODEL_H_
