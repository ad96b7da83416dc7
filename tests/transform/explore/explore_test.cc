// What `explore` finds, on both engines.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "grammar/base/text.h"
#include "tests/support/run.h"

namespace sft::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

// "instance; X unbound; if condition; possible", without what may be anything.
std::string AnswerSummary(const nlohmann::json& answer) {
  std::string text = answer.at("instance");
  for (const nlohmann::json& variable : answer.at("variables")) {
    const std::string state = variable.at("state");
    if (state != "any") text += Cat("; ", variable.at("name").get<std::string>(), " ", state);
  }
  for (const nlohmann::json& condition : answer.at("conditions")) {
    text += Cat("; if ", condition.get<std::string>());
  }
  return answer.at("rating") == "exact" ? text : text + "; possible";
}

// For each search, its answers and then "verdict end".
std::vector<std::string> SearchSummaries(const nlohmann::json& searches) {
  std::vector<std::string> lines;
  for (const nlohmann::json& search : searches) {
    for (const nlohmann::json& answer : search.at("answers"))
      lines.push_back(AnswerSummary(answer));
    lines.push_back(
        Cat(search.at("verdict").get<std::string>(), " ", search.at("end").get<std::string>()));
  }
  return lines;
}

constexpr const char* kAllFound = "flounders exhausted";
constexpr const char* kMoreToFind = "flounders answer_limit";
constexpr const char* kNoneExists = "none_exists exhausted";

class Explore : public testing::TestWithParam<const char*> {
 protected:
  nlohmann::json Searches(const std::string& file, const std::vector<std::string>& goals,
                          const std::vector<std::string>& flags = {}) {
    std::vector<std::string> args = {"explore", file, "--format=json", "--timeout=200",
                                     Cat("--engine=", GetParam())};
    for (const std::string& goal : goals) args.push_back("--goal=" + goal);
    args.insert(args.end(), flags.begin(), flags.end());
    const Outcome outcome = RunTool(args);
    EXPECT_LE(outcome.status, 1) << outcome.err;
    status_ = outcome.status;
    return nlohmann::json::parse(outcome.out).at("goals");
  }
  std::vector<std::string> Summaries(std::string_view program,
                                     const std::vector<std::string>& goals,
                                     const std::vector<std::string>& flags = {}) {
    return SearchSummaries(Searches(Program(program), goals, flags));
  }
  std::string Program(std::string_view text) { return folder_.Write("p.pl", text); }
  int status() const { return status_; }

 private:
  TempDir folder_;
  int status_ = 0;
};

INSTANTIATE_TEST_SUITE_P(Engines, Explore, testing::Values("swipl", "gprolog"),
                         [](const auto& engine) { return engine.param; });

TEST_P(Explore, ReverseFlounders) {
  EXPECT_THAT(
      SearchSummaries(Searches(Example("reverse.pl"),
                               {"reverse(X,Y)", "reverse([a,b|X],Y)", "append(X,[a],[a|Z])"},
                               {"--answers=3"})),
      ElementsAre(
          "reverse(X, Y); X unbound; Y unbound", "reverse([_A|_B], Y); _B unbound; Y unbound",
          "reverse([_A, _B|_C], Y); _C unbound; Y unbound", kMoreToFind,
          "reverse([a, b|X], Y); X unbound; Y unbound",
          "reverse([a, b, _A|_B], Y); _B unbound; Y unbound",
          "reverse([a, b, _A, _B|_C], Y); _C unbound; Y unbound", kMoreToFind,
          "append([a|_A], [a], [a|Z]); _A unbound; Z unbound",
          "append([a, _A|_B], [a], [a, _A|_C]); _B unbound; _C unbound",
          "append([a, _A, _B|_C], [a], [a, _A, _B|_D]); _C unbound; _D unbound", kMoreToFind));
  EXPECT_EQ(status(), 1);
}

TEST_P(Explore, BuiltinsMayMeanWhatTheyDoInSicstus) {
  const std::vector<std::string> goals = {"X is 4/2, float(X), p(_)", "atom([]), p(_)",
                                          "functor([a], '.', 2), p(_)", "[a] =.. ['.'|_], p(_)"};
  for (const nlohmann::json& search : Searches(Program(":- block p(-). p(_)."), goals)) {
    EXPECT_EQ(search.at("verdict"), "flounders") << search.at("goal");
  }
}

TEST_P(Explore, ReverseDoesNotFlounder) {
  EXPECT_THAT(
      SearchSummaries(Searches(
          Example("reverse.pl"),
          {"reverse([a,b],Y)", "append([a,V|X],Y,[V,b|Z])", "reverse(X,[a|Y])"}, {"--depth=12"})),
      ElementsAre(kNoneExists, kNoneExists, "none_found depth_limit"));
  EXPECT_EQ(status(), 0);
}

