// Where the files are that directives name, as in library(lists) or parts(links).
#ifndef SFT_PASSES_LOAD_SEARCH_PATHS_H_
#define SFT_PASSES_LOAD_SEARCH_PATHS_H_

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "passes/load/files.h"

namespace sft {

// The value of --library-path as an alias and a folder. The alias is `library` unless one is given.
FileSpec SplitLibraryPath(const std::string& flag);

class SearchPaths {
 public:
  explicit SearchPaths(std::span<const std::string> flags);

  // `folder` may itself start from an alias.
  void Add(const std::string& alias, FileSpec folder) {
    folders_[alias].push_back(std::move(folder));
  }
  bool Knows(const std::string& alias) const { return folders_.contains(alias); }

  // Without an alias, looks beside `loading_file` and then in the folders of `library`. A library
  // is also looked for in the pack that `loading_file` belongs to, and in the packs beside that.
  std::optional<std::string> Find(const FileSpec& spec, const std::string& loading_file) const;

 private:
  void AddFolders(const std::string& alias, int depth,
                  std::vector<std::filesystem::path>& folders) const;

  absl::flat_hash_map<std::string, std::vector<FileSpec>> folders_;
};

}  // namespace sft

#endif  // SFT_PASSES_LOAD_SEARCH_PATHS_H_
