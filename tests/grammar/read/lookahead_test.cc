#include <gtest/gtest.h>

#include <algorithm>
#include <string>

#include "grammar/base/text.h"
#include "tests/support/transformed.h"

namespace sft::test {
namespace {

// All that the second thread must leave to the first, among clauses that it can take.
constexpr std::string_view kAwkwardClauses = R"(
plain(X, _, _, 'a b', 1.5, 0'c, "text", []) :- X = f(Y, Y).  /* a /* nested */ comment */
codes(`abc`, ``).
lines('one
two').
open('never closed).
after(1).
clash(a = b = c).
escape('\z').
DELAY waits(X) UNTIL NONVAR(X).
)";

TEST(Lookahead, ALargeFileReadsAsItsPartsDo) {
  const auto terms = [](std::string_view text) {
    return Transform(text, {"--emit=terms", "--keep-going", "--dialect=swi"});
  };
  const auto lines = [](const std::string& text) { return std::ranges::count(text, '\n'); };
  const std::string flag = ":- set_prolog_flag(double_quotes, chars).\n";
  const Outcome before = terms(kAwkwardClauses);
  const Outcome after = terms(Cat(flag, kAwkwardClauses));
  ASSERT_NE(flag + before.out, after.out);

  constexpr int kCopies = 1500;  // several batches
  std::string text;
  std::string expected;
  for (int i = 0; i < kCopies; ++i) {
    text += Cat(kAwkwardClauses, "%", std::string(700, '-'), "\n");
    expected += before.out;
  }
  const Outcome large = terms(Cat(text, flag, kAwkwardClauses));
  EXPECT_TRUE(large.out == expected + after.out);
  // A message takes three lines, and the first 50 are shown.
  const auto omitted = lines(before.err) / 3 * (kCopies + 1) - 50;
  EXPECT_NE(large.err.find(Cat(omitted, " more")), std::string::npos) << large.err;
}

TEST(Lookahead, StopsWithTheReader) {
  std::string text;
  for (int i = 0; i < 200'000; ++i) text += i == 10'000 ? "end_of_file.\n" : "p(a, b).\n";
  const Outcome outcome = Transform(text, {"--emit=terms"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(std::ranges::count(outcome.out, '\n'), 10'000);
}

}  // namespace
}  // namespace sft::test
