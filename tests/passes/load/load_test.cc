// Delay declarations, dialects, modules and files.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "grammar/base/text.h"
#include "tests/support/transformed.h"

namespace sft::test {
namespace {

using testing::HasSubstr;
using testing::Not;

std::string DelayClauses(const std::string& declaration) {
  return ClausesOf(Transform(declaration + "\np(a, b)."), "p_f");
}

TEST(DelayDeclarations, EveryFormBecomesOneCondition) {
  EXPECT_EQ(DelayClauses(":- delay p(X, Y) if var(X), nonground(Y) ; var(Y)."),
            "p_f(X, Y) :- ( evar(X), enonground(Y) ; evar(Y) ).");
  EXPECT_EQ(DelayClauses(":- block p(-, ?), p(+, -)."),
            "p_f(A, _) :- evar(A). p_f(_, A) :- evar(A).");
  EXPECT_EQ(DelayClauses("?- block p(-, -)."), "p_f(A, B) :- evar(A), evar(B).");
  EXPECT_EQ(DelayClauses("?- p(X, Y) when X or ground(Y)."),
            "p_f(X, Y) :- evar(X), enonground(Y).");
  EXPECT_EQ(DelayClauses("?- p(X, _) when X.\n:- p(_, Y) when Y."),
            "p_f(X, A) :- evar(X), evar(A).");
  EXPECT_EQ(DelayClauses("?- p([], _) when ever.\n?- p(_._, _) when ever."),
            "p_f(A, _) :- evar(A).");
  EXPECT_EQ(DelayClauses("DELAY p(X, Y) UNTIL NONVAR(X) & GROUND(Y)."),
            "p_f(X, Y) :- ( evar(X) ; enonground(Y) ).");
  EXPECT_EQ(DelayClauses("DELAY p([X|_], _) UNTIL nonvar(X)."),
            "p_f(A, _) :- ( evar(A) ; A=[B|_], evar(B) ).");
  EXPECT_EQ(DelayClauses("delay p(X, _) if var(X)."), "p_f(X, _) :- evar(X).");
  EXPECT_EQ(DelayClauses("delay p(f(X), Y) if X \\== Y."), "p_f(f(X), Y) :- edif(X, Y).");
  EXPECT_EQ(RatedPlaces("delay p(f(X)) if var(X).\np(a)."), "1:1 approximate");
}

TEST(DelayDeclarations, OverlappingPatternsReleaseEachOther) {
  const Outcome outcome = Transform("?- p([], _) when ever.\n?- p(_, []) when ever.\np(_, _).");
  EXPECT_EQ(Proves(outcome.out, {"p_f(_, _)", "p_f(a, _)", "p_f([], _)", "p_f(a, b)"}), "yynn");
}

TEST(DelayDeclarations, ACallThatUnifiesWithNoPatternRuns) {
  const std::string program =
      "DELAY p(f(_), a) UNTIL true.\np(b, b).\nDELAY q(X, X) UNTIL true.\nq(_, _).";
  for (const auto& [goal, status] : {std::pair("p(D, D)", 0),
                                     {"p(D, E)", 1},
                                     {"q(D, D)", 0},
                                     {"q(f(_), g(_))", 0},
                                     {"q(D, a)", 1}}) {
    EXPECT_EQ(RunTool({"explore", "-", "--goal", goal}, program).status, status) << goal;
  }
  EXPECT_EQ(Proves(Transform(program, {"--emit=when"}).out,
                   {"p(D, D), D == b", "p(D, E), var(D), D = E, D == b"}),
            "yy");
}

TEST(DelayDeclarations, WrapABuiltinOrALibraryPredicate) {
  const Outcome outcome = Transform(":- block succ(-, -), member(?, -).\np(X) :- succ(X, _).");
  EXPECT_EQ(ClausesOf(outcome, "succ_sf"),
            "succ_sf(A, B) :- evar(A), evar(B). succ_sf(A, B) :- succ(A, B).");
  EXPECT_THAT(ClausesOf(outcome, "member_sf"), HasSubstr("'library:member_sf'(A, B)"));
  EXPECT_THAT(outcome.err, Not(HasSubstr("warning")));
}

TEST(DelayDeclarations, AMalformedOneSaysWhatIsAllowed) {
  for (const auto& [declaration, message] :
       {std::pair(":- delay p(X) if nonvar(X).",
                  "1:18: error: `nonvar(X)` cannot stand in this condition, which is built from "
                  "var/1, nonground/1"),
        {":- delay p(X).", "expected `delay Head if Condition`"},
        {":- delay p(X) if var(Y).", "Y is not one"},
        {":- delay 3 if true.", "needs a head"},
        {":- block p/2.", "such as p(-, ?)"},
        {"?- p(X) when nonvar(X).", "`ever`, variables, ground/1"},
        {"DELAY p(X) UNTIL var(X).", "nonvar/1, ground/1"}}) {
    const Outcome outcome = Transform(declaration);
    EXPECT_EQ(outcome.status, 2) << declaration;
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }
}

TEST(DelayDeclarations, SlipsGetAWarning) {
  EXPECT_THAT(
      Transform(":- block p(-).\np(a, b).").err,
      HasSubstr(
          "1:10: warning: this declaration matches no predicate: p/1 is not defined, but p/2 is"));
  EXPECT_THAT(Transform(":- block p(-, ?, ?).\n  p(?, -, ?).\np(a, b, c).").err,
              HasSubstr("2:3: warning: this is a clause"));
  EXPECT_THAT(Transform("sign(-). sign(+).").err, Not(HasSubstr("warning")));
}

TEST(GrammarRules, ParseAsInSwiProlog) {
  const Outcome outcome = Transform(R"(
      s(N) --> "a", ( [b] | [] ), { N = 1 }, t, call(u, z).
      t, [p] --> [q].
      u(Z, [p, Z|S], S).)");
  EXPECT_EQ(Proves(outcome.out, {"s_sf(1, [0'a, b, q, z], [])", "s_sf(1, [0'a, q, z], [])",
                                 "s_sf(1, [0'a, q], [])"}),
            "yyn");
}

TEST(Loops, RunAsTheManualSays) {
  const char* program = R"(
      sum(L, S) :- ( foreach(X, L), fromto(0, A, B, S) do B is A + X ).
      numbers(N, L) :- ( for(I, 1, N), foreach(I, L) do true ).
      size(L, N) :- ( foreach(_, L), count(_, 1, N) do true ).
      args(T, L) :- ( foreacharg(X, T, I), foreach(I-X, L) do true ).
      pairs(As, Bs, L) :-
          (   foreach(A, As), fromto(L, L0, L2, []), param(Bs)
          do  foreach(B, Bs), fromto(L0, [A-B|L1], L1, L2), param(A) do true
          ).
      local(X) :- ( foreach(Y, [1, 2]) do X = Y ).
      soft(X) :- if(member(X, [1, 2]), true, X = 0).)";
  for (const std::string suffix : {"", "_sf"}) {
    const std::string out = Transform(program, {suffix.empty() ? "--emit=when" : "--emit=sf"}).out;
    std::vector<std::string> goals = {"sum@([1,2,3], 6)",
                                      "numbers@(3, [1,2,3])",
                                      "numbers@(0, [])",
                                      "size@([a,b], 2)",
                                      "args@(f(a,b), [1-a,2-b])",
                                      "pairs@([a,b], [1,2], [a-1,a-2,b-1,b-2])",
                                      "local@(3)",
                                      "soft@(2)",
                                      "numbers@(3, [1,2,3,4])"};
    for (std::string& goal : goals) goal.replace(goal.find('@'), 1, suffix);
    EXPECT_EQ(Proves(out, goals), "yyyyyyyyn");
  }
}

TEST(Loops, PassOnWhatIsKnownOfTheirElements) {
  const char* program = ":- block p(-). p(_). all(L) :- ( foreach(X, L) do p(X) ).";
  EXPECT_EQ(RunTool({"check", "-", "--mode=all(ground)"}, program).status, 0);
  EXPECT_EQ(RunTool({"check", "-", "--mode=all(list)"}, program).status, 1);
}

TEST(Dialects, AutoSaysWhatItChose) {
  const TempDir folder;
  EXPECT_THAT(RunTool({folder.Write("a.nl", "p(X._).")}).err,
              HasSubstr("dialect nu (its extension)"));
  EXPECT_THAT(RunTool({folder.Write("a.ecl", "p.")}).err,
              HasSubstr("dialect eclipse (its extension)"));
  EXPECT_THAT(Transform(":- block p(-).\np(a).").err,
              HasSubstr("dialect sicstus (block declarations)"));
  EXPECT_THAT(Transform("?- p(X) when X.\np(a).").err, HasSubstr("dialect nu (when declarations)"));
  EXPECT_THAT(Transform("/*\n:- block p(-).\n*/\np.").err, HasSubstr("dialect swi (the default)"));
}

TEST(Dialects, FlagsAndOperatorsChangeTheSyntax) {
  EXPECT_EQ(ClausesOf(Transform("p(\"a\").\n:- set_prolog_flag(double_quotes, chars).\np(\"a\")."),
                      "p_sf"),
            "p_sf(\"a\"). p_sf([a]).");
  EXPECT_EQ(ClausesOf(Transform("p(a === b).", {"--op=op(700,xfx,===)"}), "p_sf"),
            "p_sf(===(a, b)).");
  EXPECT_EQ(RatedPlaces(":- use_module(library(clpfd)).\np(X) :- X in 1..2."), "2:9 assumed");
  EXPECT_EQ(RatedPlaces(":- use_module(library(chr)).\nr @ a \\ b <=> true."),
            "2:1 approximate, 2:1 assumed");
  EXPECT_THAT(Transform(":- op(1300, xfx, a).").err, HasSubstr("1:4: error: expected op(Priority"));
}

TEST(ConditionalCompilation, KeepsAllBranchesUnlessTheConditionIsEvident) {
  const std::string program =
      ":- if(fail).\np(1) oops.\n:- elif(current_prolog_flag(dialect, swi)).\np(2).\n:- "
      "else.\np(3).\n:- endif.";
  EXPECT_EQ(ClausesOf(Transform(program), "p_sf"), "p_sf(2). p_sf(3).");
  EXPECT_EQ(ClausesOf(Transform(program, {"--dialect=swi"}), "p_sf"), "p_sf(2).");
  EXPECT_THAT(Transform(":- if(true).\np.").err, HasSubstr("has no `:- endif`"));
}

TEST(ConditionalCompilation, AStandInDoesNotHideTheBuiltin) {
  EXPECT_EQ(Proves(Transform(":- if(\\+ current_predicate(freeze/2)).\nfreeze(_, _).\n:- endif.\n"
                             "p(X) :- freeze(X, true).")
                       .out,
                   {"p_f(_)"}),
            "y");
}

class Modules : public testing::Test {
 protected:
  void SetUp() override {
    folder_.Write("lib/lazy.pl", R"(:- module(lazy, [wait/1, each/2, op(700, xfx, <~)]).
        :- use_module('../main').
        :- meta_predicate each(1, ?).
        each(G, L) :- maplist(G, L).
        wait(X) :- helper(X).
        ?- helper([]) when ever.
        helper(_).
        unused.)");
    folder_.Write("lib/facade.pl", ":- module(facade, []).\n:- reexport(lazy).");
    folder_.Write("more.pl", "included(X) :- hold(X).");
    main_ = folder_.Write("main.pl", R"(:- module(main, [a/1, b/1, c/1, d/1, included/1]).
        :- use_module(library(facade)).
        :- use_module(library(lazy), [wait/1 as hold]).
        :- include(more).
        helper(_ <~ _).
        a(X) :- wait(X).
        b(X) :- helper(X).
        c(X) :- lazy:helper(X).
        d(L) :- each(helper, L).)");
  }