TEST_P(Explore, Submaxtree) {
  EXPECT_THAT(
      SearchSummaries(Searches(
          Example("submaxtree.pl"),
          {"submaxtree(t(t(nil,1,nil),3,nil),T)", "submaxtree(t(nil,X,nil),T)"}, {"--answers=1"})),
      ElementsAre(kNoneExists, HasSubstr("; X unbound"), kMoreToFind));
}

TEST_P(Explore, Typo) {
  const nlohmann::json searches = Searches(Example("typo.pl"), {"summary(0,T)", "summary(4,T)"});
  ASSERT_THAT(SearchSummaries(searches), ElementsAre("summary(0, T)", kAllFound, kNoneExists));
  const nlohmann::json& stuck = searches[0].at("answers")[0].at("stuck");
  ASSERT_EQ(stuck.size(), 1);
  EXPECT_EQ(stuck[0].at("call"), "report(Half, Text)");
  EXPECT_EQ(stuck[0].at("file"), Example("typo.pl"));
  EXPECT_EQ(stuck[0].at("line"), 3);
  EXPECT_EQ(stuck[0].at("waits_for"), "Half to be bound");
  EXPECT_EQ(stuck[0].at("declared").at("line"), 9);
}

TEST_P(Explore, Stream) {
  const nlohmann::json searches =
      Searches(Example("stream.pl"), {"leaky_total(3,S)", "total(3,S)", "leaky_total(20,S)"});
  ASSERT_THAT(SearchSummaries(searches),
              ElementsAre("leaky_total(3, S); possible", kAllFound, kNoneExists,
                          "leaky_total(20, S); possible", kAllFound));
  const nlohmann::json& stuck = searches[0].at("answers")[0].at("stuck");
  ASSERT_EQ(stuck.size(), 1);
  EXPECT_THAT(stuck[0].at("call").get<std::string>(), StartsWith("freeze(Stream, "));
  EXPECT_EQ(stuck[0].at("line"), 14);
  EXPECT_EQ(stuck[0].at("chain").size(), 8);
  EXPECT_EQ(searches[2].at("answers")[0].at("stuck")[0].at("chain")[20].at("omitted"), 2);
}

TEST_P(Explore, SearchIsFair) {
  EXPECT_THAT(Summaries(R"(
      left(s(N)) :- left(N).
      left(0) :- freeze(_, true).
      loop :- loop.
      nat(0).  nat(s(N)) :- nat(N).
      no(_) :- never.  no(_) :- never.
      never :- 1 = 2.
      behind_loop :- freeze(_, true), loop, never.
      behind_generator :- freeze(_, true), nat(N), nat(M), no(N-M).
      far :- between(1, inf, N), N > 500, freeze(_, true).
      )",
                        {"left(N)", "behind_loop", "behind_generator", "far"}, {"--answers=2"}),
              ElementsAre("left(0)", "left(s(0))", kMoreToFind, kNoneExists, kNoneExists,
                          "far; possible", kAllFound));
}

TEST_P(Explore, SmallestFirstWithoutDuplicates) {
  EXPECT_THAT(Summaries("p(X) :- q(X), freeze(_, true).\n"
                        "q(f(g(a))). q(h(b)). q(f(_)). q(c). q(c).",
                        {"p(X)"}),
              ElementsAre("p(f(_A))", "p(c)", "p(h(b))", kAllFound));
}

TEST_P(Explore, NamesTheCallsThatAreStuckInTheRealProgram) {
  // SF(P) also has a derivation that runs q(a) and is stuck in freeze/2.
  const nlohmann::json answers = Searches(Program(":- block q(-).\n"
                                                  "q(a) :- freeze(_, true).\n"
                                                  "p :- q(X), q(X)."),
                                          {"p"})[0]
                                     .at("answers");
  ASSERT_EQ(answers.size(), 1);
  ASSERT_EQ(answers[0].at("stuck").size(), 2);
  EXPECT_EQ(answers[0].at("stuck")[1].at("call"), "q(X)");
}

TEST_P(Explore, Builtins) {
  EXPECT_THAT(
      Summaries(R"(
      s :- freeze(_, true).
      late(Y) :- Y is X + 1, s, X = 2.
      open(X) :- X > 0, s.
      encoded(X) :- freeze(X, true), _ is X + 1.
      compound_var(X) :- freeze(X, true), compound(X).
      raises :- s, X = foo, _ is X + 1.
      varies :- s, E = random(10), X is E, X =:= 99.
      parts(N, A) :- arg(N, f(a, b), A), s.
      input :- get_char(C), freeze(C, true).
      )",
                {"late(Y)", "open(X)", "encoded(X)", "compound_var(X)", "raises", "varies",
                 "parts(N,A)", "input"}),
      ElementsAre("late(3); possible", kAllFound, "open(X); if X>0; possible", kAllFound,
                  kNoneExists, kNoneExists, kNoneExists,
                  "varies; if _A is random(10); if _A=:=99; possible", kAllFound,
                  "parts(1, a); possible", "parts(2, b); possible", kAllFound, kNoneExists));
}

