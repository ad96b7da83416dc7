#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "grammar/base/text.h"
#include "tests/passes/export/engines.h"

namespace sft::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::IsSupersetOf;
using testing::SizeIs;

std::string HornSf(std::string_view program) {
  return Exported({"-", "--emit=sf", "--horn"}, program);
}

// The terms of `program` that are not clauses whose goals it defines itself.
std::string NotDefinite(const std::string& program) {
  const TempDir folder;
  return SwiPrints("", Cat("read_file_to_terms('", folder.Write("horn.pl", program),
                           "', Terms, [encoding(utf8)]),",
                           "forall((member(T, Terms),"
                           "        ( T = (:- _)"
                           "        ; T = (_ :- Body), comma_list(Body, Goals), member(G, Goals),"
                           "          functor(G, N, A), functor(H, N, A),"
                           "          \\+ member(H, Terms), \\+ member((H :- _), Terms))),"
                           "       (print(T), nl))"));
}

TEST(Horn, LeavesOnlyDefiniteClauses) {
  for (const char* name : {"inorder", "permute", "reverse", "stream", "submaxtree", "typo"}) {
    EXPECT_EQ(NotDefinite(Exported({Example(Cat(name, ".pl")), "--horn"})), "") << name;
  }
  const std::string program =
      "p(X, L) :- (X > 0 -> fail ; dif(X, a), findall(Y, p(Y, _), L)), nonvar(X), X = f(X). "
      "q(X) :- when(?=(X, b), write(X)), throw(oops). 'é'(_).";
  EXPECT_EQ(NotDefinite(Exported({"-", "--horn"}, program)), "");
  EXPECT_EQ(NotDefinite(Exported({"-", "--horn", "--magic", "--goal=p(A,B)"}, program)), "");
  EXPECT_NE(NotDefinite(Exported({"-"}, program)), "");
}

TEST(Horn, DefinesNongroundOverTheSymbolsOfProgramAndGoal) {
  std::vector<std::string> clauses = ClausesIn(
      Exported({"-", "--horn", "--goal=p(g(Z))"}, "p(X) :- when(ground(X), X = f(_, a))."));
  std::erase_if(clauses, [](const std::string& text) { return !text.starts_with("enonground"); });
  EXPECT_THAT(clauses, ElementsAre("enonground('VAR'(_)).", "enonground(f(A, _)) :- enonground(A).",
                                   "enonground(f(_, A)) :- enonground(A).",
                                   "enonground(g(A)) :- enonground(A)."));
}

TEST(Horn, AWideSymbolTakesOneClause) {
  std::string wide = "w(a";
  for (int count = 0; count < 500; ++count) wide += ",a";
  const std::string output = HornSf(Cat("p(", wide, ",b))."));
  EXPECT_LT(output.size(), 20'000);
  EXPECT_EQ(
      SwiPrints(output, Cat("enonground(", wide, ",'VAR'(_))), \\+ enonground(", wide, ",a))")),
      "");
}

TEST(Horn, SubstitutesEquations) {
  EXPECT_THAT(ClausesIn(HornSf("p(X, Y) :- X = f(Z), q(Z), Y = X. p(X, _) :- X = a, X = b. q(_).")),
              IsSupersetOf({"p_sf(f(Z), f(Z)) :- q_sf(Z)."}));
  EXPECT_THAT(SwiAnswers(HornSf("p(X) :- (X = a ; X = b), (X = b ; X = c)."), "p_sf(_)"),
              ElementsAre("p_sf(b)"));
}

TEST(Horn, KeepsEquationsThatSubstitutionWouldBlowUp) {
  std::string program = "equal(_, _). p(X0) :- equal(a, b)";
  for (int n = 0; n < 30; ++n) program += Cat(", X", n, " = f(X", n + 1, ", X", n + 1, ")");
  const std::string output = HornSf(program + ". loop(X) :- X = f(X).");
  EXPECT_LT(output.size(), 5000);
  EXPECT_THAT(ClausesIn(output), Contains("loop_sf(X) :- equal(X, f(X))."));
  EXPECT_EQ(SwiPrints(output, "p_sf(f(A, B)), A == B"), "");
}

TEST(Horn, APredicateThatCannotFlounderStaysCallable) {
  EXPECT_THAT(SwiAnswers(Exported({"-", "--horn"}, "p(a). q."), "p_f(_) ; q_f"), IsEmpty());
}

TEST(Horn, SaysWhatItDrops) {
  const Outcome outcome = RunTool({"-", "--horn", "--notes", "--strict"}, "p(X) :-\n  X > 0.");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, testing::ContainsRegex(":2:3: [^\n]*is dropped"));
  EXPECT_THAT(outcome.err, HasSubstr("1 approximate"));
  EXPECT_EQ(RunTool({Example("reverse.pl"), "--horn", "--strict"}).status, 0);
}

TEST(Horn, DisequalityStillFlounders) {
  const std::string output = Exported({"-", "--horn"}, "p(X) :- dif(X, a).");
  EXPECT_THAT(SwiAnswers(output, "p_f('VAR'(_))"), SizeIs(1));
  EXPECT_THAT(SwiAnswers(output, "p_f(b)"), IsEmpty());
}

TEST(Horn, OutputIsLinearInALongBody) {
  const auto size = [](int goals) {
    return Exported({"-", "--horn"}, ChainClause(goals) + ":- block q(-,?). q(X, X).").size();
  };
  EXPECT_LT(size(2000), 12 * size(200));
}

TEST(Horn, AWideDisjunctionOverManyVariablesStaysSmallAndLoads) {
  const std::string output = Exported({"-", "--horn"}, WideClause(2000));
  EXPECT_LT(output.size(), 20 * Exported({"-", "--horn"}, WideClause(200)).size());
  EXPECT_EQ(SwiPrints(output, "p_f(_)"), "");
}

TEST(Horn, ANestThatWouldGrowQuadraticallyIsRefused) {
  constexpr int kLevels = 1000;
  std::string body;
  std::string all = "X0 = [X1";
  for (int i = 1; i <= kLevels; ++i) {
    body += Cat("(true ; freeze(X", i - 1, ", X", i, " = a), ");
    all += Cat(", X", i);
  }
  const Outcome outcome =
      RunTool({"-", "--horn"}, Cat("p(X0) :- ", body, all, "]", std::string(kLevels, ')'), "."));
  EXPECT_EQ(outcome.status, 2);
  EXPECT_EQ(outcome.out, "");
  EXPECT_THAT(outcome.err, testing::HasSubstr("<stdin>:1:1: the disjunctions of this clause"));
}

}  // namespace
}  // namespace sft::test
