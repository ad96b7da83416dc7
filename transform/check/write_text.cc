// The report for people: verdicts first, and findings last, where a terminal shows them.

#include <algorithm>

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
                  OutputBuffer& out)
      : report_(report), program_(program), workspace_(workspace), out_(out) {}

  void Write() {
    if (report_.models) {
      for (const ModelListing& model : *report_.models) WriteModel(model);
    }
    StartParagraph();
    for (const PredicateVerdict& entry : report_.predicates) {
      Line(Cat(NameOf(entry.predicate), ": ", VerdictInWords(entry), BasisInWords(entry.basis)));
    }
    for (const ModeVerdict& entry : report_.modes) {
      Line(Cat(ModeText(entry.mode, program_, workspace_.terms),
               entry.reason ? ": not proved safe" : ": safe", BasisInWords(entry.basis)));
    }
    WriteAssumptions();
    WriteFallbacks();
    WriteFindings();
    for (const ModeVerdict& entry : report_.modes) {
      if (entry.reason) WriteFinding(*entry.reason);
    }
    if (!report_.modes.empty()) return;
    WriteSummary();
    if (const size_t count = report_.assumed_without_delay; count > 0) {
      Line(Cat(Counted(count, report_.predicates.empty() ? "predicate" : "other predicate"),
               " may reach a delay through code that is not known; --notes lists the places."));
    }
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

  void WriteRelation(const RelationListing& relation) {
    if (relation.rows.empty()) Line(Cat("    ", relation.name, " is empty"));
    constexpr size_t kRowsToRead = 100;
    const size_t shown = std::min(relation.rows.size(), kRowsToRead);
    for (const Row& row : std::span(relation.rows).first(shown)) {
      std::vector<std::string> sets;
      for (const ElementSet set : row)
        sets.push_back(ElementSetText(set, DomainOf(report_.domain)));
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

  void WriteAssumptions() {
    StartParagraph();
    for (size_t number = 0; number < report_.assumptions.size(); ++number) {
      const Assumption& assumption = report_.assumptions[number];
      Line(Cat("A", number + 1, assumption.everywhere ? ", for every verdict: " : ": ",
               assumption.statement.message,
               !assumption.statement.where.known()
                   ? ""
                   : Cat(" (", workspace_.sources.Describe(assumption.statement.where), ")")));
    }
  }

  void WriteFallbacks() {
    StartParagraph();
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
    if (std::ranges::any_of(report_.findings, &Unproved::only_unknown_goal)) {
      StartParagraph();
      Line("These rest only on an unknown meta-call, and count only under --strict:");
    }
    for (const Unproved& entry : report_.findings) {
      if (entry.only_unknown_goal()) WriteFinding(entry);
    }
    for (const Unproved& entry : report_.findings) {
      if (!entry.only_unknown_goal()) WriteFinding(entry);
    }
  }

  void WriteFinding(const Unproved& entry) {
    constexpr size_t kMaxAffected = 5;
    StartParagraph();
    Put(Render(entry.finding, workspace_.sources));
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
    if (!affected.empty())
      Line(Cat("  This also leaves ", InWords(affected), " without a safe mode."));
    if (!entry.explore.empty()) Line(Cat("  To look for a witness: ", entry.explore));
  }

  void WriteSummary() {
    StartParagraph();
    if (report_.predicates.empty())
      return Line(Cat("No predicate can reach a known delay",
                      report_.assumptions.empty() ? "." : ", on those assumptions."));
    const auto with = [&](Verdict verdict) {
      return static_cast<size_t>(
          std::ranges::count(report_.predicates, verdict, &PredicateVerdict::verdict));
    };
    const auto apart =
        static_cast<size_t>(std::ranges::count_if(report_.findings, &Unproved::only_unknown_goal));
    const size_t safe = with(Verdict::kNeverFlounders) + with(Verdict::kConditional);
    Line(Cat(Counted(report_.findings.size() - apart, "finding"),
             apart == 0 ? "" : Cat(", and ", apart, " listed apart"), ". Of ",
             Counted(report_.predicates.size(), "predicate"), " that can reach a delay, ", safe,
             safe == 1 ? " has" : " have", " a safe mode",
             with(Verdict::kUnknown) == 0 ? "" : Cat("; unknown: ", with(Verdict::kUnknown)), "."));
  }

  const CheckReport& report_;
  const Program& program_;
  const Workspace& workspace_;
  OutputBuffer& out_;
  bool has_written_ = false;
  bool blank_line_due_ = false;
};

}  // namespace

void WriteCheckText(const CheckReport& report, const Program& program, const Workspace& workspace,
                    OutputBuffer& out) {
  CheckTextWriter(report, program, workspace, out).Write();
}

}  // namespace sft
