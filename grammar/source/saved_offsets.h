// Leads from an offset in decoded text back to the byte in the file as it was saved.
#ifndef SFT_GRAMMAR_SOURCE_SAVED_OFFSETS_H_
#define SFT_GRAMMAR_SOURCE_SAVED_OFFSETS_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace sft {

// The effect of one rewriting of a text on its offsets. It is empty where nothing has moved.
class OffsetMap {
 public:
  // Says that offset `after` was `before`, and that those behind it have moved by as much. Calls
  // come in ascending order.
  void Add(size_t after, size_t before) {
    if (Before(after) == before) return;
    shifts_.push_back({static_cast<uint32_t>(after), static_cast<uint32_t>(before)});
  }

  size_t Before(size_t after) const {
    auto next = shifts_.end();
    if (!shifts_.empty() && after < shifts_.back().after) {
      next = std::ranges::upper_bound(shifts_, after, {}, &Shift::after);
    }
    return next == shifts_.begin() ? after : next[-1].before + (after - next[-1].after);
  }

 private:
  struct Shift {
    uint32_t after;
    uint32_t before;
  };
  std::vector<Shift> shifts_;
};

// Decoding first converts to UTF-8, and then replaces the line ends.
struct SavedOffsets {
  OffsetMap conversion;
  OffsetMap line_ends;

  // `offset` is at the start of a character, or at the end of the text.
  size_t Of(size_t offset) const { return conversion.Before(line_ends.Before(offset)); }
};

}  // namespace sft

#endif  // SFT_GRAMMAR_SOURCE_SAVED_OFFSETS_H_
