// The fuzzer's seeds, among them inputs that once showed a fault, under each of its variants.
#include <gtest/gtest.h>

#include <filesystem>
#include <string>

#include "tests/fuzz/fuzz_checks.h"
#include "tests/support/run.h"

namespace sft::test {
namespace {

TEST(FuzzSeeds, PassEveryCheck) {
  size_t seeds = 0;
  for (const auto& seed : std::filesystem::directory_iterator(SourcePath("tests/fuzz/seeds"))) {
    const std::string bytes = FileText(seed.path());
    EXPECT_NE(bytes, "") << seed.path();
    ++seeds;
    for (size_t variant = 0; variant < kFuzzVariants; ++variant) {
      EXPECT_EQ(CheckRoundTrip(bytes, variant), "") << seed.path();
      EXPECT_EQ(CheckPipeline(bytes, variant), "") << seed.path();
    }
  }
  EXPECT_GE(seeds, 11U);
}

}  // namespace
}  // namespace sft::test
