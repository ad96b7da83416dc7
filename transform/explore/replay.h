// Runs an answer on the original program, under SWI-Prolog's own coroutining.
#ifndef SFT_TRANSFORM_EXPLORE_REPLAY_H_
#define SFT_TRANSFORM_EXPLORE_REPLAY_H_

#include <utility>

#include "absl/status/statusor.h"
#include "transform/engines/engine.h"
#include "transform/explore/decode.h"
#include "transform/session/session.h"

namespace sft {

class Replayer {
 public:
  Replayer(InstalledEngine swipl, DifMeaning dif, Session& session, ProcessHost& host)
      : swipl_(std::move(swipl)), dif_(dif), session_(session), host_(host) {}

  // Each answer gets a fresh process. Not OK only if that cannot be started.
  absl::StatusOr<ReplayOutcome> Replay(Term goal, const DecodedAnswer& decoded, Deadline deadline);

 private:
  absl::Status WriteFiles(Term goal, const DecodedAnswer& decoded);

  InstalledEngine swipl_;
  DifMeaning dif_;
  Session& session_;
  ProcessHost& host_;
  bool program_written_ = false;
};

}  // namespace sft

#endif  // SFT_TRANSFORM_EXPLORE_REPLAY_H_
