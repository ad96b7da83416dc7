#include <array>
#include <nlohmann/json.hpp>

#include "grammar/base/unicode.h"
#include "transform/explore/report.h"

namespace sft {
namespace {

using SearchJson = nlohmann::ordered_json;

// By the enums of answer.h.
constexpr std::array kJsonStates = {"unbound", "nonground", "any"};
constexpr std::array kJsonReplays = {"confirmed", "not_reproduced", "undecided"};
constexpr std::array kJsonSearchVerdicts = {"flounders", "none_exists", "none_found",
                                            "not_reproduced"};
constexpr std::array kJsonEnds = {"exhausted", "answer_limit", "depth_limit", "time_limit",
                                  "memory_limit"};

SearchJson WithFilePlace(SearchJson object, Range where, const Sources& sources) {
  const Location location = sources.Locate(where);
  object["file"] = where.known() ? SearchJson(location.file) : SearchJson();
  object["line"] = where.known() ? SearchJson(location.line) : SearchJson();
  object["column"] = where.known() ? SearchJson(location.column) : SearchJson();
  return object;
}

// `key` is what the message is called.
SearchJson NotesJson(const std::vector<Diagnostic>& notes, const char* key,
                     const Sources& sources) {
  SearchJson list = SearchJson::array();
  for (const Diagnostic& note : notes) {
    list.push_back(WithFilePlace({{key, note.message}}, note.where, sources));
  }
  return list;
}

SearchJson StuckCallJson(const StuckCall& stuck, const Sources& sources) {
  SearchJson object = WithFilePlace({{"call", stuck.call.message}}, stuck.call.where, sources);
  object["instance"] = stuck.instance;
  object["waits_for"] = stuck.waits_for;
  object["declared"] =
      stuck.declared.known() ? WithFilePlace({}, stuck.declared, sources) : SearchJson();
  SearchJson chain = NotesJson(stuck.call.notes, "call", sources);
  if (stuck.omitted > 0) {
    chain.insert(chain.begin() + static_cast<ptrdiff_t>(stuck.omitted_at),
                 SearchJson{{"omitted", stuck.omitted}});
  }
  object["chain"] = std::move(chain);
  return object;
}

SearchJson FlounderedAnswerJson(const FlounderedAnswer& answer, const Sources& sources) {
  SearchJson object = {{"instance", answer.instance},
                       {"bindings", SearchJson::array()},
                       {"variables", SearchJson::array()},
                       {"conditions", answer.conditions},
                       {"rating", answer.exact() ? "exact" : "possible"},
                       {"reasons", NotesJson(answer.reasons, "message", sources)},
                       {"replay", nullptr},
                       {"stuck", SearchJson::array()}};
  for (const FlounderedAnswer::Binding& binding : answer.bindings) {
    object["bindings"].push_back({{"name", binding.name}, {"value", binding.value}});
  }
  for (const FlounderedAnswer::Variable& variable : answer.variables) {
    object["variables"].push_back(
        {{"name", variable.name}, {"state", kJsonStates[static_cast<size_t>(variable.state)]}});
  }
  if (answer.replay) {
    object["replay"] = {{"result", kJsonReplays[static_cast<size_t>(answer.replay->result)]},
                        {"detail", answer.replay->detail}};
  }
  for (const StuckCall& stuck : answer.stuck)
    object["stuck"].push_back(StuckCallJson(stuck, sources));
  return object;
}

}  // namespace

std::string SearchesJson(std::span<const SearchReport> reports, std::string_view engine,
                         const Sources& sources) {
  SearchJson goals = SearchJson::array();
  for (const SearchReport& report : reports) {
    SearchJson answers = SearchJson::array();
    for (const FlounderedAnswer& answer : report.answers) {
      answers.push_back(FlounderedAnswerJson(answer, sources));
    }
    goals.push_back({{"goal", report.goal},
                     {"answers", std::move(answers)},
                     {"verdict", kJsonSearchVerdicts[static_cast<size_t>(report.verdict())]},
                     {"end", kJsonEnds[static_cast<size_t>(report.end)]},
                     {"depth", report.depth},
                     {"assumptions", NotesJson(report.assumptions, "message", sources)}});
  }
  const SearchJson root = {{"version", 1}, {"engine", engine}, {"goals", std::move(goals)}};
  return WithControlsEscaped(root.dump(2, ' ', false, SearchJson::error_handler_t::replace)) + "\n";
}

}  // namespace sft
