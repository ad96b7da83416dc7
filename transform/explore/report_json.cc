#include <array>

#include "transform/explore/report.h"
#include "transform/session/json.h"

namespace sft {
namespace {

// By the enums of answer.h.
constexpr std::array kJsonStates = {"unbound", "nonground", "any"};
constexpr std::array kJsonReplays = {"confirmed", "not_reproduced", "undecided"};
constexpr std::array kJsonSearchVerdicts = {"flounders", "none_exists", "none_found",
                                            "not_reproduced"};
constexpr std::array kJsonEnds = {"exhausted", "answer_limit", "depth_limit", "time_limit",
                                  "memory_limit"};

Json WithFilePlace(Json object, Range where, const Sources& sources) {
  const Location location = sources.Locate(where);
  object["file"] = where.known() ? Json(location.file) : Json();
  object["line"] = where.known() ? Json(location.line) : Json();
  object["column"] = where.known() ? Json(location.column) : Json();
  return object;
}

// `key` is what the message is called.
Json NotesJson(const std::vector<Diagnostic>& notes, const char* key, const Sources& sources) {
  Json list = Json::array();
  for (const Diagnostic& note : notes) {
    list.push_back(WithFilePlace({{key, note.message}}, note.where, sources));
  }
  return list;
}

Json StuckCallJson(const StuckCall& stuck, const Sources& sources) {
  Json object = WithFilePlace({{"call", stuck.call.message}}, stuck.call.where, sources);
  object["instance"] = stuck.instance;
  object["waits_for"] = stuck.waits_for;
  object["declared"] = stuck.declared.known() ? WithFilePlace({}, stuck.declared, sources) : Json();
  Json chain = NotesJson(stuck.call.notes, "call", sources);
  if (stuck.omitted > 0) {
    chain.insert(chain.begin() + static_cast<ptrdiff_t>(stuck.omitted_at),
                 Json{{"omitted", stuck.omitted}});
  }
  object["chain"] = std::move(chain);
  return object;
}

Json FlounderedAnswerJson(const FlounderedAnswer& answer, const Sources& sources) {
  Json object = {{"instance", answer.instance},
                 {"bindings", Json::array()},
                 {"variables", Json::array()},
                 {"conditions", answer.conditions},
                 {"rating", answer.exact() ? "exact" : "possible"},
                 {"reasons", NotesJson(answer.reasons, "message", sources)},
                 {"replay", nullptr},
                 {"run", nullptr},
                 {"stuck", Json::array()}};
  for (const FlounderedAnswer::Binding& binding : answer.bindings) {
    object["bindings"].push_back({{"name", binding.name}, {"value", binding.value}});
  }
  for (const FlounderedAnswer::Variable& variable : answer.variables) {
    object["variables"].push_back(
        {{"name", variable.name}, {"state", kJsonStates[static_cast<size_t>(variable.state)]}});
  }
  if (const std::optional<ReplayOutcome>& trial = answer.trial()) {
    object[answer.replay ? "replay" : "run"] = {
        {"result", kJsonReplays[static_cast<size_t>(trial->result)]}, {"detail", trial->detail}};
  }
  for (const StuckCall& stuck : answer.stuck)
    object["stuck"].push_back(StuckCallJson(stuck, sources));
  return object;
}

}  // namespace

std::string SearchesJson(std::span<const SearchReport> reports, std::string_view engine,
                         const Sources& sources) {
  Json goals = Json::array();
  for (const SearchReport& report : reports) {
    Json answers = Json::array();
    for (const FlounderedAnswer& answer : report.answers) {
      answers.push_back(FlounderedAnswerJson(answer, sources));
    }
    goals.push_back({{"goal", report.goal},
                     {"answers", std::move(answers)},
                     {"verdict", kJsonSearchVerdicts[static_cast<size_t>(report.verdict())]},
                     {"end", kJsonEnds[static_cast<size_t>(report.end)]},
                     {"depth", report.depth},
                     {"dropped", report.dropped},
                     {"assumptions", NotesJson(report.assumptions, "message", sources)}});
  }
  const Json root = {{"version", 1}, {"engine", engine}, {"goals", std::move(goals)}};
  return JsonText(root, 2) + "\n";
}

}  // namespace sft
