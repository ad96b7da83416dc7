// Says in words what a stuck call waits for.
#ifndef SFT_TRANSFORM_EXPLORE_WAIT_REASON_H_
#define SFT_TRANSFORM_EXPLORE_WAIT_REASON_H_

#include <string>

#include "absl/functional/function_ref.h"
#include "grammar/terms/terms.h"

namespace sft {

// `reason` is the part of the delay condition that holds, as sure/3 in runtime-prolog/fair/terms.pl
// gives it. The result is its opposite, such as "Front or Whole to be bound".
std::string DescribeWait(Term reason, const TermStore& terms,
                         absl::FunctionRef<std::string(Term)> text_of);

}  // namespace sft

#endif  // SFT_TRANSFORM_EXPLORE_WAIT_REASON_H_
