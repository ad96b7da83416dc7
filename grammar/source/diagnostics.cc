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

// A range of several lines is underlined to the end of its first.
std::string Excerpt(Range range, const Sources& sources) {
  const Location location = sources.Locate(range);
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
  const std::string_view after = line.substr(caret, end - caret);
  const size_t bytes = static_cast<size_t>(range.end) - static_cast<size_t>(range.begin);
  const size_t width = std::max<size_t>(CountCharacters(after.substr(0, bytes)), 1);
  return absl::StrCat("    ", before, Printable(after), end < line.size() ? "..." : "", "\n    ",
                      indent, "^", std::string(width - 1, '~'), "\n");
}

std::string Headline(const Diagnostic& diagnostic, const Sources& sources) {
  return absl::StrCat(
      diagnostic.where.known() ? Printable(sources.Describe(diagnostic.where)) : "sf-transform",
      ": ", SeverityName(diagnostic.severity), ": ", Printable(diagnostic.message), "\n");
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
  std::string text;
  Range shown;
  const auto add = [&](const Diagnostic& part) {
    text += Headline(part, sources);
    // A run of messages about one place shows its line once.
    if (part.where.known() && part.where.begin != shown.begin) text += Excerpt(part.where, sources);
    shown = part.where;
  };
  add(diagnostic);
  for (const Diagnostic& note : diagnostic.notes) add(note);
  return text;
}

}  // namespace sft
