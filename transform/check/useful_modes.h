// Which of the weakest safe modes are worth putting into words.
#ifndef SFT_TRANSFORM_CHECK_USEFUL_MODES_H_
#define SFT_TRANSFORM_CHECK_USEFUL_MODES_H_

#include <vector>

#include "passes/bottom_up/abstract_model.h"
#include "passes/model/mode.h"

namespace sft {

// Leaves out a mode that needs a list and can only fail, and one that needs a ground argument where
// only a list can succeed and any list is safe. Some mode always stays.
std::vector<ArgumentModes> UsefulModes(const std::vector<ArgumentModes>& safe, PredicateId id,
                                       AbstractModel& model);

}  // namespace sft

#endif  // SFT_TRANSFORM_CHECK_USEFUL_MODES_H_
