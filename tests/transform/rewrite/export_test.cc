// The targets, and the flags that do not go together.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/passes/export/engines.h"
#include "tests/support/transformed.h"

namespace sft::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::IsSupersetOf;
using testing::Not;
using testing::SizeIs;

TEST(ExportUsage, SaysWhyFlagsMakeNoSense) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases = {
      {{"--magic"}, "--magic needs a --goal"},
      {{"--target=asp", "--horn"}, "--target=asp needs --abstract"},
      {{"--mode=reverse(list,any)"}, "--mode needs --target=ciao"},
      {{"--target=ciao", "--mode=reverse(list,any)", "--magic", "--goal=reverse(X,Y)"},
       "answers only its goals"},
      {{"--target=ciao", "--mode=reverse(list,any)", "--abstract=shape"}, "domain's elements"},
      {{"--target=ciao", "--mode=reverse(list)"}, "does not define reverse/1"},
      {{"--target=ciao", "--mode=reverse(list,tree)"}, "argument 2 of the mode"},
      {{"--target=ciao", "--mode=reverse(list"}, "--mode takes a term"},
  };
  for (auto [args, message] : cases) {
    args.push_back(Example("reverse.pl"));
    const Outcome outcome = RunTool(args);
    EXPECT_EQ(outcome.status, 2) << message;
    EXPECT_EQ(outcome.out, "");
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }
}

TEST(TabledTarget, EndsWhereDepthFirstSearchDoesNot) {
  const std::string output = Exported({"-", "--target=tabled"},
                                      "path(X, Z) :- path(X, Y), edge(Y, Z). path(X, X). "
                                      ":- block edge(-, ?). edge(a, b). edge(b, a).");
  EXPECT_THAT(SwiAnswers(output, "path_f(a, _)"), IsEmpty());
  EXPECT_THAT(SwiAnswers(output, "path_f('VAR'(x), c)"), SizeIs(1));
}

TEST(TabledTarget, LosesNoAnswerToABuiltinThatComesTooEarly) {
  const std::string output =
      Exported({"-", "--target=tabled"},
               "p(Y) :- freeze(X, atom(X)), freeze(N, N > 0), X = a, N = 1, freeze(Y, true).");
  EXPECT_THAT(SwiAnswers(output, "p_f(_)"), ElementsAre("p_f('VAR'(_))"));
}

TEST(TabledTarget, BuiltinsMayMeanWhatTheyDoInSicstus) {
  const char* program = "t :- X is 4/2, float(X), atom([]), functor([a], '.', _), freeze(_, true).";
  EXPECT_EQ(Proves(Transform(program, {"--target=tabled", "--dialect=sicstus"}).out, {"t_f"}), "y");
  EXPECT_EQ(Proves(Transform(program, {"--target=tabled", "--dialect=swi"}).out, {"t_f"}), "n");
}

TEST(TabledTarget, AStringThatWasSplitCanBeJoinedAgain) {
  const char* program = R"(t :- atomic_list_concat([a, b], -, "a-b"), freeze(_, true).)";
  EXPECT_EQ(Proves(Transform(program, {"--target=tabled"}).out, {"t_f"}), "y");
}

TEST(TabledTarget, RunsABuiltinThatIsReady) {
  const std::string output = Exported({Example("typo.pl"), "--target=tabled"});
  EXPECT_THAT(SwiAnswers(output, "halve_sf(4, _)"), ElementsAre("halve_sf(4,2)"));
  EXPECT_THAT(SwiAnswers(output, "halve_sf(four, _)"), IsEmpty());
  EXPECT_THAT(SwiAnswers(output, "summary_f(4, _)"), IsEmpty());
  EXPECT_THAT(SwiAnswers(output, "summary_f(0, _)"), Contains("summary_f(0,_)"));
}

TEST(TabledTarget, TheResultOfFindallIsOneAnswer) {
  const std::string output = Exported({"-", "--target=tabled"}, "p(L) :- findall(a, true, L).");
  EXPECT_THAT(SwiAnswers(output, "p_sf([a|_])"), ElementsAre("p_sf([a|_])"));
  EXPECT_THAT(SwiAnswers(output, "p_sf([a|'VAR'(_)])"), IsEmpty());
}

TEST(TabledTarget, EveryExampleLoadsQuietly) {
  for (const char* name : {"inorder", "permute", "reverse", "stream", "submaxtree", "typo"}) {
    for (const char* flag : {"--emit=f", "--horn"}) {
      EXPECT_EQ(SwiPrints(Exported({Example(Cat(name, ".pl")), "--target=tabled", flag}), "true"),
                "");
    }
  }
}

TEST(CiaoTarget, ExportsOnlyTheEntries) {
  const std::vector<std::string> clauses =
      ClausesIn(Exported({Example("reverse.pl"), "--target=ciao", "--mode=append(list,any,any)"}));
  EXPECT_EQ(clauses.at(0), ":- module(_, [append_f/3], [assertions, regtypes]).");
  EXPECT_THAT(clauses, Contains(":- entry append_f(A,_,_) : list(A)."));
}

TEST(CiaoTarget, ExportsTheUsersPredicatesIfThereIsNoEntry) {
  EXPECT_EQ(ClausesIn(Exported({"-", "--target=ciao"}, "p(X) :- member(X, [a]).")).at(0),
            ":- module(_, [ p_sf/1, p_f/1 ], [assertions, regtypes]).");
}

TEST(CiaoTarget, AGoalIsAnEntry) {
  EXPECT_THAT(
      ClausesIn(Exported({Example("reverse.pl"), "--target=ciao", "--goal=reverse([a],Y)"})),
      IsSupersetOf({":- entry goal_f(_).", "goal_f(Y) :- reverse_f([a], Y)."}));
}

TEST(CiaoTarget, GroundAndNonvarExcludeEncodedVariables) {
  const std::string output = Exported({"-", "--target=ciao", "--mode=p(ground,nonvar)"},
                                      "p(f(X), Y) :- freeze(X, freeze(Y, true)).");
  EXPECT_THAT(ClausesIn(output),
              IsSupersetOf({":- entry p_f(A,B) : (eground_term(A), enonvar_term(B)).",
                            "eground_term(f(A)) :- eground_term(A).", "enonvar_term(f(_))."}));
  EXPECT_THAT(output, Not(HasSubstr("_term('VAR'")));
}

TEST(CiaoTarget, DropsWhatCiaoWouldTakeToFail) {
  const Outcome outcome =
      RunTool({"-", "--target=ciao", "--notes"},
              "p(X, Y) :- Y is X + 1, Y > max(X, 2), succ(X, Y), q(X div 2). q(_).");
  EXPECT_THAT(ClausesIn(outcome.out), Contains("p_sf(X, Y) :- Y is X+1, q_sf(div(X, 2))."));
  EXPECT_THAT(outcome.err, HasSubstr("succ/2 is dropped"));
}

}  // namespace
}  // namespace sft::test
