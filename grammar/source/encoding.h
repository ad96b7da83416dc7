// Turns the bytes of a file, however it was saved, into UTF-8 with LF line ends.
#ifndef SFT_GRAMMAR_SOURCE_ENCODING_H_
#define SFT_GRAMMAR_SOURCE_ENCODING_H_

#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "grammar/source/saved_offsets.h"

namespace sft {

struct DecodedText {
  std::string text;
  // If the bytes were neither marked nor UTF-8: the offset in `text` of the first character that
  // was taken to be Windows-1252.
  size_t first_guess = std::string::npos;
  SavedOffsets saved;
};

// `encoding` is an iconv name or one of SWI-Prolog's. A byte-order mark overrides it. If it is
// empty, `:- encoding` directives or the bytes themselves decide. The message of a DataLoss error
// starts with "line:column: ".
absl::StatusOr<DecodedText> Decode(std::string bytes, std::string_view encoding);

}  // namespace sft

#endif  // SFT_GRAMMAR_SOURCE_ENCODING_H_
