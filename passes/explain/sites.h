// The goals of a predicate through which it may flounder, given what is known of its arguments.
// causes.h explains the words.
#ifndef SFT_PASSES_EXPLAIN_SITES_H_
#define SFT_PASSES_EXPLAIN_SITES_H_

#include <optional>
#include <vector>

#include "passes/bottom_up/abstract_model.h"
#include "passes/bottom_up/bdd.h"
#include "passes/model/program.h"

namespace sft {

struct Site {
  PredicateId owner{};             // an `_f` predicate
  const Clause* clause = nullptr;  // of `owner`
  Bdd context;                     // on the arguments of its head
  Goal goal;                       // a call of an `_f` predicate, or kStuck
  std::vector<Goal> beside;        // what else holds on the way through `goal`
  Bdd passed;                      // on the arguments of `goal`
};

// Whether a goal with this caveat might really rule out a derivation, whatever its variables are.
bool MayAdmitDerivations(Caveat caveat);
// A cut in an earlier clause of an `_sf` predicate, which may keep `clause` from being tried.
std::optional<Goal> EarlierCut(const Predicate& predicate, const Clause& clause);

// In source order, and only the first few of a clause that is long or hard. `owner` is an `_f`
// predicate.
std::vector<Site> FindSites(AbstractModel& model, PredicateId owner, const Bdd& context);

}  // namespace sft

#endif  // SFT_PASSES_EXPLAIN_SITES_H_
