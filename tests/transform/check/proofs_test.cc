// What `check` proves with all its analyses. Each safe program has a twin that flounders.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "absl/strings/str_replace.h"
#include "grammar/base/text.h"
#include "tests/support/run.h"

namespace sft::test {

namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

nlohmann::json FullReport(std::string_view program, std::vector<std::string> flags = {}) {
  flags.insert(flags.begin(), {"check", "-", "--format=json"});
  const Outcome outcome = RunTool(flags, program);
  EXPECT_LE(outcome.status, 1) << outcome.err;
  return nlohmann::json::parse(outcome.out);
}

std::vector<std::string> Blamed(std::string_view program) {
  std::vector<std::string> predicates;
  const nlohmann::json report = FullReport(program, {"--no-confirm"});
  for (const nlohmann::json& finding : report.at("findings"))
    predicates.push_back(finding.at("predicate"));
  return predicates;
}

// `$` in the program stands for the one part or the other.
void ExpectTwins(const std::string& mode, const std::string& program, const std::string& safe,
                 const std::string& bad) {
  const auto judged = [&](const std::string& part) {
    return FullReport(absl::StrReplaceAll(program, {{"$", part}}), {"--mode=" + mode})
        .at("modes")
        .at(0);
  };
  EXPECT_EQ(judged(safe).at("safe"), true) << program;
  const nlohmann::json twin = judged(bad);
  ASSERT_EQ(twin.at("safe"), false) << program;
  EXPECT_TRUE(twin.at("reason").at("witness").is_string()) << program;
}

TEST(CheckProofs, WhatHoldsAtTheCall) {
  ExpectTwins("p(ground)", "p(X) :- $(X), !, freeze(_, true).\np(_).", "var", "nonvar");
  ExpectTwins("p(any)", "p(X) :- q($, X).\nq(a, _).\nq(b, X) :- freeze(X, true).", "a", "b");
  ExpectTwins("p(list)",
              "p(L) :- n(L, N), freeze(N, true).\nn([], 0) :- !.\nn([_|_], 1) $.\nn(_, _).", ":- !",
              "");
  ExpectTwins("p", "p :- X = f(_), dif(X, $(a)).", "g", "f");
  ExpectTwins("p(ground)", "p(N) :- findall(M-$, freeze($, M = 1), _), N = N.", "N", "L");
}

TEST(CheckProofs, ABoundTermIsDecidedAgainstAConstant) {
  ExpectTwins("p(nonvar)", "p(X) :- dif(X, $).", "a", "f(a)");
}

TEST(CheckWitnesses, RespectSingleSidedRulesAndDeterminism) {
  const auto witness = [](std::string_view program) {
    return FullReport(program, {"--goal=p(_)"}).at("modes").at(0).at("reason").at("witness");
  };
  EXPECT_EQ(witness("p(a) => true.\np(_) => freeze(_, true)."), "p(_)");
  // SWI-Prolog raises an error here, since a choice is left.
  EXPECT_EQ(witness(":- det(p/1).\np(_) :- freeze(_, true) ; fail."), nullptr);
}

TEST(CheckProofs, AWidePredicateNeedsNoFallbackIfItsArgumentsAreIndependent) {
  const std::string program = R"(
      :- block step(-, ?).
      step(X, X).
      wide(A, B, C, D, E, F, G, H, A1, B1, C1, D1, E1, F1, G1, H1) :-
          step(A, A1), step(B1, B), step(C, C1), step(D, D1),
          step(E, E1), step(F, F1), step(G, G1), step(H, H1).)";
  const nlohmann::json report = FullReport(program, {"--domain=shape"});
  EXPECT_THAT(report.at("fallbacks"), IsEmpty());
  std::vector<std::string> inputs(16, "any");
  for (const size_t argument : {0U, 9U, 2U, 3U, 4U, 5U, 6U, 7U}) inputs[argument] = "nonvar";
  EXPECT_THAT(report.at("predicates").at(1).at("safe_modes"), ElementsAre(nlohmann::json(inputs)));
  const auto is_safe = [&](const std::string& mode) {
    return FullReport(program, {"--domain=shape", "--mode=" + mode}).at("modes").at(0).at("safe");
  };
  EXPECT_EQ(is_safe("wide(+,?,+,+,+,+,+,+,?,+,?,?,?,?,?,?)"), true);
  EXPECT_EQ(is_safe("wide(+,+,+,+,+,+,+,+,?,?,?,?,?,?,?,?)"), false);
}

