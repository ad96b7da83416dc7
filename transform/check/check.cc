#include "transform/check/check.h"

#include <algorithm>
#include <utility>

#include "grammar/base/text.h"
#include "passes/top_down/typed_domain.h"
#include "transform/check/confirm.h"
#include "transform/check/report.h"
#include "transform/engines/engine.h"

namespace sft {

namespace {

bool FoundSomething(const CheckReport& report, const CheckOptions& options, bool strict) {
  const auto counts = [&](const Unproved& entry) {
    return !options.confirmed_only || !entry.witness.empty();
  };
  if (strict && !report.decided_early.empty() && !options.confirmed_only) return true;
  if (!report.modes.empty())
    return std::ranges::any_of(report.modes, [&](const ModeVerdict& entry) {
      return entry.reason && counts(*entry.reason);
    });
  const bool ran_out = std::ranges::any_of(report.predicates, [](const PredicateVerdict& entry) {
    return entry.verdict == Verdict::kUnknown && entry.outcome != Outcome::kProved;
  });
  return (ran_out && !options.confirmed_only) ||
         std::ranges::any_of(report.findings, [&](const Unproved& entry) {
           return counts(entry) && (strict || !entry.only_unknown_goal());
         });
}

absl::Status ValidateCheck(const CheckOptions& options) {
  if (options.model && options.format >= CheckFormat::kDot)
    return absl::InvalidArgumentError(
        "--model needs --format=text or --format=json: the others have no room for the tuples");
  if (options.confirmed_only && options.no_confirm)
    return absl::InvalidArgumentError(
        "--confirmed-only with --no-confirm would pass every program");
  if (!options.confirmed_only) return absl::OkStatus();
  const absl::StatusOr<InstalledEngine> swipl = FindEngine(Engine::kSwipl);
  return swipl.ok() ? absl::OkStatus()
                    : absl::NotFoundError(Cat("--confirmed-only needs SWI-Prolog, but ",
                                              MessageOf(swipl.status())));
}

}  // namespace

ExitStatus RunCheck(const CommonOptions& common, const CheckOptions& options,
                    const Console& console) {
  if (const absl::Status status = ValidateCheck(options); !status.ok())
    return Fail(console, status);
  Session session(common, console);
  Study study(session);
  const bool confirms = !options.no_confirm && options.format != CheckFormat::kDot;
  if (!study.Build({.follows_goals = options.uses_all_analyses(),
                    .closes_dynamic = options.uses_all_analyses(),
                    .keep_resolved = confirms,
                    // Only what the model leaves unproved is analysed, seldom the whole program.
                    .budget = {.least = 28'000'000, .per_goal = 300},
                    .modes = options.modes,
                    .assumptions = options.assumptions}))
    return ExitStatus::kBadInput;
  const DomainKind kind =
      options.local ? DomainKind::kGround : options.domain.value_or(DomainKind::kShape);
  absl::StatusOr<Domain> domain =
      kind == DomainKind::kTypes
          ? TypedDomain(session.program(), study.asked(), session.workspace().terms)
          : DomainOf(kind);
  if (!domain.ok()) return Fail(console, domain.status());
  CheckReport report = BuildReport(study, options, *std::move(domain));
  report.confirmation = Confirmation::kNotWanted;
  if (const absl::Status status = confirms ? ConfirmFindings(study, report) : absl::OkStatus();
      !status.ok()) {
    if (options.confirmed_only) return Fail(console, status);
    console.err(
        Cat("sf-transform: warning: not all findings were tried: ", MessageOf(status), "\n"));
  }

  session.ReportRatings();
  OutputBuffer out(console.out);
  switch (options.format) {
    case CheckFormat::kText:
      WriteCheckText(report, session.program(), session.workspace(), {options.all, console.colour},
                     out);
      break;
    case CheckFormat::kJson:
      WriteCheckJson(report, session.program(), session.workspace(), out);
      break;
    case CheckFormat::kSarif:
      WriteCheckSarif(report, session.program(), session.workspace(), out);
      break;
    case CheckFormat::kDot:
      WriteCheckDot(report, session.program(), session.workspace(), out);
      break;
  }
  out.Flush();
  if (FoundSomething(report, options, common.strict)) return ExitStatus::kFound;
  return options.confirmed_only ? ExitStatus::kDone : session.StrictStatus();
}

}  // namespace sft
