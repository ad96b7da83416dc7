#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "grammar/base/text.h"
#include "tests/support/run.h"

namespace sft::test {
namespace {

constexpr std::array kEveryCommand = {"", "check", "explore", "infer", "debug", "undelay"};

std::set<std::string> LongFlagsIn(const std::string& text) {
  std::set<std::string> flags;
  for (size_t start = text.find("--"); start != std::string::npos;) {
    const size_t end = text.find_first_not_of("abcdefghijklmnopqrstuvwxyz-", start);
    flags.insert(text.substr(start, end - start));
    start = text.find("--", end);
  }
  return flags;
}

// Those that --help lists as options; its examples may be of other commands.
std::set<std::string> FlagsInHelp(const std::string& command) {
  const Outcome help = command.empty() ? RunTool({"--help"}) : RunTool({command, "--help"});
  std::set<std::string> flags;
  for (size_t line = help.out.find("\n  -"); line != std::string::npos;
       line = help.out.find("\n  -", line + 1)) {
    flags.merge(LongFlagsIn(help.out.substr(line, help.out.find("  ", line + 3) - line)));
  }
  EXPECT_GT(flags.size(), 10U) << help.out;
  return flags;
}

// What bash offers for the last of the words after the program's name, one a line.
std::string BashCompletions(const std::vector<std::string>& words) {
  std::vector<std::string> argv = {"bash", "-c",
                                   R"(source "$0"; COMP_WORDS=(sf-transform "$@"); COMP_CWORD=$#
         _sf_transform; printf '%s\n' "${COMPREPLY[@]}")",
                                   SourcePath("packaging/sf-transform.bash")};
  argv.insert(argv.end(), words.begin(), words.end());
  return RunProgram(argv).out;
}

TEST(Packaging, ManualPageNamesTheFlagsOfHelp) {
  std::set<std::string> flags;
  for (const char* command : kEveryCommand) flags.merge(FlagsInHelp(command));
  const std::string page = FileText(SourcePath("packaging/sf-transform.1.in"));
  EXPECT_EQ(LongFlagsIn(absl::StrReplaceAll(page, {{"\\-", "-"}})), flags);
}

TEST(Packaging, CompletionOffersTheFlagsOfEachCommand) {
  for (const char* command : kEveryCommand) {
    EXPECT_EQ(LongFlagsIn(BashCompletions({command, "--"})), FlagsInHelp(command)) << command;
  }
}

TEST(Packaging, CompletionOffersEachPass) {
  const std::string help = RunTool({"--help"}).out;
  const size_t start = help.find("after a pass:\n");
  std::string passes;
  for (const absl::string_view line :
       absl::StrSplit(help.substr(start, help.find("\n  --", start) - start), '\n')) {
    const std::vector<std::string> words = absl::StrSplit(line, ' ', absl::SkipEmpty());
    if (absl::StartsWith(line, " ")) passes += words.front() + "\n";
  }
  EXPECT_EQ(BashCompletions({"--print-after", "="}), passes);
}

TEST(Packaging, CompletionOffersCommandsValuesAndFiles) {
  EXPECT_THAT(BashCompletions({"expl"}), testing::StartsWith("explore\n"));
  EXPECT_EQ(BashCompletions({"--emit", "=", "w"}), "when\n");
  EXPECT_EQ(BashCompletions({"check", "--format", "="}), "text\njson\nsarif\ndot\n");
  EXPECT_EQ(BashCompletions({"explore", "--engine", "g"}), "gprolog\n");
  EXPECT_EQ(BashCompletions({"check", Example("rev")}), Example("reverse.pl\n"));
}

TEST(Packaging, InstalledCopyRunsEveryCommand) {
  const TempDir prefix;
  // Naming the component keeps the manifest of a real installation from being overwritten.
  const Outcome install =
      RunProgram({"cmake", "--install", std::filesystem::path(ToolPath()).parent_path(), "--prefix",
                  prefix.Path(""), "--component", "Unspecified"});
  ASSERT_EQ(install.status, 0) << install.err;
  for (const char* file : {"man/man1/sf-transform.1", "bash-completion/completions/sf-transform",
                           "sf-transform/output/encoding.pl"}) {
    EXPECT_NE(FileText(prefix.Path(Cat("share/", file))), "") << file;
  }
  const std::string tool = prefix.Path("bin/sf-transform");
  const std::string typo = prefix.Path("share/doc/sf-transform/examples/typo.pl");
  EXPECT_THAT(RunProgram({tool, typo}).out, testing::HasSubstr("summary_f("));
  EXPECT_EQ(RunProgram({tool, "check", typo}).status, 1);
  EXPECT_EQ(RunProgram({tool, "explore", typo, "--goal=summary(0,T)"}).status, 1);
  EXPECT_THAT(RunProgram({tool, "infer", typo}).out, testing::HasSubstr("%!  summary("));
  EXPECT_THAT(RunProgram({tool, "undelay", typo, "--mode=summary(integer,var)", "--diff"}).out,
              testing::HasSubstr("-:- block halve"));
  EXPECT_EQ(RunProgram({tool, "debug", typo, "--goal=summary(0,T)"}, "i\ne\n").status, 1);
}

}  // namespace
}  // namespace sft::test
