// The report for people: verdicts first, and findings last, where a terminal shows them.

#include <algorithm>
#include <array>
#include <map>

#include "absl/strings/str_join.h"
#include "grammar/base/text.h"
#include "grammar/source/diagnostics.h"
#include "transform/check/report.h"
#include "transform/check/wording.h"

namespace sft {
namespace {

// "_", "ground", "{var, partial_list}"
std::string ElementSetText(ElementSet set, const Domain& domain) {
  if (set == domain.all()) return "_";
  std::vector<std::string> names;
  for (Element e = 0; e < domain.size(); ++e) {
    if (Has(set, e)) names.emplace_back(domain.elements[e]);
  }
  if (names.size() == 1) return names.front();
  for (const auto mode : {ArgumentMode::kNonvar, ArgumentMode::kList, ArgumentMode::kGround}) {
    if (set == Fitting(domain, mode)) return std::string(ModeName(mode));
  }
  return set == domain.nonground ? "nonground" : Cat("{", absl::StrJoin(names, ", "), "}");
}

std::string DependencyInWords(const Dependency& dependency) {
  std::vector<std::string> numbers;
  for (const uint32_t argument : dependency.if_ground) numbers.push_back(Cat(argument));
  std::string conclusion = Cat("argument ", dependency.then_ground, " is ground");
  if (numbers.empty()) return conclusion;
  return Cat(conclusion, numbers.size() == 1 ? " if argument " : " if arguments ", InWords(numbers),
             numbers.size() == 1 ? " is" : " are");
}

std::string BasisInWords(const Basis& basis) {
  if (basis.assumptions.empty()) return "";
  std::vector<std::string> labels;
  for (const uint32_t number : basis.assumptions) labels.push_back(Cat("A", number + 1));
  if (basis.cut_short) labels.emplace_back("more");
  return Cat(" (assuming ", InWords(labels), ")");
}

class CheckTextWriter {
 public:
  CheckTextWriter(const CheckReport& report, const Program& program, const Workspace& workspace,
                  TextOptions options, OutputBuffer& out)
      : report_(report), program_(program), workspace_(workspace), options_(options), out_(out) {}

  void Write() {
    if (report_.models) {
      for (const ModelListing& model : *report_.models) WriteModel(model);
    }
    StartParagraph();
    WriteVerdicts();
    for (const ModeVerdict& entry : report_.modes) {
      Line(Cat(entry.text, entry.reason ? ": not proved safe" : ": safe",
               BasisInWords(entry.basis)));
    }
    WriteAssumptions();
    WriteNotes();
    WriteFindings();
    for (const ModeVerdict& entry : report_.modes) {
      if (entry.reason) WriteFinding(*entry.reason);
    }
    WriteEarlyDecisions();
    StartParagraph();
    WriteConfirmation();
    if (!report_.modes.empty()) return;
    if (const size_t count = report_.assumed_without_delay; count > 0) {
      Line(Cat(Counted(count, report_.predicates.empty() ? "predicate" : "other predicate"),
               " may reach a delay through code that is not known; --notes lists the places."));
    }
    WriteSummary();
  }

 private:
  void StartParagraph() { blank_line_due_ = has_written_; }

  void Put(std::string_view text) {
    if (blank_line_due_) out_.Put('\n');
    blank_line_due_ = false;
    has_written_ = true;
    out_.Put(text);
  }

  void Line(std::string_view text) { Put(Printable(text) + "\n"); }

  std::string NameOf(PredicateId id) const {
    return DisplayName(program_[id], program_, workspace_.terms);
  }

  // How many of a list to show.
  size_t Room(size_t size, size_t usual) const {
    return options_.all ? size : std::min(size, usual);
  }

  void WriteRest(size_t count, std::string_view noun) {
    if (count > 0)
      Line(Cat("... and ", count, " more ", noun, count == 1 ? "" : "s", "; --all lists them."));
  }

  void WriteVerdict(const PredicateVerdict& entry) {
    std::string text = Cat(NameOf(entry.predicate), ": ", VerdictInWords(entry));
    for (const Mode& mode : entry.typed_modes)
      text += Cat(", or if ", TypedModeInWords(mode, workspace_.terms));
    if (!entry.has_safe_mode() && entry.outcome == Outcome::kProved)
      text += ", but the entry points make no call of it that flounders";
    Line(text + BasisInWords(entry.basis));
    if (entry.always_flounders && entry.is_entry && !entry.is_meant_to_wait)
      Line(Cat("  If it is meant to, say so: % sf-transform: waits ", NameOf(entry.predicate)));
  }

