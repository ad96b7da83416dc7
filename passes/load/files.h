// Finds and reads the files of a program.
#ifndef SFT_PASSES_LOAD_FILES_H_
#define SFT_PASSES_LOAD_FILES_H_

#include <filesystem>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "grammar/terms/terms.h"

namespace sft {

// "-" is standard input.
absl::StatusOr<std::string> ReadBytes(const std::string& path);

// The same for all paths to one file.
std::string FileIdentity(const std::string& path);

// What a directive names: `lists`, 'sub/util.pl', `sub/util`, library(dcg/basics).
struct FileSpec {
  std::string alias;  // such as "library", or empty
  std::string path;
};

std::optional<FileSpec> ReadFileSpec(const TermStore& terms, Term spec);

// The file that `path` means, with or without an extension. That of `loading_file` is tried first.
std::optional<std::string> WithExtension(const std::filesystem::path& path,
                                         const std::string& loading_file);

}  // namespace sft

#endif  // SFT_PASSES_LOAD_FILES_H_
