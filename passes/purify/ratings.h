// Rates each goal of P as exact, approximate or assumed.
#ifndef SFT_PASSES_PURIFY_RATINGS_H_
#define SFT_PASSES_PURIFY_RATINGS_H_

#include <string>
#include <utility>
#include <vector>

#include "passes/model/caveat.h"
#include "passes/model/program.h"

namespace sft {

struct Ratings {
  size_t exact = 0;
  // Places, each under the worst of its notes.
  size_t approximate = 0;
  size_t assumed = 0;
  // In source order. What happens inside the runtime's library is charged to the user's call.
  std::vector<Note> notes;

  bool all_exact() const { return notes.empty(); }
  // For a caveat that a pass after SF finds. It counts once Settle() has run.
  void Add(Note note) { notes.push_back(std::move(note)); }
  // Sorts the notes, drops repeats and counts the places.
  void Settle();
};

Ratings Rate(const Program& program, const TermStore& terms);

// The note for a goal with a caveat.
Note NoteOn(const Goal& goal, const TermStore& terms);

// "12 exact, 3 approximate, 0 assumed"
std::string Summary(const Ratings& ratings);

}  // namespace sft

#endif  // SFT_PASSES_PURIFY_RATINGS_H_
