#include "transform/session/errors_json.h"

#include <nlohmann/json.hpp>

#include "grammar/base/unicode.h"

namespace sft {
namespace {

nlohmann::ordered_json DiagnosticsJson(std::span<const Diagnostic> diagnostics,
                                       const Sources& sources) {
  nlohmann::ordered_json list = nlohmann::ordered_json::array();
  for (const Diagnostic& diagnostic : diagnostics) {
    nlohmann::ordered_json place;
    if (diagnostic.where.known()) {
      const Location start = sources.Locate(diagnostic.where);
      const SavedBytes bytes = sources.InSavedFile(diagnostic.where);
      place = {{"file", start.file},
               {"line", start.line},
               {"column", start.column},
               {"bytes", {bytes.begin, bytes.end}}};
    }
    list.push_back({{"severity", SeverityName(diagnostic.severity)},
                    {"kind", diagnostic.name.text()},
                    {"location", place},
                    {"message", diagnostic.message},
                    {"notes", DiagnosticsJson(diagnostic.notes, sources)}});
  }
  return list;
}

}  // namespace

std::string ErrorsJson(std::span<const Diagnostic> diagnostics, const Sources& sources) {
  const nlohmann::ordered_json root = {{"version", 1},
                                       {"errors", DiagnosticsJson(diagnostics, sources)}};
  return WithControlsEscaped(
             root.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace)) +
         "\n";
}

}  // namespace sft