  void WriteVerdicts() {
    constexpr size_t kMostVerdicts = 40;
    const bool lists_all = options_.all || report_.predicates.size() <= kMostVerdicts;
    size_t written = 0;
    for (const PredicateVerdict& entry : report_.predicates) {
      if (!lists_all && (!entry.is_entry || written == kMostVerdicts)) continue;
      WriteVerdict(entry);
      ++written;
    }
    WriteRest(report_.predicates.size() - written, "predicate");
  }

  void WriteRelation(const RelationListing& relation) {
    if (relation.rows.empty()) Line(Cat("    ", relation.name, " is empty"));
    constexpr size_t kRowsToRead = 100;
    const size_t shown = std::min(relation.rows.size(), kRowsToRead);
    for (const Row& row : std::span(relation.rows).first(shown)) {
      std::vector<std::string> sets;
      for (const ElementSet set : row) sets.push_back(ElementSetText(set, report_.domain));
      Line(
          Cat("    ", relation.name, sets.empty() ? "" : Cat("(", absl::StrJoin(sets, ", "), ")")));
    }
    if (relation.truncated || shown < relation.rows.size())
      Line("    ... and more rows; see --format=json");
  }

  void WriteModel(const ModelListing& model) {
    StartParagraph();
    Line(Cat("Model of ", NameOf(model.predicate), ":"));
    WriteRelation(model.sf);
    WriteRelation(model.f);
    for (const Dependency& dependency : model.dependencies) {
      Line(Cat("    in every answer, ", DependencyInWords(dependency)));
    }
  }

  // A long list is grouped by kind, with a few of each.
  void WriteAssumptions() {
    constexpr size_t kMostUngrouped = 12;
    constexpr size_t kMostOfKind = 3;
    const bool lists_all = options_.all || report_.assumptions.size() <= kMostUngrouped;
    std::map<Caveat, std::vector<size_t>> by_kind;
    for (size_t number = 0; number < report_.assumptions.size(); ++number)
      by_kind[lists_all ? Caveat::kNone : CaveatOf(report_.assumptions[number].statement)]
          .push_back(number);
    StartParagraph();
    for (const auto& [kind, numbers] : by_kind) {
      const size_t shown = lists_all ? numbers.size() : Room(numbers.size(), kMostOfKind);
      for (const size_t number : std::span(numbers).first(shown)) {
        const auto& [statement, everywhere] = report_.assumptions[number];
        Line(Cat("A", number + 1, everywhere ? ", for every verdict: " : ": ", statement.message,
                 statement.where.known()
                     ? Cat(" (", workspace_.sources.Describe(statement.where), ")")
                     : ""));
      }
      WriteRest(numbers.size() - shown, "such assumption");
    }
  }

  void WriteNotes() {
    constexpr size_t kMostNotes = 5;
    StartParagraph();
    for (const Diagnostic& note :
         std::span(report_.notes).first(Room(report_.notes.size(), kMostNotes)))
      Put(Render(note, workspace_.sources, options_.colour));
    WriteRest(report_.notes.size() - Room(report_.notes.size(), kMostNotes), "such note");
    if (report_.ran_short)
      Line("The top-down analysis ran short of its budget of work, so it may have missed a proof.");
    for (const FallbackPlace& place : report_.fallbacks) {
      Put(Render(Diagnostic::Note("node-budget", place.where,
                                  Cat("the node budget ran out in ", place.predicate,
                                      place.precision == Precision::kGround
                                          ? ", so only its groundness is tracked"
                                          : ", so nothing is known of it",
                                      "; see --node-budget")),
                 workspace_.sources));
    }
  }

  void WriteFindings() {
    constexpr size_t kMostUnconfirmed = 20;
    constexpr size_t kMostApart = 3;
    std::array<std::vector<const Unproved*>, 2> doubtful;  // by only_unknown_goal()
    for (const Unproved& entry : report_.findings) {
      if (entry.witness.empty()) {
        doubtful[entry.only_unknown_goal() ? 1 : 0].push_back(&entry);
      } else {
        WriteFinding(entry);
      }
    }
    WriteSome(doubtful[0], kMostUnconfirmed);
    if (doubtful[1].empty()) return;
    StartParagraph();
    Line("These rest only on an unknown meta-call, and count only under --strict:");
    WriteSome(doubtful[1], kMostApart);
  }

