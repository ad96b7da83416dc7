// Cuts a source into the tokens of one clause after another.
#ifndef SFT_GRAMMAR_READ_LEXER_H_
#define SFT_GRAMMAR_READ_LEXER_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "grammar/source/diagnostics.h"
#include "grammar/source/source.h"
#include "grammar/terms/syntax.h"
#include "grammar/terms/terms.h"

namespace sft {

struct SyntaxError {
  Range where;
  std::string message;

  Diagnostic AsDiagnostic() const { return {Severity::kError, "syntax-error", where, message}; }
};

// Those up to kOpenCurly can start a term.
enum class TokenKind : uint8_t {
  kName,
  kVariable,
  kNumber,
  kText,
  kQuotation,
  kOpen,
  kOpenList,
  kOpenCurly,
  kClose,
  kCloseList,
  kCloseCurly,
  kComma,
  kBar,
  kEnd,
  kEndOfSource,
};

// From TokenKind::kOpen on.
inline constexpr std::string_view kPunctuationMarks = "([{)]},|";

struct Token {
  TokenKind kind = TokenKind::kEndOfSource;
  bool layout_before = false;
  bool quoted = false;
  Term value;
  Range where;
};

class Lexer {
 public:
  // All that a lexer carries from one clause to the next.
  struct Place {
    const char* at = nullptr;
    bool comments_nest = true;

    friend bool operator==(Place, Place) = default;
  };

  Lexer(const Source& source, TermStore& terms);
  Lexer(const Source& source, TermStore& terms, Place from) : Lexer(source, terms) { GoTo(from); }

  // Appends the tokens up to and with the next kEnd or kEndOfSource. Returns the first error among
  // them.
  std::optional<SyntaxError> ReadClause(const Syntax& syntax, std::vector<Token>& tokens);

  // For a clause with an error. If quoted text in it ran over a line end, a closing quote is
  // missing and later clauses have been swallowed: goes back to them, and returns that error.
  std::optional<SyntaxError> RecoverFromOpenQuote();

  Place place() const { return {at_, comments_nest_}; }
  void GoTo(Place place);
  size_t bytes_left() const { return static_cast<size_t>(end_ - at_); }
  // No token of the last clause is a compound, or quoted text that runs over a line end.
  bool clause_was_plain() const { return multiline_quote_ == nullptr && !made_compound_; }
  // Whether the two agree on all that a lexer looks at.
  static bool ReadsAlike(const Syntax& a, const Syntax& b);

 private:
  template <typename Rule>
  bool Match();
  std::string_view Since(const char* start) const { return {start, at_}; }
  Position PositionOf(const char* at) const;
  void Fail(const char* at, std::string message);

  void ReadCommonTokens(std::vector<Token>& tokens);
  Term VariableNamed(std::string_view name);
  bool SkipLayout();
  void SkipBlockComment();
  bool ReadToken(Token& token);
  bool ReadWord(Token& token);
  void RejectCharacter();
  Term ReadNumber();
  Term ReadDecimal();
  Term NumberTerm(const char* start, const std::optional<std::string>& text);
  Term ReadCharacterCode();
  Term IntegerInRadix(const char* start, std::string_view digits, unsigned radix);
  std::string ReadQuoted();
  std::string ReadStrings();
  Term ReadStandardNumber();
  std::optional<char32_t> ReadEscape();
  Term TextTerm(std::string_view text, QuotedText meaning);

  const Source& source_;
  TermStore& terms_;
  const Syntax* syntax_ = nullptr;
  const char* at_;
  const char* end_;
  std::optional<SyntaxError> error_;
  const char* multiline_quote_ = nullptr;
  bool made_compound_ = false;
  bool comments_nest_ = true;
};

}  // namespace sft

#endif  // SFT_GRAMMAR_READ_LEXER_H_
