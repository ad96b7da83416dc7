#include "grammar/terms/numbers.h"

#include <array>
#include <charconv>
#include <cstdint>
#include <numeric>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "grammar/base/text.h"

namespace sft {

unsigned DigitValue(char c) {
  if (c >= '0' && c <= '9') return static_cast<unsigned>(c - '0');
  const char lower = absl::ascii_tolower(static_cast<unsigned char>(c));
  return lower >= 'a' && lower <= 'z' ? static_cast<unsigned>(lower - 'a') + 10 : UINT8_MAX;
}

std::string CanonicalInteger(std::string_view digits, unsigned radix) {
  std::string text;
  if (radix == 10) {
    for (const char c : digits) {
      if (DigitValue(c) < radix && (c != '0' || !text.empty())) text += c;
    }
    return text.empty() ? "0" : text;
  }
  constexpr uint64_t kLimbBase = 1'000'000'000;
  std::vector<uint64_t> limbs = {0};  // least significant first
  for (const char c : digits) {
    uint64_t carry = DigitValue(c);
    if (carry >= radix) continue;
    for (uint64_t& limb : limbs) {
      carry += limb * radix;
      limb = carry % kLimbBase;
      carry /= kLimbBase;
    }
    if (carry > 0) limbs.push_back(carry);
  }
  text = Cat(limbs.back());
  for (size_t i = limbs.size() - 1; i-- > 0;) text += Cat(absl::Dec(limbs[i], absl::kZeroPad9));
  return text;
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
  std::string above = CanonicalInteger(numerator, 10);
  std::string below = CanonicalInteger(denominator, 10);
  if (below == "0") return std::nullopt;
  uint64_t a = 0;
  uint64_t b = 0;
  if (absl::SimpleAtoi(above, &a) && absl::SimpleAtoi(below, &b)) {
    above = Cat(a / std::gcd(a, b));
    below = Cat(b / std::gcd(a, b));
  }
  return below == "1" ? above : Cat(above, "r", below);
}

std::string Negated(std::string_view number) { return number == "0" ? "0" : Cat("-", number); }

}  // namespace sft
