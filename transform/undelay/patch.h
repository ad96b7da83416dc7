// Edits as a unified diff, which `git apply` and `patch -p1` take.
#ifndef SFT_TRANSFORM_UNDELAY_PATCH_H_
#define SFT_TRANSFORM_UNDELAY_PATCH_H_

#include <string>
#include <string_view>
#include <vector>

#include "passes/undelay/source_edits.h"

namespace sft {

std::string PatchText(const std::string& path, std::string_view before,
                      const std::vector<ByteEdit>& edits);

}  // namespace sft

#endif  // SFT_TRANSFORM_UNDELAY_PATCH_H_
