#include "grammar/source/diagnostics.h"

#include <algorithm>
#include <array>

#include "absl/strings/str_cat.h"
#include "grammar/base/unicode.h"

namespace sft {
namespace {

// Bytes of a long line that are shown on each side of the caret.
constexpr size_t kContextBytes = 100;

// As many of `mark` as `text` takes columns. Its tabs stay.
std::string Filling(std::string_view text, char mark) {
  std::string filling;
  while (!text.empty()) {
    const Character next = FirstCharacter(text);
    filling.append(static_cast<size_t>(DisplayWidth(next.code)), next.code == '\t' ? '\t' : mark);
    text.remove_prefix(std::max<size_t>(next.bytes, 1));
  }
  return filling;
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
  const size_t bytes = static_cast<size_t>(range.end) - static_cast<size_t>(range.begin);
  const std::string_view after = line.substr(caret, end - caret);
  std::string underline = Filling(Printable(after.substr(0, bytes)), '~');
  underline.replace(0, 1, "^");
  return absl::StrCat("    ", before, Printable(after), end < line.size() ? "..." : "", "\n    ",
                      Filling(before, ' '), underline, "\n");
}

std::string Headline(const Diagnostic& diagnostic, const Sources& sources, bool colour) {
  // By Severity: cyan, magenta and red, as compilers have them.
  constexpr std::array kColours = {"\x1b[1;36m", "\x1b[1;35m", "\x1b[1;31m"};
  return absl::StrCat(
      diagnostic.where.known() ? Printable(sources.Describe(diagnostic.where)) : "sf-transform",
      ": ", colour ? kColours[static_cast<size_t>(diagnostic.severity)] : "",
      SeverityName(diagnostic.severity), colour ? "\x1b[0m" : "", ": ",
      Printable(diagnostic.message), "\n");
}

}  // namespace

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

std::vector<Diagnostic> Diagnostics::Take() {
  const auto count = [&](int& omitted, const char* what) {
    if (omitted > 0)
      all_.push_back(Diagnostic::Note(
          "omitted", {},
          absl::StrCat(omitted, " more ", what, omitted == 1 ? " is" : "s are", " not shown")));
    omitted = 0;
  };
  count(omitted_errors_, "error");
  count(omitted_others_, "warning");
  return std::exchange(all_, {});
}

std::string Printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const Character next = FirstCharacter(text);
    const size_t bytes = std::max<size_t>(next.bytes, 1);
    const bool harmless = next.bytes > 0 && (next.code == '\t' || !IsControlCharacter(next.code));
    result += harmless ? text.substr(0, bytes) : "?";
    text.remove_prefix(bytes);
  }
  return result;
}

std::string Render(const Diagnostic& diagnostic, const Sources& sources, bool colour) {
  std::string text;
  Range shown;
  const auto add = [&](const Diagnostic& part) {
    text += Headline(part, sources, colour);
    // A run of messages about one place shows its line once.
    if (part.where.known() && part.where.begin != shown.begin) text += Excerpt(part.where, sources);
    shown = part.where;
  };
  add(diagnostic);
  for (const Diagnostic& note : diagnostic.notes) add(note);
  return text;
}

}  // namespace sft
