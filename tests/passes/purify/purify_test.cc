// What becomes of each kind of goal, and how it is rated.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "absl/strings/str_replace.h"
#include "grammar/base/text.h"
#include "tests/support/transformed.h"

namespace sft::test {
namespace {

using testing::HasSubstr;

// "sf body | f body | worst rating", for a body in which w/1 waits for its argument.
std::string Lowered(const std::string& body, std::vector<std::string> flags = {}) {
  flags.emplace_back("--notes");
  const Outcome outcome = Transform(Cat("p(X, Y) :- k(X, Y), ", body,
                                        ".\n"
                                        ":- delay w(V) if var(V). w(_). k(_, _)."),
                                    flags);
  if (outcome.status != 0) return outcome.err;
  const auto mentions = [&](const char* text) {
    return outcome.err.find(text) != std::string::npos;
  };
  const char* rating = mentions("note: approximate") ? "approximate" : "exact";
  return absl::StrReplaceAll(Cat(ClausesOf(outcome, "p_sf"), " | ", ClausesOf(outcome, "p_f"),
                                 " | ", mentions("note: assumed") ? "assumed" : rating),
                             {{"p_sf(X, Y) :- k_sf(X, Y), ", ""},
                              {"p_sf(X, Y) :- k_sf(X, Y).", "true"},
                              {"p_f(X, Y) :- k_sf(X, Y), ", ""},
                              {"p_f(X, Y) :- k_sf(X, Y).", "true"},
                              {"p_f(_, _) :- fail.", "no"},
                              {". |", " |"}});
}

TEST(Lower, Delays) {
  EXPECT_EQ(Lowered("freeze(X, w(Y))"), "( evar(X) ; w_sf(Y) ) | ( evar(X) ; w_f(Y) ) | exact");
  EXPECT_EQ(Lowered("when((nonvar(X) ; ground(Y)), true)"),
            "( evar(X), enonground(Y) ; true ) | evar(X), enonground(Y) | exact");
  EXPECT_EQ(Lowered("when(X, w(a))"), "( true ; w_sf(a) ) | ( true ; w_f(a) ) | approximate");
  EXPECT_EQ(Lowered("dif(X, Y)"), "edif(X, Y) | eundecided(X, Y) | approximate");
  EXPECT_EQ(Lowered("X ~= Y"), "edif(X, Y) | eundecided(X, Y) | approximate");
  EXPECT_EQ(Lowered("dif(X, Y)", {"--dif=constraint"}), "edif(X, Y) | no | approximate");
  EXPECT_EQ(Lowered("when(?=(X, Y), true)"),
            "( eundecided(X, Y) ; true ) | eundecided(X, Y) | approximate");
  EXPECT_EQ(Lowered("suspend(true, 0, [X, Y]->inst)"),
            "( evar(X), evar(Y) ; true ) | evar(X), evar(Y) | assumed");
  EXPECT_EQ(Lowered("suspend(true, 0, X->constrained)"), "( true ; true ) | true | approximate");
}

TEST(Lower, PruningIsDropped) {
  EXPECT_EQ(Lowered("!, once(w(X))"), "w_sf(X) | w_f(X) | approximate");
  EXPECT_EQ(Lowered("( X = a -> w(X) ; w(Y) )"),
            "( X=a, w_sf(X) ; w_sf(Y) ) | ( X=a, w_f(X) ; w_f(Y) ) | approximate");
  EXPECT_EQ(Lowered("catch(w(X), oops, w(Y))"),
            "( w_sf(X) ; w_sf(Y) ) | ( w_f(X) ; w_f(Y) ) | approximate");
  EXPECT_EQ(Lowered("catch(w(X), _, w(Y))"),
            "( w_sf(X) ; w_sf(Y) ) | ( w_f(X) ; w_f(Y) ) | assumed");
  EXPECT_EQ(Lowered("ignore(w(X))"), "( w_sf(X) ; true ) | w_f(X) | approximate");
  EXPECT_EQ(ClausesOf(Transform("p(X), X > 0 => q. q."), "p_sf"), "p_sf(X) :- X>0, q_sf.");
}

TEST(Lower, OnlyWhatStaysTrueIsKept) {
  EXPECT_EQ(Lowered("\\+ w(X), forall(w(X), w(Y)), var(X), X \\== Y, msort(X, Y)"),
            "true | no | approximate");
  EXPECT_EQ(Lowered("nonvar(X), ground(Y), X == Y"),
            "enonvar(X), eground(Y), X=Y | no | approximate");
  EXPECT_EQ(Lowered("X is Y+1, atom_length(X, Y)"),
            "X is Y+1, atom_length(X, Y) | no | approximate");
  EXPECT_EQ(Lowered("X is random(9), shell(Y), assertz(seen(X)), write(X)"),
            "true | no | approximate");
  EXPECT_EQ(Lowered("w(X), throw(a)"), "w_sf(X), fail | no | exact");
}

TEST(Lower, FindallRunsItsGoalOnFreshVariables) {
  EXPECT_EQ(Lowered("findall(Z, (w(X), k(X, Z)), Y), X = a"),
            "elist(Y), X=a | w_f(X1), k_sf(X1, _Z), elist(Y), X=a | approximate");
}

TEST(Lower, UnknownCodeIsNeverSilent) {
  EXPECT_EQ(Lowered("call(X, Y)"), "true | true | approximate");
  EXPECT_EQ(Lowered("X:w(Y)"), "true | true | approximate");
  EXPECT_EQ(Lowered("undefined(X)"), "true | no | assumed");
  EXPECT_EQ(Lowered("copy_term(X, Y)"), "true | no | assumed");
  EXPECT_EQ(RatedPlaces(":- dynamic d/1.\nd(a).\np :- d(_)."), "3:6 assumed");
  EXPECT_EQ(ClausesOf(Transform(":- dynamic d/1. d(X) :- freeze(X, true)."), "d_f"),
            "d_f(X) :- evar(X).");
  EXPECT_EQ(RatedPlaces("term_expansion(a, b)."), "1:1 assumed");
  EXPECT_EQ(RatedPlaces(":- table p(lattice(j/3)).\np(a)."), "2:1 assumed");
  EXPECT_EQ(RatedPlaces("p(D, Y) :- Y = D.key."), "1:1 approximate");
  // In SWI-Prolog, the goal on X survives in the copy.
  EXPECT_THAT(RatedPlaces("p(L) :- freeze(X, true), findall(X, true, L), X = a."),
              HasSubstr("1:26 assumed"));
  EXPECT_THAT(RatedPlaces("p :- freeze(X, true), nb_setval(k, X), X = a."),
              HasSubstr("1:23 assumed"));
  EXPECT_THAT(RatedPlaces("p :- catch((freeze(X, true), throw(X)), _, true)."),
              HasSubstr("1:6 assumed"));
}

TEST(Lower, ADirectiveCanFlounder) {
  EXPECT_EQ(ClausesOf(Transform(":- initialization(freeze(_, true))."), "directive_f"),
            "directive_f :- evar(_).");
  EXPECT_EQ(ClausesOf(Transform(":- write(a), nl."), "directive_f"), "");
}

TEST(Lower, NotesStandAtTheirGoals) {
  EXPECT_EQ(RatedPlaces("p(X) :-\n  true, !,\n  nl, q, X.\ns --> [a],\n  !, t."),
            "2:9 approximate, 3:3 approximate, 3:7 assumed, 3:10 approximate, 5:3 approximate, 5:6 "
            "assumed");
  EXPECT_THAT(Transform("p :- true, !, q.").out, HasSubstr("1 exact, 1 approximate, 1 assumed"));
}

TEST(Lower, NuPrologsBuiltinsWait) {
  const std::vector<std::string> nu = {"--dialect=nu"};
  EXPECT_EQ(Lowered("X is Y+1", nu),
            "( enonground(Y+1) ; X is Y+1 ) | enonground(Y+1) | approximate");
  EXPECT_EQ(Lowered("not w(X)", nu), "( enonground(X) ; true ) | enonground(X) | approximate");
  EXPECT_EQ(Lowered("all [Z] X ~= f(Z)", nu),
            "( enonground(X) ; true ) | enonground(X) | approximate");
  EXPECT_EQ(Lowered("some X w(X)", nu), "w_sf(_) | w_f(_) | exact");
  EXPECT_EQ(Lowered("(if X = a then Y = b else Y = c)", nu),
            "( enonground(X) ; X=a, Y=b ; Y=c ) | enonground(X) | approximate");
}

TEST(Library, OnlyWhatIsUsedIsWritten) {
  const Outcome outcome = Transform("p(L) :- member(X, L), nth1(_, L, X).", {"--strict"});
  EXPECT_EQ(ClausesOf(outcome, "member_sf"),
            "member_sf(X, [X|_]). member_sf(X, [_|Rest]) :- member_sf(X, Rest).");
  EXPECT_EQ(ClausesOf(outcome, "append_sf"), "");
}

TEST(Library, HasEveryAnswerOfSwiProlog) {
  std::string program;
  std::vector<std::string> goals;
  for (const char* goal : {"append([[a],[b]],A)",
                           "append(A,B,[a,b])",
                           "prefix(A,[a])",
                           "memberchk(A,[a,b])",
                           "select(A,[a,b],B)",
                           "select(a,[a,b,a],c,A)",
                           "selectchk(a,[b,a],A)",
                           "reverse([a,b],A)",
                           "last([a,b],A)",
                           "nextto(A,B,[a,b,c])",
                           "permutation([a,b,c],A)",
                           "nth0(A,[a,b],B)",
                           "nth1(2,[a,b,c],A,B)",
                           "sum_list([1,2],A)",
                           "max_list([1,3,2],A)",
                           "min_list([2,1],A)",
                           "numlist(1,3,A)",
                           "delete([a,b,a],a,A)",
                           "subtract([a,b],[b],A)",
                           "union([a,b],[b,c],A)",
                           "intersection([a,b],[b],A)",
                           "subset([a],[b,a])",
                           "pairs_keys_values([a-1],A,B)",
                           "foldl(plus,[1,2],0,A)",
                           "maplist(succ,[1,2],A)",
                           "partition(atom,[a,1],A,B)",
                           "exclude(atom,[a,1],A)",
                           "convlist(atom_length,[ab],A)",
                           "apply(succ,[1,A])",
                           "scanl(plus,[1,2],0,A)",
                           "max_member(=<,A,[1,3,2])",
                           "min_member(=<,A,[2,1,3])",
                           "partition([X,O]>>compare(O,X,2),[1,2,3],A,B,_)",
                           "map_list_to_pairs(atom_length,[ab],A)",
                           "predsort(compare,[b,a],A)"}) {
    program += Cat("t", goals.size(), "(A, B) :- ", goal, ".\n");
    goals.push_back(Cat("\\+ \\+ ", goal, ", forall(", goal, ", t", goals.size(), "_sf(A, B))"));
  }
  EXPECT_EQ(Proves(Transform(program).out, goals), std::string(goals.size(), 'y'));
}

constexpr const char* kNeed = ":- delay need(X) if var(X).\nneed(_). pair(X, X).\n";

TEST(Closures, AKnownClosureIsExact) {
  const Outcome outcome = Transform(Cat(kNeed, R"(
      a(L) :- maplist(need, L).
      b(L) :- maplist(maplist(need), L).
      c(X) :- G = need(X), G.
      d(L) :- maplist([X]>>need(X), L).
      e(Y) :- foldl({Y}/[_, A, A]>>need(Y), [1], 0, _).
      f(X) :- phrase(([a], call(g(X))), [a]).
      g(X, S, S) :- need(X).
      h(L) :- maplist(\X^need(X), L).)"),
                                    {"--strict"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(Proves(outcome.out, {"a_f([a,_])", "a_f([a,b])", "b_f([[_]])", "b_f([[a]])", "c_f(_)",
                                 "c_f(a)", "d_f([_])", "d_f([a])", "e_f(_)", "e_f(a)", "f_f(_)",
                                 "f_f(a)", "h_f([_])", "h_f([a])"}),
            "ynynynynynynyn");
}

TEST(Closures, FollowTheUsersOwnMetaPredicates) {
  const Outcome outcome = Transform(Cat(kNeed, R"(
      each(G, L) :- maplist(twice(G), L).
      twice(G, X) :- call(G, X), call(G, X).
      :- block lazily(?, -).
      lazily(G, X) :- call(G, X).
      a(L) :- each(need, L).
      b(X) :- lazily(pair(a), X).)"));
  EXPECT_EQ(Proves(outcome.out, {"a_f([_])", "a_f([a])", "b_f(_)", "b_f(a)", "each_f(_, [a])"}),
            "ynyny");
}

TEST(Closures, ALambdaGetsACopyOfTheVariablesThatItShares) {
  const std::string program = Cat(kNeed, "p(Y) :- maplist([_]>>need(Y), [1]), Y = a.");
  EXPECT_EQ(Proves(Transform(program).out, {"p_f(_)"}), "y");
  EXPECT_EQ(RatedPlaces(program), "3:9 approximate");
}

TEST(Closures, ADeclaredMetaArgumentArrivesWithItsModule) {
  const Outcome outcome = Transform(Cat(kNeed, R"(
      :- meta_predicate run(0), peek(:).
      run(M:G) :- call(M:G).
      peek(A) :- open_up(A).
      open_up(_:X) :- need(X).
      p(X) :- run(need(X)).
      q(X) :- peek(X).)"));
  EXPECT_EQ(Proves(outcome.out, {"p_f(_)", "p_f(a)", "q_f(_)"}), "yny");
}

TEST(Closures, SpecialisationEndsAndLosesNothing) {
  const Outcome outcome = Transform(Cat(kNeed, R"(
      grow(0, G) :- G.
      grow(s(N), G) :- grow(N, once(G)), grow(N, (G, G)).
      p(N, X) :- grow(N, need(X)).
      omega :- F = [G]>>call(G, G), call(F, F).
      loop :- G = (G, G), G.)"));
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(Proves(outcome.out, {"p_f(s(0), _)", "p_f(s(0), a)", "p_f(s(s(s(s(s(s(0)))))), _)"}),
            "yny");
}

}  // namespace
}  // namespace sft::test
