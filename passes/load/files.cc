#include "passes/load/files.h"

#include <sys/stat.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <memory>
#include <vector>

#include "grammar/base/limits.h"
#include "grammar/base/text.h"
#include "grammar/terms/term_walks.h"

namespace sft {

absl::StatusOr<std::string> ReadBytes(const std::string& path) {
  const auto failure = [&](std::string_view why) {
    return absl::InvalidArgumentError(Cat("cannot read ", path, ": ", why));
  };
  const std::unique_ptr<FILE, int (*)(FILE*)> opened(
      path == "-" ? nullptr : std::fopen(path.c_str(), "rbe"), std::fclose);
  FILE* const file = path == "-" ? stdin : opened.get();
  struct stat facts {};
  if (file == nullptr || fstat(fileno(file), &facts) != 0) return failure(std::strerror(errno));
  if (S_ISDIR(facts.st_mode)) return failure("it is a folder");
  constexpr size_t kSmallestRead = 4096;
  std::string bytes;
  for (size_t wanted = static_cast<size_t>(facts.st_size) + kSmallestRead;; wanted *= 2) {
    const size_t have = bytes.size();
    bytes.resize(std::min(wanted, kMaxSourceBytes + 1));
    const size_t room = bytes.size() - have;
    const size_t got = std::fread(bytes.data() + have, 1, room, file);
    bytes.resize(have + got);
    if (std::ferror(file) != 0) return failure(std::strerror(errno));
    if (got < room) return bytes;
    if (bytes.size() > kMaxSourceBytes) {
      return failure(Cat("it is larger than the limit of ", kMaxSourceBytes >> 20U, " MiB"));
    }
  }
}

std::string FileIdentity(const std::string& path) {
  struct stat facts {};
  return stat(path.c_str(), &facts) == 0 ? Cat(facts.st_dev, ":", facts.st_ino) : path;
}

std::optional<FileSpec> ReadFileSpec(const TermStore& terms, Term spec) {
  FileSpec result;
  if (terms.Arity(spec) == 1) {
    result.alias = terms.Text(terms.Name(spec));
    spec = terms.Arg(spec, 0);
  }
  for (const Term segment : Operands(terms, spec, "/"_s)) {
    if (!segment.is_atom() && segment.kind() != TermKind::kString) return std::nullopt;
    if (!result.path.empty()) result.path += '/';
    result.path += terms.Text(segment.symbol());
  }
  if (result.path.empty() || result.path.find('\0') != std::string::npos) return std::nullopt;
  return result;
}

std::optional<std::string> WithExtension(const std::filesystem::path& path,
                                         const std::string& loading_file) {
  const std::string own_extension = std::filesystem::path(loading_file).extension();
  for (const char* extension : {own_extension.c_str(), ".pl", ".prolog", ".pro", ".ecl", ""}) {
    const std::string file = path.string() + extension;
    std::error_code error;
    if (std::filesystem::is_regular_file(file, error)) return file == "-" ? "./-" : file;
  }
  return std::nullopt;
}

}  // namespace sft
