// Terms that are given on the command line.
#ifndef SFT_PASSES_LOAD_FLAG_VALUES_H_
#define SFT_PASSES_LOAD_FLAG_VALUES_H_

#include <optional>
#include <string>
#include <string_view>

#include "grammar/read/reader.h"
#include "passes/model/program.h"

namespace sft {

// The value of a flag such as --goal. A syntax error goes to the diagnostics.
std::optional<ReadTerm> ReadFlagValue(std::string_view flag, const std::string& text,
                                      const Syntax& syntax, Workspace& workspace);

}  // namespace sft

#endif  // SFT_PASSES_LOAD_FLAG_VALUES_H_
