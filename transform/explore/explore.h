// The `explore` command: shows the floundered answers of a goal, and the calls that are stuck.
#ifndef SFT_TRANSFORM_EXPLORE_EXPLORE_H_
#define SFT_TRANSFORM_EXPLORE_EXPLORE_H_

#include <cstddef>
#include <cstdint>
#include <optional>

#include "transform/engines/engine.h"
#include "transform/session/console.h"
#include "transform/session/session.h"

namespace sft {

enum class ExploreFormat : uint8_t { kText, kJson };

struct ExploreOptions {
  size_t answers = 5;          // for each goal; at least 1
  size_t depth = 1'000'000;    // see docs/explore.md; at least 1
  double timeout_seconds = 5;  // for the searches of all goals together; above 0
  bool replay = false;
  std::optional<Engine> engine;  // or else the first that is installed
  ExploreFormat format = ExploreFormat::kText;
};

// Explores each of `common.load.goals` in turn.
ExitStatus RunExplore(const CommonOptions& common, const ExploreOptions& options,
                      const Console& console);

}  // namespace sft

#endif  // SFT_TRANSFORM_EXPLORE_EXPLORE_H_
