#include "passes/load/flag_values.h"

#include "grammar/base/text.h"
#include "grammar/source/encoding.h"

namespace sft {

std::optional<ReadTerm> ReadFlagValue(std::string_view flag, const std::string& text,
                                      const Syntax& syntax, Workspace& workspace) {
  absl::StatusOr<DecodedText> decoded = Decode(text, "");
  const absl::StatusOr<const Source*> source =
      decoded.ok() ? workspace.sources.Add(std::string(flag), std::move(decoded->text))
                   : decoded.status();
  if (!source.ok()) {
    workspace.diagnostics.Error("bad-flag", Range(), Cat(flag, ": ", MessageOf(source.status())));
    return std::nullopt;
  }
  auto result = ReadArgument(**source, syntax, workspace.terms);
  if (auto* error = std::get_if<SyntaxError>(&result)) {
    workspace.diagnostics.Add(error->AsDiagnostic());
    return std::nullopt;
  }
  return std::get<ReadTerm>(result);
}

}  // namespace sft
