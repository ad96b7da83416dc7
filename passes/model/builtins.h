// What is known about built-ins: runtime-prolog/systems/builtins.pl, which explains each field.
#ifndef SFT_PASSES_MODEL_BUILTINS_H_
#define SFT_PASSES_MODEL_BUILTINS_H_

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/status.h"
#include "grammar/source/source.h"
#include "grammar/terms/terms.h"
#include "passes/model/goal.h"

namespace sft {

enum class Treatment : uint8_t {
  kKept,
  kTest,
  kEffect,
  kOpaque,
  kStops,
  kRuns,
  kPrunes,
  kMayRun,
  kCollects,
};

enum class ArgumentFact : uint8_t { kAny, kNonvar, kList, kGround, kGoal };

struct Builtin {
  Functor functor;
  Treatment treatment = Treatment::kKept;
  // What holds of each argument once the call has succeeded.
  std::vector<ArgumentFact> on_success;
  // If the first argument of a pair is ground, so is the second. From 0.
  std::vector<std::pair<uint32_t, uint32_t>> grounds;
  // For kKept: the call can run once its arguments fit one of these.
  std::vector<std::vector<ArgumentFact>> ready_when;
};

class BuiltinTable {
 public:
  BuiltinTable(Sources& sources, TermStore& terms);

  // Not OK if the embedded table is malformed.
  const absl::Status& status() const { return status_; }
  std::optional<BuiltinId> Find(Functor functor) const;
  const Builtin& operator[](BuiltinId id) const { return builtins_[static_cast<size_t>(id)]; }
  const std::vector<Builtin>& all() const { return builtins_; }

 private:
  absl::Status Load(Sources& sources, TermStore& terms);

  std::vector<Builtin> builtins_;
  absl::flat_hash_map<Functor, BuiltinId> ids_;
  absl::Status status_;
};

}  // namespace sft

#endif  // SFT_PASSES_MODEL_BUILTINS_H_
