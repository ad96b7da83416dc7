// Modes such as reverse(list, any): what is known of a call's arguments when it is made.
#ifndef SFT_PASSES_MODEL_MODE_H_
#define SFT_PASSES_MODEL_MODE_H_

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "passes/model/program.h"

namespace sft {

enum class ArgumentMode : uint8_t { kAny, kNonvar, kList, kGround };
using ArgumentModes = std::vector<ArgumentMode>;

struct Mode {
  PredicateId predicate{};  // of P, which is also the id of its `_sf` form
  ArgumentModes arguments;
};

// "any", "nonvar", "list" or "ground".
std::string_view ModeName(ArgumentMode mode);
// Whether every term in mode `strong` is in mode `weak` too.
bool Implies(ArgumentMode strong, ArgumentMode weak);

// Reads `reverse(list, any)`, `reverse(+, ?)` or `lists:reverse(++, -)` against P, SF(P) or F(P).
absl::StatusOr<Mode> ParseMode(Term written, const Program& program, const TermStore& terms);
// "reverse(list, any)", which ParseMode reads back.
std::string ModeText(const Mode& mode, const Program& program, const TermStore& terms);

}  // namespace sft

#endif  // SFT_PASSES_MODEL_MODE_H_