TEST(CheckProofs, TypesBeyondLists) {
  ExpectTwins("p(list(ground))",
              "p(Ks) :- w(R), r(Ks, R).\nr([], []).\nr([K|Ks], [$|R]) :- r(Ks, R).\n:- block "
              "w(-).\nw([]).\nw([K=_|R]) :- freeze(K, true), w(R).",
              "K=_", "_=K");
  ExpectTwins("w(t)",
              "% sf-transform: type t ---> e ; n(t, any, t)\n:- block w(-).\nw(e).\nw(n(L, V, R)) "
              ":- w(L), w(R), $.",
              "V = V", "w(V)");
}

TEST(CheckProofs, TheDomainOfTypesKnowsDeclaredOnesAndThoseOfModes) {
  const std::string tree = FileText(Example("tree.pl"));
  EXPECT_EQ(FullReport(tree, {"--domain=types"}).at("predicates").at(0).at("typed_modes").dump(),
            R"([["tree","any"]])");
  const auto is_safe = [](const std::string& mode, const std::string& domain) {
    return FullReport("keys([]).\nkeys([K-_|T]) :- freeze(K, keys(T)).", {"--mode=" + mode, domain})
        .at("modes")
        .at(0)
        .at("safe");
  };
  EXPECT_EQ(is_safe("keys(list(nonvar-any))", "--domain=types"), true);
  EXPECT_EQ(is_safe("keys(list(any-nonvar))", "--domain=types"), false);
  EXPECT_EQ(is_safe("keys(list(nonvar-any))", "--domain=shape"), false);

  std::string many;
  for (int i = 0; i < 20; ++i) many += Cat("% sf-transform: type t", i, " ---> f", i, "(any)\n");
  const Outcome refused = RunTool({"-", "--abstract=types"}, many + "p.");
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("more than 31 classes"));
}

TEST(CheckProofs, GoalsInData) {
  const std::string waits = "\nw(X) :- freeze(X, true).";
  ExpectTwins("p", "p :- job(X, G), call(G), $.\njob(X, w(X)).\njob(_, true)." + waits, "X = 1",
              "true");
  ExpectTwins("p", "p :- run([w($), true]).\nrun([]).\nrun([G|Gs]) :- G, run(Gs)." + waits, "a",
              "_");
  ExpectTwins("p", ":- dynamic later/1.\np :- assertz(later($(_))), later(G), G." + waits, "var",
              "w");
  ExpectTwins("p", "p :- atom_concat($, '', N), G =.. [N, _], G." + waits, "var", "w");
}

TEST(CheckProofs, AGoalOfUnknownModuleIsJudgedByItsName) {
  const std::string program = "w :- freeze(_, true).\nkeep(_).\nrun(G) :- G.\n";
  EXPECT_THAT(Blamed(program + "p(M) :- M:keep(w)."), Not(testing::Contains("p/1")));
  for (const char* goal : {"run(w)", "w", "elsewhere(w)", "freeze(_, true)"})
    EXPECT_THAT(Blamed(Cat(program, "p(M) :- M:", goal, ".")), testing::Contains("p/1")) << goal;
}

TEST(CheckProofs, ANameMayBeMadeOfText) {
  for (const char* goal : {"format(atom(G), 'on_~w', [X])", "atom_concat(on_, X, G)",
                           "atomic_list_concat([G, X], :, 'on_key:a')"})
    EXPECT_THAT(Blamed(Cat("on_key :- freeze(_, true).\np(X) :- ", goal, ", call(G).")),
                testing::Contains("p/1"))
        << goal;
}

TEST(CheckProofs, WhatBuiltinsGive) {
  ExpectTwins("p(any)", "p(X) :- must_be($, X), freeze(X, true).", "integer", "any");
  ExpectTwins("p(ground)", "p(X) :- copy_term($, Y), when(ground(Y), true), X = X.", "X", "X-_");
  ExpectTwins(
      "p(ground)",
      "p(X) :- empty_assoc(E), put_assoc(k, E, $, A), get_assoc(k, A, V), freeze(V, X = X).", "X",
      "_");
  ExpectTwins(
      "p(ground)",
      ":- dynamic s/1.\np(N) :- keep($), s(X), freeze(X, N = N).\nkeep(X) :- assertz(s(X)).", "1",
      "_");
  const std::string constraint =
      ":- use_module(library(clpfd)).\np(N) :- freeze(T, true), T #= M+1, M = N.";
  EXPECT_EQ(FullReport(constraint, {"--mode=p(ground)"}).at("modes").at(0).at("safe"), true);
  EXPECT_EQ(FullReport(constraint, {"--mode=p(any)"}).at("modes").at(0).at("safe"), false);
}

