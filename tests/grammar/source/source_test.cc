#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "grammar/read/reader.h"
#include "grammar/source/encoding.h"
#include "tests/support/run.h"

namespace sft::test {
namespace {

// The bytes of the second clause's body, in a file that was saved as `bytes`.
std::string SavedBody(const std::string& bytes) {
  absl::StatusOr<DecodedText> decoded = Decode(bytes, "");
  Sources sources;
  TermStore terms;
  const Syntax syntax(Dialect::kSwi, terms);
  Reader reader(**sources.Add("p.pl", decoded->text, decoded->saved), terms);
  reader.Next(syntax);
  const SavedBytes body =
      sources.InSavedFile(terms.WhereArg(std::get<ReadTerm>(reader.Next(syntax)).term, 1, {}));
  return bytes.substr(body.begin, body.end - body.begin);
}

TEST(Ranges, EndWhereTheirTermDoes) {
  for (const std::string body : {"q", "q(X, [a|Y])", "X = -1", "(a + b) * c > (d)", "X = (a, b)",
                                 "\\+ {a}", "X = \"é\"", "X = []", "X = _{k: 1}"}) {
    EXPECT_EQ(SavedBody("a.\np :- " + body + " ."), body);
  }
}

TEST(Ranges, LeadBackToTheBytesAsTheyWereSaved) {
  for (const char* encoding : {"UTF-8", "WINDOWS-1252", "UTF-16LE", "UTF-16BE"}) {
    const auto saved = [&](const std::string& text) {
      return RunProgram({"iconv", "-f", "UTF-8", "-t", encoding}, text).out;
    };
    const std::string body = "q('€'),\r\n  r('é')";
    const std::string file = "% é\r\na.\r\np :- " + body + ".\r\n";
    EXPECT_EQ(SavedBody(saved(file)), saved(body)) << encoding;
    if (encoding[0] != 'U') continue;
    EXPECT_EQ(SavedBody(saved("\uFEFF" + file)), saved(body)) << encoding;
  }
}

}  // namespace

}  // namespace sft::test
