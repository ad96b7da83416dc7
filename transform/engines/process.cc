#include "transform/engines/process.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <sstream>
#include <tuple>
#include <utility>

#include "grammar/base/text.h"

namespace sft {
namespace {

// Where the signal handler passes a signal's number to the janitor. 0 tells it to retire.
std::atomic<int> janitor_pipe = -1;

void TellJanitor(int signal) {
  const int saved = errno;
  const auto number = static_cast<char>(signal);
  std::ignore = write(janitor_pipe, &number, 1);
  errno = saved;
}

absl::Status ProcessError(std::string_view what) {
  return absl::UnavailableError(Cat("cannot ", what, ": ", std::strerror(errno)));
}

// Both ends are above the standard descriptors, even if the command was started without those.
absl::Status OpenPipe(FileDescriptor& read_end, FileDescriptor& write_end) {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) return ProcessError("make a pipe");
  read_end.Reset(fcntl(ends[0], F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
  write_end.Reset(fcntl(ends[1], F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
  const bool opened = read_end.get() >= 0 && write_end.get() >= 0;
  absl::Status status = opened ? absl::OkStatus() : ProcessError("make a pipe");
  for (const int end : ends) close(end);
  return status;
}

void KillAndReap(pid_t child) {
  kill(-child, SIGKILL);
  kill(child, SIGKILL);
  while (waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
  }
}

std::vector<char*> NullTerminated(std::vector<std::string>& strings) {
  std::vector<char*> pointers;
  pointers.reserve(strings.size() + 1);
  for (std::string& text : strings) pointers.push_back(text.data());
  pointers.push_back(nullptr);
  return pointers;
}

void InheritEnvironment(std::vector<std::string>& environment) {
  const auto own = static_cast<ptrdiff_t>(environment.size());
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    const std::string_view name = text.substr(0, text.find('=') + 1);
    if (std::none_of(environment.begin(), environment.begin() + own,
                     [&](const std::string& set) { return set.starts_with(name); })) {
      environment.emplace_back(text);
    }
  }
}

}  // namespace

std::optional<std::string> FindOnPath(std::string_view name) {
  const char* path = std::getenv("PATH");
  std::istringstream folders(path != nullptr ? path : "/usr/local/bin:/usr/bin:/bin");
  for (std::string folder; std::getline(folders, folder, ':');) {
    std::error_code error;
    const auto file = std::filesystem::absolute(std::filesystem::path(folder) / name, error);
    if (std::filesystem::is_regular_file(file, error) && access(file.c_str(), X_OK) == 0) {
      return file.string();
    }
  }
  return std::nullopt;
}

void FileDescriptor::Reset(int number) {
  if (number_ >= 0) close(number_);
  number_ = number;
}

absl::StatusOr<std::unique_ptr<ProcessHost>> ProcessHost::Create(std::string farewell) {
  std::unique_ptr<ProcessHost> host(new ProcessHost);
  host->farewell_ = std::move(farewell);
  if (absl::Status status = OpenPipe(host->signals_in_, host->signals_out_); !status.ok()) {
    return status;
  }
  const std::lock_guard lock(host->mutex_);
  janitor_pipe = host->signals_out_.get();
  host->janitor_ = std::thread(&ProcessHost::AwaitSignal, host.get());
  struct sigaction action {};
  action.sa_handler = TellJanitor;
  action.sa_flags = SA_RESTART;
  for (size_t i = 0; i < kSignals.size(); ++i) {
    sigaction(kSignals[i], nullptr, &host->old_actions_[i]);
    // Under nohup, a signal stays ignored.
    if (host->old_actions_[i].sa_handler != SIG_IGN) sigaction(kSignals[i], &action, nullptr);
  }

  const char* setting = std::getenv("TMPDIR");
  const std::string parent = setting != nullptr && *setting != '\0' ? setting : "/tmp";
  std::error_code error;
  std::string folder = std::filesystem::absolute(parent + "/sf-transform-XXXXXX", error).string();
  if (mkdtemp(folder.data()) == nullptr) return ProcessError(Cat("make a folder in ", parent));
  host->folder_ = folder;
  return host;
}

ProcessHost::~ProcessHost() {
  if (!janitor_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    RemoveFolder();
  }
  for (size_t i = 0; i < kSignals.size(); ++i) sigaction(kSignals[i], &old_actions_[i], nullptr);
  TellJanitor(0);
  janitor_.join();
}

void ProcessHost::AwaitSignal() {
  char number = 0;
  while (read(signals_in_.get(), &number, 1) < 0 && errno == EINTR) {
  }
  if (number == 0) return;
  const std::lock_guard lock(mutex_);
  for (const pid_t child : children_) KillAndReap(child);
  RemoveFolder();
  std::ignore = write(STDERR_FILENO, farewell_.data(), farewell_.size());
  std::signal(number, SIG_DFL);
  std::raise(number);
}

void ProcessHost::RemoveFolder() {
  std::error_code ignored;
  if (!folder_.empty()) std::filesystem::remove_all(folder_, ignored);
  folder_.clear();
}

absl::Status ProcessHost::Write(std::string_view name, std::string_view text) {
  const std::lock_guard lock(mutex_);
  const std::filesystem::path path = folder_ / name;
  std::error_code ignored;  // opening the file then fails, and says why
  std::filesystem::create_directories(path.parent_path(), ignored);
  std::ofstream file(path, std::ios::binary);
  file << text;
  file.close();
  return file ? absl::OkStatus() : ProcessError(Cat("write ", path.string()));
}

absl::Status ChildProcess::Start(ChildCommand command) {
  FileDescriptor child_input;
  FileDescriptor child_output;
  absl::Status status = OpenPipe(child_input, input_);
  status.Update(OpenPipe(output_, child_output));
  if (!status.ok()) return status;
  // The child's own temporary files go with ours.
  command.environment.push_back(Cat("TMPDIR=", host_.folder().string()));
  InheritEnvironment(command.environment);
  const std::vector<char*> argv = NullTerminated(command.argv);
  const std::vector<char*> environment = NullTerminated(command.environment);
  const std::string failure = Cat("cannot run ", command.argv[0], "\n");

  const std::lock_guard lock(host_.mutex_);
  pid_ = fork();
  if (pid_ < 0) return ProcessError(Cat("start ", command.argv[0]));
  if (pid_ == 0) {
    setpgid(0, 0);
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);  // for when the command itself is killed outright
#endif
    std::signal(SIGPIPE, SIG_DFL);
    dup2(child_input.get(), STDIN_FILENO);
    dup2(child_output.get(), STDOUT_FILENO);
    dup2(child_output.get(), STDERR_FILENO);
    if (!command.in_host_folder || chdir(host_.folder().c_str()) == 0) {
      execve(argv[0], argv.data(), environment.data());
    }
    std::ignore = write(STDERR_FILENO, failure.data(), failure.size());
    _exit(127);
  }
  host_.children_.push_back(pid_);
  return absl::OkStatus();
}

ChildProcess::~ChildProcess() {
  if (pid_ <= 0) return;
  const std::lock_guard lock(host_.mutex_);
  KillAndReap(pid_);
  std::erase(host_.children_, pid_);
}

std::optional<std::string> ChildProcess::NextLine(Deadline deadline) {
  constexpr int64_t kLongestPollMs = 60'000;
  size_t end = unread_.find('\n');
  while (end == std::string::npos) {
    const int64_t left =
        std::chrono::ceil<std::chrono::milliseconds>(deadline - Deadline::clock::now()).count();
    if (output_ended_ || left <= 0) return std::nullopt;
    pollfd wanted{.fd = output_.get(), .events = POLLIN};
    if (poll(&wanted, 1, static_cast<int>(std::min(left, kLongestPollMs))) <= 0) continue;
    std::array<char, 1U << 14U> bytes{};
    const ssize_t count = read(output_.get(), bytes.data(), bytes.size());
    const size_t scanned = unread_.size();
    if (count > 0) {
      unread_.append(bytes.data(), static_cast<size_t>(count));
    } else if (count == 0 || errno != EINTR) {
      // If a signal to the command is what ended the child, the command ends here too.
      const std::lock_guard lock(host_.mutex_);
      output_ended_ = true;
    }
    end = unread_.find('\n', scanned);
  }
  std::string line = unread_.substr(0, end);
  unread_.erase(0, end + 1);
  return line;
}

void ChildProcess::Write(std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = write(input_.get(), text.data(), text.size());
    if (written < 0 && errno != EINTR) return;
    text.remove_prefix(static_cast<size_t>(std::max<ssize_t>(written, 0)));
  }
}

}  // namespace sft
