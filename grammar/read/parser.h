// Builds a term from a clause's tokens by operator precedence. Operators wait on a stack, so only
// brackets cause recursion.
#ifndef SFT_GRAMMAR_READ_PARSER_H_
#define SFT_GRAMMAR_READ_PARSER_H_

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "grammar/read/lexer.h"
#include "grammar/terms/syntax.h"
#include "grammar/terms/terms.h"

namespace sft {

class Parser {
 public:
  enum class Operators : uint8_t { kDeclared, kFallback };

  explicit Parser(TermStore& terms) : terms_(terms) {}

  // `tokens` ends in kEnd or kEndOfSource. Nothing if they are no term: see error().
  std::optional<Term> Parse(std::span<const Token> tokens, const Syntax& syntax, Operators which);
  const SyntaxError& error() const { return error_; }
  // Of the last term: see ReadTerm.
  bool has_swi_data() const { return has_swi_data_; }

 private:
  // What ends a term, besides closing brackets.
  enum class Context : uint8_t { kTerm, kArgument, kListElement };

  struct Operand {
    Term term;
    Range where;
    int priority = 0;
    int nesting = 0;
    Position bracket = Position::kNone;  // the outermost `(` around it, if any
  };

  struct PendingOperator {
    Symbol name = kNil;
    Operator op;
    const Token* token = nullptr;
    std::optional<Operand> left;  // none for a prefix operator with one operand
  };

  bool ParseTerm(Context context, Operand& result);
  bool ParseOperators(Context context, Operand& result);
  bool ParseOperand(size_t base, Operand& result);
  bool StartsPrefixOperation(const OperatorUses& uses) const;
  bool ParsePostfixOperators(size_t base, Operand& operand);
  std::optional<Symbol> InfixName(Context context) const;
  bool ReduceFor(Operator next, size_t base, Operand& operand);
  bool Reduce(Operand& right);

  bool ParsePrimary(Operand& result);
  bool ParseAfterName(const Token& name, Operand& result);
  bool ParseArguments(Symbol name, Operand& result);
  bool ParseList(Operand& result);
  bool ParseCurly(Operand& result);
  bool ParseDict(Operand& result);
  bool ParseQuantified(Operand& result);
  bool ParseEclipseSuffixes(Operand& result);
  bool PushArgument(Context context, int& nesting);

  // Extends the range of `operand` over the last token that was taken, and returns it.
  Range Close(Operand& operand) const {
    operand.where.end = next_[-1].where.end;
    return operand.where;
  }
  // Whether a `-` before this token is part of it. By the standard, `- 1` is a number too.
  bool TakesSign(const Token& token) const {
    return token.kind == TokenKind::kNumber && (!token.layout_before || FollowsStandard());
  }
  bool Touches(TokenKind kind) const { return next_->kind == kind && !next_->layout_before; }
  bool Accept(TokenKind kind);
  bool Expect(TokenKind closer, const char* expected);
  bool CheckNesting(const Operand& operand);
  bool Fail(Range where, std::string message);
  std::string Describe(const Token& token) const;
  bool FollowsStandard() const {
    return syntax_->dialect == Dialect::kIso || syntax_->dialect == Dialect::kSicstus;
  }

  TermStore& terms_;
  const Syntax* syntax_ = nullptr;
  const OperatorTable* operators_ = nullptr;
  bool fallback_ = false;
  const Token* next_ = nullptr;
  int depth_ = 0;
  std::vector<PendingOperator> pending_;
  std::vector<Term> arguments_;
  SyntaxError error_;
  bool has_swi_data_ = false;
};

}  // namespace sft

#endif  // SFT_GRAMMAR_READ_PARSER_H_
