// The report for Graphviz: the predicates that can reach a delay, and the calls among them.

#include <algorithm>
#include <array>

#include "absl/strings/str_replace.h"
#include "grammar/base/text.h"
#include "grammar/base/unicode.h"
#include "grammar/source/diagnostics.h"
#include "passes/model/call_graph.h"
#include "transform/check/report.h"
#include "transform/check/wording.h"

namespace sft {
namespace {

struct VerdictStyle {
  std::string_view colour;
  std::string_view legend;
};

// By Verdict.
constexpr std::array<VerdictStyle, 5> kVerdictStyles{{{"#b7e4c7", "never flounders"},
                                                      {"#cfe2ff", "has a safe mode"},
                                                      {"#f8b4b4", "no safe mode"},
                                                      {"#ffe8a3", "unknown meta-call"},
                                                      {"#d9d9d9", "out of budget"}}};

// For an HTML-like label, in which Graphviz also expands escapes such as \N.
std::string DotText(std::string_view text) {
  return absl::StrReplaceAll(Printable(text), {{"&", "&amp;"},
                                               {"<", "&lt;"},
                                               {">", "&gt;"},
                                               {"\"", "&quot;"},
                                               {"\\", "\\\\"},
                                               {"]", "&#93;"}});
}

// Graphviz refuses very long strings.
std::string ShortDotName(std::string name) {
  constexpr size_t kMaxBytes = 200;
  if (name.size() <= kMaxBytes) return name;
  size_t end = kMaxBytes;
  while (end > 0 && IsContinuationByte(name[end])) --end;
  return name.substr(0, end) + "...";
}

std::string WrappedDotText(std::string_view text) {
  constexpr size_t kWidth = 34;
  std::string lines;
  while (text.size() > kWidth) {
    const size_t space = text.rfind(' ', kWidth);
    if (space == std::string_view::npos) break;
    lines += DotText(text.substr(0, space)) + "<br/>";
    text.remove_prefix(space + 1);
  }
  return lines + DotText(text);
}

bool HasOwnDelay(const Predicate& predicate) {
  bool found = false;
  for (const Clause& clause : predicate.clauses) {
    found |= clause.kind == ClauseKind::kDelay;
    ForEachGoal(clause.body, [&](const Goal& goal) {
      found |= goal.kind() == GoalKind::kWait || goal.kind() == GoalKind::kDif;
    });
  }
  return found;
}

void WriteDotLegend(const CheckReport& report, OutputBuffer& out) {
  out.Put(R"(  label=<<table border="0" cellspacing="4" cellpadding="3"><tr>)");
  for (size_t index = 0; index < kVerdictStyles.size(); ++index) {
    if (std::ranges::count(report.predicates, static_cast<Verdict>(index),
                           &PredicateVerdict::verdict) == 0) {
      continue;
    }
    out.Put(Cat("<td bgcolor=\"", kVerdictStyles[index].colour, "\">", kVerdictStyles[index].legend,
                "</td>"));
  }
  out.Put(R"(<td border="2">has a delay</td>)");
  out.Put("</tr></table>>;\n");
}

// A call through a helper or a library predicate is drawn as a direct one.
void WriteDotCalls(const CheckReport& report, const Program& program, OutputBuffer& out) {
  const CallGraph graph(program);
  const std::vector<bool> reaches_delay = CanReachDelay(program);
  std::vector<const PredicateVerdict*> seen_from(program.predicates.size());
  for (const PredicateVerdict& caller : report.predicates) {
    std::vector<PredicateId> through{caller.predicate};
    for (size_t next = 0; next < through.size();) {
      for (const PredicateId callee : graph.Callees(through[next++])) {
        if (!reaches_delay[Index(callee)] || seen_from[Index(callee)] == &caller) continue;
        seen_from[Index(callee)] = &caller;
        if (program[callee].origin == Origin::kSource) {
          out.Put(Cat("  p", Index(caller.predicate), " -> p", Index(callee), ";\n"));
        } else {
          through.push_back(callee);
        }
      }
    }
  }
}

}  // namespace

void WriteCheckDot(const CheckReport& report, const Program& program, const Workspace& workspace,
                   OutputBuffer& out) {
  out.Put(
      "digraph delays {\n"
      "  graph [fontname=Helvetica, fontsize=10];\n"
      "  node [shape=box, style=\"filled,rounded\", fontname=Helvetica, fontsize=11];\n"
      "  edge [color=\"#555555\", arrowsize=0.7];\n");
  std::vector<Range> root_causes(program.predicates.size(), Range());
  for (auto finding = report.findings.rbegin(); finding != report.findings.rend(); ++finding) {
    root_causes[Index(finding->predicate)] = finding->finding.where;
  }
  for (const PredicateVerdict& entry : report.predicates) {
    const Predicate& predicate = program[entry.predicate];
    std::string label =
        Cat("<b>", DotText(ShortDotName(DisplayName(predicate, program, workspace.terms))),
            "</b><br/>", WrappedDotText(VerdictInWords(entry)));
    if (!entry.basis.assumptions.empty()) label += "<br/><i>under assumptions</i>";
    if (const Range cause = root_causes[Index(entry.predicate)]; cause.known()) {
      label += Cat(R"(<br/><font color="#b00020">root cause on line )",
                   workspace.sources.Locate(cause).line, "</font>");
    }
    out.Put(Cat("  p", Index(entry.predicate), " [label=<", label, ">, fillcolor=\"",
                kVerdictStyles[static_cast<size_t>(entry.verdict)].colour,
                HasOwnDelay(predicate) ? "\", penwidth=2.5];\n" : "\"];\n"));
  }
  WriteDotCalls(report, program, out);
  WriteDotLegend(report, out);
  out.Put("}\n");
}

}  // namespace sft
