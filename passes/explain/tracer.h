// Follows what is known of the arguments from a site down through its callees, to a goal that
// waits. causes.h explains the words.
#ifndef SFT_PASSES_EXPLAIN_TRACER_H_
#define SFT_PASSES_EXPLAIN_TRACER_H_

#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/container/node_hash_map.h"
#include "passes/bottom_up/abstract_model.h"
#include "passes/explain/sites.h"
#include "passes/model/program.h"

namespace sft {

// The end of a path of calls.
struct Waiting {
  Goal stuck;
  PredicateId owner{};       // the `_f` predicate that has `stuck`
  bool is_declared = false;  // in a delay clause, so that it is a call of `owner` that waits
  // The last goal on the path that the user can see, short of a delay clause.
  std::optional<Goal> goal;
  // A few of the goals on the path whose caveats may be all that lets it through.
  std::vector<Goal> inexact;
};

struct Trace {
  std::optional<Waiting> waiting;      // the nearest that lies behind no barrier
  std::optional<PredicateId> barrier;  // if there is none: one that was met
};

class Tracer {
 public:
  explicit Tracer(AbstractModel& model) : model_(model), program_(model.program()) {}

  // Paths do not enter a barrier, which is an `_f` predicate.
  void SetBarrier(PredicateId id, bool is_barrier);
  // As FindSites(). They live as long as the tracer.
  std::span<const Site> Sites(PredicateId owner, const Bdd& context) {
    return NodeFor(owner, context).sites;
  }
  Trace Follow(const Site& start);

 private:
  // An `_f` predicate in one context. It remembers where searches through it have led.
  struct Node {
    std::vector<Site> sites;
    std::optional<Waiting> waiting;
    uint32_t exhausted_in = 0;  // the value of barriers_version_ when it led to nothing else
    std::optional<PredicateId> barrier;
  };
  struct Visit;

  Node& NodeFor(PredicateId owner, const Bdd& context);
  Waiting SeenFrom(const Site& site, Waiting waiting) const;
  Waiting Unwind(std::span<const Visit> visits, size_t last, Waiting waiting) const;

  AbstractModel& model_;
  const Program& program_;
  absl::node_hash_map<std::pair<PredicateId, Bdd>, Node> nodes_;
  absl::flat_hash_map<PredicateId, uint32_t> context_counts_;
  absl::flat_hash_set<PredicateId> barriers_;
  uint32_t barriers_version_ = 1;
};

}  // namespace sft

#endif  // SFT_PASSES_EXPLAIN_TRACER_H_