  Outcome RunMain(const std::string& flag) const {
    return RunTool({main_, flag, "--library-path", folder_.Path("lib")});
  }

 private:
  TempDir folder_;
  std::string main_;
};

TEST_F(Modules, NamesAreResolvedAndQualifiedOnlyWhereShared) {
  const Outcome outcome = RunMain("--strict");
  EXPECT_EQ(ClausesOf(outcome, "wait_sf"), "wait_sf(X) :- 'lazy:helper_sf'(X).");
  EXPECT_EQ(ClausesOf(outcome, "unused_sf"), "");
  EXPECT_EQ(Proves(outcome.out, {"a_f(_)", "b_f(_)", "c_f(_)", "d_f([_])", "included_f(_)"}),
            "ynyny");
}

TEST_F(Modules, RunOnPlainWhen) {
  std::vector<std::string> goals;
  for (const char* goal : {"a(_)", "(a(X), X = [])", "b(_)", "c(_)", "d([_])", "included(_)"}) {
    goals.push_back(Cat("call_residue_vars(", goal, ", Vs), copy_term(Vs, _, [_|_])"));
  }
  EXPECT_EQ(Proves(RunMain("--emit=when").out, goals), "ynnyny");
}

TEST(Files, SeveralMakeOneProgram) {
  const TempDir folder;
  const Outcome outcome =
      RunTool({folder.Write("a.pl", ":- module(a, [x/0]). x :- p. p."),
               folder.Write("b.pl", ":- module(b, [y/0]). y :- p. p :- freeze(_, true)."),
               folder.Write("c.pl", ":- [d]. z :- x, y, w."), folder.Write("d.pl", "w.")});
  EXPECT_EQ(ClausesOf(outcome, "z_f"), "z_f :- x_sf, y_f, w_sf.");
  EXPECT_EQ(ClausesOf(outcome, "y_f"), "y_f :- 'b:p_f'.");
  EXPECT_EQ(ClausesOf(outcome, "w_sf"), "w_sf.");
}

TEST(Files, TheLibrarysOwnWhenIsNeverRead) {
  const TempDir folder;
  folder.Write("when.pl", ":- module(when, [when/2]). when(_, _).");
  EXPECT_EQ(ClausesOf(Transform(":- use_module(library(when)).\np(X) :- when(nonvar(X), true).",
                                {"--library-path", folder.Path("")}),
                      "p_f"),
            "p_f(X) :- evar(X).");
}

TEST(Files, AMissingOneIsAnAssumptionAndAnIncludeCycleAnError) {
  EXPECT_EQ(RatedPlaces(":- use_module(nowhere).\n:- use_module(library(lists)).\np."),
            "1:1 assumed");
  const TempDir folder;
  folder.Write("b.pl", ":- include(a).");
  const Outcome outcome = RunTool({"--keep-going", folder.Write("a.pl", ":- include(b).")});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("b.pl:1:1: error: include cycle"));
}

}  // namespace
}  // namespace sft::test
