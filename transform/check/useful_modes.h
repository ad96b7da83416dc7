// Which of the weakest safe modes are worth putting into words.
#ifndef SFT_TRANSFORM_CHECK_USEFUL_MODES_H_
#define SFT_TRANSFORM_CHECK_USEFUL_MODES_H_

#include <vector>

#include "passes/bottom_up/abstract_model.h"
#include "passes/model/mode.h"
#include "transform/check/report.h"

namespace sft {

// Leaves out a mode that needs a list and can only fail, and one that needs a ground argument where
// only a list can succeed and any list is safe. Some mode always stays.
std::vector<ArgumentModes> UsefulModes(const std::vector<ArgumentModes>& safe, PredicateId id,
                                       AbstractModel& model);

// Sets the verdict and the safe modes of a predicate that is `id` in `model`. With
// `without_failing`, a mode in which every call fails is left out, unless all are such.
void JudgeByModel(PredicateId id, AbstractModel& model, ModeFinder& finder, bool without_failing,
                  PredicateVerdict& entry);

}  // namespace sft

#endif  // SFT_TRANSFORM_CHECK_USEFUL_MODES_H_
