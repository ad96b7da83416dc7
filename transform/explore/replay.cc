#include "transform/explore/replay.h"

#include <array>
#include <string>
#include <string_view>

#include "grammar/base/text.h"
#include "passes/export/write_when.h"
#include "passes/model/runtime_files.h"

namespace sft {

absl::Status Replayer::WriteFiles(Term goal, const DecodedAnswer& decoded) {
  Workspace& workspace = session_.workspace();
  TermStore& terms = workspace.terms;
  absl::Status status;
  if (!std::exchange(program_written_, true)) {
    OutputBuffer program;
    WriteWhenProgram(session_.resolved(), session_.source(), workspace, program);
    status.Update(host_.Write("replay_program.pl", program.text()));
    status.Update(host_.Write("replay.pl", RuntimeText("real_run/replay.pl")));
  }
  const SearchFact task{
      terms.Compound(terms.Intern("task"),
                     {WhenGoal(goal, session_.resolved(), session_.source(), workspace),
                      WhenGoal(decoded.instance, session_.resolved(), session_.source(), workspace),
                      terms.List(decoded.open_variables), terms.List(decoded.conditions),
                      terms.Atom(dif_ == DifMeaning::kDelay ? "delay" : "constraint")})};
  status.Update(host_.Write("replay_task.pl", FactsText({&task, 1}, terms)));
  return status;
}

absl::StatusOr<ReplayOutcome> Replayer::Replay(Term goal, const DecodedAnswer& decoded,
                                               Deadline deadline) {
  // By ReplayResult.
  constexpr std::array<std::string_view, 3> kPrefixes = {
      "sft-replay confirmed ", "sft-replay not_reproduced ", "sft-replay undecided "};
  if (absl::Status status = WriteFiles(goal, decoded); !status.ok()) return status;
  ChildProcess child(host_);
  const std::string script = (host_.folder() / "replay.pl").string();
  if (absl::Status status = child.Start(SwiplCommand(swipl_, script, "sft_replay:replay"));
      !status.ok()) {
    return status;
  }
  while (const std::optional<std::string> line = child.NextLine(deadline)) {
    for (size_t i = 0; i < kPrefixes.size(); ++i) {
      if (line->starts_with(kPrefixes[i])) {
        return ReplayOutcome{static_cast<ReplayResult>(i), line->substr(kPrefixes[i].size())};
      }
    }
  }
  return ReplayOutcome{ReplayResult::kUndecided,
                       child.output_ended() ? "the program halted" : "the time limit was reached"};
}

}  // namespace sft
