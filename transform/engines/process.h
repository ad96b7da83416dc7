// Child processes and their files, none of which outlives the command, even after Ctrl-C.
#ifndef SFT_TRANSFORM_ENGINES_PROCESS_H_
#define SFT_TRANSFORM_ENGINES_PROCESS_H_

#include <sys/types.h>

#include <array>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include "absl/status/statusor.h"

namespace sft {

using Deadline = std::chrono::steady_clock::time_point;

// The absolute path of an executable on PATH.
std::optional<std::string> FindOnPath(std::string_view name);

class FileDescriptor {
 public:
  FileDescriptor() = default;
  FileDescriptor(const FileDescriptor&) = delete;
  FileDescriptor& operator=(const FileDescriptor&) = delete;
  ~FileDescriptor() { Reset(); }

  int get() const { return number_; }
  void Reset(int number = -1);

 private:
  int number_ = -1;
};

// A private temporary folder. While it lives, a signal that ends the command first ends the
// children and removes the folder. There can be one at a time.
class ProcessHost {
 public:
  // `farewell` goes to standard error on such a signal.
  static absl::StatusOr<std::unique_ptr<ProcessHost>> Create(std::string farewell = "");
  ProcessHost(const ProcessHost&) = delete;
  ProcessHost& operator=(const ProcessHost&) = delete;
  ~ProcessHost();

  const std::filesystem::path& folder() const { return folder_; }
  absl::Status Write(std::string_view name, std::string_view text);

 private:
  friend class ChildProcess;
  static constexpr std::array<int, 4> kSignals = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};

  ProcessHost() = default;
  void AwaitSignal();
  void RemoveFolder();

  // After a signal the janitor keeps this, which stops the command from going on.
  std::mutex mutex_;
  std::filesystem::path folder_;
  std::string farewell_;
  std::vector<pid_t> children_;
  FileDescriptor signals_in_;
  FileDescriptor signals_out_;
  std::array<struct sigaction, kSignals.size()> old_actions_{};
  std::thread janitor_;
};

struct ChildCommand {
  std::vector<std::string> argv;         // argv[0] is a path
  std::vector<std::string> environment;  // each NAME=VALUE goes before the inherited ones
  bool in_host_folder = false;
};

// Its standard input comes from Write(), and both its outputs go to NextLine(). It has a process
// group of its own, which is killed with this object.
class ChildProcess {
 public:
  explicit ChildProcess(ProcessHost& host) : host_(host) {}
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  absl::Status Start(ChildCommand command);
  // Nothing at the end of the output, or once the deadline has passed.
  std::optional<std::string> NextLine(Deadline deadline);
  // If the child has gone, NextLine() will tell.
  void Write(std::string_view text);
  bool output_ended() const { return output_ended_; }

 private:
  ProcessHost& host_;
  pid_t pid_ = -1;
  FileDescriptor input_;
  FileDescriptor output_;
  std::string unread_;
  bool output_ended_ = false;
};

}  // namespace sft

#endif  // SFT_TRANSFORM_ENGINES_PROCESS_H_
