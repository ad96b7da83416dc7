// Modes such as reverse(list, any): what is known of a call's arguments when it is made.
#ifndef SFT_PASSES_MODEL_MODE_H_
#define SFT_PASSES_MODEL_MODE_H_

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "passes/model/program.h"
#include "passes/model/type_words.h"

namespace sft {

enum class ArgumentMode : uint8_t { kAny, kNonvar, kList, kGround };
using ArgumentModes = std::vector<ArgumentMode>;

struct Mode {
  PredicateId predicate{};  // of P, which is also the id of its `_sf` form
  ArgumentModes arguments;
  // By argument, or empty: what is written, where it says more than `arguments` can.
  std::vector<std::optional<Term>> finer;

  std::optional<Term> FinerAt(size_t argument) const {
    return finer.empty() ? std::nullopt : finer[argument];
  }
  bool IsVar(size_t argument) const { return FinerAt(argument) == Term::Atom("var"_s); }

  static Mode All(ArgumentMode mode, PredicateId predicate, uint32_t arity) {
    return {predicate, ArgumentModes(arity, mode)};
  }
  bool IsAllGround() const {
    return finer.empty() &&
           std::ranges::count(arguments, ArgumentMode::kGround) == std::ssize(arguments);
  }
  Mode Of(PredicateId other) const { return {other, arguments, finer}; }
  friend bool operator==(const Mode&, const Mode&) = default;
};

// The pairs of arguments, from 0, in which the first has no variable that the second lacks.
std::vector<std::pair<size_t, size_t>> WithinPairs(const Mode& mode, const TermStore& terms);

// "any", "nonvar", "list" or "ground".
std::string_view ModeName(ArgumentMode mode);
// Whether every term in mode `strong` is in mode `weak` too.
bool Implies(ArgumentMode strong, ArgumentMode weak);

// Reads `reverse(list, any)`, `reverse(+, ?)` or `lists:reverse(++, -)` against P, SF(P) or F(P).
absl::StatusOr<Mode> ParseMode(Term written, const Program& program, const TermStore& terms);
// The same without a module, and without looking for its predicate.
absl::StatusOr<Mode> ParseModeArguments(Term written, const Program& program,
                                        const TermStore& terms);
// The end of a message on a predicate that is not defined: "; the nearest name is p/2".
std::string NearestPredicate(Functor functor, const Program& program, const TermStore& terms);
// "reverse(list, any)", which ParseMode reads back.
std::string ModeText(const Mode& mode, const Program& program, const TermStore& terms);

}  // namespace sft

#endif  // SFT_PASSES_MODEL_MODE_H_