TEST(CheckProofs, AStreamThatIsClosedLaterIsComplete) {
  ExpectTwins("p", R"(
      p :- w(S), put(1, q(S, S), Q), Q = q(_, $).
      w(S) :- freeze(S, (S = [] ; S = [_|T], w(T))).
      put(X, q(H, [X|T]), q(H, T)).)",
              "[]", "_");
}

TEST(CheckProofs, BuiltinsOnKnownTerms) {
  const auto twins = [](const std::string& goals, const std::string& safe, const std::string& bad) {
    ExpectTwins("p", Cat("p :- ", goals, ", freeze(X, true)."), safe, bad);
  };
  twins("functor(T, f, 2), arg(1, T, a), arg($, T, X)", "1", "2");
  twins("G =.. [freeze, $, true], G, X = a", "a", "_");
  twins("keysort([b-_, $-_], L), member(X-_, L)", "a", "_");
  twins("format($, '~w', [1])", "codes(X)", "codes(_, X)");
  twins("option($, [], 3)", "depth(X)", "depth(_, X)");
  twins("aggregate_all($, member(_, [a]), N), (N = [X] -> true ; X = N)", "count", "bag(_)");
}

TEST(CheckProofs, ACounterDoesNotKeepItsFirstValue) {
  ExpectTwins("p", "p :- S = c(0), $, S = c(N), (N == 0 -> true ; freeze(_, true)).", "true",
              "nb_setarg(1, S, 1)");
}

TEST(CheckProofs, ABallTakesACopyOfTheCallThatWaitsOnIt) {
  ExpectTwins("p", "p :- catch((freeze(X, true), throw(e(X))), e(Y), $).", "Y = a", "Y = _");
}

TEST(CheckProofs, AGroundTermIsCopiedWithoutAnAssumption) {
  const std::string program =
      "p(T, L) :- freeze(X, true), findall(T, true, L), copy_term(T, _), X = 1.";
  EXPECT_THAT(FullReport(program, {"--mode=p(ground, any)"}).at("assumptions"), IsEmpty());
  ExpectTwins("p", "p :- freeze(X, true), copy_term($, _), X = 1.", "a", "X");
}

TEST(CheckProofs, AMetaPredicateIsSafeIfItsGoalsAre) {
  const std::string program =
      ":- module(m, [later/2, use/0]).\n:- meta_predicate later(?, 0).\nlater(X, G) :- freeze(X, "
      "G).\nuse :- later(a, freeze(_, true)).";
  const nlohmann::json report = FullReport(program, {"--no-confirm"});
  EXPECT_EQ(report.at("predicates").at(0).at("outcome"), "proved");
  EXPECT_THAT(report.at("assumptions").at(0).at("message").get<std::string>(),
              HasSubstr("goals that are passed"));
  EXPECT_THAT(Blamed(program), ElementsAre("use/0"));
  EXPECT_THAT(FullReport("p(M) :- freeze(X, true), M:atom_length(abc, X).", {"--mode=p(any)"})
                  .at("assumptions"),
              IsEmpty());
}

TEST(CheckEntries, OnlyWhatTheyReachIsAFinding) {
  const std::string program =
      ":- module(m, [go/1]).\ngo(X) :- w($).\nw(a) :- freeze(_, true).\nw(b).\nunused :- freeze(_, "
      "true).";
  EXPECT_THAT(Blamed(absl::StrReplaceAll(program, {{"$", "b"}})), IsEmpty());
  EXPECT_THAT(Blamed(absl::StrReplaceAll(program, {{"$", "X"}})), ElementsAre("w/1"));
  EXPECT_THAT(Blamed(":- module(m, []).\nattr_unify_hook(_, _) :- freeze(_, true)."),
              ElementsAre("attr_unify_hook/2"));
  EXPECT_THAT(Blamed(":- module(m, []).\n:- initialization(main).\nmain :- freeze(_, true)."),
              ElementsAre("main/0"));
}

