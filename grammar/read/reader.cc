#include "grammar/read/reader.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "grammar/base/text.h"
#include "grammar/base/unicode.h"
#include "grammar/source/diagnostics.h"

namespace sft {
namespace {

bool IsVariableToken(const Token& token, Symbol name) {
  return token.kind == TokenKind::kVariable && token.value == Term::Variable(name);
}

// In `DELAY Head UNTIL NONVAR(X) & GROUND(Y)`, the keywords look like variables.
void ReadKeywordsAsNames(std::span<Token> tokens, TermStore& terms) {
  const auto until = std::find_if(tokens.begin(), tokens.end(), [](const Token& token) {
    return IsVariableToken(token, "UNTIL"_s);
  });
  if (until == tokens.end()) return;
  const auto rename = [](Token& token, Symbol name) {
    token.kind = TokenKind::kName;
    token.value = Term::Atom(name);
  };
  rename(tokens.front(), "DELAY"_s);
  rename(*until, "UNTIL"_s);
  until[1].layout_before = true;
  for (auto token = until + 1; token->kind < TokenKind::kEnd; ++token) {
    if (token->value.kind() == TermKind::kNamedVariable) {
      const std::string name(terms.Text(token->value.symbol()));
      if (name == "NONVAR" || name == "GROUND" || name == "TRUE") {
        rename(*token, terms.Intern(absl::AsciiStrToLower(name)));
      }
    } else if (token->value.Is("&"_s)) {
      token->kind = TokenKind::kComma;
    } else if (token->value.Is(R"(\/)"_s)) {
      rename(*token, ";"_s);
    }
  }
}

// These are valid in names. But in a clause that cannot be read, they are the likely cause.
std::optional<SyntaxError> PastedCharacter(std::span<const Token> tokens, const TermStore& terms) {
  for (const Token& token : tokens) {
    if (token.kind != TokenKind::kName || token.quoted) continue;
    for (std::string_view name = terms.Text(token.value.symbol()); !name.empty();) {
      const Character next = FirstCharacter(name);
      const std::string_view text = name.substr(0, std::max<size_t>(next.bytes, 1));
      name.remove_prefix(text.size());
      const bool dash = (next.code >= 0x2010 && next.code <= 0x2015) || next.code == 0x2212;
      if (!dash && (next.code < 0x80 || Classify(next.code) != CharacterClass::kTypographicQuote))
        continue;
      return SyntaxError{token.where,
                         Cat("typographic ", dash ? "dash " : "quote ", text,
                             ", as text pasted from a PDF or a word processor has; type ",
                             dash ? "-" : "' or \"", " instead")};
    }
  }
  return std::nullopt;
}

std::variant<ReadTerm, SyntaxError> ParseTokens(Parser& parser, std::span<const Token> tokens,
                                                const Syntax& syntax) {
  std::optional<Term> term = parser.Parse(tokens, syntax, Parser::Operators::kDeclared);
  if (!term) term = parser.Parse(tokens, syntax, Parser::Operators::kFallback);
  if (!term) return parser.error();
  return ReadTerm{
      *term, {tokens.front().where.begin, tokens.back().where.end}, parser.has_swi_data()};
}

}  // namespace

Reader::Reader(const Source& source, TermStore& terms)
    : source_(source), terms_(terms), lexer_(source, terms), parser_(terms) {}

std::variant<ReadTerm, SyntaxError, EndOfSource> Reader::Next(const Syntax& syntax) {
  // By then the directives that set flags have usually been read, and a thread pays its way.
  constexpr size_t kHeaderBytes = size_t{1} << 16U;
  constexpr size_t kLeastBytesAhead = size_t{1} << 20U;
  if (!lookahead_ && lexer_.bytes_left() >= kLeastBytesAhead &&
      source_.text.size() - lexer_.bytes_left() >= kHeaderBytes) {
    lookahead_ = std::make_unique<Lookahead>(source_, syntax, lexer_.place(), terms_);
  }
  std::span<Token> tokens = lookahead_ ? lookahead_->Take(lexer_, syntax) : std::span<Token>();
  std::optional<SyntaxError> error;
  refused_ = {};
  if (tokens.empty()) {
    tokens_.clear();
    error = lexer_.ReadClause(syntax, tokens_);
    tokens = tokens_;
  }
  if (!error) {
    if (tokens.front().kind == TokenKind::kEndOfSource) return EndOfSource();
    if (IsVariableToken(tokens.front(), "DELAY"_s)) ReadKeywordsAsNames(tokens, terms_);
    std::variant<ReadTerm, SyntaxError> result = ParseTokens(parser_, tokens, syntax);
    if (const auto* term = std::get_if<ReadTerm>(&result)) return *term;
    error = std::get<SyntaxError>(std::move(result));
    refused_ = tokens;
    if (const std::optional<SyntaxError> pasted = PastedCharacter(tokens, terms_)) error = pasted;
  }
  const std::optional<SyntaxError> open_quote = lexer_.RecoverFromOpenQuote();
  return open_quote && open_quote->where.begin <= error->where.begin ? *open_quote : *error;
}

bool Reader::WouldParse(const Syntax& syntax) {
  const TermStore::Scratch scratch(terms_);
  return !refused_.empty() &&
         parser_.Parse(refused_, syntax, Parser::Operators::kFallback).has_value();
}

absl::StatusOr<std::vector<Term>> ReadTerms(std::string name, std::string text, Sources& sources,
                                            TermStore& terms) {
  const absl::StatusOr<const Source*> source = sources.Add(std::move(name), std::move(text));
  if (!source.ok()) return source.status();
  const Syntax syntax(Dialect::kSwi, terms);
  Reader reader(**source, terms);
  for (std::vector<Term> result;;) {
    const auto next = reader.Next(syntax);
    if (const auto* error = std::get_if<SyntaxError>(&next)) {
      return absl::InvalidArgumentError(Render(error->AsDiagnostic(), sources));
    }
    if (std::holds_alternative<EndOfSource>(next)) return result;
    result.push_back(std::get<ReadTerm>(next).term);
  }
}

std::variant<ReadTerm, SyntaxError> ReadArgument(const Source& source, const Syntax& syntax,
                                                 TermStore& terms) {
  Lexer lexer(source, terms);
  std::vector<Token> tokens;
  if (const std::optional<SyntaxError> error = lexer.ReadClause(syntax, tokens)) return *error;
  tokens.back().kind = TokenKind::kEnd;
  std::vector<Token> rest;
  if (lexer.ReadClause(syntax, rest) || rest.front().kind != TokenKind::kEndOfSource) {
    return SyntaxError{rest.front().where, "expected one term, but more follows its full stop"};
  }
  Parser parser(terms);
  return ParseTokens(parser, tokens, syntax);
}

}  // namespace sft
