// The edits of `undelay`, and the ways in which it hands them over.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "grammar/base/text.h"
#include "tests/support/run.h"

namespace sft::test {

namespace {

using testing::HasSubstr;

std::string Undelayed(std::string_view program, const std::string& mode,
                      std::vector<std::string> flags = {}) {
  flags.insert(flags.begin(), {"undelay", "-", "--mode=" + mode});
  const Outcome outcome = RunTool(flags, program);
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return outcome.out;
}

void ExpectUnchanged(const std::string& program, const std::string& mode) {
  EXPECT_EQ(Undelayed(program, mode, {"--reorder"}), program);
}

TEST(Undelay, AGoalThatNeverWaitsIsCalledDirectly) {
  EXPECT_EQ(Undelayed("p(X) :- freeze(X, freeze(X,  q(X))). % c\nq(_).", "p(nonvar)"),
            "p(X) :- q(X). % c\nq(_).");
  EXPECT_EQ(Undelayed("p(X) :- freeze(X, (true, !)).\np(_).", "p(nonvar)"),
            "p(X) :- call((true, !)).\np(_).");
  EXPECT_EQ(Undelayed("p(X) :- ( freeze(X, (X = a -> true)) ; true ).", "p(nonvar)"),
            "p(X) :- ( call((X = a -> true)) ; true ).");
  EXPECT_EQ(Undelayed("p(X) :- \\+freeze(X, (X = a, true)).", "p(nonvar)"),
            "p(X) :- \\+ (X = a, true).");
  EXPECT_EQ(Undelayed("p(X) :- freeze(X, X = a ; true), freeze(X, X = +).", "p(nonvar)"),
            "p(X) :- (X = a ; true), X = + .");
  EXPECT_EQ(Undelayed("p(X) :- freeze(X, % why\n  X = ',').", "p(nonvar)"),
            "p(X) :- % why\n  X = ','.");
  EXPECT_EQ(Undelayed("p(X) --> {freeze(X, true)}.", "p(nonvar, any, any)"), "p(X) --> {true}.");
}

TEST(Undelay, WhatHoldsIsDroppedFromACondition) {
  EXPECT_EQ(Undelayed("p(X, Y) :- when((nonvar(X), ground(Y)), true).", "p(ground, any)"),
            "p(X, Y) :- when(ground(Y), true).");
  EXPECT_EQ(Undelayed("p(X, Y) :- when(ground(X-Y), true).", "p(ground, any)"),
            "p(X, Y) :- when(ground(Y), true).");
  EXPECT_EQ(Undelayed(":- delay p(X, Y) if var(X) ; var(Y).\np(_, _).", "p(ground, any)"),
            ":- delay p(X, Y) if var(Y).\np(_, _).");
}

TEST(Undelay, DeclarationsGoInEveryForm) {
  for (const std::string declaration :
       {":- block p(-, ?).", ":- delay p(X, _) if var(X).", "delay p(X, _) if var(X).",
        "DELAY p(X, _) UNTIL nonvar(X).", "?- p(X, Y) when X or Y.",
        "?- p(a, _) when ever.\n?- p(X, _) when X."})
    EXPECT_EQ(Undelayed(declaration + "\np(_, _).\n", "p(ground, any)"), "p(_, _).\n")
        << declaration;
  EXPECT_EQ(Undelayed(":- block p(-,?,?), p(?,-,?), p(?,?,-). % c\np(_,_,_).", "p(+,?,+)"),
            ":- block p(?,-,?). % c\np(_,_,_).");
}

TEST(Undelay, WhatOthersMayCallStays) {
  const std::string waits = ":- block w(-).\nw(_).\np(X) :- w(X).\n";
  ExpectUnchanged(":- module(m, [p/1, w/1]).\n" + waits, "p(ground)");
  ExpectUnchanged(waits + "other :- w(_).\n", "p(ground)");
  ExpectUnchanged(waits + "run(G) :- G.\n", "p(ground)");
  ExpectUnchanged(waits + "p(_) :- assertz((d :- w(_))).\n", "p(ground)");
  ExpectUnchanged(waits + "p(_) :- elsewhere(w).\n", "p(ground)");
  ExpectUnchanged("p(_).\nq :- freeze(a, true).\n", "p(ground)");
}

TEST(Undelay, GoalsMoveOnlyWhereThatIsSafe) {
  const std::string rest = ":- block c(-).\nc(_).\nm(X, X).\n";
  EXPECT_EQ(Undelayed("p(X) :- c(Y), /* a */ m(X, Y).\n" + rest, "p(ground)", {"--reorder"}),
            "p(X) :- m(X, Y), /* a */ c(Y).\nc(_).\nm(X, X).\n");
  for (const std::string between : {"!", "write(x)", "var(Y)", "loop", "_ is X"})
    ExpectUnchanged(Cat("p(X) :- c(Y), ", between, ", m(X, Y).\nloop.\nloop :- loop.\n", rest),
                    "p(ground)");
}

TEST(Undelay, EveryDelayOfTheBenchmarksProgramsGoes) {
  for (const char* name : {"reverse", "quicksort", "permutation", "pipeline"}) {
    const std::string stem = SourcePath(Cat("tests/benchmark/undelay/", name));
    EXPECT_THAT(RunTool({"undelay", stem + ".pl", "--reorder"}).out,
                testing::EndsWith(FileText(stem + "_plain.pl")));
  }
}

TEST(Undelay, BytesStayAsTheyWereSaved) {
  EXPECT_EQ(
      Undelayed("% caf\xe9\r\n:- block p(-).\r\np(X) :- freeze(X, X = '\xe9').\r\n", "p(ground)"),
      "% caf\xe9\r\np(X) :- X = '\xe9'.\r\n");
  const auto wide = [](std::string_view text) {
    std::string bytes = "\xff\xfe";
    for (const char c : text) bytes += {c, '\0'};
    return bytes;
  };
  EXPECT_EQ(Undelayed(wide("p(X) :- freeze(X, !).\n"), "p(ground)"), wide("p(X) :- call(!).\n"));
}

TEST(Undelay, SeveralFilesNeedAPatchOrAReplacement) {
  const TempDir folder;
  const std::string first = ":- [b].\n\n\n\np(X) :- freeze(X, q(X)).";
  const auto run = [&](const std::string& command) {
    return RunProgram({"sh", "-c", "cd \"$1\" && " + command, "sh", folder.Path(""), ToolPath()});
  };
  for (const std::string way : {"--in-place", "--diff | git apply"}) {
    const std::string a = folder.Write("a 1.pl", first);
    const std::string b = folder.Write("b.pl", ":- block q(-).\r\nq(_).\r\n");
    EXPECT_THAT(RunTool({"undelay", a, "--mode=p(ground)"}).err,
                HasSubstr("give --diff or --in-place"));
    EXPECT_EQ(run("\"$2\" undelay 'a 1.pl' --mode='p(ground)' " + way).status, 0) << way;
    EXPECT_EQ(FileText(a), ":- [b].\n\n\n\np(X) :- q(X).");
    EXPECT_EQ(FileText(b), "q(_).\r\n");
  }
  const std::string a = folder.Write("a 1.pl", first);
  std::filesystem::permissions(folder.Write("b.pl", ":- block q(-).\nq(_).\n"),
                               std::filesystem::perms::owner_read);
  EXPECT_EQ(RunTool({"undelay", a, "--mode=p(ground)", "--in-place"}).status, 2);
  EXPECT_EQ(FileText(a), first);
}

TEST(Undelay, WithoutAModeItTakesTheDeclaredOnesOrExplains) {
  EXPECT_EQ(RunTool({"undelay", "-"}, "%! p(+X) is det.\np(X) :- freeze(X, true).").out,
            "%! p(+X) is det.\np(X) :- true.");
  const Outcome outcome = RunTool({"undelay", Example("reverse.pl")});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("Give a mode"));
}

}  // namespace

}  // namespace sft::test
