// The main command's flags, its output file, and input at the limits.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>

#include "grammar/base/limits.h"
#include "grammar/base/text.h"
#include "tests/support/transformed.h"

namespace sft::test {
namespace {

using testing::HasSubstr;

TEST(Flags, HelpAndVersion) {
  EXPECT_THAT(RunTool({"--help"}).out, HasSubstr("Examples:"));
  EXPECT_THAT(RunTool({"check", "--help"}).out, HasSubstr("--assume"));
  EXPECT_THAT(RunTool({"--version"}).out, testing::MatchesRegex("sf-transform [0-9.]+\n"));
  const std::string folder = RunTool({"--print-runtime-dir"}).out;
  EXPECT_NE(FileText(folder.substr(0, folder.size() - 1) + "/fair.pl"), "");
}

TEST(Flags, BadUsageExitsWithTwo) {
  for (const std::vector<std::string>& flags :
       std::vector<std::vector<std::string>>{{"--emit=g"},
                                             {"--nonsense"},
                                             {"--emit=when", "--horn"},
                                             {"--print-after=lunch"},
                                             {"--goal=p("},
                                             {"--goal=q"},
                                             {"--goal=p. p"},
                                             {"--op=op(1)"},
                                             {"--library-path=/dev/null"},
                                             {"explore"},
                                             {"explore", "--goal=p", "--timeout=0"},
                                             {"check", "--node-budget=-1"}}) {
    const Outcome outcome = Transform("p.", flags);
    EXPECT_EQ(outcome.status, 2) << flags.back();
    EXPECT_THAT(outcome.err, HasSubstr("error: "));
  }
  EXPECT_EQ(RunTool({}).status, 2);
  EXPECT_THAT(RunTool({"--notes", "check", Example("typo.pl")}).err,
              HasSubstr("the command comes first"));
  EXPECT_THAT(Transform("p.", {"--print-after=magic"}).err, HasSubstr("magic does not run"));
}

TEST(Flags, StrictFailsUnlessAllIsExactAndStillWrites) {
  EXPECT_EQ(Transform("p :- true.", {"--strict"}).status, 0);
  const Outcome outcome = Transform("p :- !.", {"--strict"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, HasSubstr("p_sf."));
}

TEST(Flags, KeepGoingSkipsBadClausesAsAssumptions) {
  const std::string program = "p(1).\np(2 2).\n:- block p.\np(3).";
  EXPECT_EQ(ClausesOf(Transform(program, {"--keep-going"}), "p_sf"), "p_sf(1). p_sf(3).");
  EXPECT_EQ(RatedPlaces(program, {"--keep-going"}), "2:5 assumed, 3:1 assumed");
}

TEST(Flags, AGoalAloneRemovesNothing) {
  const std::string program = "p(X) :- freeze(X, true). q.";
  EXPECT_EQ(ClausesOf(Transform(program, {"--goal=p(X)"}), "q_sf"), "q_sf.");
  EXPECT_EQ(ClausesOf(Transform(program, {"--goal=p(X), q."}), "goal_f"),
            "goal_f(X) :- p_f(X), q_sf.");
}

TEST(Flags, PassesCanBePrintedAndTimed) {
  const std::string program = "p(X) :- freeze(X, true). q.";
  EXPECT_THAT(Transform(program, {"--print-after=lower"}).err,
              HasSubstr("(   evar(X),\n        waits\n    ;   true\n    )"));
  EXPECT_THAT(Transform(program, {"--print-after=sf"}).err, HasSubstr("q_sf."));
  EXPECT_THAT(Transform(program, {"--print-after=f"}).err, HasSubstr("q_f :-\n    fail."));
  EXPECT_THAT(Transform(program, {"--time-passes"}).err,
              testing::ContainsRegex("simplify +[0-9.]+ ms"));
}

TEST(OutputFile, IsUntouchedAfterAnError) {
  const TempDir folder;
  const std::string output = folder.Write("out.pl", "old");
  EXPECT_EQ(Transform("p(.", {"-o", output}).status, 2);
  // A limit on the size of files stands in for a full disk.
  const Outcome full =
      RunProgram({"prlimit", "--fsize=400", ToolPath(), Example("reverse.pl"), "-o", output});
  EXPECT_EQ(full.status, 2);
  EXPECT_THAT(full.err, HasSubstr("cannot write"));
  EXPECT_EQ(FileText(output), "old");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.Path("")), {}), 1);
}

TEST(OutputFile, IsNeverAnInput) {
  const TempDir folder;
  const std::string loaded = folder.Write("loaded.pl", "q.");
  const std::string input = folder.Write("in.pl", ":- [loaded].");
  std::filesystem::create_symlink(input, folder.Path("link.pl"));
  for (const std::string& output : {input, loaded, folder.Path("link.pl")}) {
    const Outcome outcome = RunTool({input, "-o", output});
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr("also the input"));
  }
  EXPECT_EQ(FileText(input) + FileText(loaded), ":- [loaded].q.");
}

