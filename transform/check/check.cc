#include "transform/check/check.h"

#include <algorithm>
#include <optional>

#include "transform/check/report.h"

namespace sft {
namespace {

bool FoundSomething(const CheckReport& report, bool strict) {
  if (!report.modes.empty()) {
    return std::ranges::any_of(report.modes,
                               [](const ModeVerdict& entry) { return entry.reason.has_value(); });
  }
  return std::ranges::any_of(report.predicates, [&](const PredicateVerdict& entry) {
    return entry.verdict == Verdict::kNoSafeMode || entry.verdict == Verdict::kUnknown ||
           (strict && entry.verdict == Verdict::kUnknownGoal);
  });
}

}  // namespace

ExitStatus RunCheck(const CommonOptions& common, const CheckOptions& options,
                    const Console& console) {
  if (options.model && options.format == CheckFormat::kDot) {
    return Fail(console, absl::InvalidArgumentError(
                             "--model needs --format=text or --format=json: a graph has no room "
                             "for the tuples"));
  }
  Session session(common, console);
  Study study(session);
  if (!study.Build(
          {.follows_goals = false, .modes = options.modes, .assumptions = options.assumptions}))
    return ExitStatus::kBadInput;
  // The graph colours every predicate by its verdict, even if only some modes are asked about.
  const Questions questions = {study.asked(),
                               study.asked().empty() || options.format == CheckFormat::kDot};
  const CheckReport report =
      BuildReport(session, common, options, questions, study.assumed(), console);

  session.ReportRatings();
  OutputBuffer out(console.out);
  switch (options.format) {
    case CheckFormat::kText:
      WriteCheckText(report, session.program(), session.workspace(), out);
      break;
    case CheckFormat::kJson:
      WriteCheckJson(report, session.program(), session.workspace(), out);
      break;
    case CheckFormat::kDot:
      WriteCheckDot(report, session.program(), session.workspace(), out);
      break;
  }
  out.Flush();
  return FoundSomething(report, common.strict) ? ExitStatus::kFound : session.StrictStatus();
}

}  // namespace sft
