#include "passes/load/project.h"

#include <algorithm>
#include <filesystem>
#include <system_error>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "passes/load/dialect_detection.h"
#include "passes/load/files.h"

namespace sft {
namespace {

namespace fs = std::filesystem;

bool HasPrologName(const fs::path& path) {
  const std::string extension = absl::AsciiStrToLower(path.extension().string());
  return path.filename() != "pack.pl" &&
         (extension == ".pl" || extension == ".prolog" || extension == ".pro" ||
          extension == ".ecl" || extension == ".nl");
}

// Sorted. Looks at no more than `limit` entries.
std::vector<std::string> PrologFilesBelow(const fs::path& folder, size_t limit) {
  std::vector<std::string> files;
  std::error_code error;
  for (fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied,
                                              error);
       !error && entry != fs::recursive_directory_iterator() && limit-- > 0;
       entry.increment(error)) {
    std::error_code unreadable;
    if (entry->path().filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (HasPrologName(entry->path()) && entry->is_regular_file(unreadable)) {
      files.push_back(entry->path().lexically_normal().string());
    }
  }
  std::ranges::sort(files);
  return files;
}

// The words in the directives that load files.
void AddLoadedNames(const std::string& text, absl::flat_hash_set<std::string>& names) {
  for (const absl::string_view clause : absl::StrSplit(text, ".\n")) {
    const size_t start = clause.rfind(":-");
    if (start == absl::string_view::npos || (start > 0 && clause[start - 1] != '\n')) continue;
    const absl::string_view directive = absl::StripLeadingAsciiWhitespace(clause.substr(start + 2));
    for (const char* load : {"[", "use_module", "ensure_loaded", "include", "consult", "compile",
                             "load_files", "reexport"}) {
      if (!absl::StartsWith(directive, load)) continue;
      for (const absl::string_view word :
           absl::StrSplit(directive, absl::ByAnyChar("()[],/.'\" \t\n")))
        names.emplace(word);
    }
  }
}

}  // namespace

std::vector<std::string> ProjectFiles(const std::string& folder) {
  std::vector<std::string> files;
  absl::flat_hash_set<std::string> loaded;
  for (std::string& file : PrologFilesBelow(folder, SIZE_MAX)) {
    const std::string text = ReadBytes(file).value_or("");
    if (IsPerl(text)) continue;
    AddLoadedNames(text, loaded);
    files.push_back(std::move(file));
  }
  std::stable_partition(files.begin(), files.end(), [&](const std::string& file) {
    return !loaded.contains(fs::path(file).stem().string());
  });
  return files;
}

std::vector<std::string> FilesNear(const std::string& file) {
  constexpr size_t kMostEntries = 3000;
  constexpr int kMostLevels = 4;
  std::error_code error;
  fs::path folder = fs::path(file).parent_path() / ".";
  std::vector<std::string> files = PrologFilesBelow(folder, kMostEntries);
  // A folder further up belongs to the project only if it is marked as a root.
  for (int level = 0; level < kMostLevels && !fs::exists(folder / ".git", error); ++level) {
    folder = (folder / "..").lexically_normal();
    if (!fs::exists(folder / ".git", error) && !fs::exists(folder / "pack.pl", error)) continue;
    for (std::string& more : PrologFilesBelow(folder, kMostEntries))
      files.push_back(std::move(more));
  }
  absl::flat_hash_set<std::string> seen = {FileIdentity(file)};
  std::erase_if(files,
                [&](const std::string& other) { return !seen.insert(FileIdentity(other)).second; });
  return files;
}

}  // namespace sft
