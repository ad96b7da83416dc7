// `sf-transform debug`: finds the clause behind a floundered goal by asking questions.
#ifndef SFT_TRANSFORM_DEBUG_DEBUG_H_
#define SFT_TRANSFORM_DEBUG_DEBUG_H_

#include <cstdint>
#include <string>
#include <vector>

#include "transform/session/session.h"

namespace sft {

enum class DebugFormat : uint8_t { kText, kJson };

struct DebugOptions {
  std::vector<std::string> modes;
  std::string memory;
  DebugFormat format = DebugFormat::kText;
};

ExitStatus RunDebug(const CommonOptions& common, const DebugOptions& options,
                    const Console& console);

}  // namespace sft

#endif  // SFT_TRANSFORM_DEBUG_DEBUG_H_
