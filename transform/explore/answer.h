// What `explore` reports, in either format. docs/explore.md explains the fields.
#ifndef SFT_TRANSFORM_EXPLORE_ANSWER_H_
#define SFT_TRANSFORM_EXPLORE_ANSWER_H_

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "grammar/source/diagnostics.h"

namespace sft {

// In all of these, what stands in the goal itself has no range.
struct StuckCall {
  // Its message is the call as written. Its notes are the calls that led there, from the goal down.
  Diagnostic call;
  std::string instance;
  std::string waits_for;
  Range declared;
  // So many more calls come before call.notes[omitted_at].
  size_t omitted = 0;
  size_t omitted_at = 0;
};

enum class VariableState : uint8_t { kUnbound, kNonground, kAny };
enum class ReplayResult : uint8_t { kConfirmed, kNotReproduced, kUndecided };

struct ReplayOutcome {
  ReplayResult result = ReplayResult::kUndecided;
  std::string detail;
};

struct FlounderedAnswer {
  struct Binding {
    std::string name;
    std::string value;
  };
  struct Variable {
    std::string name;
    VariableState state = VariableState::kAny;
  };

  std::string instance;
  std::vector<Binding> bindings;
  std::vector<Variable> variables;
  std::vector<std::string> conditions;
  std::vector<Diagnostic> reasons;      // why it is only possible
  std::optional<ReplayOutcome> replay;  // under --replay
  std::optional<ReplayOutcome> run;     // otherwise, without effects
  std::vector<StuckCall> stuck;

  bool exact() const { return reasons.empty(); }
  const std::optional<ReplayOutcome>& trial() const { return replay ? replay : run; }
  bool is_certain() const {
    const std::optional<ReplayOutcome>& outcome = trial();
    return exact() || (outcome && outcome->result == ReplayResult::kConfirmed);
  }
  bool counts() const { return !replay || replay->result != ReplayResult::kNotReproduced; }
};

enum class SearchEnd : uint8_t { kExhausted, kAnswerLimit, kDepthLimit, kTimeLimit, kMemoryLimit };
enum class SearchVerdict : uint8_t { kFlounders, kNoneExists, kNoneFound, kNotReproduced };

struct SearchReport {
  std::string goal;
  std::vector<FlounderedAnswer> answers;
  SearchEnd end = SearchEnd::kTimeLimit;
  size_t depth = 0;
  std::vector<Diagnostic> assumptions;
  // Possible answers that a real run has refuted, and that are not among `answers`.
  size_t dropped = 0;
  bool dropped_on_samples = false;  // one had a variable that may be anything

  size_t counted() const {
    return static_cast<size_t>(std::count_if(answers.begin(), answers.end(),
                                             [](const auto& answer) { return answer.counts(); }));
  }
  SearchVerdict verdict() const {
    if (counted() > 0) return SearchVerdict::kFlounders;
    if (!answers.empty() || dropped_on_samples) return SearchVerdict::kNotReproduced;
    return end == SearchEnd::kExhausted ? SearchVerdict::kNoneExists : SearchVerdict::kNoneFound;
  }
};

}  // namespace sft

#endif  // SFT_TRANSFORM_EXPLORE_ANSWER_H_
