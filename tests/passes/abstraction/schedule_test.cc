#include "passes/abstraction/schedule.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "absl/container/flat_hash_set.h"

namespace sft {
namespace {

// The most variables that are alive at once. Fails if one is used after it has died.
size_t WidthOfPlan(const std::vector<Step>& steps) {
  absl::flat_hash_set<Term> alive;
  absl::flat_hash_set<Term> dead;
  size_t width = 0;
  for (const Step& step : steps) {
    for (const Term variable : step.shared) {
      EXPECT_FALSE(dead.contains(variable));
      alive.insert(variable);
    }
    width = std::max(width, alive.size());
    for (const Term variable : step.dying) {
      alive.erase(variable);
      dead.insert(variable);
    }
  }
  return width;
}

TEST(Schedule, AShuffledChainWithWitnessesStaysNarrow) {
  constexpr size_t kLinks = 1000;
  TermStore terms;
  GoalStore goals;
  const std::vector<Term> variables = terms.FreshVariables(kLinks + 1);
  Goals links;
  for (size_t index = 0; index < kLinks; ++index) {
    const size_t link = index * 37 % kLinks;
    links.push_back(
        Goal::Call(PredicateId{}, terms.Compound(kCons, {variables[link], variables[link + 1]})));
  }
  Goals parts = links;
  parts.push_back(goals.Or(links));
  const std::vector<Step> steps = Schedule(goals.And(parts), {&variables.front(), 1}, terms);
  EXPECT_EQ(steps.size(), 2 * kLinks);
  EXPECT_EQ(std::ranges::count_if(steps, &Step::is_witness), kLinks);
  EXPECT_LE(WidthOfPlan(steps), 4);
}

TEST(Schedule, SideConditionsWaitUntilTheyAreNeeded) {
  constexpr size_t kLinks = 100;
  TermStore terms;
  GoalStore goals;
  Goals parts;
  Term from = terms.FreshVariable();
  for (size_t index = 0; index < kLinks; ++index) {
    const std::vector<Term> fresh = terms.FreshVariables(3);
    parts.push_back(Goal::Call(PredicateId{}, terms.Compound(kCons, {fresh[0]})));
    parts.push_back(Goal::Call(PredicateId{}, terms.Compound(kCons, {fresh[1]})));
    parts.push_back(
        Goal::Call(PredicateId{}, terms.Compound(kCons, {from, fresh[0], fresh[1], fresh[2]})));
    from = fresh[2];
  }
  EXPECT_LE(WidthOfPlan(Schedule(goals.And(parts), {}, terms)), 4);
}

}  // namespace
}  // namespace sft
