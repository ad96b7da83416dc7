#include "grammar/source/source.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "grammar/base/limits.h"
#include "grammar/base/unicode.h"

namespace sft {

absl::StatusOr<const Source*> Sources::Add(std::string name, std::string text, SavedOffsets saved) {
  if (next_start_ + text.size() > kMaxSourceBytes) {
    return absl::ResourceExhaustedError(
        absl::StrCat("the program is larger than the limit of ", kMaxSourceBytes >> 20U, " MiB"));
  }
  const Position start{static_cast<uint32_t>(next_start_)};
  next_start_ += text.size() + 1;
  entries_.push_back({{std::move(name), std::move(text), std::move(saved), start}, {}, true});
  return &entries_.back().source;
}

const Sources::Entry& Sources::EntryAt(Position position) const {
  return *std::prev(
      std::upper_bound(entries_.begin(), entries_.end(), position,
                       [](Position p, const Entry& e) { return p < e.source.start; }));
}

SavedBytes Sources::InSavedFile(Range range) const {
  const Source& source = EntryAt(range.begin).source;
  const auto saved = [&](Position position) {
    return source.saved.Of(static_cast<size_t>(position) - static_cast<size_t>(source.start));
  };
  return {&source, saved(range.begin), saved(range.end)};
}

Location Sources::Locate(Range range) const {
  if (!range.known()) return {};
  const Entry& entry = EntryAt(range.begin);
  const std::string_view text = entry.source.text;
  std::vector<uint32_t>& starts = entry.line_starts;
  if (starts.empty()) {
    starts.push_back(0);
    for (uint32_t i = 0; i < text.size(); ++i) {
      if (text[i] == '\n') starts.push_back(i + 1);
    }
    entry.ascii = IsAscii(text);
  }
  const uint32_t offset =
      static_cast<uint32_t>(range.begin) - static_cast<uint32_t>(entry.source.start);
  const auto next_line = std::upper_bound(starts.begin(), starts.end(), offset);
  const size_t begin = *std::prev(next_line);
  const size_t end = next_line == starts.end() ? text.size() : *next_line - 1;
  const std::string_view before = text.substr(begin, offset - begin);
  return {.file = entry.source.name,
          .line = static_cast<int>(next_line - starts.begin()),
          .column = static_cast<int>(entry.ascii ? before.size() : CountCharacters(before)) + 1,
          .line_text = text.substr(begin, end - begin),
          .offset_in_line = before.size()};
}

std::string Sources::Describe(Range range) const {
  const Location location = Locate(range);
  return absl::StrCat(std::string(location.file), ":", location.line, ":", location.column);
}

}  // namespace sft
