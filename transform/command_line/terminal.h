// The process's standard output and standard error, with a line of progress on a terminal.
#ifndef SFT_TRANSFORM_COMMAND_LINE_TERMINAL_H_
#define SFT_TRANSFORM_COMMAND_LINE_TERMINAL_H_

#include <chrono>
#include <mutex>
#include <string>
#include <string_view>

#include "transform/session/console.h"

namespace sft {

// Thrown by Console::out, since a command has nothing left to do once its output is gone.
struct OutputLost {
  int error = 0;  // as errno
};

class Terminal {
 public:
  Terminal();

  Console console();
  // Another thread calls this a few times a second while a command runs.
  void Tick();
  void ClearProgress();

 private:
  int Write(int descriptor, std::string_view text);
  void EraseLine();

  std::mutex mutex_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  bool interactive_;
  bool showing_ = false;
  bool at_line_start_ = true;
  std::string activity_;
};

}  // namespace sft

#endif  // SFT_TRANSFORM_COMMAND_LINE_TERMINAL_H_
