#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "absl/strings/str_replace.h"
#include "grammar/base/text.h"
#include "tests/support/transformed.h"

namespace sft::test {
namespace {

using testing::HasSubstr;

constexpr const char* kCleanText = "% é\n:- block p(-).\np('café €').\n";

std::string Recoded(const std::string& encoding) {
  return RunProgram({"iconv", "-f", "UTF-8", "-t", encoding}, kCleanText).out;
}

TEST(Encoding, EachWayOfSavingGivesTheSameOutput) {
  const std::string expected = Transform(kCleanText).out;
  ASSERT_THAT(expected, HasSubstr("p_sf('café €')."));
  const std::string clean = kCleanText;
  for (const std::string& saved :
       {"\xEF\xBB\xBF" + clean, Recoded("UTF-16"), Recoded("UTF-16LE"), Recoded("UTF-16BE"),
        "\xFE\xFF" + Recoded("UTF-16BE"), Recoded("UTF-32"), Recoded("WINDOWS-1252"),
        ":- encoding('ISO-8859-15').\n" + Recoded("ISO-8859-15"), ":- encoding(utf8).\n" + clean,
        absl::StrReplaceAll(clean, {{"\n", "\r\n"}}), absl::StrReplaceAll(clean, {{"\n", "\r"}}),
        "#!/usr/bin/env swipl\n" + clean, clean.substr(0, clean.size() - 1), clean + "\x1A",
        absl::StrReplaceAll(clean, {{"block ", "block \u00A0"}})}) {
    const Outcome outcome = Transform(saved);
    EXPECT_EQ(outcome.out, expected) << saved << outcome.err;
  }
  EXPECT_EQ(Transform(Recoded("ISO-8859-15"), {"--encoding=iso-8859-15"}).out, expected);
}

TEST(Encoding, ADirectiveOverridesTheGuess) {
  EXPECT_EQ(ClausesOf(Transform(":- encoding(iso_latin_1).\np('é')."), "p_sf"), "p_sf('Ã©').");
}

TEST(Encoding, SaysWhatItGuessedOrCannotRead) {
  EXPECT_THAT(Transform("p.\r\nq('\xE9').").err, HasSubstr("<stdin>:2:4: note: this is not UTF-8"));
  EXPECT_THAT(Transform("p.\nq('\xE9').", {"--encoding=utf8"}).err,
              HasSubstr("<stdin>:2:4: this is not valid UTF-8"));
  EXPECT_THAT(Transform("p.", {"--encoding=klingon"}).err, HasSubstr("unknown encoding"));
  const Outcome binary = RunTool({ToolPath()});
  EXPECT_EQ(binary.status, 2);
  EXPECT_THAT(binary.err,
              testing::AnyOf(HasSubstr("binary file"), HasSubstr("larger than the limit")));
  EXPECT_EQ(Transform(Cat(std::string(9000, ' '), "p. % ", std::string(1, '\0'))).status, 0);
}

}  // namespace
}  // namespace sft::test
