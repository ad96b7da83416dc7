// Fills batches on a second thread, a few ahead of the one that is in use.
#ifndef SFT_GRAMMAR_BASE_PRODUCER_H_
#define SFT_GRAMMAR_BASE_PRODUCER_H_

#include <array>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "grammar/base/large_stack.h"

namespace sft {

// Data that one thread writes often needs this alignment, or the threads fight over cache lines.
inline constexpr size_t kCacheLines = 128;

template <typename Batch>
class Producer {
 public:
  // `fill` gets a batch that may hold earlier contents, and returns whether another will follow.
  explicit Producer(std::function<bool(Batch&)> fill)
      : fill_(std::move(fill)), task_([this] { Produce(); }) {}
  Producer(const Producer&) = delete;
  Producer& operator=(const Producer&) = delete;
  ~Producer() {
    Change([this] { ended_ = true; });
  }

  // Valid until the next call. Not to be called after the last batch. Throws what `fill` threw.
  Batch& Next() {
    if (task_.error() != 0) {
      fill_(ring_[0].batch);
      return ring_[0].batch;
    }
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return filled_ > taken_ || ended_; });
    if (filled_ == taken_) task_.Finish();
    Batch& batch = ring_[taken_++ % kRingSize].batch;
    // Waking the thread for each free place would cost more than it gains.
    if (filled_ - taken_ <= kRingSize / 2) changed_.notify_all();
    return batch;
  }

 private:
  static constexpr size_t kRingSize = 8;
  struct alignas(kCacheLines) Place {
    Batch batch;
  };

  void Produce() {
    const absl::Cleanup end = [this] { Change([this] { ended_ = true; }); };
    for (bool more = true; more && AwaitRoom();) {
      more = fill_(ring_[filled_ % kRingSize].batch);
      Change([this] { ++filled_; });
    }
  }

  bool AwaitRoom() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return filled_ - taken_ + 1 < kRingSize || ended_; });
    return !ended_;
  }

  template <typename Edit>
  void Change(Edit edit) {
    const std::lock_guard lock(mutex_);
    edit();
    changed_.notify_all();
  }

  std::array<Place, kRingSize> ring_;
  std::function<bool(Batch&)> fill_;
  std::mutex mutex_;
  std::condition_variable changed_;
  size_t filled_ = 0;
  size_t taken_ = 0;
  bool ended_ = false;
  LargeStackTask task_;  // last, since it starts the thread and waits for it
};

}  // namespace sft

#endif  // SFT_GRAMMAR_BASE_PRODUCER_H_
