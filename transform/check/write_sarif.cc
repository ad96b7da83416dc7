// The findings in SARIF 2.1.0, for code review tools.

#include <array>
#include <filesystem>

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "grammar/base/text.h"
#include "transform/check/report.h"
#include "transform/session/json.h"

namespace sft {

namespace {

struct SarifRule {
  DiagnosticName name;
  std::string_view description;
};

constexpr auto kSarifRules = std::to_array<SarifRule>({
    {kMayFlounder, "A goal may give an answer while one of its calls still waits."},
    {kRestsOnUnknownGoal, "A goal that is not known may leave a call waiting."},
    {kDecidedEarly, "A cut, condition or negation commits while a call of its goal still waits."},
    {kNeedsGround, "A documented mode is safe only if `+` means ground."},
});

std::string UriOf(std::string_view path) {
  std::string uri = path.starts_with('/') ? "file://" : "";
  for (const char c : std::filesystem::path(path).lexically_normal().string()) {
    const bool is_plain = absl::ascii_isalnum(static_cast<unsigned char>(c)) ||
                          std::string_view("/-._~").find(c) != std::string_view::npos;
    uri += is_plain ? std::string(1, c) : absl::StrFormat("%%%02X", static_cast<unsigned char>(c));
  }
  return uri;
}

// In a message, `[text](target)` would be a link.
Json SarifMessage(std::string_view text) {
  std::string escaped;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] == ']' && text.substr(i + 1).starts_with('(')) escaped += '\\';
    escaped += text[i];
  }
  return {{"text", escaped}};
}

class SarifWriter {
 public:
  SarifWriter(const Program& program, const Workspace& workspace)
      : program_(program), workspace_(workspace) {}

  void Add(const Unproved& entry) {
    Diagnostic finding = entry.finding;
    if (!entry.witness.empty()) {
      finding.message += Cat("; the goal ", entry.witness, " flounders");
      finding.notes.push_back(
          Diagnostic::Note("witness", entry.left_waiting.where,
                           Cat(entry.left_waiting.message, " is left waiting")));
    }
    Json& result = Add(finding, DisplayName(program_[entry.predicate], program_, workspace_.terms));
    if (!entry.witness.empty()) result["properties"] = {{"witness", entry.witness}};
  }

  Json& Add(const Diagnostic& finding, const std::string& owner) {
    const auto* const rule = std::ranges::find(kSarifRules, finding.name, &SarifRule::name);
    Json result = {{"ruleId", finding.name.text()},
                   {"ruleIndex", rule - kSarifRules.begin()},
                   {"level", SeverityName(finding.severity)},
                   {"message", SarifMessage(finding.message)},
                   {"locations", Json::array()},
                   {"relatedLocations", Json::array()},
                   {"partialFingerprints", {{"sfTransform/v1", Fingerprint(finding, owner)}}}};
    if (IsInFile(finding.where))
      result["locations"].push_back({{"physicalLocation", Place(finding.where)}});
    for (const Diagnostic& note : finding.notes) {
      Json related = {{"id", result["relatedLocations"].size()},
                      {"message", SarifMessage(note.message)}};
      if (IsInFile(note.where)) related["physicalLocation"] = Place(note.where);
      result["relatedLocations"].push_back(std::move(related));
    }
    return results_.emplace_back(std::move(result));
  }

  Json Log() && {
    Json rules = Json::array();
    for (const auto& [name, description] : kSarifRules)
      rules.push_back({{"id", name.text()}, {"shortDescription", {{"text", description}}}});
    const Json driver = {
        {"name", "sf-transform"}, {"version", SFT_VERSION}, {"rules", std::move(rules)}};
    const Json run = {{"tool", {{"driver", driver}}},
                      {"columnKind", "unicodeCodePoints"},
                      {"results", std::move(results_)}};
    return {{"$schema", "https://json.schemastore.org/sarif-2.1.0.json"},
            {"version", "2.1.0"},
            {"runs", Json::array({run})}};
  }

 private:
  bool IsInFile(Range where) const {
    return where.known() && !workspace_.sources.Locate(where).file.starts_with("--");
  }

  Json Place(Range where) const {
    const Location start = workspace_.sources.Locate(where);
    const Location end = workspace_.sources.Locate(Range::At(where.end));
    return {{"artifactLocation", {{"uri", UriOf(start.file)}}},
            {"region",
             {{"startLine", start.line},
              {"startColumn", start.column},
              {"endLine", end.line},
              {"endColumn", end.column}}}};
  }

  // It stays the same when lines move, layout changes or a witness is found. FNV-1a is the same
  // everywhere.
  std::string Fingerprint(const Diagnostic& finding, const std::string& owner) {
    const Location start = workspace_.sources.Locate(finding.where);
    const size_t length =
        static_cast<size_t>(finding.where.end) - static_cast<size_t>(finding.where.begin);
    uint64_t hash = 0xcbf29ce484222325U;
    for (const char c : Cat(owner, ":", start.line_text.substr(start.offset_in_line, length))) {
      if (!absl::ascii_isspace(static_cast<unsigned char>(c)))
        hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3U;
    }
    return absl::StrFormat("%016x:%d", hash, ++counts_[hash]);
  }

  const Program& program_;
  const Workspace& workspace_;
  Json results_ = Json::array();
  absl::flat_hash_map<uint64_t, int> counts_;
};

}  // namespace

void WriteCheckSarif(const CheckReport& report, const Program& program, const Workspace& workspace,
                     OutputBuffer& out) {
  std::vector<const Unproved*> findings;
  for (const std::vector<Unproved>* list : {&report.findings, &report.decided_early}) {
    for (const Unproved& entry : *list) findings.push_back(&entry);
  }
  for (const ModeVerdict& entry : report.modes) {
    if (entry.reason) findings.push_back(&*entry.reason);
  }
  // Findings on equal text are told apart by their order, which must not depend on their witnesses.
  std::ranges::stable_sort(findings, {},
                           [](const Unproved* entry) { return entry->finding.where.begin; });
  SarifWriter writer(program, workspace);
  for (const Unproved* entry : findings) writer.Add(*entry);
  for (const Diagnostic& note : report.notes) writer.Add(note, "");
  out.Put(JsonText(std::move(writer).Log(), 1) + "\n");
}

}  // namespace sft
