#include "grammar/base/unicode.h"

#include <algorithm>
#include <clocale>
#include <cwchar>
#include <cwctype>
#include <optional>
#include <tao/pegtl/contrib/unescape.hpp>
#include <tao/pegtl/memory_input.hpp>
#include <tao/pegtl/utf8.hpp>

#include "absl/strings/str_format.h"

namespace sft {
namespace {

// The C library has no class for the digits of other scripts. Each script's run from its zero.
constexpr std::u32string_view kScriptZeros =
    U"\u0660\u06F0\u07C0\u0966\u09E6\u0A66\u0AE6\u0B66\u0BE6\u0C66\u0CE6\u0D66\u0E50\u0ED0\u0F20"
    U"\u1040\u17E0\u1810\uFF10";

std::optional<char> AsciiDigit(char32_t code) {
  for (const char32_t zero : kScriptZeros) {
    if (code >= zero && code < zero + 10) return static_cast<char>('0' + (code - zero));
  }
  return std::nullopt;
}

}  // namespace

std::string AsciiDigits(std::string_view digits) {
  std::string ascii;
  for (Character next; (next = FirstCharacter(digits)).bytes > 0;
       digits.remove_prefix(next.bytes)) {
    ascii += AsciiDigit(next.code).value_or('0');
  }
  return ascii;
}

Character FirstCharacter(std::string_view text) {
  tao::pegtl::memory_input<tao::pegtl::tracking_mode::lazy, tao::pegtl::eol::lf, const char*> input(
      text.data(), text.size(), "");
  const auto peeked = tao::pegtl::internal::peek_utf8::peek(input);
  return {peeked.data, peeked.size};
}

void AppendUtf8(char32_t code, std::string& text) {
  // A lone surrogate, which only an escape can name, has no UTF-8 form.
  if (!tao::pegtl::unescape::utf8_append_utf32(text, code)) text += "\uFFFD";
}

bool IsAscii(std::string_view text) {
  unsigned char bits = 0;
  for (const char c : text) bits |= static_cast<unsigned char>(c);
  return bits < 0x80;
}

size_t FindInvalidUtf8(std::string_view text) {
  if (IsAscii(text)) return std::string_view::npos;
  for (size_t at = 0; at < text.size();) {
    const size_t bytes = FirstCharacter(text.substr(at)).bytes;
    if (bytes == 0) return at;
    at += bytes;
  }
  return std::string_view::npos;
}

size_t CountCharacters(std::string_view text) {
  return text.size() -
         static_cast<size_t>(std::count_if(text.begin(), text.end(), IsContinuationByte));
}

namespace {

// A locale of our own, so that the user's cannot change what a file means.
locale_t UnicodeLocale() {
  static const locale_t kLocale = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  return kLocale;
}

}  // namespace

int DisplayWidth(char32_t code) {
  if (code < 0x80 || UnicodeLocale() == nullptr) return 1;
  locale_t previous = uselocale(UnicodeLocale());
  const int width = wcwidth(static_cast<wchar_t>(code));
  uselocale(previous);
  return width < 0 ? 1 : width;
}

std::string WithControlsEscaped(std::string json) {
  if (IsAscii(json)) return json;
  std::string escaped;
  for (std::string_view rest = json; !rest.empty();) {
    const Character next = FirstCharacter(rest);
    const size_t bytes = std::max<size_t>(next.bytes, 1);
    escaped += next.code >= 0x80 && IsControlCharacter(next.code)
                   ? absl::StrFormat("\\u%04x", static_cast<uint32_t>(next.code))
                   : std::string(rest.substr(0, bytes));
    rest.remove_prefix(bytes);
  }
  return escaped;
}

CharacterClass Classify(char32_t code) {
  switch (code) {
    case U'\u00A0':  // the spaces that the C library leaves out, and the byte-order mark
    case U'\u2007':
    case U'\u200B':
    case U'\u202F':
    case U'\uFEFF':
      return CharacterClass::kLayout;
    case U'\u2018':
    case U'\u2019':
    case U'\u201C':
    case U'\u201D':
    case U'\u201E':
      return CharacterClass::kTypographicQuote;
    default:
      break;
  }
  if (AsciiDigit(code)) return CharacterClass::kDigit;
  locale_t unicode = UnicodeLocale();
  if (unicode == nullptr) return CharacterClass::kOtherLetter;
  const auto wide = static_cast<wint_t>(code);
  if (iswspace_l(wide, unicode) != 0) return CharacterClass::kLayout;
  if (iswctype_l(wide, wctype_l("combining", unicode), unicode) != 0) {
    return CharacterClass::kMark;
  }
  if (iswupper_l(wide, unicode) != 0) return CharacterClass::kUpper;
  if (iswalpha_l(wide, unicode) != 0) return CharacterClass::kOtherLetter;
  return iswpunct_l(wide, unicode) != 0 ? CharacterClass::kSymbol : CharacterClass::kOther;
}

}  // namespace sft
