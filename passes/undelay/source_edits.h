// Edits to the text of a program, which leave every other byte as it was saved.
#ifndef SFT_PASSES_UNDELAY_SOURCE_EDITS_H_
#define SFT_PASSES_UNDELAY_SOURCE_EDITS_H_

#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "grammar/source/source.h"

namespace sft {

// Some text of the source, with the edits inside it; or new text, in ASCII.
using Piece = std::variant<Range, std::string>;

// The ranges of two edits are apart, or one lies inside a piece of the other or of a neighbour.
struct Edit {
  Range where;
  std::vector<Piece> pieces;
};

// The same as offsets into a file on disk, and its new bytes there.
struct ByteEdit {
  size_t begin = 0;
  size_t end = 0;
  std::string bytes;
};

// Those that fall in `source`, which was read from `saved`. They are apart, and ascending.
std::vector<ByteEdit> InBytes(std::vector<Edit> edits, const Source& source,
                              std::string_view saved);
std::string Applied(std::string_view saved, const std::vector<ByteEdit>& edits);

// Looks at the text of the sources, as far as editing needs.
class SourceText {
 public:
  explicit SourceText(const Sources& sources) : sources_(sources) {}

  std::string_view Of(Range range) const;
  // The characters just outside a range, or a space at the ends of the source.
  char Before(Range range) const;
  char After(Range range) const;
  // The text without comments and layout, and with a `q` for each quoted item.
  std::string Code(Range range) const;
  // The arguments of `name(...)`, without the layout around them.
  std::optional<std::vector<Range>> Arguments(Range call, std::string_view name) const;
  // Takes out all but the comments, and puts `instead` there.
  Edit Deletion(Range range, std::string instead = "") const;
  // The same for a whole clause, with its line if nothing else is on it.
  Edit ClauseDeletion(Range clause) const;

 private:
  struct Span {
    enum class Kind : uint8_t { kLayout, kComment, kQuoted, kCode };
    Kind kind;
    Range range;
  };
  std::vector<Span> Spans(Range range) const;
  // From the range to the end of its source.
  std::string_view Rest(Position position) const;

  const Sources& sources_;
};

constexpr Position Moved(Position position, ptrdiff_t by) {
  return Position{static_cast<uint32_t>(static_cast<ptrdiff_t>(position) + by)};
}

}  // namespace sft

#endif  // SFT_PASSES_UNDELAY_SOURCE_EDITS_H_
