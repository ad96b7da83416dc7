// What must hold for any bytes at all. Each check returns what is wrong, or an empty string.
#ifndef SFT_TESTS_FUZZ_FUZZ_CHECKS_H_
#define SFT_TESTS_FUZZ_FUZZ_CHECKS_H_

#include <cstddef>
#include <string>
#include <string_view>

namespace sft::test {

// `variant` chooses the dialect or the flags. Every choice comes up among so many numbers in a row.
inline constexpr size_t kFuzzVariants = 25;

// Each term that can be read is written so that it reads back the same.
std::string CheckRoundTrip(std::string_view bytes, size_t variant);

// A command either gives a reason for refusing the input, or ends well. Prolog that it writes can
// be read. No file is opened and no program is started.
std::string CheckPipeline(std::string_view bytes, size_t variant);

}  // namespace sft::test

#endif  // SFT_TESTS_FUZZ_FUZZ_CHECKS_H_
