// Lexes the rest of a large source on a second thread, ahead of the parser. It is only a short cut:
// whatever it does not offer, the reader's own lexer reads, with the same result.
#ifndef SFT_GRAMMAR_READ_LOOKAHEAD_H_
#define SFT_GRAMMAR_READ_LOOKAHEAD_H_

#include <span>
#include <string_view>
#include <vector>

#include "grammar/base/producer.h"
#include "grammar/read/lexer.h"

namespace sft {

class Lookahead {
 public:
  Lookahead(const Source& source, Syntax syntax, Lexer::Place from, TermStore& terms);

  // The tokens that `lexer` would read next, which it then skips. They are valid until the next
  // call. Empty if the clause has an error or a list of codes, or if `syntax` has changed.
  std::span<Token> Take(Lexer& lexer, const Syntax& syntax);

 private:
  struct LexedClause {
    Lexer::Place start;
    Lexer::Place end;
    size_t first_token = 0;
    size_t token_count = 0;
  };
  struct Batch {
    std::vector<Token> tokens;
    std::vector<LexedClause> clauses;
    std::vector<std::string_view> new_symbols;
    bool last = false;
  };

  bool LexBatch(Batch& batch);
  void Translate(Term& value);

  const Syntax syntax_;
  TermStore& terms_;
  Batch* current_ = nullptr;
  size_t next_clause_ = 0;
  // By symbol of own_terms_.
  std::vector<std::string_view> texts_;
  std::vector<Symbol> translations_;  // kNil until it is needed

  // Only the second thread touches these.
  alignas(kCacheLines) TermStore own_terms_;
  Lexer own_lexer_;
  uint32_t reported_symbols_ = 0;

  Producer<Batch> batches_;
};

}  // namespace sft

#endif  // SFT_GRAMMAR_READ_LOOKAHEAD_H_
