#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstring>
#include <new>
#include <string>
#include <vector>

#include "grammar/base/large_stack.h"
#include "grammar/base/text.h"
#include "transform/command_line/command_line.h"
#include "transform/command_line/heap.h"
#include "transform/command_line/terminal.h"

namespace sft {
namespace {

ExitStatus RunProcess(const std::vector<std::string>& args) {
  Terminal terminal;
  Console console = terminal.console();
  console.ends_process = true;
  ExitStatus status = ExitStatus::kDone;
  LargeStackTask command([&] {
    PreferHugePages();
    status = RunCommandLine(args, console);
  });
  if (command.error() != 0) {
    return Fail(console, absl::ResourceExhaustedError(Cat("cannot reserve memory for the stack: ",
                                                          std::strerror(command.error()))));
  }
  while (!command.EndsWithin(std::chrono::milliseconds(200))) terminal.Tick();
  terminal.ClearProgress();
  try {
    command.Finish();
    return status;
  } catch (const std::bad_alloc&) {
    return Fail(console, absl::ResourceExhaustedError("out of memory"));
  } catch (const OutputLost& lost) {
    if (lost.error == EPIPE) {
      // Everything is cleaned up, so end as any filter does.
      std::signal(SIGPIPE, SIG_DFL);
      std::raise(SIGPIPE);
    }
    return Fail(console, absl::UnavailableError(
                             Cat("cannot write to standard output: ", std::strerror(lost.error))));
  }
}

}  // namespace
}  // namespace sft

int main(int argc, char** argv) {
  // Failed writes are handled where they happen.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  sft::ShareOneHeap();
  return static_cast<int>(sft::RunProcess({argv + 1, argv + argc}));
}
