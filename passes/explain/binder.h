// Finds the goal, and the clause behind it, that should have bound what a site lacks. causes.h
// explains the words.
#ifndef SFT_PASSES_EXPLAIN_BINDER_H_
#define SFT_PASSES_EXPLAIN_BINDER_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "passes/bottom_up/abstract_model.h"
#include "passes/explain/sites.h"
#include "passes/model/program.h"

namespace sft {

// Another goal of the site's clause, which may succeed without grounding the variable.
struct Binder {
  Goal call;
  // The `_sf` predicate where that happens, at the end of any wrappers, and its clause. There is no
  // clause if the call only waits, or if the clause is not one that the user can see.
  PredicateId predicate{};
  const Clause* clause = nullptr;
  bool waits = false;
  // An argument of `call`, from 0, that occurs nowhere else and would have to be ground.
  std::optional<uint32_t> loose_argument;
  // As in Blame, for the clauses that `call` leads to.
  Range branch;
  std::vector<Goal> inexact;
};

// `body` is all that holds on the way through the site. A call that only waits counts if
// `may_wait`.
std::optional<Binder> FindBinder(AbstractModel& model, const Site& site, Term variable,
                                 const Goal& body, bool may_wait);

}  // namespace sft

#endif  // SFT_PASSES_EXPLAIN_BINDER_H_
