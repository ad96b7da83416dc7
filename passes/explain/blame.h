// Why a goal may flounder: the variable that it lacks, and the clause that should have bound it.
// causes.h explains the words.
#ifndef SFT_PASSES_EXPLAIN_BLAME_H_
#define SFT_PASSES_EXPLAIN_BLAME_H_

#include <optional>
#include <vector>

#include "passes/bottom_up/abstract_model.h"
#include "passes/explain/binder.h"
#include "passes/explain/sites.h"
#include "passes/model/program.h"

namespace sft {

struct Blame {
  // The site flounders only where another goal of its clause does too.
  bool is_secondary = false;
  // Were this ground, or else all of these, the site would not flounder. Empty if nothing helps.
  std::vector<Term> variables;
  bool nonvar_would_do = false;
  bool in_head = false;
  std::optional<Binder> binder;
  // In the site's clause or the binder's: a branch that leaves it so, where another does not.
  Range branch;
  // The goals with caveats that bear on this.
  std::vector<Goal> inexact;
};

Blame FindBlame(AbstractModel& model, const Site& site);

}  // namespace sft

#endif  // SFT_PASSES_EXPLAIN_BLAME_H_
