// What --format=json prints if the program cannot be read. docs/commands.md has the schema.
#ifndef SFT_TRANSFORM_SESSION_ERRORS_JSON_H_
#define SFT_TRANSFORM_SESSION_ERRORS_JSON_H_

#include <span>
#include <string>

#include "grammar/source/diagnostics.h"

namespace sft {

std::string ErrorsJson(std::span<const Diagnostic> diagnostics, const Sources& sources);

}  // namespace sft

#endif  // SFT_TRANSFORM_SESSION_ERRORS_JSON_H_
