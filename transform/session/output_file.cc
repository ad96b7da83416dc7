#include "transform/session/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "absl/cleanup/cleanup.h"
#include "grammar/base/text.h"

namespace sft {
namespace {

namespace fs = std::filesystem;

// Also where the last link points to nothing yet. Links into /proc name open files, not places.
fs::path BehindLinks(fs::path path) {
  constexpr int kMaxLinks = 40;
  std::error_code error;
  for (int i = 0; i < kMaxLinks && fs::is_symlink(path, error); ++i) {
    if (fs::canonical(path.parent_path(), error).string().starts_with("/proc/")) break;
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  return path;
}

int WriteAndClose(int descriptor, absl::FunctionRef<void(OutputBuffer&)> write) {
  absl::Cleanup closer = [descriptor] { close(descriptor); };
  int error = 0;
  OutputBuffer out([&](std::string_view bytes) {
    if (error == 0) error = WriteAll(descriptor, bytes);
  });
  write(out);
  out.Flush();
  if (error != 0) return error;
  std::move(closer).Cancel();
  return close(descriptor) == 0 ? 0 : errno;
}

int Replace(const fs::path& path, mode_t mode, absl::FunctionRef<void(OutputBuffer&)> write) {
  std::string temporary = path.parent_path() / ".sf-transform-XXXXXX";
  const int descriptor = mkostemp(temporary.data(), O_CLOEXEC);
  if (descriptor < 0) return errno;
  absl::Cleanup remover = [&temporary] { unlink(temporary.c_str()); };
  fchmod(descriptor, mode);  // some file systems have no permissions
  if (const int error = WriteAndClose(descriptor, write); error != 0) return error;
  if (rename(temporary.c_str(), path.c_str()) != 0) return errno;
  std::move(remover).Cancel();
  return 0;
}

int WriteAt(const fs::path& path, absl::FunctionRef<void(OutputBuffer&)> write) {
  struct stat facts {};
  if (lstat(path.c_str(), &facts) != 0) {
    if (errno != ENOENT) return errno;
    const mode_t mask = umask(0);
    umask(mask);
    return Replace(path, 0666 & ~mask, write);
  }
  if (S_ISREG(facts.st_mode)) {
    return access(path.c_str(), W_OK) == 0 ? Replace(path, facts.st_mode & 0777, write) : errno;
  }
  const int descriptor = open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  return descriptor < 0 ? errno : WriteAndClose(descriptor, write);
}

}  // namespace

absl::Status WriteFile(const std::string& path, absl::FunctionRef<void(OutputBuffer&)> write) {
  const int error = WriteAt(BehindLinks(path), write);
  // A reader that has seen enough is no failure.
  if (error == 0 || error == EPIPE) return absl::OkStatus();
  return absl::UnavailableError(Cat("cannot write ", path, ": ", std::strerror(error)));
}

int WriteAll(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) bytes.remove_prefix(static_cast<size_t>(written));
  }
  return 0;
}

}  // namespace sft
