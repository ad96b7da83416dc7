#include "grammar/source/diagnostics.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "grammar/base/unicode.h"

namespace sft {
namespace {

// Bytes of a long line that are shown on each side of the caret.
constexpr size_t kContextBytes = 100;

const char* SeverityName(Severity severity) {
  switch (severity) {
    case Severity::kNote:
      return "note";
    case Severity::kWarning:
      return "warning";
    case Severity::kError:
      break;
  }
  return "error";
}

std::string Excerpt(const Location& location) {
  const std::string_view line = location.line_text;
  const size_t caret = location.offset_in_line;
  size_t begin = caret > kContextBytes ? caret - kContextBytes : 0;
  size_t end = std::min(line.size(), caret + kContextBytes);
  while (begin > 0 && IsContinuationByte(line[begin])) --begin;
  while (end < line.size() && IsContinuationByte(line[end])) ++end;
  const std::string before =
      absl::StrCat(begin > 0 ? "..." : "", Printable(line.substr(begin, caret - begin)));
  std::string indent;
  for (const char c : before) {
    if (!IsContinuationByte(c)) indent += c == '\t' ? '\t' : ' ';
  }
  return absl::StrCat("    ", before, Printable(line.substr(caret, end - caret)),
                      end < line.size() ? "..." : "", "\n    ", indent, "^\n");
}

}  // namespace

std::string Printable(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if ((static_cast<unsigned char>(c) < ' ' && c != '\t') || c == '\x7f') c = '?';
  }
  return result;
}

std::string Render(const Diagnostic& diagnostic, const Sources& sources) {
  const std::string message =
      absl::StrCat(SeverityName(diagnostic.severity), ": ", Printable(diagnostic.message), "\n");
  if (diagnostic.where == Position::kNone) return absl::StrCat("sf-transform: ", message);
  return absl::StrCat(Printable(sources.Describe(diagnostic.where)), ": ", message,
                      Excerpt(sources.Locate(diagnostic.where)));
}

}  // namespace sft
