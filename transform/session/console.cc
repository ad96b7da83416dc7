#include "transform/session/console.h"

#include "grammar/base/text.h"
#include "grammar/source/diagnostics.h"

namespace sft {

ExitStatus Fail(const Console& console, const absl::Status& status) {
  console.err(Cat("sf-transform: error: ", Printable(MessageOf(status)), "\n"));
  return ExitStatus::kBadInput;
}

}  // namespace sft
