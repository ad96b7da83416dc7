#include "passes/load/search_paths.h"

#include <algorithm>
#include <system_error>

namespace sft {
namespace {

namespace fs = std::filesystem;

bool IsFolder(const fs::path& path) {
  std::error_code error;
  return fs::is_directory(path, error);
}

// A pack keeps its library in prolog/, beside its pack.pl.
void AddPackFolders(const std::string& file, std::vector<fs::path>& folders) {
  constexpr int kDeepestFile = 6;
  std::error_code error;
  fs::path folder = fs::path(file).parent_path();
  for (int level = 0; level < kDeepestFile && !file.empty();
       ++level, folder = (folder / "..").lexically_normal()) {
    const bool is_library = fs::weakly_canonical(folder / ".", error).filename() == "prolog";
    if (is_library) folders.push_back(folder);
    if (!fs::exists(folder / "pack.pl", error) || !IsFolder(folder / "prolog")) continue;
    folders.push_back(folder / "prolog");
    std::vector<fs::path> others;
    for (const fs::directory_entry& pack :
         fs::directory_iterator((folder / "..").lexically_normal(), error)) {
      if (fs::exists(pack.path() / "pack.pl", error)) others.push_back(pack.path() / "prolog");
    }
    std::ranges::sort(others);
    folders.insert(folders.end(), others.begin(), others.end());
    return;
  }
}

}  // namespace

FileSpec SplitLibraryPath(const std::string& flag) {
  const size_t equals = flag.find('=');
  if (equals == std::string::npos || equals == 0 || IsFolder(flag)) return {"library", flag};
  return {flag.substr(0, equals), flag.substr(equals + 1)};
}

SearchPaths::SearchPaths(std::span<const std::string> flags) {
  for (const std::string& flag : flags) {
    const FileSpec split = SplitLibraryPath(flag);
    Add(split.alias, {"", split.path});
  }
}

void SearchPaths::AddFolders(const std::string& alias, int depth,
                             std::vector<fs::path>& folders) const {
  // Aliases can lead to each other in a circle.
  constexpr int kLongestChain = 6;
  constexpr size_t kMostFolders = 1000;
  const auto found = folders_.find(alias);
  if (found == folders_.end() || depth > kLongestChain) return;
  for (const FileSpec& folder : found->second) {
    const size_t first = folders.size();
    if (first > kMostFolders) return;
    if (folder.alias.empty()) {
      folders.emplace_back();
    } else {
      AddFolders(folder.alias, depth + 1, folders);
    }
    for (size_t i = first; i < folders.size(); ++i) folders[i] /= folder.path;
  }
}

std::optional<std::string> SearchPaths::Find(const FileSpec& spec,
                                             const std::string& loading_file) const {
  std::vector<fs::path> folders;
  if (spec.alias.empty()) folders.push_back(fs::path(loading_file).parent_path());
  AddFolders(spec.alias.empty() ? "library" : spec.alias, 0, folders);
  if (spec.alias == "library") AddPackFolders(loading_file, folders);
  for (const fs::path& folder : folders) {
    if (auto file = WithExtension(folder / spec.path, loading_file)) return file;
  }
  return std::nullopt;
}

}  // namespace sft