TEST(OutputFile, GoesThroughLinksAndKeepsPermissions) {
  namespace fs = std::filesystem;
  const TempDir folder;
  fs::create_symlink("target.pl", folder.Path("link.pl"));
  ASSERT_EQ(Transform("p.", {"-o", folder.Path("link.pl")}).status, 0);
  fs::permissions(folder.Path("target.pl"), fs::perms::owner_all);
  ASSERT_EQ(Transform("q.", {"-o", folder.Path("link.pl")}).status, 0);
  EXPECT_TRUE(fs::is_symlink(folder.Path("link.pl")));
  EXPECT_THAT(FileText(folder.Path("target.pl")), HasSubstr("q_sf."));
  EXPECT_EQ(fs::status(folder.Path("target.pl")).permissions(), fs::perms::owner_all);
  EXPECT_THAT(Transform("p.", {"-o", "/dev/stdout"}).out, HasSubstr("p_sf."));
  EXPECT_THAT(Transform("p.", {"-o", "/dev/stderr"}).err, HasSubstr("p_sf."));
}

TEST(OutputFile, BadPathsGetAMessage) {
  const TempDir folder;
  EXPECT_THAT(RunTool({folder.Path("")}).err, HasSubstr("has no Prolog files"));
  EXPECT_THAT(RunTool({folder.Path("none.pl")}).err, HasSubstr("No such file"));
  EXPECT_THAT(Transform("p.", {"-o", folder.Path("")}).err, HasSubstr("Is a directory"));
  EXPECT_THAT(Transform("p.", {"-o", "/dev/full"}).err, HasSubstr("No space left"));
  const Outcome full = RunProgram({"sh", "-c", "\"$0\" - >/dev/full", ToolPath()}, "p.");
  EXPECT_EQ(full.status, 2);
  EXPECT_THAT(full.err, HasSubstr("cannot write to standard output"));
}

std::string Repeated(std::string_view text, size_t count) {
  std::string result;
  for (size_t i = 0; i < count; ++i) result += text;
  return result;
}

TEST(OutputFile, AClosedPipeEndsQuietly) {
  const Outcome outcome =
      RunProgram({"sh", "-c", "\"$0\" - | head -c 1", ToolPath()}, Repeated("p(a).\n", 50'000));
  EXPECT_EQ(outcome.out + outcome.err, "%");
}

TEST(Output, TwoThreadsKeepTheOrderAndTheDefinitions) {
  // Whichever thread meets the last predicate must ask for elist/1.
  for (const int count : {511, 512, 1023, 1024, 5000}) {
    std::string program;
    std::string expected;
    for (int i = 0; i < count; ++i) {
      program += Cat("p", i, ".\n");
      expected += Cat("p", i, "_sf.\n\n");
    }
    const std::string out = Transform(program + "q(L) :- findall(a, true, L).", {"--emit=sf"}).out;
    EXPECT_TRUE(out.find(expected + "q_sf(L) :-") != std::string::npos) << count;
    EXPECT_TRUE(out.find("\nelist([]).") != std::string::npos) << count;
  }
}

TEST(Limits, LongChainsNeedNoStack) {
  for (const std::string& program : {Cat("p([", Repeated("a,", 200'000), "a])."),
                                     Cat("p(X) :- ", Repeated("freeze(X, a), ", 20'000), "a."),
                                     Cat("p(X) :- ", Repeated("X > 1 -> dif(X, a) ; ", 3000), "a."),
                                     Cat("p --> ", Repeated("[a], ", 20'000), "p."),
                                     Cat("p(", Repeated("a ^ ", 100'000), "a).")}) {
    EXPECT_EQ(Transform(program).status, 0) << program.substr(0, 30);
  }
}

TEST(Limits, NestingWorksUpToTheLimitAndIsRefusedBeyond) {
  for (const auto& [open, close] : {std::pair("f(", ", a)"),
                                    {"[", "]"},
                                    {"(", ", a)"},
                                    {"\\+ ", ""},
                                    {"", " + a"},
                                    {"freeze(X, ", ")"},
                                    {"findall(X, ", ", X)"},
                                    {"(a ; dif(X, a), ", ")"}}) {
    const auto nested = [open = open, close = close](size_t depth) {
      return Transform(Cat("p(X) :- ", Repeated(open, depth), "a", Repeated(close, depth), "."));
    };
    EXPECT_EQ(nested(kMaxNesting - 10).status, 0) << open;
    const Outcome refused = nested(size_t{kMaxNesting} * 10);
    EXPECT_EQ(refused.status, 2) << open;
    EXPECT_THAT(refused.err, HasSubstr("nested deeper than the limit"));
  }
  EXPECT_THAT(Transform(Cat("p :- ", Repeated("a -> ", 100'000), "a.")).err,
              HasSubstr("nested deeper"));
}

}  // namespace
}  // namespace sft::test
