// The one buffer that output passes through on its way to a sink.
#ifndef SFT_GRAMMAR_BASE_OUTPUT_BUFFER_H_
#define SFT_GRAMMAR_BASE_OUTPUT_BUFFER_H_

#include <algorithm>
#include <functional>
#include <string_view>
#include <utility>
#include <vector>

namespace sft {

class OutputBuffer {
 public:
  using Sink = std::function<void(std::string_view)>;

  // Without a sink, the text stays here for text().
  explicit OutputBuffer(Sink sink = nullptr) : sink_(std::move(sink)) {}
  OutputBuffer(const OutputBuffer&) = delete;
  OutputBuffer& operator=(const OutputBuffer&) = delete;
  ~OutputBuffer() = default;

  void Put(char c) {
    if (next_ == end_) MakeRoom(1);
    char* const at = next_++;
    *at = c;
  }
  void Put(std::string_view text) {
    if (text.size() > static_cast<size_t>(end_ - next_)) return PutBeyondRoom(text);
    char* const at = std::exchange(next_, next_ + text.size());
    std::copy(text.begin(), text.end(), at);
  }
  // The last character that was put, or a newline at the start.
  char last() const { return next_ == bytes_.data() ? last_flushed_ : next_[-1]; }

  // The owner calls this once at the end.
  void Flush() {
    if (!sink_ || text().empty()) return;
    last_flushed_ = last();
    sink_(text());
    Clear();
  }
  std::string_view text() const { return {bytes_.data(), next_}; }
  void Clear() { next_ = bytes_.data(); }

 private:
  static constexpr size_t kSmallest = 128;
  static constexpr size_t kFlushAt = size_t{1} << 17U;

  [[gnu::noinline]] void PutBeyondRoom(std::string_view text) {
    if (sink_ && text.size() >= kFlushAt) {
      Flush();
      last_flushed_ = text.back();
      return sink_(text);
    }
    MakeRoom(text.size());
    Put(text);
  }
  [[gnu::noinline]] void MakeRoom(size_t needed) {
    if (bytes_.size() >= kFlushAt) Flush();
    const size_t size = text().size();
    if (needed <= bytes_.size() - size) return;
    bytes_.resize(std::max({kSmallest, bytes_.size() * 2, size + needed}));
    next_ = bytes_.data() + size;
    end_ = bytes_.data() + bytes_.size();
  }

  Sink sink_;
  std::vector<char> bytes_;
  char* next_ = nullptr;
  char* end_ = nullptr;
  char last_flushed_ = '\n';
};

}  // namespace sft

#endif  // SFT_GRAMMAR_BASE_OUTPUT_BUFFER_H_
