// What `infer` has to say, before it is put into a format.
#ifndef SFT_TRANSFORM_INFER_INFERENCE_H_
#define SFT_TRANSFORM_INFER_INFERENCE_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "passes/top_down/mode_types.h"
#include "transform/study/study.h"

namespace sft {

enum class Certainty : uint8_t { kNever, kAlways, kMaybe };

struct ArgumentPattern {
  Word word = Word::kAny;
  std::optional<std::string> type;  // if that says more
};

struct Pattern {
  std::string predicate;   // name/arity
  PredicateId original{};  // of R
  std::vector<ArgumentPattern> call;
  std::optional<std::vector<ArgumentPattern>> exit;  // none if there is no answer
  Certainty flounders = Certainty::kMaybe;
  uint32_t min_answers = 0;
  std::optional<uint32_t> max_answers;
  Certainty terminates = Certainty::kMaybe;
  bool may_wait = false;
};

struct Inference {
  std::vector<Pattern> entries;
  std::vector<Pattern> calls;  // in the order of the source
  std::vector<Diagnostic> dead;
  std::vector<Diagnostic> assumptions;
  bool ran_short = false;
};

Inference Infer(Study& study, std::span<const Mode> modes);

void WriteInferenceText(const Inference& inference, Study& study, OutputBuffer& out);
void WriteInferenceJson(const Inference& inference, const Sources& sources, OutputBuffer& out);

}  // namespace sft

#endif  // SFT_TRANSFORM_INFER_INFERENCE_H_
