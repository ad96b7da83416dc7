// Turns the cause that the analysis has found into a message with notes.
#ifndef SFT_TRANSFORM_CHECK_FINDING_WRITER_H_
#define SFT_TRANSFORM_CHECK_FINDING_WRITER_H_

#include <optional>
#include <string>
#include <string_view>

#include "absl/container/flat_hash_map.h"
#include "passes/bottom_up/abstract_model.h"
#include "passes/explain/causes.h"
#include "transform/check/report.h"
#include "transform/session/session.h"

namespace sft {

class FindingWriter {
 public:
  // `model` is of `p`, which is P or a specialised form of it. The findings name predicates of P.
  FindingWriter(Study& study, const Program& p, AbstractModel& model);

  // Of a predicate without a safe mode.
  Unproved RootFinding(const Cause& cause);
  // Of a mode of P that was asked about.
  Unproved Reason(const Cause& cause, const Mode& mode);

 private:
  Unproved Complete(const Cause& cause, Diagnostic finding, const Mode& to_explore);
  PredicateId InP(PredicateId id) const { return study_.InP(p_[id].resolved).value_or(id); }
  Diagnostic Describe(const Cause& cause, std::string_view circumstance, bool arguments_are_ground);
  void NoteWaiting(const Cause& cause, Diagnostic& finding);
  void NoteBlame(const Cause& cause, bool arguments_are_ground, Diagnostic& finding) const;
  void NoteApproximations(const Cause& cause, Diagnostic& finding);
  // The delay condition of a when/2, freeze/2 or dif/2 goal of P.
  std::optional<Goal> ConditionOf(const Goal& stuck);
  std::string NameOf(PredicateId flattened) const;
  std::string TextOf(const Goal& goal) const;

  Study& study_;
  AbstractModel& model_;
  const Program& p_;
  const TermStore& terms_;
  std::optional<absl::flat_hash_map<Range, Goal>> conditions_;
};

}  // namespace sft

#endif  // SFT_TRANSFORM_CHECK_FINDING_WRITER_H_
