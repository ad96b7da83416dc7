// Finds a Prolog system to run our interpreters on.
#ifndef SFT_TRANSFORM_ENGINES_ENGINE_H_
#define SFT_TRANSFORM_ENGINES_ENGINE_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "transform/engines/process.h"

namespace sft {

enum class Engine : uint8_t { kSwipl, kGprolog };

struct InstalledEngine {
  Engine kind = Engine::kSwipl;
  std::string path;
};

// As --engine spells it.
std::string_view EngineName(Engine engine);
// Without `wanted`, SWI-Prolog if it is there. The error says what to install.
absl::StatusOr<InstalledEngine> FindEngine(std::optional<Engine> wanted);
// Runs `goal` once `file` is loaded, without the user's own start-up files.
ChildCommand SwiplCommand(const InstalledEngine& swipl, std::string file, std::string goal);

}  // namespace sft

#endif  // SFT_TRANSFORM_ENGINES_ENGINE_H_
