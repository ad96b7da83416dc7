// The one way to keep BDDs that have been computed.
#ifndef SFT_PASSES_BOTTOM_UP_REMEMBERED_BDD_H_
#define SFT_PASSES_BOTTOM_UP_REMEMBERED_BDD_H_

#include <cstddef>

#include "passes/bottom_up/bdd.h"

namespace sft {

// A remembered result keeps its BDD nodes alive, so only `kMostEntries` are kept. One from work
// that has run out of budget means nothing, and is never kept.
template <size_t kMostEntries = 20'000, typename Memo, typename Compute>
Bdd RememberedBdd(Memo& memo, const typename Memo::key_type& key, Compute compute) {
  if (const auto found = memo.find(key); found != memo.end()) return found->second;
  Bdd result = compute();
  if (memo.size() >= kMostEntries) memo.clear();
  if (!OverBudget()) memo.emplace(key, result);
  return result;
}

}  // namespace sft

#endif  // SFT_PASSES_BOTTOM_UP_REMEMBERED_BDD_H_
