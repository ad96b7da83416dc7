#include "transform/engines/engine.h"

#include <utility>

#include "grammar/base/text.h"

namespace sft {

std::string_view EngineName(Engine engine) {
  return engine == Engine::kSwipl ? "swipl" : "gprolog";
}

absl::StatusOr<InstalledEngine> FindEngine(std::optional<Engine> wanted) {
  for (const Engine engine : {Engine::kSwipl, Engine::kGprolog}) {
    if (wanted && engine != *wanted) continue;
    if (auto path = FindOnPath(EngineName(engine)))
      return InstalledEngine{engine, *std::move(path)};
  }
  if (wanted == Engine::kGprolog) {
    return absl::NotFoundError(
        "gprolog is not on PATH. Install GNU Prolog: `sudo apt install gprolog` on Debian or "
        "Ubuntu, or see http://www.gprolog.org");
  }
  return absl::NotFoundError(Cat(
      wanted ? "swipl is not" : "explore needs a Prolog system, and neither swipl nor gprolog is",
      " on PATH. Install SWI-Prolog: `sudo apt install swi-prolog-nox` on Debian or Ubuntu, or "
      "see https://www.swi-prolog.org"));
}

ChildCommand SwiplCommand(const InstalledEngine& swipl, std::string file, std::string goal) {
  return {.argv = {swipl.path, "-q", "-f", "none", "--no-packs", "--no-tty", "-g", std::move(goal),
                   "-t", "halt(1)", std::move(file)},
          .environment = {"LC_ALL=C.UTF-8"}};
}

}  // namespace sft
