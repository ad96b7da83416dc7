// Where SWI-Prolog's own library is, and what it can autoload. SWI-Prolog is not started for this.
#ifndef SFT_PASSES_LOAD_SYSTEM_LIBRARY_H_
#define SFT_PASSES_LOAD_SYSTEM_LIBRARY_H_

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"

namespace sft {

class SystemLibrary {
 public:
  // Nothing if SWI-Prolog is not installed. Goes by SWI_HOME_DIR, or else by `swipl` on the PATH.
  static std::optional<SystemLibrary> Locate();

  // `path` is as in library(dcg/basics).
  std::optional<std::string> Find(const std::string& path) const;
  // The file from which SWI-Prolog would autoload the predicate.
  std::optional<std::string> Autoloads(std::string_view name, uint32_t arity);

 private:
  explicit SystemLibrary(const std::filesystem::path& library);
  void ReadIndex(const std::filesystem::path& folder);

  std::vector<std::filesystem::path> folders_;
  // From "name/arity" to a file without its extension. Read on first use.
  std::optional<absl::flat_hash_map<std::string, std::string>> index_;
};

}  // namespace sft

#endif  // SFT_PASSES_LOAD_SYSTEM_LIBRARY_H_
