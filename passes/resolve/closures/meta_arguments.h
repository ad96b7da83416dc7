// Which arguments of which predicates end up being called. A wrong guess here costs precision, but
// nothing is lost by it.
#ifndef SFT_PASSES_RESOLVE_CLOSURES_META_ARGUMENTS_H_
#define SFT_PASSES_RESOLVE_CLOSURES_META_ARGUMENTS_H_

#include <bitset>
#include <vector>

#include "passes/model/program.h"

namespace sft {

// Arguments past these are never taken for closures.
using ArgumentSet = std::bitset<64>;

class MetaArguments {
 public:
  MetaArguments(const Program& program, const Workspace& workspace);

  // Extends the result to the predicates that have been added, and returns the first of them.
  // Copies get no arguments: their known closures are gone.
  size_t TakeNewPredicates();
  ArgumentSet operator[](PredicateId id) const {
    return Index(id) < called_.size() ? called_[Index(id)] : ArgumentSet();
  }

 private:
  bool Update(PredicateId id);
  absl::flat_hash_set<Term> CalledVariables(const Goal& body) const;

  const Program& program_;
  const TermStore& terms_;
  std::vector<ArgumentSet> called_;  // by predicate
  // A closure lacks some of its arguments, so only its name can be looked up.
  absl::flat_hash_map<Symbol, ArgumentSet> by_name_;
};

}  // namespace sft

#endif  // SFT_PASSES_RESOLVE_CLOSURES_META_ARGUMENTS_H_
