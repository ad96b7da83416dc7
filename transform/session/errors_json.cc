#include "transform/session/errors_json.h"

#include "transform/session/json.h"

namespace sft {
namespace {

Json DiagnosticsJson(std::span<const Diagnostic> diagnostics, const Sources& sources) {
  Json list = Json::array();
  for (const Diagnostic& diagnostic : diagnostics) {
    Json place = LocationJson(diagnostic.where, sources);
    if (diagnostic.where.known()) {
      const SavedBytes bytes = sources.InSavedFile(diagnostic.where);
      place["bytes"] = {bytes.begin, bytes.end};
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
  return JsonText({{"version", 1}, {"errors", DiagnosticsJson(diagnostics, sources)}}, 2) + "\n";
}

}  // namespace sft
