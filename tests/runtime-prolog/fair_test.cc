// The fair interpreter, loaded by hand beside an output file.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <string>

#include "grammar/base/text.h"
#include "tests/support/run.h"

namespace sft::test {
namespace {

// Each result is on a line of its own, after "> ".
constexpr std::string_view kFairHelpers = R"(
show(Term) :- \+ \+ ( numbervars(Term, 0, _), write('> '), writeq(Term), nl ).
first(Goal) :- ( catch(fair(Goal, 500, Conditions), Error, true)
               -> ( var(Error) -> show(Goal-Conditions) ; show(Error) )
               ;  show(no) ).
)";

class FairByHand : public testing::TestWithParam<std::string_view> {
 protected:
  void Transform(const std::string& file) {
    ASSERT_EQ(RunTool({file, "-o", folder_.Path("out.pl")}).status, 0);
  }
  std::string Results(std::string_view body) {
    folder_.Write("main.pl", Cat(kFairHelpers, "main :- ", body, ".\n"));
    const std::string fair = SourcePath("runtime-prolog/fair.pl");
    const Outcome outcome =
        GetParam() == "swipl"
            ? RunProgram({"env", "-C", folder_.Path(""), "swipl", "-f", "none", "-g", "main", "-t",
                          "halt", fair, "main.pl"})
            : RunProgram({"env", "-C", folder_.Path(""), "gprolog", "--consult-file", fair,
                          "--consult-file", "main.pl", "--query-goal", "main, halt"});
    EXPECT_EQ(outcome.err, "");
    EXPECT_THAT(outcome.out, testing::Not(testing::HasSubstr("warning")));
    std::string results;
    for (size_t at = 0; (at = ("\n" + outcome.out).find("\n> ", at)) != std::string::npos; ++at) {
      results += outcome.out.substr(at + 2, outcome.out.find('\n', at) - at - 1);
    }
    return results;
  }
  const TempDir& folder() const { return folder_; }

 private:
  TempDir folder_;
};

INSTANTIATE_TEST_SUITE_P(Engines, FairByHand, testing::Values("swipl", "gprolog"),
                         [](const auto& engine) { return std::string(engine.param); });

// Users keep such files, so the fixture is never written again.
TEST_P(FairByHand, LoadsTheOutputOfTheFirstRelease) {
  folder().Write("out.pl", FileText(SourcePath("tests/runtime-prolog/written_by_0_1_0.pl")));
  EXPECT_EQ(Results("fair_load('out.pl'), first(reverse_f([_|_], _)), first(reverse_f([a], _))"),
            "reverse_f([A|'VAR'(B)],'VAR'(C))-[]\nno\n");
}

TEST_P(FairByHand, GivesThePapersFamily) {
  Transform(Example("reverse.pl"));
  EXPECT_EQ(Results(R"(fair_load('out.pl'),
      fair(reverse_f(X, Y)), fair_decode(X-Y, Plain, Unbound), show(Plain/Unbound), X = [_, _|_],
      first(append_f([a, V|_], _, [V, b|_])),
      catch(fair(reverse_f(_, [a|_]), 6, _), Limit, show(Limit)))"),
            "(A-B)/[A,B]\n([A|B]-C)/[B,C]\n([A,B|C]-D)/[C,D]\nno\nfair_depth_limit\n");
}

TEST_P(FairByHand, WaitsForArithmetic) {
  Transform(Example("stream.pl"));
  EXPECT_EQ(Results("fair_load('out.pl'), first(leaky_total_f(20, _)), first(total_sf(3, _))"),
            "leaky_total_f(20,A)-[]\ntotal_sf(3,6)-[]\n");
}

TEST_P(FairByHand, TakesTheEncodingFromTheFile) {
  Transform(folder().Write("p.pl", "p('VAR'(a), X, N) :- dif(X, a), N > 0."));
  EXPECT_THAT(Results("fair_load('out.pl'), first(p_f(_, _, _))"),
              testing::MatchesRegex("p_f\\('VAR'\\(a\\),'VAR.+'\\(A\\),B\\)-\\[B>0\\]\n"));
}

TEST_P(FairByHand, RunsNothingWithASideEffect) {
  folder().Write("out.pl", ":- open(made, write, _).\np :- open(made, write, _).\n");
  EXPECT_EQ(Results("fair_load('out.pl'), first(p)"),
            "error(existence_error(procedure,open/3),fair/1)\n");
  EXPECT_FALSE(std::filesystem::exists(folder().Path("made")));
}

TEST(FairInSwiProlog, SeesAConsultedFile) {
  const TempDir folder;
  // SWI-Prolog 9.0's clause/2 gives this clause back without its first unification.
  const std::string input = folder.Write("p.pl", "p(C, f(A)) :- C = A, C = a, freeze(_, true).");
  ASSERT_EQ(RunTool({input, "-o", folder.Path("out.pl")}).status, 0);
  const Outcome outcome =
      RunProgram({"swipl", "-f", "none", "-g", "fair(p_f(_, f(a))), \\+ fair(p_f(_, f(b)))", "-t",
                  "halt", SourcePath("runtime-prolog/fair.pl"), folder.Path("out.pl")});
  EXPECT_EQ(outcome.status, 0) << outcome.err;
}

}  // namespace
}  // namespace sft::test
