#include "grammar/read/lexer.h"

#include <array>
#include <tao/pegtl/memory_input.hpp>
#include <tao/pegtl/parse.hpp>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "grammar/base/limits.h"
#include "grammar/base/text.h"
#include "grammar/base/unicode.h"
#include "grammar/read/token_rules.h"
#include "grammar/terms/numbers.h"

namespace sft {
namespace {

// What a byte can start. It spares the commonest tokens a trial of every rule.
struct Lead {
  enum class Kind : uint8_t { kOther, kPunctuation, kCapital, kSmallLetter };
  Kind kind = Kind::kOther;
  TokenKind token{};
};

constexpr std::array<Lead, 256> kLeads = [] {
  using enum Lead::Kind;
  std::array<Lead, 256> leads{};
  for (size_t byte = 0; byte < leads.size(); ++byte) {
    const auto c = static_cast<char>(byte);
    if (rules::upper::test(c) || c == '_') leads[byte] = {kCapital, TokenKind::kVariable};
    if (rules::lower::test(c)) leads[byte] = {kSmallLetter, TokenKind::kName};

    // A brace may start a quasi-quotation.
    if (const size_t at = kPunctuationMarks.find(c); at != std::string_view::npos && c != '{') {
      leads[byte] = {kPunctuation,
                     static_cast<TokenKind>(static_cast<size_t>(TokenKind::kOpen) + at)};
    }
  }
  return leads;
}();

// At the end of a source stands the NUL of its string.
Lead LeadAt(const char* at) { return kLeads[static_cast<unsigned char>(*at)]; }

// The end of the match, or null.
template <typename Rule>
[[gnu::flatten, gnu::always_inline]] inline const char* EndOf(const char* at, const char* end) {
  tao::pegtl::memory_input<tao::pegtl::tracking_mode::lazy, tao::pegtl::eol::lf, const char*> input(
      at, end, "");
  return tao::pegtl::parse<Rule>(input) ? input.current() : nullptr;
}

std::optional<char32_t> SingleLetterEscape(char letter) {
  constexpr std::string_view kLetters = "abfnrtves\\'\"`";
  constexpr std::string_view kValues = "\a\b\f\n\r\t\v\x1b \\'\"`";
  const size_t index = kLetters.find(letter);
  if (index == std::string_view::npos) return std::nullopt;
  return static_cast<char32_t>(kValues[index]);
}

// Saturates above kMaxCodePoint.
char32_t EscapeValue(std::string_view digits, unsigned radix) {
  char32_t code = 0;
  for (const char c : digits) {
    if (DigitValue(c) < radix && code <= kMaxCodePoint) code = code * radix + DigitValue(c);
  }
  return code;
}

}  // namespace

template <typename Rule>
inline bool Lexer::Match() {
  const char* const end = EndOf<Rule>(at_, end_);
  if (end != nullptr) at_ = end;
  return end != nullptr;
}

Lexer::Lexer(const Source& source, TermStore& terms)
    : source_(source), terms_(terms), at_(source.text.data()), end_(at_ + source.text.size()) {
  Match<rules::Shebang>();
}

void Lexer::GoTo(Place place) {
  at_ = place.at;
  comments_nest_ = place.comments_nest;
  multiline_quote_ = nullptr;
}

bool Lexer::ReadsAlike(const Syntax& a, const Syntax& b) {
  return a.dialect == b.dialect && a.dicts == b.dicts && a.text == b.text;
}

Position Lexer::PositionOf(const char* at) const {
  return source_.At(static_cast<size_t>(at - source_.text.data()));
}

void Lexer::Fail(const char* at, std::string message) {
  if (!error_) error_ = SyntaxError{Range::At(PositionOf(at)), std::move(message)};
}

std::optional<SyntaxError> Lexer::ReadClause(const Syntax& syntax, std::vector<Token>& tokens) {
  syntax_ = &syntax;
  multiline_quote_ = nullptr;
  made_compound_ = false;
  for (;;) {
    ReadCommonTokens(tokens);
    const char* const after_previous = at_;
    Token& token = tokens.emplace_back();
    token.layout_before = SkipLayout();
    token.where = Range::At(PositionOf(at_ == end_ ? after_previous : at_));
    if (at_ == end_) return std::exchange(error_, std::nullopt);
    if (!ReadToken(token)) {
      tokens.pop_back();
      continue;
    }
    token.where.end = PositionOf(at_);
    if (token.kind == TokenKind::kEnd) return std::exchange(error_, std::nullopt);
    if (token.value.is_compound()) made_compound_ = true;
  }
}

// Goes on for as long as it finds punctuation, variables and plain names, between mere spaces.
inline void Lexer::ReadCommonTokens(std::vector<Token>& tokens) {
  using enum Lead::Kind;
  const char* const end = end_;
  const bool plain_names = syntax_->dialect != Dialect::kNu;
  for (const char* at = at_;;) {
    const char* const start = EndOf<rules::Run<rules::space>>(at, end);
    const Lead lead = LeadAt(start);
    if (lead.kind == kOther || (lead.kind == kSmallLetter && !plain_names)) {
      at_ = at;
      return;
    }
    Token& token = tokens.emplace_back();
    token.kind = lead.token;
    token.layout_before = start != at;
    at = start + 1;
    if (lead.kind != kPunctuation) {
      at = EndOf<rules::Alphanumerics>(at, end);
      token.value = lead.kind == kCapital ? VariableNamed({start, at}) : terms_.Atom({start, at});
    }
    token.where = {PositionOf(start), PositionOf(at)};
  }
}

inline Term Lexer::VariableNamed(std::string_view name) {
  return name == "_" ? terms_.FreshVariable() : Term::Variable(terms_.Intern(name));
}

std::optional<SyntaxError> Lexer::RecoverFromOpenQuote() {
  if (multiline_quote_ == nullptr) return std::nullopt;
  at_ = multiline_quote_;
  Match<rules::RestOfClause>();
  return SyntaxError{Range::At(PositionOf(multiline_quote_)),
                     "this quote is not closed on its line"};
}

inline bool Lexer::SkipLayout() {
  const char* const start = at_;
  for (Match<rules::Layout>(); Match<tao::pegtl::at<rules::CommentOpen>>();
       Match<rules::Layout>()) {
    SkipBlockComment();
  }
  return at_ != start;
}

void Lexer::SkipBlockComment() {
  const char* const start = at_;
  // SWI-Prolog nests comments. If they do not balance, the file was not written with that in mind.
  if (syntax_->dialect == Dialect::kSwi && comments_nest_) {
    for (size_t depth = 0; at_ != end_;) {
      if (Match<rules::CommentOpen>()) {
        ++depth;
      } else if (!Match<rules::CommentClose>()) {
        ++at_;
      } else if (--depth == 0) {
        return;
      }
    }
    comments_nest_ = false;
    at_ = start;
  }
  if (Match<rules::BlockComment>()) return;
  Fail(start, "this comment is never closed");
  at_ = end_;
}

inline bool Lexer::ReadToken(Token& token) {
  const char* const start = at_;
  const auto punctuation = [&](TokenKind kind) {
    token.kind = kind;
    ++at_;
    return true;
  };
  if (LeadAt(at_).kind == Lead::Kind::kPunctuation) return punctuation(LeadAt(at_).token);
  switch (*at_) {
    case '{':
      if (!syntax_->dicts || !Match<rules::QuasiQuotationOpen>()) {
        return punctuation(TokenKind::kOpenCurly);
      }
      at_ = start;
      if (!Match<rules::QuasiQuotation>()) {
        Fail(start, "this quasi-quotation is never closed");
        at_ = end_;
        return false;
      }
      token.kind = TokenKind::kQuotation;
      token.value = terms_.Compound(kQuasiQuotation, {TextTerm(Since(start), QuotedText::kString)});
      return true;
    case '\'':
      token.kind = TokenKind::kName;
      token.quoted = true;
      token.value = TextTerm(ReadQuoted(), QuotedText::kAtom);
      return true;
    case '"':
      token.kind = TokenKind::kText;
      token.value = TextTerm(ReadStrings(), syntax_->text.double_quotes);
      return true;
    case '`':
      if (syntax_->text.back_quotes == QuotedText::kSymbolChar) return ReadWord(token);
      token.kind = TokenKind::kText;
      token.value = TextTerm(ReadQuoted(), syntax_->text.back_quotes);
      return true;
    default:
      return ReadWord(token);
  }
}

inline bool Lexer::ReadWord(Token& token) {
  const char* const start = at_;
  if (Match<rules::Variable>()) {
    token.kind = TokenKind::kVariable;
    token.value = VariableNamed(Since(start));
  } else if (DigitValue(*at_) < 10) {
    token.kind = TokenKind::kNumber;
    token.value = ReadNumber();
  } else if (Match<rules::End>()) {
    token.kind = TokenKind::kEnd;
  } else if ((syntax_->dialect == Dialect::kNu &&
              Match<tao::pegtl::sor<rules::DollarName, rules::NuGraphicName>>()) ||
             (syntax_->text.back_quotes == QuotedText::kSymbolChar &&
              Match<rules::BackQuoteName>()) ||
             Match<tao::pegtl::sor<rules::LetterName, rules::GraphicName, rules::SoloName>>()) {
    token.kind = TokenKind::kName;
    token.value = terms_.Atom(Since(start));
  } else if (Match<rules::ScriptDigits>()) {
    token.kind = TokenKind::kNumber;
    const char* const tail = at_;
    const std::string below =
        Match<rules::ScriptDenominator>() ? AsciiDigits(Since(tail + 1)) : "1";
    token.value = NumberTerm(start, CanonicalRational(AsciiDigits({start, tail}), below));
  } else {
    RejectCharacter();
    return false;
  }
  return true;
}

void Lexer::RejectCharacter() {
  const Character bad = FirstCharacter({at_, end_});
  Fail(at_, absl::StrFormat("the character U+%04X can only stand between quotes",
                            static_cast<uint32_t>(bad.code)));
  at_ += std::max<size_t>(bad.bytes, 1);
}

// The standard has fewer forms, so `1e9` or `0'` and a line end are several tokens there.
Term Lexer::ReadStandardNumber() {
  using namespace tao::pegtl;  // NOLINT(google-build-using-namespace): the vocabulary of the rules
  const char* const start = at_;
  if (Match<seq<rules::CharacterCodeOpen,
                not_at<sor<string<'\\', '\n'>, seq<one<'\''>, not_one<'\''>>>>>>())
    return ReadCharacterCode();
  if (Match<seq<string<'0', 'x'>, plus<xdigit>>>())
    return IntegerInRadix(start, Since(start + 2), 16);
  if (Match<seq<string<'0', 'o'>, plus<odigit>>>())
    return IntegerInRadix(start, Since(start + 2), 8);
  if (Match<seq<string<'0', 'b'>, plus<one<'0', '1'>>>>())
    return IntegerInRadix(start, Since(start + 2), 2);
  Match<plus<digit>>();
  if (!Match<seq<rules::Fraction, opt<rules::Exponent>>>())
    return IntegerInRadix(start, Since(start), 10);
  return NumberTerm(start, CanonicalFloat(Since(start)));
}

Term Lexer::ReadNumber() {
  if (syntax_->dialect == Dialect::kIso) return ReadStandardNumber();
  const char* const start = at_;
  if (Match<rules::CharacterCodeOpen>()) return ReadCharacterCode();
  if (Match<rules::Hexadecimal>()) return IntegerInRadix(start, Since(start + 2), 16);
  const bool spaced = syntax_->dialect == Dialect::kSwi;
  if (Match<rules::Octal>()) {
    if (spaced) Match<rules::SpacedDigits<tao::pegtl::odigit>>();
    return IntegerInRadix(start, Since(start + 2), 8);
  }
  if (Match<rules::Binary>()) {
    if (spaced) Match<rules::SpacedDigits<tao::pegtl::one<'0', '1'>>>();
    return IntegerInRadix(start, Since(start + 2), 2);
  }
  return ReadDecimal();
}

Term Lexer::ReadDecimal() {
  const char* const start = at_;
  if (syntax_->dialect == Dialect::kEclipse) {
    Match<tao::pegtl::plus<tao::pegtl::digit>>();
    if (const char* const below = at_; Match<rules::EclipseRationalTail>()) {
      return NumberTerm(start, CanonicalRational({start, below}, Since(below + 1)));
    }
  } else {
    Match<rules::Digits<tao::pegtl::digit>>();
  }
  if (syntax_->dialect == Dialect::kSwi) Match<tao::pegtl::star<rules::ThousandsGroup>>();
  const char* const tail = at_;
  const std::string_view whole = Since(start);
  std::optional<std::string> text;
  if (Match<rules::SpecialFloatTail>()) {
    text = std::string(Since(start));
  } else if (Match<rules::FloatTail>()) {
    text = CanonicalFloat(Since(start));
  } else if (Match<rules::RationalTail>()) {
    text = CanonicalRational(whole, Since(tail + 1));
  } else {
    unsigned radix = 0;
    if (Match<rules::RadixTail>() && absl::SimpleAtoi(ForAbseil(whole), &radix) && radix >= 2 &&
        radix <= 36 && DigitValue(tail[1]) < radix) {
      at_ = std::find_if(tail + 1, at_,
                         [&](char c) { return DigitValue(c) >= radix && DigitValue(c) < 36; });
      return IntegerInRadix(start, Since(tail + 1), radix);
    }
    at_ = tail;
    return IntegerInRadix(start, whole, 10);
  }
  // A bounded real is read as its lower bound.
  if (syntax_->dialect == Dialect::kEclipse) Match<rules::UpperBound>();
  return NumberTerm(start, text);
}

Term Lexer::NumberTerm(const char* start, const std::optional<std::string>& text) {
  if (!text) Fail(start, "this number is out of range");
  const std::string number = text.value_or("0");
  const bool integer = number.find_first_of(".r") == std::string::npos;
  return Term::Leaf(integer ? TermKind::kInteger : TermKind::kOtherNumber, terms_.Intern(number));
}

Term Lexer::IntegerInRadix(const char* start, std::string_view digits, unsigned radix) {
  if (radix != 10 && digits.size() > kMaxRadixDigits) {
    Fail(start,
         Cat("an integer that is not decimal may have at most ", kMaxRadixDigits, " digits"));
    return terms_.Integer(0);
  }
  return Term::Leaf(TermKind::kInteger, terms_.Intern(CanonicalInteger(digits, radix)));
}

Term Lexer::ReadCharacterCode() {
  const char* const start = at_ - 2;
  std::optional<char32_t> code;
  if (Match<tao::pegtl::rep_min_max<1, 2, tao::pegtl::one<'\''>>>()) {
    code = U'\'';
  } else if (syntax_->text.character_escapes &&
             !(syntax_->dialect == Dialect::kEclipse &&
               Match<
                   tao::pegtl::at<tao::pegtl::one<'\\'>,
                                  tao::pegtl::not_at<tao::pegtl::sor<
                                      tao::pegtl::alnum, tao::pegtl::one<'\\', '\'', '"'>>>>>()) &&
             Match<tao::pegtl::one<'\\'>>()) {
    code = ReadEscape();
  } else if (const Character next = FirstCharacter({at_, end_}); next.bytes > 0) {
    at_ += next.bytes;
    code = next.code;
  }
  if (!code) Fail(start, "a character must follow 0'");
  return terms_.Integer(code.value_or(0));
}

std::string Lexer::ReadQuoted() {
  const char* const open = at_++;
  std::string text;
  for (;;) {
    if (const char* const start = at_; Match<rules::PlainQuoted>()) text += Since(start);
    if (at_ == end_) break;
    const char c = *at_++;
    if (c == *open) {
      if (at_ == end_ || *at_ != c) return text;
      ++at_;
    } else if (c == '\\' && syntax_->text.character_escapes) {
      if (const std::optional<char32_t> code = ReadEscape()) AppendUtf8(*code, text);
      continue;
    } else if (c == '\n' && multiline_quote_ == nullptr) {
      multiline_quote_ = open;
    }
    text += c;
  }
  Fail(open, "this quote is never closed");
  return text;
}

// In ECLiPSe, strings side by side are one.
std::string Lexer::ReadStrings() {
  std::string text = ReadQuoted();
  while (syntax_->dialect == Dialect::kEclipse) {
    const char* const after = at_;
    SkipLayout();
    if (at_ == end_ || *at_ != '"') {
      at_ = after;
      break;
    }
    text += ReadQuoted();
  }
  return text;
}

// After the backslash. Some escapes stand for no character.
std::optional<char32_t> Lexer::ReadEscape() {
  const char* const start = at_;
  if (at_ == end_ || Match<tao::pegtl::sor<tao::pegtl::one<'\n'>, rules::SkipEscape>>()) {
    return std::nullopt;
  }
  if (Match<tao::pegtl::sor<rules::HexEscape, rules::UnicodeEscape, rules::OctalEscape>>()) {
    const char32_t code = EscapeValue(Since(start), DigitValue(*start) < 8 ? 8 : 16);
    if (code <= kMaxCodePoint) return code;
    Fail(start - 1, "this escape names no Unicode character");
    return std::nullopt;
  }
  if (const std::optional<char32_t> code = SingleLetterEscape(*at_)) {
    ++at_;
    return code;
  }
  const bool strict = syntax_->dialect == Dialect::kIso ||
                      (syntax_->dialect == Dialect::kSwi && DigitValue(*at_) < 36);
  if (strict) {
    Fail(start - 1, R"(unknown escape sequence; write \\ for a backslash)");
  } else if (Match<tao::pegtl::one<'d'>>()) {
    return U'\x7f';
  }
  return U'\\';  // older code has '\==' for '\\=='
}

Term Lexer::TextTerm(std::string_view text, QuotedText meaning) {
  if (meaning == QuotedText::kString) return Term::Leaf(TermKind::kString, terms_.Intern(text));
  if (meaning == QuotedText::kAtom) {
    return text == "[]" && syntax_->dialect != Dialect::kSwi ? Term::Atom(kNil) : terms_.Atom(text);
  }
  std::vector<Term> elements;
  while (!text.empty()) {
    const Character next = FirstCharacter(text);
    const size_t bytes = std::max<size_t>(next.bytes, 1);
    elements.push_back(meaning == QuotedText::kCodes ? terms_.Integer(next.code)
                                                     : terms_.Atom(text.substr(0, bytes)));
    text.remove_prefix(bytes);
  }
  return terms_.List(elements);
}

}  // namespace sft
