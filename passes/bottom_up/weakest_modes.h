// The weakest modes that no tuple of a relation fits.
#ifndef SFT_PASSES_BOTTOM_UP_WEAKEST_MODES_H_
#define SFT_PASSES_BOTTOM_UP_WEAKEST_MODES_H_

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "absl/container/node_hash_map.h"
#include "passes/bottom_up/bdd.h"
#include "passes/bottom_up/relations.h"
#include "passes/model/mode.h"

namespace sft {

// The tuples that fit a mode.
Row RowOf(const Domain& domain, const ArgumentModes& modes);
Row RowOf(const Domain& domain, const Mode& mode, const TermStore& terms);

struct WeakestModes {
  // Those that ask for the fewest arguments first. None implies another.
  std::vector<ArgumentModes> modes;
  bool cut_short = false;
};

class ModeFinder {
 public:
  static constexpr size_t kMaxModes = 32;

  ModeFinder(Relations& relations, size_t node_budget);

  // If the mode with all arguments ground misses `relation`, then one without `list` is found.
  WeakestModes Missing(const Bdd& relation, uint32_t arity);

 private:
  // The arguments that are not `any`, in descending order.
  using Demands = absl::InlinedVector<std::pair<Slot, ArgumentMode>, 3>;
  struct Antichain {
    std::vector<Demands> members;
    bool cut_short = false;
  };

  const Antichain& Search(const Bdd& relation);
  bool Misses(const Bdd& relation, const Demands& demands) const;
  WeakestModes OneByWeakening(const Bdd& relation, uint32_t arity) const;

  Relations& relations_;
  size_t node_budget_;
  size_t searches_left_ = 0;
  std::vector<ArgumentMode> choices_;  // that the domain tells apart, weakest first
  absl::node_hash_map<Bdd, Antichain> known_;
};

}  // namespace sft

#endif  // SFT_PASSES_BOTTOM_UP_WEAKEST_MODES_H_
