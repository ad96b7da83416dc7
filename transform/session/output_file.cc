#include "transform/session/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <deque>
#include <filesystem>
#include <span>

#include "absl/cleanup/cleanup.h"
#include "grammar/base/text.h"
#include "passes/load/files.h"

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

// A new file that is removed again, unless it takes the place of its target.
class StagedFile {
 public:
  explicit StagedFile(fs::path target) : target_(std::move(target)) {}
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  ~StagedFile() {
    if (!temporary_.empty()) unlink(temporary_.c_str());
  }

  // Both return 0, or the errno of the failure.
  int Write(mode_t mode, absl::FunctionRef<void(OutputBuffer&)> write) {
    std::string name = target_.parent_path() / ".sf-transform-XXXXXX";
    const int descriptor = mkostemp(name.data(), O_CLOEXEC);
    if (descriptor < 0) return errno;
    temporary_ = name;
    fchmod(descriptor, mode);  // some file systems have no permissions
    return WriteAndClose(descriptor, write);
  }
  int Commit() {
    if (rename(temporary_.c_str(), target_.c_str()) != 0) return errno;
    temporary_.clear();
    return 0;
  }

 private:
  fs::path target_;
  std::string temporary_;
};

int Replace(const fs::path& path, mode_t mode, absl::FunctionRef<void(OutputBuffer&)> write) {
  StagedFile staged(path);
  const int error = staged.Write(mode, write);
  return error != 0 ? error : staged.Commit();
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

absl::Status Deliver(const std::string& path, const SourceProgram& source, const Console& console,
                     absl::FunctionRef<void(OutputBuffer&)> write) {
  if (path.empty() || path == "-" || path == "/dev/stdout") {
    OutputBuffer out(console.out);
    write(out);
    out.Flush();
    return absl::OkStatus();
  }
  const std::string identity = FileIdentity(path);
  std::error_code missing;
  const bool replaces = std::filesystem::is_regular_file(path, missing);
  for (const SourceFile& file : source.files) {
    if (replaces && file.origin != Origin::kRuntime &&
        FileIdentity(file.path.empty() ? "/dev/stdin" : file.path) == identity) {
      return absl::InvalidArgumentError(
          Cat("will not overwrite ", path, ", which is also the input ", file.source->name));
    }
  }
  return WriteFile(path, write);
}

absl::Status ReplaceFiles(const std::vector<Replacement>& files) {
  const auto refuse = [](const Replacement& file, std::string_view why) {
    return absl::UnavailableError(
        Cat("cannot replace ", file.path, ": ", why, "; no file was changed"));
  };
  std::deque<StagedFile> staged;
  for (const Replacement& file : files) {
    const fs::path path = BehindLinks(file.path);
    struct stat facts {};
    if (stat(path.c_str(), &facts) != 0 || access(path.c_str(), W_OK) != 0)
      return refuse(file, std::strerror(errno));
    if (!S_ISREG(facts.st_mode) || (facts.st_mode & 0222) == 0)
      return refuse(file, "it is read-only, or no regular file");
    const int error = staged.emplace_back(path).Write(
        facts.st_mode & 0777, [&](OutputBuffer& out) { out.Put(file.after); });
    if (error != 0) return refuse(file, std::strerror(error));
  }
  for (const Replacement& file : files) {
    if (ReadBytes(file.path).value_or("") != file.before)
      return refuse(file, "it has changed since it was read");
  }
  for (size_t i = 0; i < files.size(); ++i) {
    const int error = staged[i].Commit();
    if (error == 0) continue;
    for (const Replacement& done : std::span(files).first(i))
      WriteFile(done.path, [&](OutputBuffer& out) { out.Put(done.before); }).IgnoreError();
    return refuse(files[i], std::strerror(error));
  }
  return absl::OkStatus();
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
