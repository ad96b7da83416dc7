// Programs that the random ones do not cover, each of which flounders in SWI-Prolog.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <string>

#include "grammar/base/text.h"
#include "tests/support/run.h"
#include "tests/support/transformed.h"

namespace sft::test {
namespace {

using testing::HasSubstr;

class FloundersInSwi : public testing::Test {
 protected:
  // The program has a goal `t`.
  std::string Program(std::string_view text) {
    std::string file = folder.Write("p.pl", Cat("w :- freeze(_, true).\n", text, "\n"));
    const Outcome real = RunProgram(
        {"swipl", "-f", "none", "-g",
         "call_residue_vars(t, Vs), copy_term(Vs, _, [_|_]), write(waits)", "-t", "halt", file});
    EXPECT_EQ(real.out, "waits") << text << real.err;
    return file;
  }

  void ExpectFound(std::string_view text) {
    const std::string file = Program(text);
    EXPECT_EQ(RunTool({"explore", file, "--goal=t", "--timeout=200", "--answers=1"}).status, 1)
        << text;
    EXPECT_EQ(RunTool({"check", file, "--mode=t"}).status, 1) << text;
  }

  // `about` is in an assumption that the verdicts of both commands list.
  void ExpectAssumed(std::string_view about, std::string_view text) {
    const std::string file = Program(text);
    const Outcome checked = RunTool({"check", file, "--mode=t"});
    if (checked.status != 1) {
      EXPECT_THAT(checked.out, HasSubstr("t: safe (assuming A1")) << text;
      EXPECT_THAT(checked.out, HasSubstr(std::string(about))) << text;
    }
    const Outcome explored = RunTool({"explore", file, "--goal=t", "--timeout=200", "--answers=1"});
    if (explored.status != 1) {
      EXPECT_THAT(explored.out, HasSubstr(std::string(about))) << text;
    }
  }

