// The relations of one predicate, for --model.
#ifndef SFT_TRANSFORM_CHECK_LIST_MODEL_H_
#define SFT_TRANSFORM_CHECK_LIST_MODEL_H_

#include <cstddef>

#include "passes/bottom_up/abstract_model.h"
#include "passes/bottom_up/weakest_modes.h"
#include "transform/check/report.h"

namespace sft {

ModelListing ListModel(PredicateId id, AbstractModel& model, ModeFinder& modes, size_t max_rows);

}  // namespace sft

#endif  // SFT_TRANSFORM_CHECK_LIST_MODEL_H_
