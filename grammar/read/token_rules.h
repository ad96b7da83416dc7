// The shapes of Prolog's tokens, after section 6.4 of the ISO standard, with what SWI-Prolog and
// NU-Prolog add. lexer.cc gives them their values and their error messages.
#ifndef SFT_GRAMMAR_READ_TOKEN_RULES_H_
#define SFT_GRAMMAR_READ_TOKEN_RULES_H_

#include <array>
#include <tao/pegtl/ascii.hpp>
#include <tao/pegtl/contrib/analyze_traits.hpp>
#include <tao/pegtl/rules.hpp>

#include "grammar/base/unicode.h"

namespace sft::rules {

using namespace tao::pegtl;  // NOLINT(google-build-using-namespace): the vocabulary of the rules

// A character outside ASCII, of one of these classes.
template <CharacterClass... Classes>
struct Wide {
  using rule_t = Wide;        // NOLINT(readability-identifier-naming): PEGTL's interface
  using subs_t = empty_list;  // NOLINT(readability-identifier-naming)

  template <typename Input>
  static bool match(Input& input) {  // NOLINT(readability-identifier-naming)
    if (input.empty() || input.peek_uint8() < 0x80) return false;
    const Character next = FirstCharacter({input.current(), input.size()});
    if (next.bytes == 0 || ((Classify(next.code) != Classes) && ...)) return false;
    input.bump(next.bytes);
    return true;
  }
};

// As star<Rule> for a rule of one ASCII character, but by a table. Most of a file's bytes pass
// here.
template <typename Rule>
struct Run {
  using rule_t = Run;         // NOLINT(readability-identifier-naming): PEGTL's interface
  using subs_t = empty_list;  // NOLINT(readability-identifier-naming)

  template <typename Input>
  static bool match(Input& input) {  // NOLINT(readability-identifier-naming)
    const char* at = input.current();
    while (at != input.end() && kMembers[static_cast<unsigned char>(*at)]) ++at;
    input.bump(static_cast<size_t>(at - input.current()));
    return true;
  }

  static constexpr std::array<bool, 256> kMembers = [] {
    std::array<bool, 256> members{};
    for (size_t c = 0; c < 0x80; ++c) members[c] = Rule::test(static_cast<char>(c));
    return members;
  }();
};

using enum CharacterClass;

struct LayoutChar : sor<space, Wide<kLayout>> {};
struct LineComment : seq<one<'%'>, star<not_one<'\n'>>> {};
struct Layout : list<Run<space>, sor<LineComment, Wide<kLayout>>> {};
struct CommentOpen : string<'/', '*'> {};
struct CommentClose : string<'*', '/'> {};
struct BlockComment : seq<CommentOpen, until<CommentClose>> {};
struct Shebang : seq<string<'#', '!'>, star<not_one<'\n'>>> {};
struct End : seq<one<'.'>, at<sor<eof, LayoutChar, one<'%'>>>> {};

struct WideAlphanumeric : Wide<kUpper, kOtherLetter, kDigit, kMark> {};
struct Alphanumeric : sor<identifier_other, WideAlphanumeric> {};
struct Alphanumerics : list<Run<identifier_other>, WideAlphanumeric> {};
struct SmallLetter : sor<lower, Wide<kOtherLetter>> {};
struct LetterName : seq<SmallLetter, Alphanumerics> {};
struct DollarName
    : seq<sor<SmallLetter, seq<plus<one<'$'>>, Alphanumeric>>, star<sor<Alphanumeric, one<'$'>>>> {
};
struct Variable : seq<sor<upper, one<'_'>, Wide<kUpper>>, Alphanumerics> {};
struct GraphicChar
    : sor<one<'#', '$', '&', '*', '+', '-', '.', '/', ':', '<', '=', '>', '?', '@', '^', '~', '\\'>,
          Wide<kSymbol>> {};
struct GraphicName : plus<GraphicChar> {};
// In NU-Prolog, `$` is a letter. In ECLiPSe, or by a flag, the back quote is a graphic character.
struct NuGraphicName : sor<plus<not_at<one<'$'>>, GraphicChar>, plus<one<'$'>>> {};
struct BackQuoteName : plus<sor<GraphicChar, one<'`'>>> {};
struct SoloName : sor<one<'!', ';'>, Wide<kTypographicQuote>> {};

template <typename Digit>
struct Digits : list<plus<Digit>, seq<one<'_'>, star<space>>> {};
struct ThousandsGroup : seq<one<' '>, rep<3, digit>, not_at<Alphanumeric>> {};
template <typename Digit>
struct SpacedDigits : star<one<' '>, plus<Digit>> {};
struct ScriptDigits : plus<Wide<kDigit>> {};
struct ScriptDenominator : seq<one<'r'>, ScriptDigits> {};
struct Exponent : seq<one<'e', 'E'>, opt<one<'+', '-'>>, plus<digit>> {};
struct Fraction : seq<one<'.'>, plus<digit>> {};
struct FloatTail : sor<seq<Fraction, opt<Exponent>>, Exponent> {};
struct SpecialFloatTail : seq<Fraction, sor<string<'I', 'n', 'f'>, string<'N', 'a', 'N'>>> {};
struct RationalTail : seq<one<'r'>, Digits<digit>, not_at<Alphanumeric>> {};
// ECLiPSe's rational 1_3, and its bounded real 1.0__1.1.
struct EclipseRationalTail : seq<one<'_'>, plus<digit>> {};
struct UpperBound : seq<two<'_'>, opt<one<'-'>>, plus<digit>, sor<SpecialFloatTail, FloatTail>> {};
struct CharacterCodeOpen : string<'0', '\''> {};
struct Hexadecimal : seq<string<'0', 'x'>, Digits<xdigit>> {};
struct Octal : seq<string<'0', 'o'>, Digits<odigit>> {};
struct Binary : seq<string<'0', 'b'>, Digits<one<'0', '1'>>> {};
struct RadixTail : seq<one<'\''>, Digits<alnum>> {};

struct PlainQuoted : plus<not_one<'\'', '"', '`', '\\', '\n'>> {};
// What may follow a backslash.
struct HexEscape : seq<one<'x'>, plus<xdigit>, opt<one<'\\'>>> {};
struct OctalEscape : seq<plus<odigit>, opt<one<'\\'>>> {};
struct UnicodeEscape : sor<seq<one<'u'>, rep<4, xdigit>>, seq<one<'U'>, rep<8, xdigit>>> {};
struct SkipEscape : seq<one<'c'>, star<LayoutChar>> {};

struct QuasiQuotationOpen : string<'{', '|'> {};
struct QuasiQuotation : seq<QuasiQuotationOpen, until<two<'|'>>, until<string<'|', '}'>>> {};

// Where reading goes on after a quote that was never closed.
struct RestOfClause : until<sor<eof, seq<one<'.'>, star<blank>, opt<LineComment>, one<'\n'>>>> {};

}  // namespace sft::rules

template <typename Name, sft::CharacterClass... Classes>
struct tao::pegtl::analyze_traits<Name, sft::rules::Wide<Classes...>> : analyze_any_traits<> {};
template <typename Name, typename Rule>
struct tao::pegtl::analyze_traits<Name, sft::rules::Run<Rule>> : analyze_opt_traits<> {};

#endif  // SFT_GRAMMAR_READ_TOKEN_RULES_H_
