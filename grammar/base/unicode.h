// UTF-8, and the part that a character outside ASCII plays in Prolog text.
#ifndef SFT_GRAMMAR_BASE_UNICODE_H_
#define SFT_GRAMMAR_BASE_UNICODE_H_

#include <cstdint>
#include <string>
#include <string_view>

namespace sft {

inline constexpr char32_t kMaxCodePoint = 0x10FFFF;

struct Character {
  char32_t code = 0;
  size_t bytes = 0;  // 0 if the text is empty or does not start with valid UTF-8
};

Character FirstCharacter(std::string_view text);
void AppendUtf8(char32_t code, std::string& text);
bool IsAscii(std::string_view text);
// The offset of the first byte that is not valid UTF-8, or npos.
size_t FindInvalidUtf8(std::string_view text);
size_t CountCharacters(std::string_view text);

constexpr bool IsContinuationByte(char c) {
  return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U;
}

enum class CharacterClass : uint8_t {
  kLayout,
  kUpper,
  kOtherLetter,
  kDigit,
  kMark,  // goes on a name but cannot start one
  kSymbol,
  kTypographicQuote,
  kOther,
};

// For a character outside ASCII.
CharacterClass Classify(char32_t code);
// The columns that a terminal gives it: 0, 1 or 2.
int DisplayWidth(char32_t code);
// Whether it could steer a terminal, or reorder the text around it.
constexpr bool IsControlCharacter(char32_t code) {
  return code < ' ' || (code >= 0x7F && code < 0xA0) || code == 0x61C || code == 0x200E ||
         code == 0x200F || (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
}
// The same text with each such character outside ASCII as a JSON escape.
std::string WithControlsEscaped(std::string json);

// For text of the class kDigit.
std::string AsciiDigits(std::string_view digits);

}  // namespace sft

#endif  // SFT_GRAMMAR_BASE_UNICODE_H_
