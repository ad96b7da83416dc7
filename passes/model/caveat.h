// The reasons why the output is not exact at some place.
#ifndef SFT_PASSES_MODEL_CAVEAT_H_
#define SFT_PASSES_MODEL_CAVEAT_H_

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "grammar/source/diagnostics.h"

namespace sft {

// Best first.
enum class Rating : uint8_t {
  kExact,        // the output succeeds exactly where the theory says
  kApproximate,  // it may report more floundering than can happen, never less
  kAssumed,      // it holds if a stated assumption does
};

enum class Caveat : uint8_t {
  kNone,
  // Approximate.
  kCut,          // also bears on the rest of its clause, and on the clauses after it
  kPruning,      // if-then-else, once/1, catch/3
  kTest,         // a test that later bindings could falsify is dropped
  kLateTest,     // nonvar/1, ground/1, ==/2 on the final bindings
  kMayRaise,     // a kept built-in
  kSideEffect,   // dropped
  kCopiedGoal,   // findall/3 and the like; a lambda that shares variables
  kUnknownGoal,  // a meta-call
  kUnknownCondition,
  kUndecided,  // dif/2, ?=/2 and overlapping head patterns: exact in `explore`
  kLooseDeclaration,
  kSwiData,     // dicts and quasi-quotations stand for any term
  kEitherCode,  // conditional compilation, or an import that cannot be told apart
  kQualifiedArgument,
  kChecked,         // tabling and `:- det` can prune an answer, or raise an error on it
  kDroppedBuiltin,  // by --horn
  // Assumed.
  kUndefined,
  kDynamic,
  kOwnAssertions,  // a dynamic predicate holds only what the program asserts
  kGivenGoal,      // a meta-call to which no name of a predicate that can wait is seen to flow
  kStatedSuccess,  // by a `succeeds` comment
  kOpaque,         // constraints, attributes, destructive update
  kSystemCode,     // any assumption inside the system's library
  kSuspend,
  kCopiedDelay,
  kTransparent,   // module_transparent
  kSetting,       // a flag, or a goal that changes the program
  kUnseenClause,  // one that is asserted, and built at run time
  kExpansion,
  kMissingFile,
  kSkipped,  // a clause that could not be read or used
};

Rating RatingOf(Caveat caveat);
std::string_view RatingName(Rating rating);
// The note on a place that is not exact. `subject` is what the place calls or loads, as in "foo/2".
Diagnostic NoteOn(Caveat caveat, Range where, std::string_view subject);
// The caveat that such a note is about.
Caveat CaveatOf(const Diagnostic& note);
inline bool IsAssumption(const Diagnostic& note) {
  return RatingOf(CaveatOf(note)) == Rating::kAssumed;
}
// Puts such notes in source order, each once. The worst at a place comes last.
void SortNotes(std::vector<Diagnostic>& notes);

}  // namespace sft

#endif  // SFT_PASSES_MODEL_CAVEAT_H_
