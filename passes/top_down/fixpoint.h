// A table of unknowns, each defined by an evaluation that may read others. An unknown is solved
// when it is first read, and again when something that it has read changes (Le Charlier and Van
// Hentenryck, "Experimental evaluation of a generic abstract interpretation algorithm for Prolog").
#ifndef SFT_PASSES_TOP_DOWN_FIXPOINT_H_
#define SFT_PASSES_TOP_DOWN_FIXPOINT_H_

#include <cstdint>
#include <deque>
#include <functional>
#include <set>
#include <utility>
#include <vector>

#include "passes/top_down/lattice.h"

namespace sft {

enum class EntryId : uint32_t {};
constexpr size_t Index(EntryId id) { return static_cast<size_t>(id); }

template <Lattice D>
class Fixpoint {
 public:
  using Value = typename D::Value;

  Fixpoint(D domain, std::function<Value(EntryId)> evaluate)
      : domain_(domain), evaluate_(std::move(evaluate)) {}

  EntryId Add() {
    cells_.push_back({domain_.Bottom()});
    return EntryId{static_cast<uint32_t>(cells_.size() - 1)};
  }

  // The value so far. It is final if no evaluation is running.
  const Value& Read(EntryId id) {
    Cell& cell = cells_[Index(id)];
    if (!std::exchange(cell.seen, true)) {
      stale_.insert(id);
      // A long chain of calls must not overflow the stack. Its rest is left to the caller's loop.
      constexpr size_t kDeepest = 200;
      if (running_.size() < kDeepest) SolveFrom(id);
    }
    if (!running_.empty() && (cell.readers.empty() || cell.readers.back() != running_.back()))
      cell.readers.push_back(running_.back());
    return cell.value;
  }

  // Every cycle of reads has one of which this is true.
  bool MayCloseCycle(EntryId reader, EntryId read) const {
    return cells_[Index(read)].finished >= cells_[Index(reader)].finished;
  }

 private:
  struct Cell {
    Value value;
    std::vector<EntryId> readers;    // since it last changed
    uint32_t finished = UINT32_MAX;  // when its first evaluation ended
    int changes = 0;
    bool seen = false;
  };

  // Solves `first` and all newer unknowns. Those that are being evaluated are all older.
  void SolveFrom(EntryId first) {
    while (!stale_.empty() && *stale_.begin() >= first) {
      const EntryId id = stale_.extract(stale_.begin()).value();
      running_.push_back(id);
      const Value found = evaluate_(id);
      running_.pop_back();
      Cell& cell = cells_[Index(id)];
      if (cell.finished == UINT32_MAX) cell.finished = finished_++;
      Value wider = domain_.Widen(cell.value, found, cell.changes);
      if (wider == cell.value) continue;
      cell.value = std::move(wider);
      ++cell.changes;
      for (const EntryId reader : std::exchange(cell.readers, {})) stale_.insert(reader);
    }
  }

  D domain_;
  std::function<Value(EntryId)> evaluate_;
  std::deque<Cell> cells_;
  std::set<EntryId, std::greater<>> stale_;
  std::vector<EntryId> running_;
  uint32_t finished_ = 0;
};

}  // namespace sft

#endif  // SFT_PASSES_TOP_DOWN_FIXPOINT_H_
