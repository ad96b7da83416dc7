// Programs as people keep them: with libraries, search paths, folders and each system's own syntax.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "absl/strings/str_split.h"
#include "grammar/base/text.h"
#include "tests/support/transformed.h"

namespace sft::test {
namespace {

using testing::HasSubstr;
using testing::Not;

// "flounders", "assumed" or "safe", for the goal `t`. The errors if it cannot be read.
std::string VerdictOn(const std::string& file, std::vector<std::string> flags = {},
                      std::string_view input = "") {
  flags.insert(flags.begin(), {"check", file, "--mode=t"});
  const Outcome outcome = RunTool(flags, input);
  if (outcome.status != 0) return outcome.status == 1 ? "flounders" : outcome.err;
  return outcome.out.find("assuming") == std::string::npos ? "safe" : "assumed";
}

std::string Verdict(std::string_view program, std::vector<std::string> flags = {}) {
  return VerdictOn("-", std::move(flags), program);
}

std::string TermsOf(std::string_view text, const std::string& dialect) {
  const Outcome outcome = Transform(text, {"--emit=terms", "--dialect=" + dialect});
  return outcome.status == 0 ? outcome.out : "refused";
}

TEST(SystemLibrary, AClosureIsFollowedThroughIt) {
  for (const char* goal : {"list_to_assoc([a-1], A), map_assoc(k, A, _)", "mapargs(k, f(1), _)",
                           "phrase(sequence(k, [1]), _)"}) {
    const auto with = [&](std::string_view body) {
      return Cat(":- use_module(library(dcg/high_order)).\nt :- ", goal, ".\nk(_, _) :- ", body,
                 ".\nk(_) --> {", body, "}.");
    };
    EXPECT_EQ(Verdict(with("freeze(_, true)")), "flounders") << goal;
    EXPECT_NE(Verdict(with("true")), "flounders") << goal;
    EXPECT_EQ(Verdict(with("freeze(_, true)"), {"--no-system-library"}), "assumed") << goal;
  }
}

TEST(SystemLibrary, TheUsersPredicatesKeepTheirNames) {
  const Outcome outcome =
      Transform(":- module(m, []).\nt(X) :- mapargs(=, X, _).\nmapargs_(a, b, c, d).");
  EXPECT_EQ(ClausesOf(outcome, "mapargs__sf"), "mapargs__sf(a, b, c, d).");
}

TEST(LibrariesThatWait, AreKnownWithoutBeingInstalled) {
  const std::vector<std::string> alone = {"--no-system-library"};
  const std::string reif = ":- use_module(library(reif)).\n";
  EXPECT_EQ(Verdict(reif + "t :- if_(_ = a, true, true).", alone), "flounders");
  EXPECT_EQ(Verdict(reif + "t :- tfilter(=(a), [_], _).", alone), "flounders");
  EXPECT_EQ(Verdict(reif + "t :- tfilter(=(a), [a, b], _).", alone), "safe");
  EXPECT_EQ(Verdict("t :- lazy_findall(X, member(X, [1]), _).", alone), "flounders");
  EXPECT_EQ(Verdict(":- use_module(library(lambda)).\nt :- call(\\ freeze(_, true)).", alone),
            "flounders");
  EXPECT_EQ(Verdict(":- use_module(library(clpz)).\nt :- #X #= 1, X in 0..3.", alone), "assumed");
}

class Project : public testing::Test {
 protected:
  Project() { folder.Write("parts/wait.pl", ":- module(wait, [w/0]).\nw :- freeze(_, true)."); }

  std::string Main(std::string_view setup) {
    return folder.Write("main.pl", Cat(setup, "\n:- use_module(parts(wait)).\nt :- w."));
  }

