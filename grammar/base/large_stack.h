// Work on another thread, whose stack has room for input at the limit on nesting.
#ifndef SFT_GRAMMAR_BASE_LARGE_STACK_H_
#define SFT_GRAMMAR_BASE_LARGE_STACK_H_

#include <pthread.h>

#include <chrono>
#include <functional>
#include <future>

namespace sft {

class LargeStackTask {
 public:
  explicit LargeStackTask(std::function<void()> work);
  LargeStackTask(const LargeStackTask&) = delete;
  LargeStackTask& operator=(const LargeStackTask&) = delete;
  ~LargeStackTask();

  // Why no thread could start, as an errno; 0 if one did.
  int error() const { return error_; }
  bool EndsWithin(std::chrono::milliseconds time) const;
  // Only if the thread has started. Waits for the work, and throws what the work threw.
  void Finish();

 private:
  std::packaged_task<void()> work_;
  std::future<void> done_;
  pthread_t thread_{};
  int error_ = 0;
};

}  // namespace sft

#endif  // SFT_GRAMMAR_BASE_LARGE_STACK_H_
