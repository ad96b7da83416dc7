#include "tests/benchmark/measure.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <system_error>

#include "grammar/base/text.h"

namespace sft::test {
namespace {

[[noreturn]] void BecomeCommand(MeasuredCommand command) {
  const int null = open("/dev/null", O_RDWR);
  for (const int fd : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) dup2(null, fd);
  if (command.max_address_space != 0) {
    const rlimit cap = {command.max_address_space, command.max_address_space};
    if (setrlimit(RLIMIT_AS, &cap) != 0) _exit(126);
  }
  std::vector<char*> pointers;
  for (std::string& argument : command.argv) pointers.push_back(argument.data());
  pointers.push_back(nullptr);
  execvp(pointers[0], pointers.data());
  _exit(127);
}

// False if the child is still running after `seconds`.
bool AwaitChild(const sigset_t& child_ended, unsigned seconds) {
  const timespec limit = {.tv_sec = seconds, .tv_nsec = 0};
  int signal = 0;
  do {
    signal = sigtimedwait(&child_ended, nullptr, &limit);
  } while (signal < 0 && errno == EINTR);
  return signal >= 0;
}

}  // namespace

Measurement Measure(const MeasuredCommand& command) {
  sigset_t child_ended;
  sigset_t usual;
  sigemptyset(&child_ended);
  sigaddset(&child_ended, SIGCHLD);
  sigprocmask(SIG_BLOCK, &child_ended, &usual);

  const auto start = std::chrono::steady_clock::now();
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "fork");
  if (child == 0) {
    sigprocmask(SIG_SETMASK, &usual, nullptr);
    BecomeCommand(command);
  }
  Measurement result;
  result.timed_out = !AwaitChild(child_ended, command.max_seconds);
  result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  if (result.timed_out) {
    kill(child, SIGTERM);  // lets `explore` stop its engine
    if (!AwaitChild(child_ended, 2)) kill(child, SIGKILL);
  }
  int status = 0;
  rusage usage{};
  wait4(child, &status, 0, &usage);
  sigprocmask(SIG_SETMASK, &usual, nullptr);

  result.peak_megabytes = static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
  const std::vector<int>& good = command.good_statuses;
  if (result.timed_out) {
    result.failure = Cat("stopped after ", command.max_seconds, " s");
  } else if (WIFSIGNALED(status)) {
    result.failure = Cat("signal ", WTERMSIG(status));
  } else if (std::find(good.begin(), good.end(), WEXITSTATUS(status)) == good.end()) {
    result.failure = Cat("exit status ", WEXITSTATUS(status));
  }
  return result;
}

std::vector<Measurement> MeasureInTurn(const std::vector<MeasuredCommand>& commands, int rounds) {
  std::vector<std::vector<Measurement>> runs(commands.size());
  for (int round = 0; round < rounds; ++round) {
    for (size_t i = 0; i < commands.size(); ++i) {
      if (round > 0 && (!runs[i].back().failure.empty() || runs[i].back().seconds > 10)) continue;
      runs[i].push_back(Measure(commands[i]));
    }
  }
  std::vector<Measurement> medians;
  for (std::vector<Measurement>& all : runs) {
    if (!all.back().failure.empty()) all = {all.back()};
    std::sort(all.begin(), all.end(),
              [](const Measurement& a, const Measurement& b) { return a.seconds < b.seconds; });
    medians.push_back(all[all.size() / 2]);
  }
  return medians;
}

}  // namespace sft::test
