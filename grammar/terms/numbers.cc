#include "grammar/terms/numbers.h"

#include <gmpxx.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>

#include "absl/strings/ascii.h"
#include "grammar/base/text.h"

namespace sft {

unsigned DigitValue(char c) {
  if (c >= '0' && c <= '9') return static_cast<unsigned>(c - '0');
  const char lower = absl::ascii_tolower(static_cast<unsigned char>(c));
  return lower >= 'a' && lower <= 'z' ? static_cast<unsigned>(lower - 'a') + 10 : UINT8_MAX;
}

std::string CanonicalInteger(std::string_view digits, unsigned radix) {
  std::string text;
  for (const char c : digits) {
    if (DigitValue(c) < radix && (c != '0' || !text.empty())) text += c;
  }
  if (text.empty()) return "0";
  return radix == 10 ? text : mpz_class(text, static_cast<int>(radix)).get_str();
}

std::optional<std::string> CanonicalFloat(std::string_view text) {
  std::string plain(text);
  std::erase_if(plain, [](char c) { return c == '_' || c <= ' '; });
  double value = 0;
  if (std::from_chars(plain.data(), plain.data() + plain.size(), value).ec != std::errc()) {
    return std::nullopt;
  }
  const bool moderate = value == 0 || (value >= 1e-4 && value < 1e15);
  std::array<char, 64> buffer{};
  const auto format = moderate ? std::chars_format::fixed : std::chars_format::scientific;
  std::string result(buffer.data(), std::to_chars(buffer.begin(), buffer.end(), value, format).ptr);
  if (result.find('.') == std::string::npos) {
    result.insert(std::min(result.find('e'), result.size()), ".0");
  }
  return result;
}

std::optional<std::string> CanonicalRational(std::string_view numerator,
                                             std::string_view denominator) {
  mpq_class fraction(mpz_class(CanonicalInteger(numerator, 10)),
                     mpz_class(CanonicalInteger(denominator, 10)));
  if (fraction.get_den() == 0) return std::nullopt;
  fraction.canonicalize();
  std::string text = fraction.get_str();
  std::ranges::replace(text, '/', 'r');
  return text;
}

std::string Negated(std::string_view number) { return number == "0" ? "0" : Cat("-", number); }

}  // namespace sft
