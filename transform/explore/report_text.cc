#include <array>
#include <map>
#include <tuple>
#include <vector>

#include "grammar/base/text.h"
#include "grammar/source/diagnostics.h"
#include "transform/explore/report.h"

namespace sft {
namespace {

// Lists longer than these are cut short. The JSON has all.
constexpr size_t kShownChainEnd = 4;
constexpr size_t kShownPerSite = 3;
constexpr size_t kShownNotes = 6;

void AddReportLine(std::string& text, size_t indent, std::string_view line) {
  text += Cat(std::string(indent, ' '), Printable(line), "\n");
}

std::string NumberOf(size_t count, std::string_view noun) {
  return Cat(count, " ", noun, count == 1 ? "" : "s");
}

std::string FileAndLine(Range where, const Sources& sources) {
  const Location location = sources.Locate(where);
  return Cat(location.file, ":", location.line);
}

std::string CallWithPlace(const Diagnostic& call, const Sources& sources) {
  return Cat(call.message,
             call.where.known() ? Cat(" at ", FileAndLine(call.where, sources)) : " in the goal");
}

void AddNoteLines(std::string& text, size_t indent, const std::vector<Diagnostic>& notes,
                  const Sources& sources) {
  for (size_t i = 0; i < notes.size(); ++i) {
    if (i == kShownNotes && i + 1 < notes.size()) {
      AddReportLine(text, indent, Cat("and ", notes.size() - i, " more"));
      return;
    }
    const Diagnostic& note = notes[i];
    AddReportLine(
        text, indent,
        Cat(note.where.known() ? Cat(FileAndLine(note.where, sources), ": ") : "", note.message));
  }
}

void AddVariableLines(std::string& text, const FlounderedAnswer& answer) {
  // By VariableState.
  constexpr std::array<std::string_view, 3> kStates = {
      " must be unbound", " must be unbound, or hold an unbound variable", " may be anything"};
  for (size_t state = 0; state < kStates.size(); ++state) {
    std::vector<std::string_view> names;
    for (const FlounderedAnswer::Variable& variable : answer.variables) {
      if (static_cast<size_t>(variable.state) == state) names.push_back(variable.name);
    }
    if (names.empty()) continue;
    std::string line(names.front());
    for (size_t i = 1; i < names.size(); ++i) {
      line += Cat(i + 1 < names.size() ? ", " : " and ", names[i]);
    }
    AddReportLine(text, 2, Cat(line, kStates[state]));
  }
}

// The nearest caller comes first, as in a backtrace.
void AddChainLines(std::string& text, const StuckCall& stuck, const Sources& sources) {
  const size_t length = stuck.call.notes.size();
  const size_t hidden = length > 2 * kShownChainEnd + 1 ? length - 2 * kShownChainEnd : 0;
  for (size_t i = 0; i < length; ++i) {
    if (hidden > 0 && i == kShownChainEnd) {
      AddReportLine(text, 4, Cat("... ", hidden + stuck.omitted, " more calls ..."));
      i += hidden;
    }
    AddReportLine(text, 4, Cat("from ", CallWithPlace(stuck.call.notes[length - 1 - i], sources)));
  }
}

void AddStuckLines(std::string& text, const std::vector<StuckCall>& calls, const Sources& sources) {
  std::map<std::string, size_t> counts;
  for (const StuckCall& stuck : calls) {
    const std::string call = CallWithPlace(stuck.call, sources);
    if (++counts[call] > kShownPerSite) continue;
    AddReportLine(text, 2, Cat("stuck: ", call));
    if (stuck.instance != stuck.call.message) AddReportLine(text, 4, Cat("as ", stuck.instance));
    AddReportLine(text, 4,
                  Cat("waits for ", stuck.waits_for,
                      stuck.declared.known()
                          ? Cat(" (declared at ", FileAndLine(stuck.declared, sources), ")")
                          : ""));
    AddChainLines(text, stuck, sources);
  }
  for (const auto& [call, count] : counts) {
    if (count > kShownPerSite) {
      AddReportLine(text, 2, Cat("stuck: ", count - kShownPerSite, " more of ", call));
    }
  }
}

std::string LimitReached(const SearchReport& report) {
  if (report.end == SearchEnd::kDepthLimit) return Cat("the depth limit (", report.depth, ")");
  return Cat(report.end == SearchEnd::kTimeLimit ? "the time limit" : "the engine's memory",
             " (searched to depth ", report.depth, ")");
}

std::string HowItEnded(const SearchReport& report) {
  if (report.end == SearchEnd::kExhausted) return "the search was exhausted";
  if (report.end == SearchEnd::kAnswerLimit) return "--answers=N looks for more";
  return Cat("no more within ", LimitReached(report));
}

std::string VerdictLine(const SearchReport& report) {
  switch (report.verdict()) {
    case SearchVerdict::kNoneExists:
      return Cat("No floundering exists",
                 report.assumptions.empty() ? "" : ", on those assumptions",
                 ": the search was exhausted.");
    case SearchVerdict::kNoneFound:
      return Cat("No floundering found within ", LimitReached(report), ".");
    case SearchVerdict::kNotReproduced:
      return Cat("No floundering found: ",
                 NumberOf(report.answers.size() + report.dropped, "possible answer"),
                 " not reproduced; ", HowItEnded(report), ".");
    case SearchVerdict::kFlounders:
      break;
  }
  size_t doubtful = 0;
  for (const FlounderedAnswer& answer : report.answers) {
    if (!answer.is_certain() && answer.counts()) ++doubtful;
  }
  return Cat("Floundering found: ", NumberOf(report.counted(), "answer"),
             doubtful > 0 ? Cat(" (", doubtful, " only possible)") : "", "; ", HowItEnded(report),
             ".");
}

}  // namespace

std::string AnswerText(const FlounderedAnswer& answer, size_t number, const Sources& sources) {
  // By ReplayResult.
  constexpr std::array<std::string_view, 3> kResults = {"confirmed", "not reproduced", "undecided"};
  std::string rating = answer.exact() ? "exact" : "possible";
  if (const std::optional<ReplayOutcome>& trial = answer.trial();
      trial && (answer.replay || trial->result == ReplayResult::kConfirmed))
    rating += Cat(", ", kResults[static_cast<size_t>(trial->result)]);
  std::string text;
  AddReportLine(text, 0, Cat("Answer ", number, " (", rating, "): ", answer.instance));
  for (const FlounderedAnswer::Binding& binding : answer.bindings) {
    AddReportLine(text, 2, Cat(binding.name, " = ", binding.value));
  }
  AddVariableLines(text, answer);
  for (const std::string& condition : answer.conditions) {
    AddReportLine(text, 2, Cat("provided that ", condition));
  }
  AddStuckLines(text, answer.stuck, sources);
  if (!answer.exact() && !(answer.run && answer.is_certain())) {
    AddReportLine(text, 2, "only possible, because");
    AddNoteLines(text, 4, answer.reasons, sources);
  }
  if (answer.replay) AddReportLine(text, 2, Cat("replay: ", answer.replay->detail));
  return text + "\n";
}

std::string SearchVerdictText(const SearchReport& report, const Sources& sources) {
  std::string text;
  if (report.end == SearchEnd::kExhausted && report.counted() == 0) {
    AddNoteLines(text, 0, report.assumptions, sources);
  }
  AddReportLine(text, 0, VerdictLine(report));
  return text;
}

}  // namespace sft
