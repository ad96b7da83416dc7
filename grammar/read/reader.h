// Reads a source one term at a time, so that a directive can change the syntax of what follows.
#ifndef SFT_GRAMMAR_READ_READER_H_
#define SFT_GRAMMAR_READ_READER_H_

#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"
#include "grammar/read/lexer.h"
#include "grammar/read/lookahead.h"
#include "grammar/read/parser.h"
#include "grammar/source/source.h"
#include "grammar/terms/syntax.h"
#include "grammar/terms/terms.h"

namespace sft {

struct ReadTerm {
  Term term;
  Range where;
  // It may hold a dict, a function on a dict or a quasi-quotation.
  bool has_swi_data = false;
};

struct EndOfSource {};

class Reader {
 public:
  Reader(const Source& source, TermStore& terms);

  // After an error, reading goes on behind the bad clause.
  std::variant<ReadTerm, SyntaxError, EndOfSource> Next(const Syntax& syntax);

  // Whether the clause that had the last error is a term under another syntax.
  bool WouldParse(const Syntax& syntax);
  // False after an error in a token, which no operator can mend.
  bool has_refused_clause() const { return !refused_.empty(); }

 private:
  const Source& source_;
  TermStore& terms_;
  Lexer lexer_;
  Parser parser_;
  std::vector<Token> tokens_;
  std::span<const Token> refused_;  // by the parser
  std::unique_ptr<Lookahead> lookahead_;
};

// The terms of a text that holds no directives about syntax, in SWI-Prolog's syntax. `name` stands
// for the file in messages. The first syntax error is returned, rendered.
absl::StatusOr<std::vector<Term>> ReadTerms(std::string name, std::string text, Sources& sources,
                                            TermStore& terms);

// One term as it is typed on a command line: the full stop is optional.
std::variant<ReadTerm, SyntaxError> ReadArgument(const Source& source, const Syntax& syntax,
                                                 TermStore& terms);

}  // namespace sft

#endif  // SFT_GRAMMAR_READ_READER_H_
