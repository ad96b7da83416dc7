// The text that `explore` prints, --replay, and how the command treats its engine.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <string>
#include <vector>

#include "grammar/base/text.h"
#include "tests/support/run.h"

namespace sft::test {
namespace {

using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;

class ExploreCommand : public testing::Test {
 protected:
  // Runs in the folder, on p.pl. `settings` are for env(1).
  Outcome Run(std::string_view program, const std::vector<std::string>& flags,
              const std::vector<std::string>& settings = {}) {
    folder_.Write("p.pl", program);
    std::filesystem::create_directory(folder_.Path("tmp"));
    std::vector<std::string> argv = {"env", "-C", folder_.Path(""),
                                     "TMPDIR=" + folder_.Path("tmp")};
    argv.insert(argv.end(), settings.begin(), settings.end());
    argv.insert(argv.end(), {ToolPath(), "explore", "p.pl"});
    argv.insert(argv.end(), flags.begin(), flags.end());
    if (!flags.back().starts_with("--timeout")) argv.emplace_back("--timeout=200");
    Outcome outcome = RunProgram(argv);
    EXPECT_TRUE(std::filesystem::is_empty(folder_.Path("tmp")));
    return outcome;
  }
  // The setting of PATH under which `script` is swipl.
  std::string FakeSwipl(std::string_view script) {
    const std::string path = folder_.Write("bin/swipl", Cat("#!/bin/sh\n", script));
    std::filesystem::permissions(path, std::filesystem::perms::owner_all);
    return Cat("PATH=", folder_.Path("bin"), ":/usr/bin:/bin");
  }
  const TempDir& folder() const { return folder_; }

 private:
  TempDir folder_;
};

TEST_F(ExploreCommand, ShowsTheStuckCall) {
  const Outcome outcome = Run(FileText(Example("typo.pl")), {"--goal=summary(0,T)"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(outcome.out, R"(Answer 1 (exact): summary(0, T)
  T may be anything
  stuck: report(Half, Text) at p.pl:3
    as report(_A, T)
    waits for Half to be bound (declared at p.pl:9)
    from summary(0, T) in the goal

Floundering found: 1 answer; the search was exhausted.
)");
}

TEST_F(ExploreCommand, SaysWhatEachCallWaitsFor) {
  const Outcome outcome = Run(R"(
      :- block q(-, -, ?), q(?, ?, -).
      q(_, _, _).
      p :- q(A, B, C), q(D, E, 1), when((ground(f(F, G, 1)) ; nonvar(H)), true), dif(I, a).
      )",
                              {"--goal=p"});
  EXPECT_THAT(outcome.out, HasSubstr("waits for (A or B) and C to be bound"));
  EXPECT_THAT(outcome.out, HasSubstr("waits for D or E to be bound"));
  EXPECT_THAT(outcome.out, HasSubstr("waits for (F and G to be ground) or H to be bound"));
  EXPECT_THAT(outcome.out, HasSubstr("waits for I and a to be identical or not to unify"));
}

TEST_F(ExploreCommand, ShortensLongReports) {
  const Outcome outcome =
      Run("all([]).\nall([X|Xs]) :- freeze(X, true), all(Xs).\n"
          "p :- length(L, 100), all(L).\n"
          "last([]) :- freeze(_, true).\nlast([_|T]) :- last(T).\nq :- length(L, 100), last(L).",
          {"--goal=p", "--goal=q"});
  EXPECT_THAT(outcome.out, HasSubstr("stuck: 97 more of freeze(X, true) at p.pl:2\n"));
  EXPECT_THAT(outcome.out, HasSubstr("?- q.\n"));
  EXPECT_THAT(outcome.out, HasSubstr("... 94 more calls ...\n"));
}

TEST_F(ExploreCommand, LastLineAndStatus) {
  const std::string program = "ok :- freeze(X, true), X = 1.\nloop :- freeze(_, true), loop.";
  Outcome outcome = Run(program, {"--goal=ok", "--strict"});
  EXPECT_EQ(outcome.out, "No floundering exists: the search was exhausted.\n");
  EXPECT_EQ(outcome.status, 0);
  outcome = Run(program, {"--goal=loop", "--depth=3", "--strict"});
  EXPECT_EQ(outcome.out, "No floundering found within the depth limit (3).\n");
  EXPECT_EQ(outcome.status, 1);
  outcome = Run(program, {"--goal=loop", "--timeout=0.3"});
  EXPECT_THAT(outcome.out, HasSubstr("No floundering found within the time limit"));
  EXPECT_EQ(outcome.status, 0);
}

TEST_F(ExploreCommand, NoneExistsNamesItsAssumptions) {
  EXPECT_EQ(Run("p :- nowhere.\nq :- elsewhere.", {"--goal=p"}).out,
            "p.pl:1: it is assumed that undefined nowhere/0 leaves nothing suspended\n"
            "No floundering exists, on those assumptions: the search was exhausted.\n");
}

TEST_F(ExploreCommand, OnlyReplayHasSideEffects) {
  const std::string program = R"(
      :- open(directive, write, S), close(S).
      p :- open(body, write, S), close(S), writeln('sft-replay undecided x'), freeze(_, true).
      )";
  EXPECT_THAT(Run(program, {"--goal=p"}).out, HasSubstr("Answer 1 (possible): p\n"));
  EXPECT_FALSE(std::filesystem::exists(folder().Path("directive")));
  EXPECT_FALSE(std::filesystem::exists(folder().Path("body")));
  EXPECT_THAT(Run(program, {"--goal=p", "--replay"}).out, HasSubstr("(possible, confirmed)"));
  EXPECT_TRUE(std::filesystem::exists(folder().Path("directive")));
  EXPECT_TRUE(std::filesystem::exists(folder().Path("body")));
}

constexpr std::string_view kReplayed = R"(
    :- block s(-).
    s(_).
    guarded(X) :- ( var(X) -> true ; s(X) ).
    negated(X) :- \+ X = a, s(_).
    binds(X) :- var(X), X = a, s(_).
    large(N) :- N > 100, s(_).
    halts :- ( var(_) -> halt ; true ), s(_).
    raises :- ( var(_) -> throw(oops) ; true ), s(_).
    loops :- repeat, var(a), s(_).
    )";

TEST_F(ExploreCommand, AnswersThatAreNotReproducedDoNotCount) {
  const Outcome outcome = Run(kReplayed, {"--goal=guarded(X)", "--replay"});
  EXPECT_THAT(outcome.out, HasSubstr("Answer 1 (possible, not reproduced): guarded(X)\n"));
  EXPECT_THAT(outcome.out,
              EndsWith("1 possible answer not reproduced; the search was exhausted.\n"));
  EXPECT_EQ(outcome.status, 0);
}

TEST_F(ExploreCommand, ReplayTriesValues) {
  const Outcome outcome = Run(kReplayed, {"--goal=negated(X)", "--goal=large(N)", "--goal=binds(X)",
                                          "--replay", "--engine=gprolog"});
  EXPECT_THAT(outcome.out, HasSubstr("(possible, confirmed): negated(X)\n"));
  EXPECT_THAT(outcome.out, HasSubstr("(possible, confirmed): large(N)\n"));
  EXPECT_THAT(outcome.out, HasSubstr("(possible, confirmed): binds(a)\n"));
  EXPECT_EQ(outcome.status, 1);
}

TEST_F(ExploreCommand, ReplayMayStayUndecided) {
  Outcome outcome = Run(kReplayed, {"--goal=halts", "--goal=raises", "--replay"});
  EXPECT_THAT(outcome.out, HasSubstr("(possible, undecided): halts\n"));
  EXPECT_THAT(outcome.out, HasSubstr("replay: the program halted\n"));
  EXPECT_THAT(outcome.out, HasSubstr("replay: the program raised oops\n"));
  EXPECT_EQ(outcome.status, 1);
  outcome = Run(kReplayed, {"--goal=loops", "--replay", "--timeout=5"});
  EXPECT_THAT(outcome.out, HasSubstr("replay: the time limit was reached\n"));
}

TEST_F(ExploreCommand, SaysHowToInstallAnEngine) {
  const Outcome outcome = Run("p.", {"--goal=p"}, {"PATH=" + folder().Path("nothing")});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("apt install swi-prolog-nox"));
}

