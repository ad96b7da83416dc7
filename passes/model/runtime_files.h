// The files of runtime-prolog/, embedded at build time.
#ifndef SFT_PASSES_MODEL_RUNTIME_FILES_H_
#define SFT_PASSES_MODEL_RUNTIME_FILES_H_

#include <span>
#include <string_view>

namespace sft {

struct RuntimeFile {
  std::string_view name;  // such as "output/encoding.pl"
  std::string_view text;
};

std::span<const RuntimeFile> RuntimeFiles();

// Empty if there is no such file.
inline std::string_view RuntimeText(std::string_view name) {
  for (const RuntimeFile& file : RuntimeFiles()) {
    if (file.name == name) return file.text;
  }
  return {};
}

}  // namespace sft

#endif  // SFT_PASSES_MODEL_RUNTIME_FILES_H_
