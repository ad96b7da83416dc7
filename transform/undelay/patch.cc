#include "transform/undelay/patch.h"

#include <algorithm>
#include <filesystem>

#include "absl/strings/escaping.h"
#include "absl/strings/str_replace.h"
#include "grammar/base/text.h"

namespace sft {

namespace {

// Each with its line end.
std::vector<std::string_view> LinesOf(std::string_view text) {
  std::vector<std::string_view> lines;
  for (; !text.empty(); text.remove_prefix(lines.back().size()))
    lines.push_back(text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1));
  return lines;
}

// Some whole lines, from 0, and what takes their place.
struct LineChange {
  size_t first = 0;
  size_t end = 0;
  std::string text;
};

std::vector<LineChange> LineChanges(std::string_view before,
                                    const std::vector<std::string_view>& lines,
                                    const std::vector<ByteEdit>& edits) {
  const auto start = [&](size_t line) {
    return line < lines.size() ? static_cast<size_t>(lines[line].data() - before.data())
                               : before.size();
  };
  std::vector<LineChange> changes;
  size_t line = 0;
  for (size_t next = 0; next < edits.size();) {
    while (start(line + 1) <= edits[next].begin && line + 1 < lines.size()) ++line;
    LineChange change = {line, line + 1};
    std::vector<ByteEdit> own;
    do {
      for (; next < edits.size() && edits[next].begin < start(change.end); ++next) {
        own.push_back(
            {edits[next].begin - start(line), edits[next].end - start(line), edits[next].bytes});
        while (start(change.end) < edits[next].end) ++change.end;
      }
      change.text = Applied(before.substr(start(line), start(change.end) - start(line)), own);
      // An edit that takes a line end away joins the next line on.
    } while (!change.text.empty() && !change.text.ends_with('\n') && change.end < lines.size() &&
             ++change.end > 0);
    changes.push_back(std::move(change));
  }
  return changes;
}

void AddPatchLine(char mark, std::string_view line, std::string& patch) {
  patch += mark;
  patch += line;
  if (!line.ends_with('\n')) patch += "\n\\ No newline at end of file\n";
}

std::string PatchName(std::string_view prefix, const std::string& path) {
  std::error_code error;
  const std::filesystem::path near = std::filesystem::proximate(path, error);
  const std::string name = Cat(prefix, error ? path : near.string());
  const bool is_plain = std::ranges::none_of(
      name, [](char c) { return c == '"' || c == '\\' || static_cast<unsigned char>(c) < ' '; });
  if (!is_plain) return Cat("\"", absl::StrReplaceAll(absl::CEscape(name), {{"\\'", "'"}}), "\"");
  return name.find(' ') == std::string::npos ? name : name + "\t";
}

}  // namespace

std::string PatchText(const std::string& path, std::string_view before,
                      const std::vector<ByteEdit>& edits) {
  constexpr size_t kContext = 3;
  const std::vector<std::string_view> lines = LinesOf(before);
  const std::vector<LineChange> changes = LineChanges(before, lines, edits);
  std::string patch = Cat("--- ", PatchName("a/", path), "\n+++ ", PatchName("b/", path), "\n");
  ptrdiff_t growth = 0;
  for (size_t next = 0; next < changes.size();) {
    const size_t first = changes[next].first - std::min(changes[next].first, kContext);
    const ptrdiff_t growth_before = growth;
    std::string hunk;
    size_t at = first;
    do {
      const LineChange& change = changes[next++];
      for (; at < change.end; ++at) AddPatchLine(at < change.first ? ' ' : '-', lines[at], hunk);
      for (const std::string_view line : LinesOf(change.text)) AddPatchLine('+', line, hunk);
      growth +=
          std::ssize(LinesOf(change.text)) - static_cast<ptrdiff_t>(change.end - change.first);
    } while (next < changes.size() && changes[next].first <= at + 2 * kContext);
    for (const size_t end = std::min(at + kContext, lines.size()); at < end; ++at)
      AddPatchLine(' ', lines[at], hunk);
    const auto count = static_cast<ptrdiff_t>(at - first);
    const ptrdiff_t new_count = count + growth - growth_before;
    patch += Cat("@@ -", first + 1, ",", count, " +",
                 static_cast<ptrdiff_t>(first) + growth_before + (new_count > 0 ? 1 : 0), ",",
                 new_count, " @@\n") +
             hunk;
  }
  return patch;
}

}  // namespace sft