  TempDir folder;
};

TEST_F(Project, SearchPathsAreFollowedWithoutRunningIt) {
  for (const char* setup :
       {"user:file_search_path(parts, parts).",
        ":- prolog_load_context(directory, D), atom_concat(D, '/parts', P),\n"
        "   assertz(user:file_search_path(parts, P)).",
        ":- prolog_load_context(directory, D), asserta(user:file_search_path(root, D)).\n"
        "user:file_search_path(parts, root(parts))."}) {
    EXPECT_EQ(VerdictOn(Main(setup)), "flounders") << setup;
  }
}

TEST_F(Project, AnUnknownAliasNamesTheFlagThatHelps) {
  const std::string main = Main("");
  EXPECT_THAT(RunTool({main}).err, HasSubstr("--library-path=parts=DIR"));
  EXPECT_EQ(VerdictOn(main), "assumed");
  EXPECT_EQ(VerdictOn(main, {"--library-path=parts=" + folder.Path("parts")}), "flounders");
}

TEST_F(Project, APackFindsItsOwnLibrary) {
  folder.Write("pack/pack.pl", "name(pack).");
  folder.Write("pack/prolog/mine.pl", ":- module(mine, [w/0]).\nw :- freeze(_, true).");
  EXPECT_EQ(VerdictOn(folder.Write("pack/t/t.pl", ":- use_module(library(mine)).\nt :- w.")),
            "flounders");
}

TEST_F(Project, AFolderMeansTheFilesInIt) {
  folder.Write("app/a.pl", "u :- a ===> b.");
  folder.Write("app/z.pl",
               ":- op(700, xfx, ===>).\n:- [a].\nt :- u.\n_ ===> _ :- freeze(_, true).");
  folder.Write("app/tool.pl", "#!/usr/bin/perl\nuse strict;\n");
  EXPECT_EQ(VerdictOn(folder.Path("app")), "flounders");
}

TEST_F(Project, NothingLoadedIsAnError) {
  EXPECT_EQ(RunTool({"check", folder.Write("load.pl", ":- use_module(gone).")}).status, 2);
}

TEST_F(Project, AMissingOperatorIsLookedForNearby) {
  folder.Write("syntax.pl", ":- op(700, xfx, ===>).");
  const Outcome outcome = RunTool({folder.Write("rules.pl", "r(a ===> b).")});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("syntax.pl"));
}

TEST(OtherSystems, Eclipse) {
  const std::vector<std::string> eclipse = {"--dialect=eclipse"};
  const std::string waits =
      ":- local struct(point(x, y)).\ndelay w(X) if var(X).\nw(_).\nx(point{x: X}) :- w(X).\n";
  EXPECT_EQ(Verdict(waits + "t :- x(point{y: 1}).", eclipse), "flounders");
  EXPECT_EQ(Verdict(waits + "t :- x(point{x: 1, y: 2}).", eclipse), "safe");
  EXPECT_EQ(Verdict(waits + "m(f(X)) ?- w(X).\nt :- m(f(_)).", eclipse), "flounders");
  EXPECT_EQ(Verdict(waits + "m(f(X)) :- -?-> w(X).\nt :- m(f(1)).", eclipse), "safe");
  EXPECT_EQ(Verdict(waits + "t :- w(_)@eclipse.", eclipse), "flounders");
  EXPECT_EQ(Verdict(waits + "a(_{meta: A}) ?- w(A).\nt :- a(_).", eclipse), "flounders");
  EXPECT_EQ(Verdict("delay p(X, N) if var(X), N > 0.\np(_, _).\nt :- p(_, 1).", eclipse),
            "flounders");
  EXPECT_EQ(TermsOf(R"(p("a" "b", M[1, 2], M).)", "eclipse"),
            "p(\"ab\", subscript(M, [1, 2]), M).\n");
}

TEST(OtherSystems, TheThirdArgumentOfAModuleTellsEclipseFromCiao) {
  EXPECT_THAT(Transform(":- module(m, [], sepia_kernel).\np.").err, HasSubstr("dialect eclipse"));
  EXPECT_THAT(Transform(":- module(m, [], [dcg]).\np.").err, HasSubstr("dialect ciao"));
}

TEST(OtherSystems, TheBackQuoteCanBeASymbol) {
  EXPECT_EQ(Transform(":- set_prolog_flag(back_quotes, symbol_char).\n`(a, b).").status, 0);
}

TEST(OtherSystems, NuProlog) {
  for (const char* clause : {"p($VAR(N), N).", "p((,)).", "p(go.$(L).T, L, T).", "p($$name).",
                             "p :- some A.B q(A, B).\nq(_, _)."}) {
    EXPECT_EQ(Transform(clause, {"--dialect=nu"}).status, 0) << clause;
  }
}

TEST(OtherSystems, Ciao) {
  EXPECT_EQ(Verdict(":- module(m, [t/0], [assertions]).\n:- data d/1.\n"
                    ":- pred t + det # \"Waits.\".\nt :- d(X), freeze(X, true)."),
            "flounders");
}

TEST(OtherSystems, IsoTextMeansWhatGnuPrologReads) {
  for (const char* text : {"- 1", "-(1)", "- (1)", "-(-(1))", "- - 1", "0'a", "[-]", "\\+ (a, b)",
                           "1 - 1", "a- - -b", "0x1f", "'\\x41\\'", "{-}"}) {
    const TempDir folder;
    const std::string clause = Cat("p(", text, ").\n");
    const std::string ours = TermsOf(clause, "iso");
    const Outcome compared = RunProgram(
        {"gprolog", "--init-goal",
         Cat("open('", folder.Write("both.pl", clause + (ours == "refused" ? "" : ours)),
             "', read, S), catch((read(S, A), read(S, B), (A == B -> R = same ; R = A)), _, ",
             "R = refused), write(R), halt")});
    EXPECT_EQ(compared.out, ours == "refused" ? ours : "same") << text;
  }
}

TEST(BadInput, OneStrayByteLeavesTheRestUtf8) {
  EXPECT_EQ(TermsOf("% caf\xe9\np('\xc3\xa9').", "swi"), "p('\\xe9\\').\n");
}

TEST(BadInput, ControlCharactersNeverReachTheTerminal) {
  const std::string right_to_left = {'\xe2', '\x80', '\xae'};
  const Outcome outcome = Transform("p('\xc2\x9b" + right_to_left + "' b).");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, Not(HasSubstr("\xc2\x9b")));
  EXPECT_THAT(outcome.err, Not(HasSubstr(right_to_left)));
}

TEST(BadInput, TheCaretAllowsForWideCharacters) {
  EXPECT_THAT(Transform("p('日本' b).").err, HasSubstr("\n" + std::string(4 + 9, ' ') + "^"));
}

TEST(BadInput, TypographicCharacters) {
  EXPECT_EQ(Transform("p(’).").status, 0);
  EXPECT_THAT(Transform("p :– q.").err, HasSubstr("dash"));
}

TEST(BadInput, ErrorsAreCountedAfterFifty) {
  std::string text;
  for (int i = 0; i < 300; ++i) text += "p(.\n";
  const std::string err = Transform(text).err;
  EXPECT_EQ(std::vector<std::string>(absl::StrSplit(err, ": error: expected")).size(), 51);
  EXPECT_THAT(err, HasSubstr("250 more"));
}

TEST(BadInput, JsonStaysJson) {
  const Outcome outcome = RunTool({"check", "-", "--format=json"}, "p.\nq(.");
  EXPECT_EQ(outcome.status, 2);
  const nlohmann::json error = nlohmann::json::parse(outcome.out).at("errors").at(0);
  EXPECT_EQ(error.at("kind"), "syntax-error");
  EXPECT_EQ(error.at("location").at("line"), 2);
}

}  // namespace
}  // namespace sft::test
