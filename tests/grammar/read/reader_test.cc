#include "grammar/read/reader.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <tao/pegtl/contrib/analyze.hpp>

#include "grammar/base/text.h"
#include "grammar/read/token_rules.h"
#include "grammar/write/writer.h"
#include "tests/support/transformed.h"

namespace sft::test {
namespace {

using testing::HasSubstr;

std::string WithoutOperators(const TermStore& terms, Term term) {
  if (!term.is_compound() || terms.Name(term) == kDict) return TermText(terms, term);
  std::string text = terms.Name(term) == kCons ? "." : std::string(terms.Text(terms.Name(term)));
  for (uint32_t i = 0; i < terms.Arity(term); ++i) {
    text += Cat(i == 0 ? "(" : " ", WithoutOperators(terms, terms.Arg(term, i)));
  }
  return text + (terms.Arity(term) == 0 ? "()" : ")");
}

std::string ReadBack(const std::string& text, Dialect dialect = Dialect::kSwi) {
  Sources sources;
  TermStore terms;
  const auto result = ReadArgument(**sources.Add("text", text), Syntax(dialect, terms), terms);
  if (const auto* error = std::get_if<SyntaxError>(&result)) {
    return Cat(sources.Locate(error->where).column, ": ", error->message);
  }
  return WithoutOperators(terms, std::get<ReadTerm>(result).term);
}

TEST(TokenRules, EveryLoopMakesProgress) {
  using namespace rules;  // NOLINT(google-build-using-namespace)
  EXPECT_EQ(
      (analyze<
          seq<Layout, BlockComment, Shebang, End, LetterName, DollarName, Variable, GraphicName,
              Hexadecimal, RadixTail, RationalTail, FloatTail, PlainQuoted, SpacedDigits<digit>,
              ScriptDenominator, HexEscape, SkipEscape, QuasiQuotation, RestOfClause>>()),
      0U);
}

TEST(Reader, FollowsPrioritiesAndAssociativity) {
  EXPECT_EQ(ReadBack("a :- b, c ; d -> e"), ":-(a ;(,(b c) ->(d e)))");
  EXPECT_EQ(ReadBack("1 - 2 - 3 * 4 ^ 5 ^ 6"), "-(-(1 2) *(3 ^(4 ^(5 6))))");
  EXPECT_EQ(ReadBack("\\+ a = b, - - c"), ",(\\+(=(a b)) -(-(c)))");
  EXPECT_EQ(ReadBack("X = \\+ a"), "=(X \\+(a))");
  EXPECT_EQ(ReadBack("f(a :- b, (c | d), [e|f])"), "f(:-(a b) |(c d) .(e f))");
  EXPECT_EQ(ReadBack("{a, b}"), "{}(,(a b))");
  EXPECT_EQ(ReadBack("p(X), X > 0 => q"), "=>(,(p(X) >(X 0)) q)");
  EXPECT_THAT(ReadBack("a = b = c"), HasSubstr("7: operator priority clash"));
}

TEST(Reader, TakesOperatorsAsOperands) {
  EXPECT_EQ(ReadBack("- = -"), "=(- -)");
  EXPECT_EQ(ReadBack("[-|-]"), ".(- -)");
  EXPECT_EQ(ReadBack("is is is"), "is(is is)");
  EXPECT_EQ(ReadBack("f(;, dynamic, - (1), -(1), - 1, -1, a -1)"),
            "f(; dynamic -(1) -(1) -(1) -1 -(a 1))");
}

TEST(Reader, KeepsNumbersExactly) {
  EXPECT_EQ(ReadBack("f(0'a, 0''', 0'\\n, 0' , 0xff, 0o17, 0b11, 36'z, 007)"),
            "f(97 39 10 32 255 15 3 35 7)");
  EXPECT_EQ(ReadBack("f(1_000_000, 1 000 000, 0b1 0000, 2r4, 4r2, ٤٢)"),
            "f(1000000 1000000 16 1r2 2 42)");
  EXPECT_EQ(ReadBack("0xffffffffffffffffffffffffffffffff"),
            "340282366920938463463374607431768211455");
  EXPECT_EQ(ReadBack("f(1e10, 1.50, 0.1, 1.0e-300, 1.0Inf, 0.30000000000000004, -0.0)"),
            "f(10000000000.0 1.5 0.1 1.0e-300 1.0Inf 0.30000000000000004 -0.0)");
  EXPECT_THAT(ReadBack("1.0e999"), HasSubstr("out of range"));
  EXPECT_THAT(ReadBack("f(1 2)"), HasSubstr("5: expected an operator"));
}

TEST(Reader, ReadsEscapesAndUnicode) {
  EXPECT_EQ(ReadBack(R"('a\x42\\103\\u0044\s''\c   e\
f')"),
            R"('aBCD \'ef')");
  EXPECT_EQ(ReadBack("été(Émile, 日本, →)"), "été(Émile '日本' '→')");
  EXPECT_EQ(ReadBack(R"('\==')"), R"(\==)");
  EXPECT_EQ(ReadBack(R"('\z')", Dialect::kSicstus), R"('\\z')");
  EXPECT_THAT(ReadBack(R"('\z')"), HasSubstr("2: unknown escape"));
  EXPECT_THAT(ReadBack(R"('\==')", Dialect::kIso), HasSubstr("unknown escape"));
  EXPECT_THAT(ReadBack(R"('\x110000\')"), HasSubstr("no Unicode character"));
}

TEST(Reader, FollowsTheDialect) {
  EXPECT_EQ(ReadBack("f(\"a\", `a`, '[]', g())"), "f(\"a\" .(97 []) '[]' g())");
  EXPECT_EQ(ReadBack("f(\"a\", '[]', '.'(a, b))", Dialect::kSicstus), "f(.(97 []) [] .(a b))");
  EXPECT_EQ(ReadBack("_{a: 1, b: x-y}"), "_{a:1, b:(x-y)}");
  EXPECT_EQ(ReadBack("X = A.(_ - B)._", Dialect::kNu), "=(X .(A .(-(_ B) _)))");
  EXPECT_EQ(ReadBack("$a(b$c)", Dialect::kNu), "$a('b$c')");
  EXPECT_EQ(ReadBack("if some [X] p(X) then a else b", Dialect::kNu),
            "else(if(then(some(.(X []) p(X)) a)) b)");
  EXPECT_EQ(ReadBack("a /* /* */ */ + b"), "+(a b)");
  EXPECT_EQ(ReadBack("a /* /* */ + b"), "+(a b)");
}

TEST(Reader, DelayOperatorsLeavePlainAtomsAlone) {
  EXPECT_EQ(ReadBack("block - 1", Dialect::kSicstus), "-(block 1)");
  EXPECT_EQ(ReadBack("f(delay/1, X = if, some - and)", Dialect::kSwi),
            "f(/(delay 1) =(X if) -(some and))");
  EXPECT_EQ(ReadBack("f(delay/1, X = if)", Dialect::kNu), "f(/(delay 1) =(X if))");
  EXPECT_EQ(ReadBack(":- block p(-), q(-)"), ":-(block(,(p(-) q(-))))");
}

TEST(Reader, ReportsEveryErrorWithItsLineAndACaret) {
  const Outcome outcome = Transform("a(1 :- .\nok.\nb('open).\nc(é, ]).\nd('x').\ne :- f\ng.\nh");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_EQ(outcome.out, "");
  EXPECT_EQ(outcome.err,
            "<stdin>:1:8: error: expected a term, found a full stop\n    a(1 :- .\n           ^\n"
            "<stdin>:3:3: error: this quote is not closed on its line\n    b('open).\n      ^\n"
            "<stdin>:4:6: error: expected a term, found `]`\n    c(é, ]).\n         ^\n"
            "<stdin>:7:1: error: expected an operator or a full stop, found `g`\n    g.\n    ^\n"
            "<stdin>:8:2: error: expected an operator or a full stop, found the end of the text\n"
            "    h\n     ^\n");
}

TEST(Reader, NamesTheCauseOfForeignText) {
  EXPECT_THAT(Transform("p(‘a’).").err, HasSubstr("1:3: error: typographic quote"));
  EXPECT_THAT(Transform("#!/usr/bin/perl\nuse strict;\nprint $x;\n").err, HasSubstr("Perl script"));
  EXPECT_THAT(Transform("MODULE M.\nPREDICATE P : Integer.\n").err, HasSubstr("Gödel"));
  EXPECT_THAT(Transform(":- module(m, [], [fsyntax]).\n").err, HasSubstr("Ciao's own syntax"));
  EXPECT_THAT(Transform("p(a === b).").err, HasSubstr("give --op"));
  EXPECT_THAT(Transform("p. /* open").err, HasSubstr("1:4: error: this comment is never closed"));
}

}  // namespace
}  // namespace sft::test
