// `sf-transform infer`: what each call gives, how many answers it has, and whether it flounders.
#ifndef SFT_TRANSFORM_INFER_INFER_H_
#define SFT_TRANSFORM_INFER_INFER_H_

#include <cstdint>
#include <string>
#include <vector>

#include "transform/session/session.h"

namespace sft {

enum class InferFormat : uint8_t { kText, kJson };

struct InferOptions {
  std::vector<std::string> modes;
  InferFormat format = InferFormat::kText;
};

ExitStatus RunInfer(const CommonOptions& common, const InferOptions& options,
                    const Console& console);

}  // namespace sft

#endif  // SFT_TRANSFORM_INFER_INFER_H_
