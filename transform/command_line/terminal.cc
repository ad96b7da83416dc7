#include "transform/command_line/terminal.h"

#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <utility>

#include "grammar/base/text.h"
#include "grammar/base/unicode.h"
#include "grammar/source/diagnostics.h"
#include "transform/session/output_file.h"

namespace sft {

namespace {

std::string_view Environment(const char* name) {
  const char* const value = std::getenv(name);
  return value == nullptr ? "" : value;
}

std::optional<char> ReadByte() {
  char byte = 0;
  ssize_t count = 0;
  do {
    count = read(STDIN_FILENO, &byte, 1);
  } while (count < 0 && errno == EINTR);
  return count == 1 ? std::optional(byte) : std::nullopt;
}

std::optional<std::string> ReadLine() {
  std::string line;
  for (std::optional<char> byte = ReadByte(); byte != '\n'; byte = ReadByte()) {
    if (!byte) return line.empty() ? std::nullopt : std::optional(line);
    line += *byte;
  }
  return line;
}

// Ctrl-C arrives as a key, so that it cannot leave the terminal without its echo.
std::optional<std::string> ReadKey() {
  termios before{};
  tcgetattr(STDIN_FILENO, &before);
  termios raw = before;
  raw.c_lflag &= ~static_cast<tcflag_t>(ICANON | ECHO | ISIG);
  raw.c_cc[VMIN] = 1;
  tcsetattr(STDIN_FILENO, TCSANOW, &raw);
  const std::optional<char> key = ReadByte();
  // An arrow key is several bytes, and the others must not pass for answers.
  constexpr char kEscape = 27;
  tcsetattr(STDIN_FILENO, key == kEscape ? TCSAFLUSH : TCSANOW, &before);
  if (key == static_cast<char>(before.c_cc[VINTR])) return "quit";
  if (!key || key == static_cast<char>(before.c_cc[VEOF])) return std::nullopt;
  return std::string(1, *key);
}

}  // namespace

Terminal::Terminal() : interactive_(isatty(STDERR_FILENO) != 0) {}

Console Terminal::console() {
  return {.out =
              [this](std::string_view text) {
                if (const int error = Write(STDOUT_FILENO, text); error != 0)
                  throw OutputLost{error};
              },
          .err = [this](std::string_view text) { Write(STDERR_FILENO, text); },
          .progress =
              [this](std::string_view activity) {
                if (!interactive_) return;
                const std::lock_guard lock(mutex_);
                activity_ = activity;
              },
          .colour = isatty(STDOUT_FILENO) != 0 && Environment("NO_COLOR").empty() &&
                    Environment("TERM") != "dumb",
          .read =
              [this](bool by_key) {
                ClearProgress();
                return by_key && isatty(STDIN_FILENO) != 0 ? ReadKey() : ReadLine();
              }};
}

int Terminal::Write(int descriptor, std::string_view text) {
  const std::lock_guard lock(mutex_);
  if (interactive_ && !text.empty() && isatty(descriptor) != 0) {
    EraseLine();
    at_line_start_ = text.back() == '\n';
  }
  return WriteAll(descriptor, text);
}

void Terminal::Tick() {
  const std::lock_guard lock(mutex_);
  const auto seconds =
      std::chrono::duration_cast<std::chrono::seconds>(std::chrono::steady_clock::now() - start_);
  // The user may be typing the program.
  if (!interactive_ || !at_line_start_ || seconds.count() < 1 || activity_ == "read") return;
  std::string line = Cat("[", seconds.count(), " s] ", Printable(activity_));
  winsize size{};
  const bool measured = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 1;
  size_t end = std::min<size_t>(line.size(), measured ? size.ws_col - 1U : 79U);
  while (end < line.size() && IsContinuationByte(line[end])) --end;
  WriteAll(STDERR_FILENO, Cat("\r", line.substr(0, end), "\x1b[K"));
  showing_ = true;
}

void Terminal::ClearProgress() {
  const std::lock_guard lock(mutex_);
  EraseLine();
}

void Terminal::EraseLine() {
  if (std::exchange(showing_, false)) WriteAll(STDERR_FILENO, "\r\x1b[K");
}

}  // namespace sft
