// What other systems mean by a name. None of them is run here: the facts are from their manuals.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "grammar/base/text.h"
#include "tests/support/transformed.h"

namespace sft::test {
namespace {

bool Flounders(std::string_view dialect, std::string_view program) {
  const std::string flag = Cat("--dialect=", dialect);
  const int explored =
      RunTool({"explore", "-", flag, "--goal=t", "--answers=1", "--timeout=200"}, program).status;
  EXPECT_LE(explored, 1) << program;
  if (explored == 1) {
    EXPECT_EQ(RunTool({"check", "-", flag, "--mode=t"}, program).status, 1) << program;
  }
  return explored == 1;
}

TEST(NuProlog, ItsListPredicatesWait) {
  for (const char* goal :
       {"append(_, [z], _)", "member(a, [b|_])", "sort([a|_], _)", "length(_, _)", "isInt(_)",
        "_ =.. [f|_]", "arg(_, f(a), _)", "count(X, member(X, [_Y]), _)"}) {
    EXPECT_TRUE(Flounders("nu", Cat("t :- ", goal, "."))) << goal;
  }
  for (const char* goal : {"append([a], _, _)", "integer(_)", "length([_], _)", "length(_, 2)",
                           "_ =.. [f, _]", "delete(X, [a], _), isAtom(X)"}) {
    EXPECT_FALSE(Flounders("nu", Cat("t :- ", goal, "."))) << goal;
  }
}

TEST(NuProlog, TheWhenProgramBringsItsLibraryAlong) {
  const std::string program =
      Transform("t(X, Y) :- append(X, [z], Y).", {"--dialect=nu", "--emit=when"}).out;
  EXPECT_EQ(Proves(program, {"t(X, _), attvar(X)", "t([a], [a, z])"}), "yy");
}

TEST(Eclipse, ArithmeticCallsPredicatesAndSuspendIsAClosure) {
  EXPECT_TRUE(
      Flounders("eclipse",
                "delay twice(X, _) if var(X).\ntwice(X, Y) :- Y is 2*X.\nt :- _ is 1 + twice(_)."));
  EXPECT_TRUE(Flounders("eclipse", "t :- N is length([_]), N > 0, freeze(_, true)."));
  EXPECT_TRUE(Flounders("eclipse", "t :- maplist(suspend:(<(0)), [_])."));
  EXPECT_TRUE(Flounders("eclipse", "t :- append(_, [a])."));
  EXPECT_TRUE(Flounders("eclipse", "t :- delete(X, [_], []), freeze(X, true)."));
  EXPECT_FALSE(
      Flounders("eclipse", "twice(X, Y) :- Y is 2*X.\nt :- Z is twice(1), freeze(Z, true)."));
}

TEST(OtherSystems, PrefixNilAndMinus) {
  EXPECT_TRUE(Flounders(
      "swi", ":- expects_dialect(sicstus4). t :- prefix(L, [a]), when(ground(L), true)."));
  EXPECT_FALSE(Flounders("swi", "t :- prefix(L, [a]), when(ground(L), true)."));
  for (const char* goal : {R"(atom_codes(A, "[]"), A = [])", "atom_length([], 2)",
                           "atom_concat('[', ']', A), A == []", "X = - 1, integer(X)"}) {
    for (const char* dialect : {"iso", "sicstus"})
      EXPECT_TRUE(Flounders(dialect, Cat("t :- ", goal, ", freeze(_, true)."))) << goal;
  }
}

TEST(OtherSystems, AreRecognisedBehindALongExportListOrInCapitals) {
  std::string exports = "p/0";
  for (int i = 0; i < 100; ++i) exports += Cat(", % one more\n p", i, "/1");
  EXPECT_THAT(Transform(Cat(":- module(m, [", exports, "], []).")).err,
              testing::HasSubstr("dialect ciao"));
  const TempDir folder;
  EXPECT_THAT(RunTool({folder.Write("A.NL", "p.")}).err, testing::HasSubstr("dialect nu"));
}

}  // namespace

}  // namespace sft::test
