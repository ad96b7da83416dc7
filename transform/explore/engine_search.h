// Runs the fair interpreter on a Prolog system.
#ifndef SFT_TRANSFORM_EXPLORE_ENGINE_SEARCH_H_
#define SFT_TRANSFORM_EXPLORE_ENGINE_SEARCH_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "absl/status/statusor.h"
#include "passes/export/write_search.h"
#include "transform/engines/engine.h"
#include "transform/explore/answer.h"

namespace sft {

// Not OK if the program holds data that the engine would refuse or misread.
absl::Status CheckData(Engine engine, const SearchProgram& search, const Workspace& workspace);

// How a search goes on after an answer: which of the answer's instances it leaves out.
enum class AfterAnswer : uint8_t { kSkipAll, kSkipPossible, kSkipNone, kStop };

// One search after another. See runtime-prolog/fair/command.pl for the other side.
class EngineSearch {
 public:
  struct Event {
    enum class Kind : uint8_t { kAnswer, kSearched, kEnd };
    Kind kind = Kind::kEnd;
    std::string answer;  // for DecodeAnswer()
    size_t depth = 0;
    SearchEnd end = SearchEnd::kTimeLimit;
  };

  EngineSearch(InstalledEngine engine, ProcessHost& host)
      : engine_(std::move(engine)), host_(host) {}

  Engine engine() const { return engine_.kind; }
  absl::Status Start(std::string_view facts, size_t max_depth);
  // Not OK if the engine fails. After kTimeLimit the search is still running.
  absl::StatusOr<Event> Next(Deadline deadline);
  // After an answer, the search waits for this.
  void Reply(AfterAnswer reply);

 private:
  absl::Status StartProcess();

  InstalledEngine engine_;
  ProcessHost& host_;
  std::optional<ChildProcess> child_;
  bool idle_ = false;     // the process can take another search
  std::string messages_;  // the start of what else the engine has printed
};

}  // namespace sft

#endif  // SFT_TRANSFORM_EXPLORE_ENGINE_SEARCH_H_
