// Tries a goal, and its possible answers, in a real run without effects.
#ifndef SFT_TRANSFORM_EXPLORE_TRIALS_H_
#define SFT_TRANSFORM_EXPLORE_TRIALS_H_

#include <optional>

#include "absl/status/statusor.h"
#include "transform/engines/real_run.h"
#include "transform/explore/decode.h"

namespace sft {

class Trials {
 public:
  Trials(InstalledEngine swipl, ProcessHost& host, Session& session);

  // The first answer that flounders when the goal of this query runs as it is.
  absl::StatusOr<std::optional<FlounderedAnswer>> FirstFloundering(size_t query, Deadline deadline);
  absl::StatusOr<ReplayOutcome> Try(size_t query, const DecodedAnswer& decoded, Deadline deadline);

 private:
  absl::StatusOr<Term> Ask(Term request, Deadline deadline);

  Session& session_;
  TermStore& terms_;
  RealRun run_;
  std::vector<Term> bodies_;  // by query
};

}  // namespace sft

#endif  // SFT_TRANSFORM_EXPLORE_TRIALS_H_
