#include "passes/bottom_up/bdd.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdint>
#include <vector>

namespace sft {
namespace {

// x0 = xn, x1 = xn+1 and so on, which takes about 3 * 2^n nodes.
Bdd DistantPairsAgree(int pairs) {
  Bdd all = Bdd::Constant(true);
  for (int index = 0; index < pairs; ++index) {
    const Bdd a = Bdd::Variable(index);
    const Bdd b = Bdd::Variable(index + pairs);
    all = all & ((a & b) | (~a & ~b));
  }
  return all;
}

void ExpectBddsStillWork() {
  Bdd contradiction = Bdd::Constant(true);
  Bdd pairs;
  ASSERT_TRUE(WithinBudget(SIZE_MAX, [&] {
    pairs = DistantPairsAgree(4);
    contradiction = pairs & Bdd::Variable(0) & ~Bdd::Variable(4);
  }));
  EXPECT_FALSE(pairs.is_constant());
  EXPECT_TRUE(contradiction.is_false());
}

TEST(Bdd, WorkPastTheBudgetIsRefusedAndNeverFalse) {
  Bdd result;
  EXPECT_FALSE(WithinBudget(1000, [&] { result = DistantPairsAgree(40); }));
  EXPECT_TRUE(result.is_true());
  ExpectBddsStillWork();
}

TEST(Bdd, OneLongOperationIsStopped) {
  constexpr int kPairs = 40;
  Bdd neighbours = Bdd::Constant(true);
  std::vector<Bdd> apart;
  ASSERT_TRUE(WithinBudget(SIZE_MAX, [&] {
    for (int index = 0; index < kPairs; ++index) {
      neighbours = neighbours & (Bdd::Variable(2 * index) | Bdd::Variable(2 * index + 1));
      apart.push_back(Bdd::Variable(index));
      apart.push_back(Bdd::Variable(index + kPairs));
    }
  }));
  EXPECT_FALSE(WithinBudget(10'000, [&] { EXPECT_TRUE(neighbours.Compose(apart).is_true()); }));
  ExpectBddsStillWork();
}

TEST(Bdd, AFullNodeTableIsRefusedSilentlyAndNeverFalse) {
  SetBddTableLimit(0);
  testing::internal::CaptureStdout();
  Bdd result;
  EXPECT_FALSE(WithinBudget(SIZE_MAX, [&] { result = DistantPairsAgree(40); }));
  EXPECT_EQ(testing::internal::GetCapturedStdout(), "");
  SetBddTableLimit(kDefaultBddTableLimit);
  EXPECT_TRUE(result.is_true());
  ExpectBddsStillWork();
}

TEST(Bdd, TooManyVariablesAreRefused) {
  EXPECT_FALSE(WithinBudget(SIZE_MAX, [] { Bdd::Variable(Bdd::kVariables); }));
  ExpectBddsStillWork();
}

TEST(Bdd, ComposingCanSwapTheFirstAndLastVariable) {
  Bdd all = Bdd::Constant(true);
  Bdd swapped;
  ASSERT_TRUE(WithinBudget(SIZE_MAX, [&] {
    std::vector<Bdd> replacements;
    for (int variable = Bdd::kVariables - 1; variable >= 0; --variable) {
      replacements.push_back(Bdd::Variable(variable));
      all = replacements.back() & all;
    }
    std::swap(replacements.front(), replacements.back());
    std::reverse(replacements.begin(), replacements.end());
    swapped = all.Compose(replacements);
  }));
  EXPECT_EQ(swapped, all);
}

}  // namespace
}  // namespace sft
