#include "grammar/source/encoding.h"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <memory>
#include <optional>
#include <tao/pegtl.hpp>
#include <tao/pegtl/memory_input.hpp>
#include <tao/pegtl/parse.hpp>
#include <utility>

#include "absl/strings/ascii.h"
#include "grammar/base/text.h"
#include "grammar/base/unicode.h"

namespace sft {
namespace {

using namespace std::string_view_literals;

constexpr size_t kNowhere = std::string::npos;
constexpr std::string_view kUtf8 = "UTF-8";
constexpr std::string_view kWindows1252 = "WINDOWS-1252";

using NamePair = std::pair<std::string_view, std::string_view>;

constexpr auto kByteOrderMarks = std::to_array<NamePair>({{"\xEF\xBB\xBF", kUtf8},
                                                          {"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                                          {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                                          {"\xFF\xFE", "UTF-16LE"},
                                                          {"\xFE\xFF", "UTF-16BE"}});

// An empty name leaves the choice to the bytes.
constexpr auto kPrologEncodingNames = std::to_array<NamePair>({{"utf8", kUtf8},
                                                               {"iso_latin_1", "ISO-8859-1"},
                                                               {"latin-1", "ISO-8859-1"},
                                                               {"octet", "ISO-8859-1"},
                                                               {"unicode_be", "UTF-16BE"},
                                                               {"unicode_le", "UTF-16LE"},
                                                               {"ascii", ""},
                                                               {"text", ""},
                                                               {"default", ""}});

std::string IconvName(std::string_view name) {
  const std::string lower = absl::AsciiStrToLower(ForAbseil(name));
  for (const auto& [prolog, known] : kPrologEncodingNames) {
    if (prolog == lower) return std::string(known);
  }
  return absl::AsciiStrToUpper(ForAbseil(name));
}

// CR CR LF is what a second conversion to Windows line ends leaves.
OffsetMap NormaliseLineEnds(std::string& text) {
  OffsetMap moved;
  size_t kept = text.find('\r');
  if (kept == kNowhere) return moved;
  for (size_t at = kept; at < text.size();) {
    const std::string_view rest = std::string_view(text).substr(at);
    at += rest.starts_with("\r\r\n") ? 3U : rest.starts_with("\r\n") ? 2U : 1U;
    text[kept++] = rest[0] == '\r' ? '\n' : rest[0];
    moved.Add(kept, at);
  }
  text.resize(kept);
  return moved;
}

// The message starts with the line and column at the end of `decoded`.
absl::Status ErrorAfter(std::string decoded, std::string_view message) {
  NormaliseLineEnds(decoded);
  const std::string_view last_line = std::string_view(decoded).substr(decoded.rfind('\n') + 1);
  return absl::DataLossError(Cat(std::count(decoded.begin(), decoded.end(), '\n') + 1, ":",
                                 CountCharacters(last_line) + 1, ": ", message));
}

// Returns how many bytes the first character took, or 0 if they are not valid.
size_t AppendFirstCharacter(iconv_t converter, std::string_view bytes, std::string& text) {
  constexpr size_t kLongestCharacter = 8;
  for (size_t offered = 1; offered <= std::min(bytes.size(), kLongestCharacter); ++offered) {
    std::array<char, 4 * kLongestCharacter> buffer{};
    char* in = const_cast<char*>(bytes.data());  // iconv does not write there
    char* out = buffer.data();
    size_t in_left = offered;
    size_t out_left = buffer.size();
    iconv(converter, &in, &in_left, &out, &out_left);
    text.append(buffer.data(), out);
    if (in_left < offered) return offered - in_left;
  }
  return 0;
}

// `bytes` stand at `offset` in the file. They are converted one character at a time, so that each
// can be traced back.
absl::Status AppendConverted(std::string_view bytes, size_t offset, const std::string& encoding,
                             DecodedText& result) {
  std::string& text = result.text;
  result.saved.conversion.Add(text.size(), offset);
  if (encoding == kUtf8 && FindInvalidUtf8(bytes) == kNowhere) {
    text += bytes;
    return absl::OkStatus();
  }
  iconv_t opened = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<intptr_t>(opened) == -1) {
    return absl::InvalidArgumentError(
        Cat("unknown encoding ", encoding, "; `iconv --list` shows the known ones"));
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  for (size_t at = 0; at < bytes.size(); result.saved.conversion.Add(text.size(), offset + at)) {
    const size_t taken = AppendFirstCharacter(opened, bytes.substr(at), text);
    at += taken;
    if (taken > 0) continue;
    if (encoding != kWindows1252) {
      return ErrorAfter(
          text, Cat("this is not valid ", encoding, "; name the right encoding with --encoding"));
    }
    // Its five unassigned bytes are control characters, as in Latin-1.
    AppendUtf8(static_cast<unsigned char>(bytes[at++]), text);
  }
  return absl::OkStatus();
}

// Real sources have a stray NUL in a comment now and then, so only the start counts.
bool LooksBinary(std::string_view bytes) {
  constexpr size_t kSample = 8000;
  return bytes.substr(0, kSample).find('\0') != kNowhere;
}

// UTF-16 without a mark: in Prolog text, nearly every other byte is 0.
std::string_view UnmarkedUtf16(std::string_view bytes) {
  const size_t units = std::min<size_t>(bytes.size() / 2, 256);
  std::array<size_t, 2> zeros{};
  for (size_t i = 0; i < units * 2; ++i) zeros[i % 2] += bytes[i] == '\0' ? 1U : 0U;
  if (zeros[1] * 2 > units && zeros[0] * 8 < units) return "UTF-16LE";
  if (zeros[0] * 2 > units && zeros[1] * 8 < units) return "UTF-16BE";
  return "";
}

namespace pegtl = tao::pegtl;
template <typename Rule>
using Spaced = pegtl::pad<Rule, pegtl::blank>;
struct EncodingDirectiveStart
    : pegtl::seq<Spaced<TAO_PEGTL_STRING(":-")>, TAO_PEGTL_STRING("encoding"),
                 Spaced<pegtl::one<'('>>, pegtl::opt<pegtl::one<'\''>>> {};

struct EncodingDirective {
  size_t offset = 0;
  std::string encoding;
};

// The first that starts a line at or after `from`.
std::optional<EncodingDirective> FindEncodingDirective(std::string_view bytes, size_t from) {
  constexpr size_t kLongestLead = 40;
  for (size_t at = from; (at = bytes.find("encoding", at)) != kNowhere; ++at) {
    const size_t window = at - std::min(at, kLongestLead);
    const size_t line = window + bytes.substr(window, at - window).find_last_of("\r\n") + 1;
    pegtl::memory_input input(bytes.data() + line, bytes.size() - line, "");
    if (!pegtl::parse<EncodingDirectiveStart>(input)) continue;
    const std::string_view rest =
        std::string_view(input.current(), input.size()).substr(0, kLongestLead);
    const auto offset = static_cast<size_t>(input.current() - bytes.data());
    if (offset > at) return {{offset, IconvName(rest.substr(0, rest.find_first_of("') \t")))}};
  }
  return std::nullopt;
}

// UTF-8 into which some other editor has put a few bytes, as against text that is all Latin-1,
// whose bytes hardly ever make a UTF-8 character.
bool IsMostlyUtf8(std::string_view bytes) {
  size_t valid = 0;
  size_t invalid = 0;
  while (!bytes.empty()) {
    const size_t length = FirstCharacter(bytes).bytes;
    if (length != 1) ++(length == 0 ? invalid : valid);
    bytes.remove_prefix(std::max<size_t>(length, 1));
  }
  constexpr size_t kStraysPerCharacter = 10;
  return invalid <= valid * kStraysPerCharacter;
}

// Takes what is not UTF-8 to be Windows-1252.
absl::Status AppendByGuess(std::string_view bytes, size_t offset, DecodedText& result) {
  const bool mixed = IsMostlyUtf8(bytes);
  absl::Status status;
  for (size_t at = 0; at < bytes.size() && status.ok();) {
    size_t end = at;
    for (size_t length = 0;
         (length = FirstCharacter(bytes.substr(end)).bytes) > 0 && (mixed || length == 1);)
      end += length;
    status = AppendConverted(bytes.substr(at, end - at), offset + at, std::string(kUtf8), result);
    if (end == bytes.size()) break;
    result.first_guess = std::min(result.first_guess, result.text.size());
    at = mixed ? end + 1 : bytes.size();
    status.Update(AppendConverted(bytes.substr(end, at - end), offset + end,
                                  std::string(kWindows1252), result));
  }
  return status;
}

absl::Status AppendByDirectives(std::string_view bytes, DecodedText& result) {
  for (EncodingDirective current;;) {
    const std::optional<EncodingDirective> next = FindEncodingDirective(bytes, current.offset);
    const std::string_view part =
        bytes.substr(0, next ? next->offset : kNowhere).substr(current.offset);
    // A directive that was readable as single bytes cannot be right about UTF-16.
    const bool unknown = current.encoding.empty() || current.encoding.starts_with("UTF-16");
    absl::Status status = unknown ? AppendByGuess(part, current.offset, result)
                                  : AppendConverted(part, current.offset, current.encoding, result);
    if (!status.ok()) return status;
    if (!next) return absl::OkStatus();
    current = *next;
  }
}

}  // namespace

absl::StatusOr<DecodedText> Decode(std::string bytes, std::string_view encoding) {
  std::string known = IconvName(encoding);
  size_t mark_size = 0;
  for (const auto& [mark, name] : kByteOrderMarks) {
    if (!bytes.starts_with(mark)) continue;
    mark_size = mark.size();
    known = name;
    break;
  }
  if (known.empty()) known = UnmarkedUtf16(bytes);
  DecodedText result;
  absl::Status status;
  if (!known.empty()) {
    status = AppendConverted(std::string_view(bytes).substr(mark_size), mark_size, known, result);
  } else if (IsAscii(bytes) || LooksBinary(bytes)) {
    result.text = std::move(bytes);
  } else {
    status = AppendByDirectives(bytes, result);
  }
  if (!status.ok()) return status;
  std::string& text = result.text;
  if (LooksBinary(text)) {
    return ErrorAfter(text.substr(0, text.find('\0')),
                      "a NUL byte: this is a binary file, not Prolog text");
  }
  if (text.ends_with('\x1A')) text.pop_back();  // how DOS ends a file
  if (result.first_guess != kNowhere) {
    std::string before = text.substr(0, result.first_guess);
    NormaliseLineEnds(before);
    result.first_guess = before.size();
  }
  result.saved.line_ends = NormaliseLineEnds(text);
  return result;
}

}  // namespace sft
