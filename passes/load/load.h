// Reads the files of a program, and those that they load.
#ifndef SFT_PASSES_LOAD_LOAD_H_
#define SFT_PASSES_LOAD_LOAD_H_

#include <optional>
#include <string>
#include <string_view>

#include "grammar/read/reader.h"
#include "passes/load/load_options.h"
#include "passes/load/source_program.h"

namespace sft {

// Then adds our own library, unless only terms are asked for.
// Messages go to the workspace's diagnostics. False if an error among them rules out going on.
bool LoadProgram(const LoadOptions& options, Workspace& workspace, SourceProgram& program);

// The value of a flag such as --goal. A syntax error goes to the diagnostics.
std::optional<ReadTerm> ReadFlagValue(std::string_view flag, const std::string& text,
                                      const Syntax& syntax, Workspace& workspace);

}  // namespace sft

#endif  // SFT_PASSES_LOAD_LOAD_H_
