// Where a command writes, and how it ends.
#ifndef SFT_TRANSFORM_SESSION_CONSOLE_H_
#define SFT_TRANSFORM_SESSION_CONSOLE_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/status.h"

namespace sft {

enum class ExitStatus : uint8_t {
  kDone = 0,      // and nothing was found
  kFound = 1,     // floundering, a finding or an unproved mode; or --strict is not met
  kBadInput = 2,  // or bad usage
};

// Both write at once, without a buffer.
struct Console {
  std::function<void(std::string_view)> out;
  std::function<void(std::string_view)> err;
  // Says what is being worked on, in a few words. A terminal shows the latest once the run has
  // taken a second; it is cheap to call, and out() and err() clear it.
  std::function<void(std::string_view)> progress = [](std::string_view) {};
  // The process ends with the command, so there is no need to free the program piece by piece.
  bool ends_process = false;
  bool colour = false;  // on standard output
  // One key if standard input is a terminal and `by_key` is set, or else one line without its end.
  // Nothing at the end of the input.
  std::function<std::optional<std::string>(bool by_key)> read = [](bool) { return std::nullopt; };
};

// Prints "sf-transform: error: ..." and returns kBadInput.
ExitStatus Fail(const Console& console, const absl::Status& status);

}  // namespace sft

#endif  // SFT_TRANSFORM_SESSION_CONSOLE_H_