  void WriteSome(const std::vector<const Unproved*>& findings, size_t usual) {
    const size_t shown = Room(findings.size(), usual);
    for (const Unproved* entry : std::span(findings).first(shown)) WriteFinding(*entry);
    StartParagraph();
    WriteRest(findings.size() - shown, "such finding");
  }

  void WriteEarlyDecisions() {
    constexpr size_t kMostEarly = 5;
    if (report_.decided_early.empty()) return;
    StartParagraph();
    Line("These may be decided too early, and count only under --strict:");
    const size_t shown = Room(report_.decided_early.size(), kMostEarly);
    for (const Unproved& entry : std::span(report_.decided_early).first(shown))
      Put(Render(entry.finding, workspace_.sources, options_.colour));
    WriteRest(report_.decided_early.size() - shown, "such place");
  }

  void WriteConfirmation() {
    const bool has_findings = !report_.findings.empty() ||
                              std::ranges::any_of(report_.modes, [](const ModeVerdict& entry) {
                                return entry.reason.has_value();
                              });
    if (!has_findings || report_.confirmation == Confirmation::kTried) return;
    Line(Cat("The search for witnesses was skipped",
             report_.confirmation == Confirmation::kNoEngine
                 ? ": it needs SWI-Prolog, and swipl is not on PATH."
                 : " (--no-confirm)."));
  }

  void WriteFinding(const Unproved& entry) {
    constexpr size_t kMaxAffected = 5;
    StartParagraph();
    Diagnostic finding = entry.finding;
    if (entry.witness.empty() && !entry.only_unknown_goal()) finding.message += " (not confirmed)";
    Put(Render(finding, workspace_.sources, options_.colour));
    if (!entry.witness.empty()) {
      const Range where = entry.left_waiting.where;
      Line(Cat("  Confirmed: the goal ", entry.witness, " leaves ", entry.left_waiting.message,
               " waiting",
               where.known() && where != finding.where
                   ? Cat(" at ", workspace_.sources.Describe(where))
                   : "",
               "."));
    }
    if (entry.only_unknown_goal() && entry.finding.severity == Severity::kWarning) {
      Line("  This rests only on an unknown meta-call.");
    }
    std::vector<std::string> affected;
    for (const PredicateId id : entry.affected) {
      if (affected.size() < kMaxAffected) affected.push_back(NameOf(id));
    }
    if (entry.affected.size() > kMaxAffected) {
      affected.push_back(Cat(entry.affected.size() - kMaxAffected, " more"));
    }
    if (!affected.empty()) Line(Cat("  This also affects ", InWords(affected), "."));
    if (!entry.debug.empty()) {
      Line(Cat("  To find the clause at fault: ", entry.debug));
    } else if (!entry.explore.empty()) {
      Line(Cat("  To look for a witness: ", entry.explore));
    }
  }

  void WriteSummary() {
    if (report_.predicates.empty())
      return Line(Cat("No predicate can reach a known delay",
                      report_.assumptions.empty() ? "." : ", on those assumptions."));
    const auto apart =
        static_cast<size_t>(std::ranges::count_if(report_.findings, &Unproved::only_unknown_goal));
    const auto confirmed = std::ranges::count_if(
        report_.findings, [](const Unproved& entry) { return !entry.witness.empty(); });
    const auto with = [&](Outcome outcome) {
      return std::ranges::count(report_.predicates, outcome, &PredicateVerdict::outcome);
    };
    Line(Cat(Counted(report_.findings.size() - apart, "finding"),
             confirmed == 0 ? "" : Cat(", ", confirmed, " confirmed"),
             apart == 0 ? "" : Cat(", and ", apart, " listed apart"),
             report_.ignored == 0 ? "" : Cat("; ", report_.ignored, " more ignored"), ". Of ",
             Counted(report_.predicates.size(), "predicate"),
             " that can reach a delay: ", with(Outcome::kProved), " proved, ",
             with(Outcome::kShown), " shown to flounder, ", with(Outcome::kOpen), " open."));
  }

  const CheckReport& report_;
  const Program& program_;
  const Workspace& workspace_;
  TextOptions options_;
  OutputBuffer& out_;
  bool has_written_ = false;
  bool blank_line_due_ = false;
};

}  // namespace

void WriteCheckText(const CheckReport& report, const Program& program, const Workspace& workspace,
                    TextOptions options, OutputBuffer& out) {
  CheckTextWriter(report, program, workspace, options, out).Write();
}

}  // namespace sft
