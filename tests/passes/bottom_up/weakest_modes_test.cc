#include "passes/bottom_up/weakest_modes.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <vector>

namespace sft {
namespace {

bool ModeMissesRows(const ArgumentModes& modes, const std::vector<Row>& rows,
                    const Domain& domain) {
  return std::ranges::none_of(rows, [&](const Row& row) {
    return std::ranges::equal(row, RowOf(domain, modes),
                              [](ElementSet a, ElementSet b) { return (a & b) != 0; });
  });
}

std::vector<ArgumentModes> WeakestByTryingAll(const std::vector<Row>& rows, const Domain& domain) {
  std::vector<ArgumentModes> safe;
  for (int code = 0; code < 64; ++code) {
    const ArgumentModes modes{static_cast<ArgumentMode>(code % 4),
                              static_cast<ArgumentMode>(code / 4 % 4),
                              static_cast<ArgumentMode>(code / 16)};
    if (ModeMissesRows(modes, rows, domain)) safe.push_back(modes);
  }
  std::vector<ArgumentModes> weakest;
  for (const ArgumentModes& modes : safe) {
    const auto is_weaker = [&](const ArgumentModes& other) {
      return other != modes && std::ranges::equal(modes, other, Implies);
    };
    if (std::ranges::none_of(safe, is_weaker)) weakest.push_back(modes);
  }
  return weakest;
}

TEST(WeakestModes, AreThoseThatTryingEveryModeFinds) {
  std::mt19937 random(1);
  for (const DomainKind kind : {DomainKind::kShape, DomainKind::kGround}) {
    const Domain& domain = DomainOf(kind);
    Relations relations(domain);
    ModeFinder finder(relations, SIZE_MAX);
    for (size_t trial = 0; trial < 500; ++trial) {
      std::vector<Row> rows(trial % 6, Row(3));
      Bdd relation;
      ASSERT_TRUE(WithinBudget(SIZE_MAX, [&] {
        for (Row& row : rows) {
          for (ElementSet& set : row) set = static_cast<ElementSet>(random() % domain.all()) + 1;
          relation = relation | relations.Of(row);
        }
      }));
      const WeakestModes found = finder.Missing(relation, 3);
      EXPECT_FALSE(found.cut_short);
      EXPECT_THAT(found.modes,
                  testing::UnorderedElementsAreArray(WeakestByTryingAll(rows, domain)));
    }
  }
}

TEST(WeakestModes, AnExponentialNumberIsCutShort) {
  constexpr uint32_t kArity = 40;
  const Domain& domain = DomainOf(DomainKind::kShape);
  Relations relations(domain);
  std::vector<Row> rows;
  Bdd relation;
  ASSERT_TRUE(WithinBudget(SIZE_MAX, [&] {
    for (uint32_t slot = 0; slot < kArity; slot += 2) {
      Row& row = rows.emplace_back(kArity, domain.all());
      row[slot] = row[slot + 1] = domain.var;
      relation = relation | relations.Of(row);
    }
  }));
  const WeakestModes found = ModeFinder(relations, SIZE_MAX).Missing(relation, kArity);
  EXPECT_TRUE(found.cut_short);
  EXPECT_EQ(found.modes.size(), ModeFinder::kMaxModes);
  for (const ArgumentModes& modes : found.modes) {
    EXPECT_TRUE(ModeMissesRows(modes, rows, domain));
    EXPECT_EQ(std::ranges::count(modes, ArgumentMode::kNonvar), kArity / 2);
  }
}

}  // namespace
}  // namespace sft
