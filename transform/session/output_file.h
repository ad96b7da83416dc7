// Writes a file so that it is either complete or as it was.
#ifndef SFT_TRANSFORM_SESSION_OUTPUT_FILE_H_
#define SFT_TRANSFORM_SESSION_OUTPUT_FILE_H_

#include <string>
#include <string_view>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "grammar/base/output_buffer.h"
#include "passes/load/source_program.h"
#include "transform/session/console.h"

namespace sft {

// A regular file is written beside its place and then renamed, behind any symbolic links and with
// its permissions kept. A device or a pipe is written directly.
absl::Status WriteFile(const std::string& path, absl::FunctionRef<void(OutputBuffer&)> write);

// As WriteFile(), but never onto a file of the program. An empty path and `-` are standard output.
absl::Status Deliver(const std::string& path, const SourceProgram& source, const Console& console,
                     absl::FunctionRef<void(OutputBuffer&)> write);

struct Replacement {
  std::string path;
  std::string before;
  std::string after;
};
// Replaces each regular file as WriteFile() does; but none, if one cannot be written, or no longer
// holds what it did.
absl::Status ReplaceFiles(const std::vector<Replacement>& files);

// 0, or the errno of the failure.
int WriteAll(int descriptor, std::string_view bytes);

}  // namespace sft

#endif  // SFT_TRANSFORM_SESSION_OUTPUT_FILE_H_
