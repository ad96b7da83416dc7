// The reasons why the output is not exact at some place.
#ifndef SFT_PASSES_MODEL_CAVEAT_H_
#define SFT_PASSES_MODEL_CAVEAT_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "grammar/source/source.h"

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
  kDroppedBuiltin,  // by --horn
  // Assumed.
  kUndefined,
  kDynamic,
  kOpaque,  // constraints, attributes, destructive update
  kSuspend,
  kCopiedDelay,
  kTransparent,  // module_transparent
  kSetting,      // a flag, or dynamic/1 as a goal
  kExpansion,
  kMissingFile,
  kSkipped,  // a clause that could not be read or used
};

Rating RatingOf(Caveat caveat);
std::string_view RatingName(Rating rating);
// A clause for the user. `subject` is what the place calls or loads, such as "foo/2".
std::string Explain(Caveat caveat, std::string_view subject);

// A place that is not exact.
struct Note {
  Position where = Position::kNone;
  Caveat caveat = Caveat::kNone;
  std::string subject;
};

}  // namespace sft

#endif  // SFT_PASSES_MODEL_CAVEAT_H_
