// Programs that the random ones do not cover, each of which flounders in SWI-Prolog.
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <string>

#include "grammar/base/text.h"
#include "tests/support/run.h"

namespace sft::test {
namespace {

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

  void ExpectAnAssumption(std::string_view text) {
    const Outcome outcome = RunTool({"check", Program(text), "--mode=t", "--format=json"});
    EXPECT_FALSE(nlohmann::json::parse(outcome.out).at("assumptions").empty()) << text;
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
  ExpectAnAssumption("t :- dif(X, a), L = [X], findall(E, member(E, L), _), X = b.");
  ExpectAnAssumption("p(L, R) :- findall(E, member(E, L), R). t :- dif(X, a), p([X], _), X = b.");
  ExpectAnAssumption("t :- forall(true, (freeze(Z, true), nb_setval(k, Z))).");
  ExpectAnAssumption("t :- dif(X, a), catch(must_be(atom, f(X)), _, true), X = b.");
  ExpectAnAssumption("t :- dif(X, a), distinct(X, true), X = b.");
}

TEST_F(FloundersInSwi, SettingsThatChangeWhatCodeMeans) {
  folder.Write("tr.pl", ":- module(tr, [run/1]). :- module_transparent run/1. run(G) :- G. w.");
  ExpectAnAssumption(":- use_module(tr). t :- run(w).");
  ExpectAnAssumption(":- set_prolog_flag(prefer_rationals, true). t :- X is 1/2, rational(X), w.");
  ExpectAnAssumption("p(0). t :- dynamic(p/1), assertz(p(_)), p(X), freeze(X, true).");
  ExpectAnAssumption("M.scaled(F) := X :- freeze(F, X is M.x*F).\nt :- _ = user{x:1}.scaled(_).");
}

}  // namespace
}  // namespace sft::test
