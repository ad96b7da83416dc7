// The answers that the user has given, so that no question is asked twice. docs/debug.md has the
// format.
#ifndef SFT_TRANSFORM_DEBUG_MEMORY_H_
#define SFT_TRANSFORM_DEBUG_MEMORY_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/status/status.h"
#include "transform/debug/diagnosis.h"

namespace sft {

class Memory {
 public:
  // Without a path, nothing is saved.
  Memory(std::string path, Workspace& workspace) : path_(std::move(path)), workspace_(workspace) {}

  // A file that is not there yet is an empty memory.
  absl::Status Load();
  std::optional<Judgement> Recall(const std::string& call, bool floundered);
  bool Trusts(const std::string& predicate) { return Knows("trusted", predicate); }

  // Each of these saves at once.
  absl::Status Keep(const std::string& call, bool floundered, Judgement judgement);
  absl::Status KeepTrust(const std::string& predicate) { return Add("trusted", predicate); }
  // Goes back to when there were so many.
  absl::Status Truncate(size_t count);
  // Of those that are new in this run.
  size_t size() const { return added_.size(); }
  bool is_saved() const { return !path_.empty(); }

 private:
  std::string FactText(std::string_view name, const std::string& argument);
  bool Knows(std::string_view name, const std::string& argument) {
    return facts_.contains(FactText(name, argument));
  }
  absl::Status Add(std::string_view name, const std::string& argument);
  absl::Status Save() const;

  std::string path_;
  Workspace& workspace_;
  std::string loaded_;
  std::vector<std::string> added_;
  absl::flat_hash_set<std::string> facts_;
};

}  // namespace sft

#endif  // SFT_TRANSFORM_DEBUG_MEMORY_H_
