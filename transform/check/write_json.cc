// The report for programs. docs/check.md has the schema.

#include <array>
#include <string_view>

#include "grammar/base/text.h"
#include "grammar/write/writer.h"
#include "transform/check/report.h"
#include "transform/session/json.h"

namespace sft {
namespace {

class CheckJsonWriter {
 public:
  CheckJsonWriter(const CheckReport& report, const Program& program, const Workspace& workspace,
                  OutputBuffer& out)
      : report_(report), program_(program), workspace_(workspace), out_(out) {}

  void Write() {
    out_.Put(R"({"version":1,"domain":)");
    Put(report_.domain.name);
    out_.Put(",\"local\":");
    Put(report_.local);
    out_.Put(",\"assumed_without_delay\":");
    Put(report_.assumed_without_delay);
    // By Confirmation.
    constexpr std::array kConfirmations = {"tried", "not_wanted", "no_engine"};
    out_.Put(Cat(",\"ignored\":", report_.ignored, R"(,"confirmation":")",
                 kConfirmations[static_cast<size_t>(report_.confirmation)], "\""));
    PutList("predicates", report_.predicates);
    PutList("findings", report_.findings);
    PutList("decided_early", report_.decided_early);
    PutList("notes", report_.notes);
    PutList("modes", report_.modes);
    PutList("assumptions", report_.assumptions);
    PutList("fallbacks", report_.fallbacks);
    if (report_.models) PutList("models", *report_.models);
    out_.Put("}\n");
  }

 private:
  void Put(const Json& value) { out_.Put(JsonText(value)); }

  // One entry a line, so that a large report is never in memory as a tree.
  template <typename Entry>
  void PutList(std::string_view key, const std::vector<Entry>& entries) {
    out_.Put(",\n");
    Put(key);
    out_.Put(":[");
    for (const Entry& entry : entries) {
      out_.Put(&entry == entries.data() ? "\n  " : ",\n  ");
      Put(Of(entry));
    }
    out_.Put(']');
  }

  template <typename Entries>
  Json ListOf(const Entries& entries) const {
    Json list = Json::array();
    for (const auto& entry : entries) list.push_back(Of(entry));
    return list;
  }

  Json Of(Range where) const { return LocationJson(where, workspace_.sources); }
  static Json OrNull(const std::string& text) { return text.empty() ? Json() : Json(text); }
  Json Of(PredicateId id) const { return DisplayName(program_[id], program_, workspace_.terms); }
  static Json Of(ArgumentMode mode) { return ModeName(mode); }
  Json Of(const ArgumentModes& modes) const { return ListOf(modes); }

  Json Of(const Mode& mode) const {
    Json words = Of(mode.arguments);
    for (size_t i = 0; i < words.size(); ++i) {
      if (const std::optional<Term> type = mode.FinerAt(i))
        words[i] = TermText(workspace_.terms, *type);
    }
    return words;
  }

  Json About(PredicateId id) const {
    const Predicate& predicate = program_[id];
    return {{"predicate", Of(id)},
            {"name", workspace_.terms.Text(predicate.source.name)},
            {"arity", predicate.arity},
            {"module", workspace_.terms.Text(program_.modules[Index(predicate.module)])},
            {"location", Of(predicate.runtime_clauses ? Range() : predicate.where)}};
  }

  static void AddBasis(const Basis& basis, Json& entry) {
    Json& ids = entry["assumptions"] = Json::array();
    for (const uint32_t number : basis.assumptions) ids.push_back(number + 1);
    entry["more_assumptions"] = basis.cut_short;
  }

  Json Of(const PredicateVerdict& verdict) const {
    constexpr std::array kNames{"never_flounders", "conditional", "no_safe_mode", "unknown_goal",
                                "unknown"};
    Json entry = About(verdict.predicate);
    entry["verdict"] = kNames[static_cast<size_t>(verdict.verdict)];
    entry["safe_modes"] = ListOf(verdict.safe_modes.modes);
    entry["never_succeeds"] = verdict.has_no_answer;
    entry["more_safe_modes"] = verdict.safe_modes.cut_short;
    // By Outcome.
    constexpr std::array kOutcomes = {"proved", "shown", "open"};
    entry["outcome"] = kOutcomes[static_cast<size_t>(verdict.outcome)];
    entry["typed_modes"] = ListOf(verdict.typed_modes);
    entry["entry"] = verdict.is_entry;
    entry["always_flounders"] = verdict.always_flounders;
    entry["witness"] = OrNull(verdict.witness);
    AddBasis(verdict.basis, entry);
    return entry;
  }

  Json Of(const Diagnostic& note) const {
    return {{"kind", note.name.text()}, {"location", Of(note.where)}, {"message", note.message}};
  }

  Json Of(const Unproved& entry) const {
    return {{"predicate", Of(entry.predicate)},
            {"location", Of(entry.finding.where)},
            {"message", entry.finding.message},
            {"only_unknown_goal", entry.only_unknown_goal()},
            {"notes", ListOf(entry.finding.notes)},
            {"affected", ListOf(entry.affected)},
            {"explore", OrNull(entry.explore)},
            {"witness", OrNull(entry.witness)},
            {"left_waiting", entry.witness.empty() ? Json() : Of(entry.left_waiting)},
            {"severity", SeverityName(entry.finding.severity)}};
  }

  Json Of(const ModeVerdict& verdict) const {
    Json entry = About(verdict.mode.predicate);
    entry["mode"] = verdict.text;
    entry["arguments"] = Of(verdict.mode.arguments);
    entry["safe"] = !verdict.reason;
    entry["reason"] = verdict.reason ? Of(*verdict.reason) : Json();
    AddBasis(verdict.basis, entry);
    return entry;
  }

  Json Of(const Assumption& assumption) const {
    return {{"id", &assumption - report_.assumptions.data() + 1},
            {"message", assumption.statement.message},
            {"location", Of(assumption.statement.where)},
            {"everywhere", assumption.everywhere}};
  }

  Json Of(const FallbackPlace& place) const {
    return {{"predicate", place.predicate},
            {"location", Of(place.where)},
            {"precision", place.precision == Precision::kGround ? "ground" : "unknown"}};
  }

  Json Of(const Row& row) const {
    const Domain& domain = report_.domain;
    Json sets = Json::array();
    for (const ElementSet set : row) {
      Json& names = sets.emplace_back(Json::array());
      for (Element e = 0; e < domain.size(); ++e) {
        if (Has(set, e)) names.push_back(domain.elements[e]);
      }
    }
    return sets;
  }

  Json Of(const RelationListing& relation) const {
    return {{"name", relation.name},
            {"rows", ListOf(relation.rows)},
            {"truncated", relation.truncated}};
  }

  static Json Of(const Dependency& dependency) {
    return {{"if_ground", dependency.if_ground}, {"then_ground", dependency.then_ground}};
  }

  Json Of(const ModelListing& model) const {
    Json entry = About(model.predicate);
    entry["sf"] = Of(model.sf);
    entry["f"] = Of(model.f);
    entry["dependencies"] = ListOf(model.dependencies);
    return entry;
  }

  const CheckReport& report_;
  const Program& program_;
  const Workspace& workspace_;
  OutputBuffer& out_;
};

}  // namespace

void WriteCheckJson(const CheckReport& report, const Program& program, const Workspace& workspace,
                    OutputBuffer& out) {
  CheckJsonWriter(report, program, workspace, out).Write();
}

}  // namespace sft
