// Looks for a witness of each finding: a goal that fits its mode, and flounders in a real run.
#ifndef SFT_TRANSFORM_CHECK_CONFIRM_H_
#define SFT_TRANSFORM_CHECK_CONFIRM_H_

#include "absl/status/status.h"
#include "transform/check/report.h"

namespace sft {

// Confirmed findings become errors, and move to the front. Without SWI-Prolog, only notes that.
absl::Status ConfirmFindings(Study& study, CheckReport& report);

}  // namespace sft

#endif  // SFT_TRANSFORM_CHECK_CONFIRM_H_