TEST_P(Explore, LosesNothingToTheEngine) {
  EXPECT_THAT(Summaries(R"(
      s :- freeze(_, true).
      large :- X is 4294967296 * 4294967296, X > 0, s.
      half :- X is 4 / 2, X = 2, s.
      text :- atom_length(123, 3), upcase_atom(a, 'A'), s.
      cyclic :- X = f(X), Y = f(Y), X = Y, s.
      )",
                        {"large", "half", "text", "cyclic"}),
              ElementsAre(StartsWith("large;"), kAllFound, StartsWith("half;"), kAllFound,
                          StartsWith("text;"), kAllFound, "cyclic; possible", kAllFound));
}

TEST_P(Explore, DecidesDifExactly) {
  EXPECT_THAT(Summaries("two(X) :- dif(X, a), freeze(_, true).\n"
                        "bound(X, Y) :- nonvar(X), nonvar(Y), dif(X, Y).",
                        {"dif(X,f(a))", "dif(f(X,X),f(a,b))", "dif(X,Y), X = Y",
                         "dif(f(X,a),f(b,c))", "when(?=(X,a),true)", "two(X)", "bound(X,Y)"}),
              ElementsAre("dif(X, f(a)); X unbound", "dif(f(_A), f(a)); _A unbound", kAllFound,
                          kNoneExists, kNoneExists, kNoneExists, "when(?=(X, a), true); X unbound",
                          kAllFound, "two(X); X unbound", "two(X); if X\\==a", kAllFound,
                          HasSubstr("if \\+ ?=(X, Y)"), kAllFound));
}

TEST_P(Explore, Nonground) {
  EXPECT_THAT(Summaries("p(X, Y) :- when(ground(X-Y), true).\n"
                        "q(X) :- when(ground(X), true), X > 0.",
                        {"p(X,Y)", "p(a,[b])", "q(X)"}),
              ElementsAre("p(X, Y); X nonground", "p(X, Y); Y nonground", kAllFound, kNoneExists,
                          kNoneExists));
}

TEST_P(Explore, MarksWhatIsOnlyPossible) {
  EXPECT_THAT(
      Summaries(R"(
      :- dynamic(fact/1).
      s :- freeze(_, true).
      cut(a) :- s.
      cut(b) :- !.
      cut(c) :- s.
      undefined :- nowhere(X), freeze(X, true).
      open :- fact(X), freeze(X, true).
      meta(G) :- G.
      inside(L) :- findall(X, freeze(X, true), L).
      )",
                {"cut(X)", "undefined", "open", "meta(G)", "inside([])"}),
      ElementsAre("cut(a)", "cut(c); possible", kAllFound, "undefined; possible", kAllFound,
                  "open; possible", kAllFound, "meta(G); possible", kAllFound, kNoneExists));
}

TEST_P(Explore, HeadPatterns) {
  EXPECT_THAT(
      Summaries("?- p(f(X)) when X.\np(f(a)).\np(g).\n", {"p(X)", "p(g)", "p(f(a))"},
                {"--dialect=nu"}),
      ElementsAre("p(X); X unbound", "p(f(_A)); _A unbound", kAllFound, kNoneExists, kNoneExists));
}

TEST_P(Explore, PointsAtTheUsersCallOfALibraryPredicate) {
  const nlohmann::json stuck = Searches(Program(":- block need(-).\n"
                                                "need(_).\n"
                                                "all(L) :- maplist(need, L)."),
                                        {"all([a,X])"})[0]
                                   .at("answers")[0]
                                   .at("stuck")[0];
  EXPECT_EQ(stuck.at("call"), "maplist(need, L)");
  EXPECT_EQ(stuck.at("line"), 3);
  EXPECT_EQ(stuck.at("instance"), "need(X)");
  EXPECT_EQ(stuck.at("chain").size(), 1);
}

TEST_P(Explore, OddDataComesBackAsItWent) {
  EXPECT_THAT(Summaries("p('VAR'(x), '#='(1, - 2), 'a\\nb', {x}, '$VAR'(1), 1.5, -3) :- "
                        "freeze(_, true).",
                        {"p(A,B,C,D,E,F,G)"}),
              ElementsAre("p('VAR'(x), #=(1, -(2)), 'a\\nb', {x}, '$VAR'(1), 1.5, -3)", kAllFound));
}

}  // namespace
}  // namespace sft::test
