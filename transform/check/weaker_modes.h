// Finds safe modes that ask for less than `ground`, in words that the bottom-up model lacks.
#ifndef SFT_TRANSFORM_CHECK_WEAKER_MODES_H_
#define SFT_TRANSFORM_CHECK_WEAKER_MODES_H_

#include <functional>
#include <optional>
#include <vector>

#include "passes/bottom_up/abstract_model.h"
#include "transform/study/study.h"

namespace sft {

// Modes with within(N) in the place of a `ground` in one of `safe`, which are modes of `id` in
// `model`.
std::vector<Mode> WithinModes(const std::vector<ArgumentModes>& safe, PredicateId id,
                              AbstractModel& model);

// Weakens one argument after another, as far as the top-down analysis still finds no floundering.
// `safe` is a mode of P of which it finds none. The last of the result is the weakest, and the one
// before it, if there is one, is the weakest without types.
std::vector<Mode> WeakenedModes(const Mode& safe, Study& study,
                                const std::function<bool()>& may_go_on);

// The safe modes that have a type of the model's domain in the place of `ground`.
std::vector<Mode> DomainTypeModes(const std::vector<ArgumentModes>& safe, PredicateId id,
                                  AbstractModel& model);

}  // namespace sft

#endif  // SFT_TRANSFORM_CHECK_WEAKER_MODES_H_
