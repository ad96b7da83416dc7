// Reads the conditions of every delay form into one: a goal that holds while a call waits.
#ifndef SFT_PASSES_LOAD_CONDITIONS_H_
#define SFT_PASSES_LOAD_CONDITIONS_H_

#include <cstdint>
#include <optional>
#include <string_view>

#include "passes/model/program.h"

namespace sft {

enum class ConditionForm : uint8_t {
  // These two say when a call waits.
  kDelayIf,
  kEclipse,
  // These say when it may run.
  kWhen,
  kUntil,
  kNuWhen,
};

struct Condition {
  // A part that is not understood may always wait, and has Caveat::kUnknownCondition.
  Goal waits;
  // The first such part that is not a variable, and the first that is.
  std::optional<Term> malformed;
  std::optional<Term> variable;
};

Condition ReadCondition(Term condition, ConditionForm form, Range where, Workspace& workspace);

// What a condition of this form may be built from, for messages.
std::string_view AllowedIn(ConditionForm form);

}  // namespace sft

#endif  // SFT_PASSES_LOAD_CONDITIONS_H_
