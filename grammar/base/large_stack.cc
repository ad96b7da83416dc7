#include "grammar/base/large_stack.h"

#include <utility>

#include "grammar/base/limits.h"

namespace sft {

LargeStackTask::LargeStackTask(std::function<void()> work)
    : work_(std::move(work)), done_(work_.get_future()) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kStackBytes);
  const auto run = [](void* task) -> void* {
    static_cast<LargeStackTask*>(task)->work_();
    return nullptr;
  };
  error_ = pthread_create(&thread_, &attributes, run, this);
  pthread_attr_destroy(&attributes);
}

LargeStackTask::~LargeStackTask() {
  if (error_ == 0) pthread_join(thread_, nullptr);
}

bool LargeStackTask::EndsWithin(std::chrono::milliseconds time) const {
  return done_.wait_for(time) == std::future_status::ready;
}

void LargeStackTask::Finish() { done_.get(); }

}  // namespace sft
