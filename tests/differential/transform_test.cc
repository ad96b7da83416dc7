// The output of the main command against SWI-Prolog's own coroutining, on random programs.
#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <iostream>
#include <string>
#include <vector>

#include "grammar/base/text.h"
#include "tests/support/oracle.h"
#include "tests/support/random_program.h"
#include "tests/support/run.h"

namespace sft::test {
namespace {

constexpr uint32_t kTransformedPrograms = 150;

// One goal of one program, as SWI-Prolog ran it.
struct ReferenceCase {
  const RandomProgram& program;
  const std::string& goal;
  const OracleResult& reference;
};

std::ostream& operator<<(std::ostream& out, const ReferenceCase& c) {
  return out << "goal " << c.goal << ", " << c.program.Describe();
}

class TransformDifferential : public testing::Test {
 protected:
  using Ask = std::function<std::vector<std::string>(const ReferenceCase&)>;
  using Judge = std::function<void(const ReferenceCase&, const std::string&, const OracleResult&)>;

  void Transform(const ProgramFeatures& features, const std::string& flag) {
    programs_ = MakeRandomPrograms(kTransformedPrograms, features);
    references_ = RunReferences(programs_);
    for (size_t i = 0; i < programs_.size(); ++i) {
      const RandomProgram& program = programs_[i];
      ASSERT_EQ(references_[i].load_messages, "") << program.Describe();
      const Outcome outcome = RunTool({flag, program.WriteInput(folder_)});
      ASSERT_EQ(outcome.status, 0) << outcome.err << program.Describe();
      outputs_.push_back(folder_.Write(Cat("output", program.seed, ".pl"), outcome.out));
    }
    ExpectGoalsOfEachOutcome();
  }

  // Runs on the output the goals that `ask` makes of each case, and has `judge` look at each
  // result.
  void Compare(OracleMode mode, const Ask& ask, const Judge& judge) {
    std::vector<OracleJob> jobs;
    std::vector<std::vector<ReferenceCase>> cases(programs_.size());
    for (size_t i = 0; i < programs_.size(); ++i) {
      jobs.push_back({outputs_[i], {}});
      for (size_t g = 0; g < programs_[i].goals.size(); ++g) {
        const ReferenceCase c = {programs_[i], programs_[i].goals[g], references_[i].results[g]};
        for (std::string& goal : ask(c)) {
          jobs[i].goals.push_back(std::move(goal));
          cases[i].push_back(c);
        }
      }
    }
    const std::vector<OracleRun> runs = RunOracle(jobs, mode);
    size_t asked = 0;
    size_t too_long = 0;
    for (size_t i = 0; i < runs.size(); ++i) {
      EXPECT_EQ(runs[i].load_messages, "") << programs_[i].Describe();
      for (size_t g = 0; g < cases[i].size(); ++g, ++asked) {
        if (runs[i].results[g].cut_short == "inference_limit_exceeded") {
          ++too_long;
        } else {
          judge(cases[i][g], jobs[i].goals[g], runs[i].results[g]);
        }
      }
    }
    std::cout << "compared " << asked - too_long << " of " << asked << " goals\n";
    EXPECT_LT(too_long * 25, asked);
  }

  void ExpectFlounderingIffFSucceeds() {
    Compare(
        OracleMode::kInterpreted,
        [](const ReferenceCase& c) {
          return std::vector(c.reference.complete() ? 1 : 0, WithSuffix(c.goal, "_f"));
        },
        [](const ReferenceCase& c, const std::string&, const OracleResult& result) {
          EXPECT_EQ(result.cut_short, "") << c;
          EXPECT_EQ(c.reference.flounders(), !result.answers.empty()) << c;
        });
  }

  // Each answer is one of SF(P), and each floundered answer one of F(P).
  void ExpectNoAnswerLost(OracleMode mode) {
    Compare(
        mode,
        [](const ReferenceCase& c) {
          std::vector<std::string> goals;
          if (c.reference.flounders()) goals.push_back(WithSuffix(c.goal, "_f"));
          for (const OracleAnswer& answer : c.reference.answers) {
            goals.push_back(WithSuffix(answer.instance, "_sf"));
            if (answer.floundered) goals.push_back(WithSuffix(answer.instance, "_f"));
          }
          std::sort(goals.begin(), goals.end());
          goals.erase(std::unique(goals.begin(), goals.end()), goals.end());
          return goals;
        },
        [](const ReferenceCase& c, const std::string& asked, const OracleResult& result) {
          EXPECT_FALSE(result.answers.empty()) << "lost " << asked << result.cut_short << "\n" << c;
        });
  }

