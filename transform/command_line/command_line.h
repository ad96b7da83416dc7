// The flags of the three commands.
#ifndef SFT_TRANSFORM_COMMAND_LINE_COMMAND_LINE_H_
#define SFT_TRANSFORM_COMMAND_LINE_COMMAND_LINE_H_

#include <optional>
#include <string>
#include <vector>

#include "transform/session/console.h"

namespace sft {

// `args` is without the program's name. With `standard_input`, that text is the file "-", and no
// directive opens another. The caller provides a stack of kStackBytes.
ExitStatus RunCommandLine(std::vector<std::string> args, const Console& console,
                          std::optional<std::string> standard_input = std::nullopt);

}  // namespace sft

#endif  // SFT_TRANSFORM_COMMAND_LINE_COMMAND_LINE_H_
