#include "passes/model/builtins.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace sft::test {
namespace {

TEST(BuiltinTable, ASystemCanHaveAnEntryOfItsOwn) {
  TermStore terms;
  const BuiltinTable table(
      "builtins(test, [a(_)]). builtins([nu], effect, [a(g), b]). trait(in_ciao, [a/1]). "
      "determinacy(det, [b/0]).",
      terms);
  ASSERT_TRUE(table.status().ok());
  const auto entry = [&](const char* name, uint32_t arity, Dialect dialect) {
    const std::optional<BuiltinId> id = table.Find({terms.Intern(name), arity}, dialect);
    return id ? &table[*id] : nullptr;
  };
  EXPECT_EQ(entry("a", 1, Dialect::kSwi)->treatment, Treatment::kTest);
  EXPECT_EQ(entry("a", 1, Dialect::kNu)->treatment, Treatment::kEffect);
  EXPECT_TRUE(entry("a", 1, Dialect::kNu)->Has(Trait::kInCiao));
  EXPECT_EQ(entry("b", 0, Dialect::kSwi), nullptr);
  EXPECT_EQ(entry("b", 0, Dialect::kNu)->determinacy, Determinacy::kDet);
}

TEST(BuiltinTable, RefusesWhatItCannotPlace) {
  for (const char* text :
       {"builtins(test, [a, a]).", "builtins(odd, [a]).", "builtins([odd], test, [a]).",
        "trait(in_ciao, [missing/1]).", "builtins(kept([[g]]), [a(g, g)])."}) {
    TermStore terms;
    EXPECT_FALSE(BuiltinTable(text, terms).status().ok()) << text;
  }
}

}  // namespace

}  // namespace sft::test
