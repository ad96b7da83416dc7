#include "tests/support/run.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <system_error>
#include <utility>

#include "grammar/base/text.h"

namespace sft::test {
namespace {

constexpr std::chrono::minutes kHangLimit(5);

class PipeEnd {
 public:
  explicit PipeEnd(int fd) : fd_(fd) {}
  PipeEnd(const PipeEnd&) = delete;
  PipeEnd& operator=(const PipeEnd&) = delete;
  ~PipeEnd() { Close(); }

  int fd() const { return fd_; }
  bool open() const { return fd_ >= 0; }
  void Close() {
    if (open()) close(std::exchange(fd_, -1));
  }

  void ReadSome(std::string& text) {
    std::array<char, 1 << 16> buffer;
    const ssize_t count = read(fd_, buffer.data(), buffer.size());
    if (count > 0) text.append(buffer.data(), static_cast<size_t>(count));
    if (count == 0 || (count < 0 && errno != EINTR)) Close();
  }

  void WriteSome(std::string_view& text) {
    const ssize_t count = write(fd_, text.data(), text.size());
    if (count > 0) text.remove_prefix(static_cast<size_t>(count));
    if (text.empty() || (count < 0 && errno != EINTR && errno != EAGAIN)) Close();
  }

 private:
  int fd_;
};

struct ChildPipe {
  PipeEnd reader;
  PipeEnd writer;
};

ChildPipe OpenChildPipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) {
    throw std::system_error(errno, std::generic_category(), "pipe");
  }
  return {PipeEnd(ends[0]), PipeEnd(ends[1])};
}

// Returns an errno value, or 0.
int SpawnWithStreams(std::vector<std::string>& argv, std::array<int, 3> streams, pid_t& child) {
  std::vector<char*> pointers;
  pointers.reserve(argv.size() + 1);
  for (std::string& argument : argv) pointers.push_back(argument.data());
  pointers.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  int target = STDIN_FILENO;
  for (const int fd : streams) posix_spawn_file_actions_adddup2(&actions, fd, target++);

  // We ignore SIGPIPE, and the child must not inherit that.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t signals;
  sigfillset(&signals);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);

  const int error =
      posix_spawnp(&child, pointers[0], &actions, &attributes, pointers.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

// Returns false if the child has not closed its output within the limit.
bool ExchangeText(PipeEnd& in, std::string_view input, PipeEnd& out, PipeEnd& err,
                  Outcome& outcome) {
  const auto deadline = std::chrono::steady_clock::now() + kHangLimit;
  fcntl(in.fd(), F_SETFL, O_NONBLOCK);
  while (out.open() || err.open()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::array<pollfd, 3> ready{
        {{in.fd(), POLLOUT, 0}, {out.fd(), POLLIN, 0}, {err.fd(), POLLIN, 0}}};
    if (poll(ready.data(), ready.size(), 1000) <= 0) continue;
    if (ready[0].revents != 0) in.WriteSome(input);
    if (ready[1].revents != 0) out.ReadSome(outcome.out);
    if (ready[2].revents != 0) err.ReadSome(outcome.err);
  }
  in.Close();
  return true;
}

}  // namespace

Outcome RunProgram(std::vector<std::string> argv, std::string_view input) {
  std::signal(SIGPIPE, SIG_IGN);  // a child need not read its input
  ChildPipe in = OpenChildPipe();
  ChildPipe out = OpenChildPipe();
  ChildPipe err = OpenChildPipe();
  pid_t child = 0;
  if (const int error =
          SpawnWithStreams(argv, {in.reader.fd(), out.writer.fd(), err.writer.fd()}, child)) {
    return {.status = 127, .err = Cat("cannot run ", argv[0], ": ", std::strerror(error), "\n")};
  }
  in.reader.Close();
  out.writer.Close();
  err.writer.Close();

  Outcome outcome;
  if (!ExchangeText(in.writer, input, out.reader, err.reader, outcome)) {
    kill(child, SIGKILL);
    outcome.err += Cat("\n", argv[0], " hung, and was killed\n");
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  outcome.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  return outcome;
}

Outcome RunTool(std::vector<std::string> args, std::string_view input) {
  args.insert(args.begin(), ToolPath());
  return RunProgram(std::move(args), input);
}

std::string ToolPath() { return SFT_BINARY; }

std::string SourcePath(std::string_view relative) { return Cat(SFT_SOURCE_DIR "/", relative); }

std::string Example(std::string_view name) { return SourcePath(Cat("examples/", name)); }

std::string FileText(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return std::move(text).str();
}

TempDir::TempDir() : root_(std::filesystem::temp_directory_path() / "sft-test-XXXXXX") {
  if (mkdtemp(root_.data()) == nullptr) {
    throw std::system_error(errno, std::generic_category(), root_);
  }
}

TempDir::~TempDir() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

std::string TempDir::Path(std::string_view name) const { return Cat(root_, "/", name); }

std::string TempDir::Write(std::string_view name, std::string_view text) const {
  std::string path = Path(name);
  std::filesystem::create_directories(std::filesystem::path(path).parent_path());
  std::ofstream file;
  file.exceptions(std::ios::failbit | std::ios::badbit);
  file.open(path, std::ios::binary);
  file << text << std::flush;
  return path;
}

}  // namespace sft::test
