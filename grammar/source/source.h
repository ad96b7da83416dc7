// The texts of a program, and positions in them.
#ifndef SFT_GRAMMAR_SOURCE_SOURCE_H_
#define SFT_GRAMMAR_SOURCE_SOURCE_H_

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"

namespace sft {

// A byte of some source. The sources share one range of offsets, so one number says both which
// source and where in it.
enum class Position : uint32_t { kNone = 0 };

struct Source {
  std::string name;
  std::string text;  // UTF-8, with LF line ends
  Position start = Position::kNone;

  Position At(size_t offset) const {
    return Position{static_cast<uint32_t>(static_cast<size_t>(start) + offset)};
  }
};

struct Location {
  std::string_view file;
  int line = 0;    // from 1
  int column = 0;  // from 1, in characters
  std::string_view line_text;
  size_t offset_in_line = 0;  // in bytes
};

class Sources {
 public:
  // The result lives as long as this object. Fails past kMaxSourceBytes.
  absl::StatusOr<const Source*> Add(std::string name, std::string text);

  // All empty for Position::kNone.
  Location Locate(Position position) const;
  // "file:line:column"
  std::string Describe(Position position) const;

 private:
  struct Entry {
    Source source;
    // Filled on first use: most runs never ask for a line.
    mutable std::vector<uint32_t> line_starts;
    mutable bool ascii = true;
  };

  std::deque<Entry> entries_;
  size_t next_start_ = 1;
};

}  // namespace sft

#endif  // SFT_GRAMMAR_SOURCE_SOURCE_H_