  TempDir folder;
};

TEST_F(FloundersInSwi, TextInAnotherForm) {
  ExpectFound("n(1). n(2). t :- n(N), atom_concat(item, N, item1), w.");
  ExpectFound(R"(c(get). c(put). t :- c(C), string_concat(C, _, "get x"), w.)");
  ExpectFound(R"(t :- atomic_list_concat(L, -, "a-b"), L = [a, b], w.)");
  ExpectFound("k('007'). k('008'). t :- k(K), atom_number(K, 7), w.");
  ExpectFound(
      "n(1). n(2). t :- freeze(Go, atom_concat(item, N, item1)), m(N, Go), w. m(N, Go) :- n(N), Go "
      "= go.");
}

TEST_F(FloundersInSwi, FlagsPassOnToAFileThatIsNoModule) {
  folder.Write("plain.pl", R"(plain("ab").)");
  folder.Write("own.pl", R"(:- module(own, [own/1]). own("ab").)");
  ExpectFound(R"(:- set_prolog_flag(double_quotes, codes).
      :- ensure_loaded(plain), use_module(own).
      t :- plain([_, _]), own(S), string(S), w.)");
  ExpectFound(R"(:- expects_dialect(sicstus). t :- X = "a", string(X), w.)");
}

TEST_F(FloundersInSwi, DynamicTablesAndLibraryClosures) {
  ExpectFound(":- table p/1 as dynamic.\np(0). t :- assertz(p(_)), p(X), freeze(X, true).");
  ExpectFound("step(X, A, A) :- freeze(X, true). t :- scanl(step, [_], 0, _).");
}

TEST_F(FloundersInSwi, CopiesOfWaitingCalls) {
  ExpectAssumed("findall/3", "t :- dif(X, a), L = [X], findall(E, member(E, L), _), X = b.");
  ExpectAssumed("findall/3",
                "p(L, R) :- findall(E, member(E, L), R). t :- dif(X, a), p([X], _), X = b.");
  ExpectAssumed("nb_setval/2", "t :- forall(true, (freeze(Z, true), nb_setval(k, Z))).");
  ExpectAssumed("catch/3", "t :- dif(X, a), catch(must_be(atom, f(X)), _, true), X = b.");
  ExpectAssumed("distinct/2", "t :- dif(X, a), distinct(X, true), X = b.");
}

TEST_F(FloundersInSwi, SettingsThatChangeWhatCodeMeans) {
  folder.Write("tr.pl", ":- module(tr, [run/1]). :- module_transparent run/1. run(G) :- G. w.");
  ExpectAssumed("run/1", ":- use_module(tr). t :- run(w).");
  ExpectAssumed("prefer_rationals",
                ":- set_prolog_flag(prefer_rationals, true). t :- X is 1/2, rational(X), w.");
  ExpectAssumed("p/1", "p(0). t :- dynamic(p/1), assertz(p(_)), p(X), freeze(X, true).");
  ExpectAssumed("scaled/1",
                "M.scaled(F) := X :- freeze(F, X is M.x*F).\nt :- _ = user{x:1}.scaled(_).");
}

TEST_F(FloundersInSwi, NamesMeanWhatTheSystemTakesThemFor) {
  folder.Write("quiet.pl", ":- module(quiet, [last/2]). last(_, _).");
  folder.Write("waits.pl", ":- module(waits, [last/2]). last(_, _) :- freeze(_, true).");
  ExpectFound(
      R"p(:- if(exists_source(nope)). :- use_module(quiet). :- else. :- use_module(waits). :- endif. t :- last(_, _).)p");
  ExpectFound(R"p(:- use_module(m:waits). t :- m:last([a], _).)p");
  ExpectFound(R"p(:- catch(use_module(waits), _, true). t :- last([a], _).)p");
  ExpectFound(R"p(:- use_module(waits, [last/2]). last(_, _). t :- last(_, _).)p");
  ExpectFound(
      R"p(:- use_module(library(lists), [member/2 as last]). t :- last(X, [_]), freeze(X, true).)p");
  ExpectFound(R"p(last(_, _) :- w. t :- other:last([a], _).)p");
  ExpectFound(R"p(length(_, a). t :- length(L, 1), when(ground(L), true).)p");
  ExpectFound(
      R"p(t :- last([_], Y), freeze(Y, true). :- begin_tests(a). last(_, 1). :- end_tests(a).)p");
  ExpectAssumed("use_module(", Cat("t :- use_module('", folder.Path("waits"), "'), last([a], _)."));
  ExpectAssumed("wrap_predicate",
                R"p(q. s :- wrap_predicate(q, n, W, (W, w)). :- initialization(s). t :- q.)p");
}

TEST_F(FloundersInSwi, TheProgramChangesItsOwnClauses) {
  ExpectFound(R"p(t :- assertz((r :- w)), r.)p");
  ExpectFound(R"p(add(C) :- assertz(C). t :- add((r :- w)), r.)p");
  ExpectFound(R"p(t :- assertz(last(a, _)), last(a, X), freeze(X, true).)p");
  ExpectFound(R"p(p(1). t :- abolish(p/1), assertz(p(_)), p(X), freeze(X, true).)p");
  ExpectAssumed("built at run time",
                R"p(t :- C =.. [last, a, _], assertz(C), last(a, X), freeze(X, true).)p");
}

TEST_F(FloundersInSwi, ReadingDependsOnGoals) {
  folder.Write("codes.pl", ":- set_prolog_flag(double_quotes, codes).");
  folder.Write("ops.pl", ":- module(ops, [op(500, xfy, -)]).");
  ExpectFound(R"p(:- catch(set_prolog_flag(double_quotes, codes), _, true). t :- "a" = [_], w.)p");
  ExpectFound(
      R"p(:- forall(member(F, [chars]), set_prolog_flag(double_quotes, F)). t :- "a" = [a], w.)p");
  ExpectFound(R"p(:- maplist(op(500, xfy), [-, +]). t :- a-b-c = -(a, _), w.)p");
  ExpectFound(R"p(:- op(500, xfy, m:(-)). t :- a-b-c = -(_, c), w.)p");
  ExpectFound(R"p(:- ensure_loaded(codes). t :- "a" = [_], w.)p");
  ExpectAssumed("op(500", R"p(s :- op(500, xfy, -). :- s. t :- a-b-c = -(a, _), w.)p");
  ExpectAssumed("condition",
                R"p(:- current_op(_, _, nope), op(500, xfy, -). t :- a-b-c = -(_, c), w.)p");
  ExpectAssumed("import of the operator", R"p(:- use_module(ops, []). t :- a-b-c = -(_, c), w.)p");
}

TEST_F(FloundersInSwi, CodeRunsWithoutBeingNamed) {
  ExpectFound(
      R"p(:- multifile error:has_type/2. error:has_type(e, X) :- freeze(X, true). t :- must_be(e, _).)p");
  ExpectFound(
      R"p(:- multifile message_hook/3. message_hook(hi(X), _, _) :- freeze(X, true). t :- print_message(informational, hi(_)).)p");
  ExpectFound(
      R"p(:- use_module(library(chr)). :- chr_constraint a/0, b/1. r @ a \ b(X) <=> true | freeze(X, true). t :- a, b(_).)p");
  ExpectAssumed("format/2",
                R"p(t :- S = s(0), format("~@", [nb_setarg(1, S, _)]), when(ground(S), true).)p");
}

TEST_F(FloundersInSwi, EffectsOutliveBacktracking) {
  ExpectAssumed(
      "nb_setarg/3",
      R"p(n(G) :- \+ G. t :- S = s(0), n(n(nb_setarg(1, S, _))), when(ground(S), true).)p");
  ExpectAssumed(
      "recorded/2",
      R"p(s :- freeze(X, true), recordz(k, f(X)). :- initialization(s). t :- recorded(k, _).)p");
  ExpectAssumed(
      "findall/3",
      R"p(c :- findall(Y, b_getval(k, Y), _). t :- freeze(X, true), b_setval(k, X), c, X = 1.)p");
  ExpectAssumed("findall/3", R"p(t :- freeze(X, true), foreach(member(Y, [X]), Y = Y), X = 1.)p");
  ExpectAssumed("catch/3",
                R"p(t :- freeze(X, true), catch_with_backtrace(throw(f(X)), f(_), true), X = 1.)p");
}

TEST_F(FloundersInSwi, TablesAndTheEncoding) {
  ExpectFound(
      R"p(:- table s(_, max, min). s(a, 1, 2). s(a, 2, 3). t :- s(a, A, B), freeze(_, A = B).)p");
  ExpectFound(R"p(t :- atom_codes(N, "VAR"), functor(X, N, 1), compound(X), w.)p");
}

TEST(NoFlounderingInSwi, TheAnswerIsOnlyPossible) {
  for (const char* text :
       {":- table d(_, min). d(a, 1). d(a, 2). t :- d(a, N), N = 2, w.",
        ":- det(p/1). p(1). p(2). t :- p(_), w.", "g(X, X). t :- L = foo, phrase(g, L, L), w.",
        "t :- append(_, [a]), w.", "t :- when(_, true), w."}) {
    const std::string program = Cat("w :- freeze(_, true). ", text);
    EXPECT_EQ(Proves(program, {"catch(t, _, fail)"}), "n") << text;
    EXPECT_THAT(RunTool({"explore", "-", "--goal=t", "--answers=1", "--timeout=200"}, program).out,
                HasSubstr("Answer 1 (possible)"))
        << text;
  }
}

TEST(GnuPrologAsEngine, ItsOwnLimitsAreNoFailure) {
  for (const char* goal :
       {"X is truncate(3), X > 2", "X is round(2.5), X =:= 3", "X is truncate(1.0e20), X > 2",
        "X is 1 << 70, X > 2", "atom_length(123, 3)"}) {
    const std::string program = Cat("t :- ", goal, ", freeze(_, true).");
    EXPECT_EQ(Proves(program, {"t"}), "y") << goal;
    EXPECT_EQ(
        RunTool({"explore", "-", "--goal=t", "--engine=gprolog", "--timeout=200"}, program).status,
        1)
        << goal;
  }
}

}  // namespace
}  // namespace sft::test
