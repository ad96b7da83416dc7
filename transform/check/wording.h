// Modes, verdicts and delay conditions in plain words.
#ifndef SFT_TRANSFORM_CHECK_WORDING_H_
#define SFT_TRANSFORM_CHECK_WORDING_H_

#include <span>
#include <string>
#include <string_view>

#include "passes/model/goal.h"
#include "transform/check/report.h"

namespace sft {

// "a", "a and b", "a, b and c"
std::string InWords(std::span<const std::string> items, std::string_view conjunction = "and");
// "1 finding", "2 findings"
std::string Counted(size_t count, std::string_view noun);

// "the variables of argument 1 all occur in argument 2"
std::string TypedModeInWords(const Mode& mode, const TermStore& terms);
// "safe if argument 1 is a list or argument 2 is nonvar", "never flounders" and so on.
std::string VerdictInWords(const PredicateVerdict& verdict);

// "argument 1 is unbound and argument 3 is unbound". Variables that are not arguments of `head` go
// by their names.
std::string ConditionInWords(const Goal& condition, Term head, const TermStore& terms);

}  // namespace sft

#endif  // SFT_TRANSFORM_CHECK_WORDING_H_
