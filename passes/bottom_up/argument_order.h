// The order in which the relation of a wide predicate holds its arguments.
//
// A BDD must remember all that it has read of one argument until it comes to the related ones. So
// p(In1, In2, ..., Out1, Out2, ...) is exponential as it stands, and linear once each pair is
// together. Arguments that no goal relates, even by way of others, are kept apart.
#ifndef SFT_PASSES_BOTTOM_UP_ARGUMENT_ORDER_H_
#define SFT_PASSES_BOTTOM_UP_ARGUMENT_ORDER_H_

#include <cstdint>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "passes/model/program.h"

namespace sft {

class ArgumentOrders {
 public:
  // All as they stand.
  ArgumentOrders() = default;
  // `program` is F(P), flattened. The two forms of a predicate get the same order.
  ArgumentOrders(const Program& program, const TermStore& terms);

  // Takes a sequence with an item for each argument, and gives one with an item for each slot.
  template <typename Items>
  Items InSlots(PredicateId id, Items items) const {
    const auto order = orders_.find(id);
    if (order == orders_.end()) return items;
    Items moved = items;
    for (size_t slot = 0; slot < items.size(); ++slot) moved[slot] = items[order->second[slot]];
    return moved;
  }

  // The reverse.
  template <typename Items>
  Items InArguments(PredicateId id, Items items) const {
    const auto order = orders_.find(id);
    if (order == orders_.end()) return items;
    Items moved = items;
    for (size_t slot = 0; slot < items.size(); ++slot) moved[order->second[slot]] = items[slot];
    return moved;
  }

 private:
  absl::flat_hash_map<PredicateId, std::vector<uint32_t>> orders_;  // the argument in each slot
};

}  // namespace sft

#endif  // SFT_PASSES_BOTTOM_UP_ARGUMENT_ORDER_H_
