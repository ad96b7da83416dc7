// The language of modes, in the terms of the top-down engine.
#ifndef SFT_PASSES_TOP_DOWN_MODE_TYPES_H_
#define SFT_PASSES_TOP_DOWN_MODE_TYPES_H_

#include <optional>
#include <string>
#include <string_view>

#include "passes/model/mode.h"
#include "passes/model/program.h"
#include "passes/top_down/heap.h"

namespace sft {

// Every term that is of the type `written`, such as list(integer). Any term if it is no type.
TypeId TypeNamed(Term written, const Program& program, const TermStore& terms, Types& types);

// The calls that fit a mode. Their terms are finite, and nothing waits on them.
Heap CallPatternOf(const Mode& mode, const Program& program, const TermStore& terms,
                   HeapContext& context);
// Whether every call of the pattern fits the mode.
bool Fits(const Heap& call, const Mode& mode, const Program& program, const TermStore& terms);

// In a mode's own words.
enum class Word : uint8_t { kGround, kList, kNonvar, kVar, kAny };
std::string_view WordText(Word word);
// The first that fits.
Word WordFor(const Heap& pattern, size_t argument);
// A type in the language of modes that holds of the argument, if it says more than WordFor().
std::optional<std::string> FinerType(const Heap& pattern, size_t argument, const TermStore& terms);

}  // namespace sft

#endif  // SFT_PASSES_TOP_DOWN_MODE_TYPES_H_
