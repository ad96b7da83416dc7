#include "grammar/base/producer.h"

#include <gtest/gtest.h>

#include <new>

namespace sft::test {
namespace {

TEST(Producer, HandsOverEachBatchInOrder) {
  Producer<int> numbers([next = 0](int& batch) mutable { return (batch = next++) < 999; });
  for (int i = 0; i < 1000; ++i) ASSERT_EQ(numbers.Next(), i);
}

TEST(Producer, PassesOnWhatItsThreadThrows) {
  Producer<int> numbers([next = 0](int& batch) mutable {
    if (next == 1) throw std::bad_alloc();
    batch = next++;
    return true;
  });
  EXPECT_EQ(numbers.Next(), 0);
  EXPECT_THROW(numbers.Next(), std::bad_alloc);
}

}  // namespace
}  // namespace sft::test