  void ExpectTheSameAnswers() {
    Compare(
        OracleMode::kCoroutining,
        [](const ReferenceCase& c) { return std::vector(c.reference.complete() ? 1 : 0, c.goal); },
        [](const ReferenceCase& c, const std::string&, const OracleResult& result) {
          // Goals may wake in another order, and so come to a cyclic term before they fail.
          if (result.cut_short.find("occurs_check") != std::string::npos) return;
          EXPECT_EQ(result.cut_short, "") << c;
          EXPECT_EQ(SortedAnswers(c.reference), SortedAnswers(result)) << c;
        });
  }

 private:
  static std::vector<std::string> SortedAnswers(const OracleResult& result) {
    std::vector<std::string> lines;
    for (const OracleAnswer& answer : result.answers) {
      lines.push_back(Cat(answer.instance, answer.floundered ? " floundered" : ""));
    }
    std::sort(lines.begin(), lines.end());
    return lines;
  }

  void ExpectGoalsOfEachOutcome() const {
    size_t flounder = 0;
    size_t succeed = 0;
    size_t fail = 0;
    for (const OracleRun& run : references_) {
      for (const OracleResult& result : run.results) {
        if (result.flounders()) {
          ++flounder;
        } else if (result.complete()) {
          ++(result.answers.empty() ? fail : succeed);
        }
      }
    }
    std::cout << flounder << " goals flounder, " << succeed << " succeed, " << fail << " fail\n";
    EXPECT_GT(std::min({flounder, succeed, fail}), programs_.size());
  }

  TempDir folder_;
  std::vector<RandomProgram> programs_;
  std::vector<OracleRun> references_;
  std::vector<std::string> outputs_;
};

TEST_F(TransformDifferential, PureGoalFloundersIffItsFGoalSucceeds) {
  ASSERT_NO_FATAL_FAILURE(Transform({}, "--emit=f"));
  ExpectFlounderingIffFSucceeds();
  ExpectNoAnswerLost(OracleMode::kInterpreted);
}

TEST_F(TransformDifferential, PureGoalFloundersIffItsUnsimplifiedFGoalSucceeds) {
  ASSERT_NO_FATAL_FAILURE(Transform({}, "--no-simplify"));
  ExpectFlounderingIffFSucceeds();
  ExpectNoAnswerLost(OracleMode::kInterpreted);
}

TEST_F(TransformDifferential, PlainPrologLosesNoAnswerOfAPureProgram) {
  ASSERT_NO_FATAL_FAILURE(Transform({}, "--emit=f"));
  ExpectNoAnswerLost(OracleMode::kPlain);
}

TEST_F(TransformDifferential, NoAnswerOfAnImpureProgramIsLost) {
  ASSERT_NO_FATAL_FAILURE(Transform({.impure = true}, "--emit=f"));
  ExpectNoAnswerLost(OracleMode::kInterpreted);
}

TEST_F(TransformDifferential, NoAnswerOfAnImpureProgramIsLostUnsimplified) {
  ASSERT_NO_FATAL_FAILURE(Transform({.impure = true}, "--no-simplify"));
  ExpectNoAnswerLost(OracleMode::kInterpreted);
}

TEST_F(TransformDifferential, WhenFormOfAPureProgramHasTheSameAnswers) {
  ASSERT_NO_FATAL_FAILURE(Transform({}, "--emit=when"));
  ExpectTheSameAnswers();
}

TEST_F(TransformDifferential, WhenFormOfAnImpureProgramHasTheSameAnswers) {
  ASSERT_NO_FATAL_FAILURE(Transform({.impure = true}, "--emit=when"));
  ExpectTheSameAnswers();
}

}  // namespace
}  // namespace sft::test
