// Storage for runs of small values that never move and are freed together.
#ifndef SFT_GRAMMAR_BASE_ARENA_H_
#define SFT_GRAMMAR_BASE_ARENA_H_

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace sft {

template <typename T>
class Arena {
 public:
  Arena() = default;
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  Arena(Arena&&) noexcept = default;
  Arena& operator=(Arena&&) noexcept = default;
  ~Arena() = default;

  std::span<const T> Copy(std::span<const T> values) {
    if (blocks_.empty() || blocks_.back().capacity() - blocks_.back().size() < values.size()) {
      blocks_.emplace_back().reserve(std::max(kBlockBytes / sizeof(T), values.size()));
    }
    std::vector<T>& block = blocks_.back();
    block.insert(block.end(), values.begin(), values.end());
    return std::span<const T>(block).last(values.size());
  }

 private:
  static constexpr size_t kBlockBytes = size_t{1} << 16U;

  std::vector<std::vector<T>> blocks_;
};

}  // namespace sft

#endif  // SFT_GRAMMAR_BASE_ARENA_H_