TEST_F(ExploreCommand, RefusesDataThatGnuPrologWouldMisread) {
  for (const char* data : {"\"text\"", "99999999999999999999", "'\\xe9\\'", "1r3"}) {
    const std::string program = Cat("p(", data, ") :- freeze(_, true).");
    const Outcome outcome = Run(program, {"--goal=p(X)", "--engine=gprolog", "--dialect=swi"});
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr("p.pl:1:1: GNU Prolog cannot represent"));
  }
  EXPECT_THAT(Run("p(\"\xC3\xA9\", 99999999999999999999) :- freeze(_, true).",
                  {"--goal=p(X,Y)", "--dialect=swi"}, {"LC_ALL=C"})
                  .out,
              HasSubstr("p(\"\xC3\xA9\", 99999999999999999999)"));
}

TEST_F(ExploreCommand, AnEngineThatFailsProvesNothing) {
  Outcome outcome = Run("p.", {"--goal=p"}, {FakeSwipl("echo out of luck")});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("stopped before the search had ended: out of luck"));
  EXPECT_THAT(outcome.out, Not(HasSubstr("No floundering")));
  outcome = Run("p :- length(_, 900000000), freeze(_, true).", {"--goal=p"});
  EXPECT_THAT(outcome.out, Not(HasSubstr("No floundering exists")));
}

TEST_F(ExploreCommand, CleansUpAfterASignal) {
  const std::string pid_file = folder().Path("pid");
  for (const auto& [name, number] : {std::pair("INT", 2), std::pair("TERM", 15)}) {
    const std::string path =
        FakeSwipl(Cat("echo $$ >'", pid_file, "'\nkill -", name, " $PPID\nexec sleep 100"));
    // A shell's background job would inherit SIGINT as ignored.
    const Outcome outcome = Run("p.", {"--goal=p"}, {path, "env", "--default-signal=INT"});
    EXPECT_EQ(outcome.status, 128 + number);
    EXPECT_FALSE(std::filesystem::exists(Cat("/proc/", std::stoi(FileText(pid_file)))));
  }
}

}  // namespace
}  // namespace sft::test
