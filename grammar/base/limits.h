// The limits on input. Within them no walk over a term or a goal can exhaust kStackBytes.
#ifndef SFT_GRAMMAR_BASE_LIMITS_H_
#define SFT_GRAMMAR_BASE_LIMITS_H_

#include <cstddef>

namespace sft {

// Levels of nesting in a term. A chain along last arguments, such as a list or a clause body,
// counts as one level: every walk loops there.
inline constexpr int kMaxNesting = 10'000;
// Bytes in all the files of one program. Term handles have 29 bits.
inline constexpr size_t kMaxSourceBytes = size_t{128} << 20U;
// Digits of an integer that is not decimal, since converting it takes quadratic time.
inline constexpr size_t kMaxRadixDigits = 50'000;
// Files that load each other in a chain.
inline constexpr int kMaxLoadDepth = 1'000;
// Arguments of a predicate, as in SWI-Prolog.
inline constexpr size_t kMaxPredicateArity = 1'024;
// The stack that a caller must provide for input at these limits.
inline constexpr size_t kStackBytes = size_t{256} << 20U;

}  // namespace sft

#endif  // SFT_GRAMMAR_BASE_LIMITS_H_
