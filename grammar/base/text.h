// Debian builds Abseil with a string_view of its own. These take the standard one.
#ifndef SFT_GRAMMAR_BASE_TEXT_H_
#define SFT_GRAMMAR_BASE_TEXT_H_

#include <string>
#include <string_view>
#include <type_traits>

#include "absl/status/status.h"
#include "absl/strings/str_cat.h"

namespace sft {

template <typename T>
decltype(auto) ForAbseil(const T& value) {
  if constexpr (std::is_same_v<T, std::string_view>) {
    return absl::string_view(value.data(), value.size());
  } else {
    return (value);
  }
}

template <typename... Pieces>
std::string Cat(const Pieces&... pieces) {
  return absl::StrCat(ForAbseil(pieces)...);
}

inline std::string MessageOf(const absl::Status& status) { return std::string(status.message()); }

}  // namespace sft

#endif  // SFT_GRAMMAR_BASE_TEXT_H_
