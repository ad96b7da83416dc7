// The one spelling of each number, so that equal numbers are equal symbols.
#ifndef SFT_GRAMMAR_TERMS_NUMBERS_H_
#define SFT_GRAMMAR_TERMS_NUMBERS_H_

#include <optional>
#include <string>
#include <string_view>

namespace sft {

// 0 to 35 for a digit or a letter, and more than that for anything else.
unsigned DigitValue(char c);

// In decimal. Characters that are no digits of `radix` separate groups, and are skipped.
std::string CanonicalInteger(std::string_view digits, unsigned radix);
// The shortest text in ISO syntax that gives the same double. Nothing if it is out of range.
std::optional<std::string> CanonicalFloat(std::string_view text);
// "1r3" in lowest terms, or an integer. Nothing if the denominator is 0.
std::optional<std::string> CanonicalRational(std::string_view numerator,
                                             std::string_view denominator);
std::string Negated(std::string_view number);

}  // namespace sft

#endif  // SFT_GRAMMAR_TERMS_NUMBERS_H_
