// The report for programs. docs/check.md has the schema.

#include <array>
#include <nlohmann/json.hpp>
#include <string_view>

#include "grammar/base/unicode.h"
#include "transform/check/report.h"

namespace sft {
namespace {

class CheckJsonWriter {
 public:
  using Json = nlohmann::ordered_json;

  CheckJsonWriter(const CheckReport& report, const Program& program, const Workspace& workspace,
                  OutputBuffer& out)
      : report_(report), program_(program), workspace_(workspace), out_(out) {}

  void Write() {
    out_.Put(R"({"version":1,"domain":)");
    Put(DomainOf(report_.domain).name);
    out_.Put(",\"local\":");
    Put(report_.local);
    out_.Put(",\"assumed_without_delay\":");
    Put(report_.assumed_without_delay);
    PutList("predicates", report_.predicates);
    PutList("findings", report_.findings);
    PutList("modes", report_.modes);
    PutList("assumptions", report_.assumptions);
    PutList("fallbacks", report_.fallbacks);
    if (report_.models) PutList("models", *report_.models);
    out_.Put("}\n");
  }

 private:
  // A file's name need not be UTF-8.
  void Put(const Json& value) {
    out_.Put(WithControlsEscaped(value.dump(-1, ' ', false, Json::error_handler_t::replace)));
  }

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

  Json Of(Range where) const {
    if (!where.known()) return nullptr;
    const Location location = workspace_.sources.Locate(where);
    return {{"file", location.file}, {"line", location.line}, {"column", location.column}};
  }

  Json Of(PredicateId id) const { return DisplayName(program_[id], program_, workspace_.terms); }
  static Json Of(ArgumentMode mode) { return ModeName(mode); }
  Json Of(const ArgumentModes& modes) const { return ListOf(modes); }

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
            {"explore", entry.explore.empty() ? Json() : Json(entry.explore)}};
  }

  Json Of(const ModeVerdict& verdict) const {
    Json entry = About(verdict.mode.predicate);
    entry["mode"] = ModeText(verdict.mode, program_, workspace_.terms);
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
    const Domain& domain = DomainOf(report_.domain);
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
