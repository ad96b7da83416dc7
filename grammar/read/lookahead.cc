#include "grammar/read/lookahead.h"

#include <algorithm>
#include <utility>

namespace sft {

Lookahead::Lookahead(const Source& source, Syntax syntax, Lexer::Place from, TermStore& terms)
    : syntax_(std::move(syntax)),
      terms_(terms),
      own_lexer_(source, own_terms_, from),
      batches_([this](Batch& batch) { return LexBatch(batch); }) {}

bool Lookahead::LexBatch(Batch& batch) {
  constexpr size_t kBatchTokens = 16'384;
  std::vector<Token>& tokens = batch.tokens;
  tokens.clear();
  batch.clauses.clear();
  batch.new_symbols.clear();
  const TermStore::Scratch scratch(own_terms_);
  do {
    const Lexer::Place start = own_lexer_.place();
    const size_t first = tokens.size();
    const bool failed = own_lexer_.ReadClause(syntax_, tokens).has_value();
    batch.last = tokens.back().kind == TokenKind::kEndOfSource;
    if (!failed && own_lexer_.clause_was_plain()) {
      batch.clauses.push_back({start, own_lexer_.place(), first, tokens.size() - first});
    }
  } while (!batch.last && tokens.size() < kBatchTokens);
  for (; reported_symbols_ < own_terms_.symbols().size(); ++reported_symbols_) {
    batch.new_symbols.push_back(own_terms_.Text(Symbol{reported_symbols_}));
  }
  return !batch.last;
}

inline void Lookahead::Translate(Term& value) {
  if (value.kind() == TermKind::kFreshVariable) {
    value = terms_.FreshVariable();
  } else if (!value.Is(kNil)) {
    Symbol& symbol = translations_[Index(value.symbol())];
    if (symbol == kNil) symbol = terms_.Intern(texts_[Index(value.symbol())]);
    value = Term::Leaf(value.kind(), symbol);
  }
}

std::span<Token> Lookahead::Take(Lexer& lexer, const Syntax& syntax) {
  if (!Lexer::ReadsAlike(syntax, syntax_)) return {};
  const Lexer::Place wanted = lexer.place();
  for (;;) {
    if (current_ != nullptr && next_clause_ < current_->clauses.size()) {
      if (current_->clauses[next_clause_].start.at >= wanted.at) break;
      ++next_clause_;
      continue;
    }
    if (current_ != nullptr && current_->last) return {};
    current_ = &batches_.Next();
    next_clause_ = 0;
    texts_.insert(texts_.end(), current_->new_symbols.begin(), current_->new_symbols.end());
    translations_.resize(texts_.size(), kNil);
  }
  const LexedClause& clause = current_->clauses[next_clause_];
  if (clause.start != wanted) return {};
  ++next_clause_;
  lexer.GoTo(clause.end);
  const auto tokens = std::span(current_->tokens).subspan(clause.first_token, clause.token_count);
  for (Token& token : tokens) Translate(token.value);
  return tokens;
}

}  // namespace sft