TEST(CheckEntries, DocumentedModesAreChecked) {
  const std::string clause = "\np(X, Y) :- freeze(Y, X = Y).";
  for (const std::string header : {"%!  p(+X:atom,\n%!    -Y) is det.", ":- mode p(+, -).",
                                   "% sf-transform: entry p(ground, var)"})
    EXPECT_THAT(Blamed(header + clause), ElementsAre("p/2")) << header;
  EXPECT_THAT(Blamed("%!  p(-X, +Y) is det." + clause), IsEmpty());
  EXPECT_EQ(
      FullReport(":- module(_, _, [assertions]).\n:- pred p(X, Y) : (int(X), var(Y)).\n" + clause,
                 {"--dialect=ciao"})
          .at("findings")
          .size(),
      1);
  const nlohmann::json generous = FullReport("%!  p(+X) is det.\np(X) :- when(ground(X), true).");
  EXPECT_THAT(generous.at("findings"), IsEmpty());
  EXPECT_EQ(generous.at("notes").at(0).at("kind"), "needs-ground");
}

TEST(CheckEntries, Comments) {
  const std::string producer = "ones(S) :- freeze(S, (S = [1|T], ones(T))).\n";
  EXPECT_THAT(RunTool({"check", "-"}, producer).out,
              HasSubstr("ones/1: every answer leaves a call waiting\n  If it is meant to"));
  EXPECT_THAT(Blamed("% sf-transform: waits w/0\nw :- freeze(_, true).\nmain :- w."),
              ElementsAre("main/0"));
  const std::string foreign = "p :- elsewhere(X), freeze(X, true).\n";
  EXPECT_THAT(Blamed(foreign), ElementsAre("p/0"));
  EXPECT_THAT(Blamed(foreign + "% sf-transform: succeeds elsewhere(nonvar)"), IsEmpty());
  EXPECT_EQ(FullReport("p :-\n% sf-transform: ignore\nfreeze(_, true).").at("ignored"), 1);
  EXPECT_THAT(RunTool({"check", "-"}, "% sf-transform: wiats p/0\np.").err,
              HasSubstr(":1:17: warning: this comment is ignored"));
  EXPECT_EQ(RunTool({"check", "-"}, "% sf-transform: type t\np.").status, 2);
}

TEST(CheckModes, WeakerOnesAreInferred) {
  const nlohmann::json solver =
      FullReport("s(C, Vs) :- when(ground(C), true), l(Vs).\nl([]).\nl([0|Vs]) :- l(Vs).");
  EXPECT_EQ(solver.at("predicates").at(0).at("typed_modes"),
            R"json([["within(2)", "any"]])json"_json);
  const nlohmann::json keys =
      FullReport(":- block k(-).\nk([]).\nk([K-_|Ps]) :- freeze(K, true), k(Ps).");
  EXPECT_EQ(keys.at("predicates").at(0).at("typed_modes"),
            R"json([["list(nonvar-any)"]])json"_json);
}

TEST(CheckWitnesses, NeedAConstantACutAndTheDatabase) {
  const nlohmann::json report = FullReport(R"(:- module(m, [run/1]).
      :- dynamic log/1.
      run(Steps) :- maplist(step, Steps).
      step(pay(N)) :- integer(N), N > 500, !, assertz(log(N)), log(_), freeze(_, true).
      step(_).)");
  ASSERT_EQ(report.at("findings").size(), 1);
  EXPECT_EQ(report.at("findings").at(0).at("witness"), "run([pay(501)])");
  EXPECT_EQ(report.at("predicates").at(0).at("outcome"), "shown");
}

TEST(CheckWitnesses, NoEffectIsEverRun) {
  const TempDir folder;
  const std::string path = folder.Path("made");
  for (const std::string goal :
       {"open(F, write, _)", "G =.. [open, F, write, _], G", "catch(tell(F), _, true)",
        "format('~@', [tell(F)])", "assertz((d :- tell(F))), d", "system:tell(F)",
        "call([X]>>tell(X), F)", "phrase({tell(F)}, [])", "freeze(Z, tell(F)), Z = 1",
        "findall(x, tell(F), _)", "halt"}) {
    const std::string program = Cat(":- dynamic d/0.\n:- tell('", path, "').\np :- F = '", path,
                                    "', (", goal, " ; true), freeze(_, true).");
    const nlohmann::json findings =
        FullReport(program, {"--goal=p"}).at("modes").at(0).at("reason");
    EXPECT_TRUE(findings.is_null() || findings.at("witness").is_null()) << goal;
    EXPECT_FALSE(std::filesystem::exists(path)) << goal;
  }
}

