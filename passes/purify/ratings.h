// Rates each goal of P as exact, approximate or assumed.
#ifndef SFT_PASSES_PURIFY_RATINGS_H_
#define SFT_PASSES_PURIFY_RATINGS_H_

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "passes/model/program.h"

namespace sft {

class Ratings {
 public:
  bool all_exact() const { return inexact_.empty() && program_notes_.empty(); }
  // "12 exact, 3 approximate, 0 assumed". A place counts once, under its worst caveat.
  std::string Summary() const;
  // In source order. What happens inside the runtime's library is charged to the user's call.
  std::vector<Diagnostic> Notes(const TermStore& terms) const;

  // For the pass that drops the built-ins which another tool lacks, and leaves these markers.
  // `all_builtins` says that none stays, not even inside the runtime's library.
  void AddDropped(std::span<const Goal> markers, bool all_builtins);

 private:
  friend class Rater;

  // Most runs only count these, so the words of a note are not put together until Notes().
  struct InexactGoal {
    Range where;
    Term written;
    Caveat caveat = Caveat::kNone;
    std::optional<Functor> inside;  // the library predicate that the user has called
  };

  void Add(const Goal& goal) { inexact_.push_back({goal.where(), goal.written(), goal.caveat()}); }

  void CountPlaces();

  size_t exact_ = 0;
  size_t approximate_ = 0;
  size_t assumed_ = 0;
  std::vector<InexactGoal> inexact_;
  std::vector<Diagnostic> program_notes_;
};

Ratings Rate(const Program& program);

}  // namespace sft

#endif  // SFT_PASSES_PURIFY_RATINGS_H_
