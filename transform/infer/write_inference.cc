#include <array>

#include "absl/strings/str_join.h"
#include "grammar/base/text.h"
#include "grammar/write/writer.h"
#include "transform/infer/inference.h"
#include "transform/session/json.h"

namespace sft {

namespace {

std::string_view DeterminismOf(const Pattern& pattern) {
  if (pattern.max_answers == 0) return "failure";
  if (pattern.max_answers == 1) return pattern.min_answers == 1 ? "det" : "semidet";
  return pattern.min_answers > 0 ? "multi" : "nondet";
}

std::string AnswersInWords(const Pattern& pattern) {
  const uint32_t least = pattern.min_answers;
  if (!pattern.max_answers)
    return least == 0 ? "any number of answers" : Cat(least, " or more answers");
  const uint32_t most = *pattern.max_answers;
  if (most == 0) return "no answer";
  std::string upper = Cat(most, most == 1 ? " answer" : " answers");
  if (least == most) return upper;
  return least == 0 ? Cat("at most ", upper) : Cat(least, " to ", upper);
}

// The name that the first clause to have one gives it.
std::string ArgumentName(const Predicate& predicate, uint32_t index, const TermStore& terms,
                         const std::vector<std::string>& taken) {
  constexpr size_t kMostClauses = 10;
  for (const Clause& clause :
       std::span(predicate.clauses).first(std::min(kMostClauses, predicate.clauses.size()))) {
    const Term formal = terms.Arg(clause.head, index);
    if (formal.kind() != TermKind::kNamedVariable) continue;
    std::string name(terms.Text(formal.symbol()));
    if (!name.starts_with('_') && std::ranges::count(taken, name) == 0) return name;
  }
  return Cat("Arg", index + 1);
}

// The mark says what holds at the call, and the type what holds on exit.
std::string HeaderOf(const Pattern& pattern, const Predicate& predicate, const TermStore& terms) {
  // By Word.
  constexpr auto kMarks = std::to_array<std::string_view>({"++", "+", "+", "--", "?"});
  std::vector<std::string> names;
  std::vector<std::string> arguments;
  for (uint32_t i = 0; i < pattern.call.size(); ++i) {
    names.push_back(ArgumentName(predicate, i, terms, names));
    const ArgumentPattern& last = pattern.exit ? (*pattern.exit)[i] : pattern.call[i];
    arguments.push_back(Cat(kMarks[static_cast<size_t>(pattern.call[i].word)], names.back(), ":",
                            last.type.value_or(std::string(WordText(last.word)))));
  }
  return Cat("%!  ", pattern.predicate.substr(0, pattern.predicate.rfind('/')),
             arguments.empty() ? "" : Cat("(", absl::StrJoin(arguments, ", "), ")"), " is ",
             DeterminismOf(pattern), ".");
}

std::string ClaimsOf(const Pattern& pattern) {
  // By Certainty.
  constexpr std::array kFlounders = {"Never flounders", "Every answer flounders", "May flounder"};
  constexpr std::array kEnds = {"never ends", "always ends", "may not end"};
  return Cat("%   ", kFlounders[static_cast<size_t>(pattern.flounders)], "; ",
             pattern.may_wait ? "may wait" : "never waits", "; ", AnswersInWords(pattern), "; ",
             kEnds[static_cast<size_t>(pattern.terminates)], ".");
}

Json PatternsJson(const std::vector<Pattern>& patterns) {
  // By Certainty.
  constexpr std::array kNames = {"never", "always", "maybe"};
  const auto describe = [](const std::optional<std::vector<ArgumentPattern>>& arguments,
                           bool types) {
    Json list = arguments ? Json::array() : Json();
    for (const auto& [word, type] : arguments.value_or(std::vector<ArgumentPattern>()))
      list.push_back(types && type ? *type : std::string(WordText(word)));
    return list;
  };
  Json list = Json::array();
  for (const Pattern& pattern : patterns) {
    list.push_back({{"predicate", pattern.predicate},
                    {"call", describe(pattern.call, false)},
                    {"exit", describe(pattern.exit, false)},
                    {"call_types", describe(pattern.call, true)},
                    {"exit_types", describe(pattern.exit, true)},
                    {"flounders", kNames[static_cast<size_t>(pattern.flounders)]},
                    {"min_answers", pattern.min_answers},
                    {"max_answers", pattern.max_answers ? Json(*pattern.max_answers) : Json()},
                    {"determinism", DeterminismOf(pattern)},
                    {"terminates", kNames[static_cast<size_t>(pattern.terminates)]},
                    {"may_wait", pattern.may_wait}});
  }
  return list;
}

}  // namespace

void WriteInferenceText(const Inference& inference, Study& study, OutputBuffer& out) {
  const Workspace& workspace = study.session().workspace();
  const auto line = [&](const std::string& text) { out.Put(Printable(text) + "\n"); };
  absl::flat_hash_set<std::string> written;
  for (const std::vector<Pattern>* patterns : {&inference.entries, &inference.calls}) {
    for (const Pattern& pattern : *patterns) {
      const std::string header =
          HeaderOf(pattern, study.resolved()[pattern.original], workspace.terms);
      if (!written.insert(header + ClaimsOf(pattern)).second) continue;
      if (written.size() > 1) out.Put('\n');
      line(header);
      line(ClaimsOf(pattern));
    }
  }
  if (written.empty()) line("The program has no entry point. Give one with --mode or --goal.");
  if (!inference.dead.empty()) out.Put('\n');
  for (const Diagnostic& note : inference.dead)
    line(Cat(workspace.sources.Describe(note.where), ": ", note.message));
  if (!inference.assumptions.empty()) out.Put("\nAll this assumes that:\n");
  for (const Diagnostic& note : inference.assumptions)
    line(Cat("  ", note.message,
             note.where.known() ? Cat(" (", workspace.sources.Describe(note.where), ")") : ""));
  if (inference.ran_short)
    out.Put("\nThe budget of work ran short, so some of this says less than it could.\n");
}

void WriteInferenceJson(const Inference& inference, const Sources& sources, OutputBuffer& out) {
  Json root = {{"version", 1},
               {"entries", PatternsJson(inference.entries)},
               {"calls", PatternsJson(inference.calls)},
               {"dead", Json::array()},
               {"assumptions", Json::array()},
               {"budget_ran_short", inference.ran_short}};
  for (const Diagnostic& note : inference.dead)
    root["dead"].push_back(LocationJson(note.where, sources));
  for (const Diagnostic& note : inference.assumptions)
    root["assumptions"].push_back(
        {{"message", note.message}, {"location", LocationJson(note.where, sources)}});
  out.Put(JsonText(root, 1) + "\n");
}

}  // namespace sft
