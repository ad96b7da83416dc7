// What a file's name and text say about its dialect, before it is parsed.
#ifndef SFT_PASSES_LOAD_DIALECT_DETECTION_H_
#define SFT_PASSES_LOAD_DIALECT_DETECTION_H_

#include <optional>
#include <string>
#include <string_view>

#include "grammar/source/source.h"
#include "grammar/terms/syntax.h"

namespace sft {

struct DialectEvidence {
  std::optional<Dialect> dialect;
  std::string_view reason;
  bool has_delay_declarations = false;  // `:- delay`, whose programs use infix-dot lists
};

DialectEvidence DetectDialect(const Source& source);

bool IsPerl(std::string_view text);

// For a file with syntax errors: a message, if it is in another language altogether.
std::optional<std::string> ForeignLanguage(std::string_view text);

// What to add to a syntax error in this dialect. May be empty.
std::string_view SyntaxErrorHint(Dialect dialect);

}  // namespace sft

#endif  // SFT_PASSES_LOAD_DIALECT_DETECTION_H_
