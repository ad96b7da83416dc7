// Copies each predicate for the ways in which it is called, and takes out of each copy what the
// top-down analysis has ruled out:
//
//   - clauses and branches that never run, and delays that never wait;
//   - all the delays below a call that is proved to leave none waiting;
//   - meta-calls whose closures are known, and assumptions on copies of terms that nothing waits
//   on.
//
// Copies that come out the same are merged.
#ifndef SFT_PASSES_TOP_DOWN_SPECIALISE_H_
#define SFT_PASSES_TOP_DOWN_SPECIALISE_H_

#include <span>

#include "absl/container/flat_hash_map.h"
#include "passes/model/program.h"
#include "passes/top_down/analysis.h"

namespace sft {

struct Specialised {
  // For `purify`, which drops control: it has all the answers of those calls, but not all their
  // cuts. Each of its predicates has `resolved` set. The name of a root is kept by one that covers
  // just the roots, and any other name by the only copy, if there is only one.
  Program program;
  // For each entry of a call that the roots lead to.
  absl::flat_hash_map<EntryId, PredicateId> versions;
};

Specialised Specialise(Analysis& analysis, std::span<const EntryId> roots);

}  // namespace sft

#endif  // SFT_PASSES_TOP_DOWN_SPECIALISE_H_
