// The modes that the user gives: in flags, and in comments of the form
//
//   % sf-transform: assume reverse(list, any)
#ifndef SFT_TRANSFORM_CHECK_READ_MODES_H_
#define SFT_TRANSFORM_CHECK_READ_MODES_H_

#include <optional>
#include <vector>

#include "passes/model/mode.h"
#include "passes/purify/assumptions.h"
#include "transform/check/check.h"

namespace sft {

struct GivenModes {
  std::vector<Mode> asked;
  std::vector<AssumedMode> assumed;
};

// Prints all errors, and then returns nothing. `session` holds P.
std::optional<GivenModes> ReadModes(const CheckOptions& options, Session& session);

}  // namespace sft

#endif  // SFT_TRANSFORM_CHECK_READ_MODES_H_
