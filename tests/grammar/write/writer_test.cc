#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "grammar/base/text.h"
#include "tests/support/transformed.h"

namespace sft::test {
namespace {

constexpr std::string_view kAwkwardTerms = R"prolog(
t([-(1), -(-(1)), -(-1), 1 - -1, -(a), -(-(a)), -(-), 1 - (2 - 3), (1 - 2) - 3, -(2) ^ 3, -(2 ^ 3)]).
t([(a :- b), (a, b), (a ; b), (a -> b), \+ (a, b), \+ \+ a, \+ -(1), (\+) = a, a = (\+), (*) * (*)]).
t([f(:-), f(',', '|', ;), [-|-], {a, b}, -({a}), '{}'(a, b), a = {}, (dynamic) = (table), (#=) = a]).
t(['a b', '', 'A', '\n\t\\', '\x1\', 'it''s', '.', '/*', =(a), =(a, b, c), 1 mod 2, 'x' is 'Y']).
t([1.0e22, 1.0e-7, 2 ** -1, 1 - 1.0, a:b:c, '*->'(a, b), '$VAR'(1), - (3) * 2, 0 - '1', f(+)]).
t(a = +).
)prolog";

TEST(Writer, SwiAndGnuPrologReadBackTheSameTerms) {
  const TempDir folder;
  const std::string original = folder.Write("in.pl", kAwkwardTerms);
  const Outcome written = RunTool({"--emit=terms", original});
  ASSERT_EQ(written.status, 0) << written.err;
  const std::string copy = folder.Write("out.pl", written.out);
  const std::string canonical =
      "repeat, read(S, T), write_canonical(T), nl, T == end_of_file, halt";
  const auto swi = [&](const std::string& file) {
    return RunProgram({"swipl", "-g", Cat("open('", file, "', read, S), ", canonical)}).out;
  };
  EXPECT_THAT(swi(original), testing::EndsWith("end_of_file\n"));
  EXPECT_EQ(swi(copy), swi(original));
  // GNU Prolog cannot read all of the original, but it can read what SWI-Prolog made of it.
  const auto gnu = [&](const std::string& file) {
    return RunProgram({"gprolog", "--init-goal", Cat("open('", file, "', read, S), ", canonical)})
        .out;
  };
  const std::string plain =
      RunProgram(
          {"swipl", "-g",
           Cat("open('", original,
               "', read, S), repeat, read(S, T), "
               "write_term(T, [quoted(true), character_escapes_unicode(false), ignore_ops(true), "
               "fullstop(true), nl(true)]), T == end_of_file, halt")})
          .out;
  EXPECT_THAT(gnu(copy), testing::EndsWith("end_of_file\n"));
  EXPECT_EQ(gnu(copy), gnu(folder.Write("plain.pl", plain)));
}

TEST(Writer, LaysClausesOutAsListingDoes) {
  EXPECT_EQ(Transform("p(X,[a,b|Y]):-q(X),(X>1->r;s,t;\\+u),Y is X+1.", {"--emit=terms"}).out,
            "p(X, [a, b|Y]) :-\n    q(X),\n    (   X>1\n    ->  r\n    ;   s,\n        t\n"
            "    ;   \\+ u\n    ),\n    Y is X+1.\n");
}

TEST(Writer, AvoidsOperatorsThatTheFileRedefines) {
  EXPECT_EQ(Transform(":- op(200, xfy, -), op(700, xfx, ===).\np(1 - 2 - 3, (===) = a).",
                      {"--emit=terms"})
                .out,
            ":- op(200, xfy, -), op(700, xfx, ===).\np(-(1, -(2, 3)), (===)=a).\n");
}

TEST(Writer, MessagesQualifyGoalsAsPeopleDo) {
  EXPECT_THAT(Transform(":- module(m, [k:p(1)]).").err,
              testing::HasSubstr("`k:p(1)` is not exported"));
  EXPECT_THAT(Transform(":- module(m, [f((m:g)-1, m:(a-b), -(m:g))]).").err,
              testing::HasSubstr("`f((m:g)-1, m:(a-b), -(m:g))`"));
}

TEST(VariableNames, KeepTheSourcesNamesAndCauseNoWarning) {
  const Outcome outcome = Transform(R"(
      q(_).
      single(X, Y, _Y) :- write(X-Y).
      marked(_X, _X, _Y, _Y, Y, Y).
      branch :- ( q(X), write(X) ; q(X), q(X) ), ( q(Z) ; q(Z) ), q(Z).
      nested :- ( q(X), ( q(X) ; q(Y) ) ; q(Y) ; q(X) ).
      fresh :- read(X), atom(X), atom(a).
      small(_x, _é) :- write(_x-_é).
      clash(X) :- X = 1 ; f(a, X) == f(b, X).
      wide('é').)");
  EXPECT_EQ(ClausesOf(outcome, "small_sf"), "small_sf(_, _).");
  EXPECT_EQ(ClausesOf(outcome, "clash_sf"), "clash_sf(X) :- ( X=1 ; fail ).");
  EXPECT_EQ(ClausesOf(outcome, "single_sf"), "single_sf(_X, _, _Y).");
  EXPECT_EQ(ClausesOf(outcome, "marked_sf"), "marked_sf(X, X, A, A, Y, Y).");
  EXPECT_EQ(ClausesOf(outcome, "branch_sf"),
            "branch_sf :- ( q_sf(_) ; q_sf(X), q_sf(X) ), ( q_sf(Z) ; q_sf(Z) ), q_sf(Z).");
  EXPECT_EQ(Proves(outcome.out, {"nested_sf", "fresh_sf", "wide_sf(A), atom_length(A, 1)"}), "yyy");
}

}  // namespace
}  // namespace sft::test
