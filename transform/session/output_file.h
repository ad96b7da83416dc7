// Writes a file so that it is either complete or as it was.
#ifndef SFT_TRANSFORM_SESSION_OUTPUT_FILE_H_
#define SFT_TRANSFORM_SESSION_OUTPUT_FILE_H_

#include <string>
#include <string_view>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "grammar/base/output_buffer.h"

namespace sft {

// A regular file is written beside its place and then renamed, behind any symbolic links and with
// its permissions kept. A device or a pipe is written directly.
absl::Status WriteFile(const std::string& path, absl::FunctionRef<void(OutputBuffer&)> write);

// 0, or the errno of the failure.
int WriteAll(int descriptor, std::string_view bytes);

}  // namespace sft

#endif  // SFT_TRANSFORM_SESSION_OUTPUT_FILE_H_
