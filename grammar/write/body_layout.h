// The punctuation and indentation of a clause body, as listing/1 has them. The caller writes the
// goals in between.
//
//     head :-
//         first,
//         (   condition
//         ->  then
//         ;   otherwise
//         ).
#ifndef SFT_GRAMMAR_WRITE_BODY_LAYOUT_H_
#define SFT_GRAMMAR_WRITE_BODY_LAYOUT_H_

#include <algorithm>
#include <string_view>

#include "grammar/base/output_buffer.h"

namespace sft {

class BodyLayout {
 public:
  // Writes `neck`, such as " :-", behind a head.
  BodyLayout(std::string_view neck, OutputBuffer& out) : out_(out) {
    out_.Put(neck);
    NewLine(depth_);
  }

  // Deeper goals are indented no further, which keeps the output's size linear.
  bool too_deep() const { return depth_ > kMaxDepth; }

  // Between two conjuncts.
  void Comma() {
    out_.Put(',');
    NewLine(depth_);
  }

  // Starts a group in brackets, under so many `\+`. Close() must be given the same number.
  void Open(int negations = 0) {
    for (int i = 0; i < negations; ++i) out_.Put("\\+  ");
    out_.Put("(   ");
    depth_ += negations + 1;
  }
  void Then() { Branch("->  "); }
  void Otherwise() { Branch(";   "); }
  void Close(int negations = 0) {
    Branch(")");
    depth_ -= negations + 1;
  }

 private:
  static constexpr int kMaxDepth = 20;

  void Branch(std::string_view mark) {
    NewLine(depth_ - 1);
    out_.Put(mark);
  }
  void NewLine(int depth) {
    out_.Put("\n    ");
    for (int i = 1; i < std::min(depth, kMaxDepth + 1); ++i) out_.Put("    ");
  }

  OutputBuffer& out_;
  int depth_ = 1;
};

}  // namespace sft

#endif  // SFT_GRAMMAR_WRITE_BODY_LAYOUT_H_