TEST(CheckWitnesses, FlagsDecideTheExitStatus) {
  const std::string unconfirmed = "p :- read(X), freeze(X, true).";
  EXPECT_EQ(RunTool({"check", "-"}, unconfirmed).status, 1);
  EXPECT_THAT(RunTool({"check", "-"}, unconfirmed).out,
              HasSubstr("warning: freeze(X, true) may wait for ever in p/0 (not confirmed)"));
  EXPECT_EQ(RunTool({"check", "-", "--confirmed-only"}, unconfirmed).status, 0);
  EXPECT_EQ(RunTool({"check", Example("typo.pl"), "--confirmed-only"}).status, 1);
  EXPECT_THAT(RunTool({"check", Example("typo.pl"), "--no-confirm"}).out,
              HasSubstr("skipped (--no-confirm)"));
  EXPECT_THAT(RunProgram({"env", "PATH=/nonexistent", ToolPath(), "check", Example("typo.pl")}).out,
              HasSubstr("it needs SWI-Prolog"));
}

TEST(CheckReport, EarlyDecisionsCountOnlyUnderStrict) {
  const std::string program =
      "p(R) :- ( dif(X, a) -> R = y ; R = n ), X = a.\nq :- \\+ freeze(_, fail).\nr :- \\+ "
      "freeze(a, fail).";
  const nlohmann::json early = FullReport(program).at("decided_early");
  ASSERT_EQ(early.size(), 2);
  EXPECT_EQ(early.at(1).at("location").at("line"), 2);
  EXPECT_EQ(RunTool({"check", "-"}, program).status, 0);
}

TEST(CheckReport, OneDelayThatManyLeaveWaitingIsOneFinding) {
  std::string program = "apart(X, Y) :- dif(X, Y).\n";
  for (int i = 0; i < 50; ++i) program += Cat("p", i, " :- apart(_, ", i, ").\n");
  EXPECT_EQ(Blamed(program).size(), 1);
  EXPECT_THAT(RunTool({"check", "-", "--no-confirm"}, program).out,
              HasSubstr("more predicates; --all lists them."));
  EXPECT_THAT(RunTool({"check", "-", "--no-confirm", "--all"}, program).out,
              Not(HasSubstr("--all")));
}

TEST(CheckReport, SarifHasRangesAndFingerprintsThatSurviveEdits) {
  const TempDir folder;
  const auto result = [&](const std::string& above, const std::string& flag) {
    const std::string file = folder.Write("a b.pl", above + "p :- freeze(_, true).\n");
    const nlohmann::json log =
        nlohmann::json::parse(RunTool({"check", file, "--format=sarif", flag}).out);
    EXPECT_EQ(log.at("version"), "2.1.0");
    return log.at("runs").at(0).at("results").at(0);
  };
  const nlohmann::json first = result("", "--all");
  EXPECT_EQ(first.at("ruleId"), "may-flounder");
  EXPECT_EQ(first.at("level"), "error");
  const nlohmann::json& place = first.at("locations").at(0).at("physicalLocation");
  EXPECT_THAT(place.at("artifactLocation").at("uri").get<std::string>(),
              testing::EndsWith("/a%20b.pl"));
  EXPECT_EQ(place.at("region"),
            R"({"startLine": 1, "startColumn": 6, "endLine": 1, "endColumn": 21})"_json);
  EXPECT_EQ(result("% more\n\n", "--no-confirm").at("partialFingerprints"),
            first.at("partialFingerprints"));
}

TEST(ExploreRuns, ItsGoalAndItsAnswersForReal) {
  const auto explored = [](const std::string& program, const std::string& goal) {
    return RunTool({"explore", "-", "--goal=" + goal, "--timeout=200", "--answers=1"}, program);
  };
  EXPECT_THAT(explored("p(C) :- freeze(X, true), copy_term(X, C), X = 1.", "p(C)").out,
              HasSubstr("stuck: freeze(X, true)"));
  EXPECT_THAT(explored("p(X) :- var(X), !, freeze(_, true).\np(_).", "p(a)").out,
              HasSubstr("No floundering exists"));
  const std::string again = "n(L) :- var(L), !, freeze(L, n(L)).\nn([]).\nn([_|T]) :- n(T).";
  EXPECT_THAT(explored(again, "n([a,b,c,d,e,f,g,h,i,j,k,l,m,n,o,p,q,r,s,t,u,v,w,x,y,z])").out,
              HasSubstr("No floundering exists"));
  // Another order of waking would flounder, so the answer stays.
  EXPECT_EQ(
      explored("p :- freeze(G, X = 1), freeze(G, (var(X) -> freeze(_, true) ; true)), G = 1.", "p")
          .status,
      1);
}

}  // namespace

}  // namespace sft::test
