// The texts of a program, and positions in them.
#ifndef SFT_GRAMMAR_SOURCE_SOURCE_H_
#define SFT_GRAMMAR_SOURCE_SOURCE_H_

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "grammar/source/saved_offsets.h"

namespace sft {

// A byte of some source. The sources share one range of offsets, so one number says both which
// source and where in it.
enum class Position : uint32_t { kNone = 0 };

// From the first byte of some text up to the byte after its last. The default is no place at all,
// as for a goal that a pass has made up.
struct Range {
  Position begin = Position::kNone;
  Position end = Position::kNone;

  static Range At(Position point) { return {point, point}; }
  bool known() const { return begin != Position::kNone; }

  friend bool operator==(Range, Range) = default;
  template <typename H>
  friend H AbslHashValue(H state, Range range) {
    return H::combine(std::move(state), range.begin, range.end);
  }
};

struct Source {
  std::string name;
  std::string text;  // UTF-8, with LF line ends
  SavedOffsets saved;
  Position start = Position::kNone;

  Position At(size_t offset) const {
    return Position{static_cast<uint32_t>(static_cast<size_t>(start) + offset)};
  }
};

// Where a range starts.
struct Location {
  std::string_view file;
  int line = 0;    // from 1
  int column = 0;  // from 1, in characters
  std::string_view line_text;
  size_t offset_in_line = 0;  // in bytes
};

// A range as offsets into the file on disk, whatever its encoding and line ends.
struct SavedBytes {
  const Source* source = nullptr;
  size_t begin = 0;
  size_t end = 0;
};

class Sources {
 public:
  // The result lives as long as this object. Fails past kMaxSourceBytes.
  absl::StatusOr<const Source*> Add(std::string name, std::string text, SavedOffsets saved = {});
  // All empty if the range is not known.
  Location Locate(Range range) const;
  // "file:line:column"
  std::string Describe(Range range) const;
  // The range must be known.
  SavedBytes InSavedFile(Range range) const;

 private:
  struct Entry {
    Source source;
    // Filled on first use: most runs never ask for a line.
    mutable std::vector<uint32_t> line_starts;
    mutable bool ascii = true;
  };

  const Entry& EntryAt(Position position) const;

  std::deque<Entry> entries_;
  size_t next_start_ = 1;
};

}  // namespace sft

#endif  // SFT_GRAMMAR_SOURCE_SOURCE_H_
