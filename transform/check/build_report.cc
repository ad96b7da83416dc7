// Asks the abstract model the questions that `check` answers.

#include <algorithm>
#include <optional>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "grammar/base/text.h"
#include "passes/bottom_up/abstract_model.h"
#include "passes/explain/causes.h"
#include "passes/model/call_graph.h"
#include "transform/check/finding_writer.h"
#include "transform/check/list_model.h"
#include "transform/check/report.h"
#include "transform/check/useful_modes.h"

namespace sft {
namespace {

bool CallsUnknownGoal(const Predicate& predicate) {
  bool found = false;
  for (const Clause& clause : predicate.clauses) {
    ForEachGoal(clause.body,
                [&](const Goal& goal) { found |= goal.kind() == GoalKind::kMetaCall; });
  }
  return found;
}

// Keeps only the assumptions that a verdict rests on.
void RenumberAssumptions(const Assumptions& known, CheckReport& report) {
  std::vector<Basis*> bases;
  for (PredicateVerdict& verdict : report.predicates) bases.push_back(&verdict.basis);
  for (ModeVerdict& verdict : report.modes) bases.push_back(&verdict.basis);
  std::vector<bool> used(known.all.size());
  for (const Basis* basis : bases) {
    for (const uint32_t number : basis->assumptions) used[number] = true;
  }
  std::vector<uint32_t> numbers(known.all.size());
  for (size_t old = 0; old < known.all.size(); ++old) {
    numbers[old] = static_cast<uint32_t>(report.assumptions.size());
    if (used[old] || known.all[old].everywhere) report.assumptions.push_back(known.all[old]);
  }
  for (Basis* basis : bases) {
    for (uint32_t& number : basis->assumptions) number = numbers[number];
  }
}

// A safe verdict also names the first few of the assumptions that all verdicts rest on.
void AddGeneralAssumptions(CheckReport& report) {
  constexpr size_t kMostNamed = 3;
  std::vector<uint32_t> general;
  for (uint32_t number = 0; number < report.assumptions.size(); ++number) {
    if (report.assumptions[number].everywhere) general.push_back(number);
  }
  const auto add = [&](Basis& basis) {
    for (size_t i = 0; i < std::min(general.size(), kMostNamed); ++i) {
      auto* const place = std::ranges::lower_bound(basis.assumptions, general[i]);
      if (place == basis.assumptions.end() || *place != general[i])
        basis.assumptions.insert(place, general[i]);
    }
    basis.cut_short = basis.cut_short || general.size() > kMostNamed;
  };
  for (PredicateVerdict& entry : report.predicates) {
    if (entry.verdict == Verdict::kNeverFlounders || entry.verdict == Verdict::kConditional)
      add(entry.basis);
  }
  for (ModeVerdict& entry : report.modes) {
    if (!entry.reason) add(entry.basis);
  }
}

class ReportBuilder {
 public:
  ReportBuilder(Session& session, const CommonOptions& common, const CheckOptions& options,
                const std::vector<AssumedMode>& assumed, const Console& console)
      : session_(session),
        common_(common),
        options_(options),
        p_(session.program()),
        assumptions_(CollectAssumptions(p_, assumed, session.workspace().terms)),
        report_{.domain = options.local ? DomainKind::kGround : options.domain,
                .local = options.local},
        model_options_{
            .domain = report_.domain, .local = options.local, .node_budget = options.node_budget} {
    for (const AssumedMode& entry : assumed) model_options_.assumed.push_back(entry.mode);
    model_options_.on_progress = [&console,
                                  &terms = session.workspace().terms](const Predicate& at) {
      console.progress(Cat("checking ", terms.Text(at.source.name).substr(0, 60)));
    };
  }

  CheckReport Build(const Questions& questions) && {
    const auto& [asked, judges_all] = questions;
    const std::vector<bool> reaches_delay = MayReachDelay(p_, session_.workspace().terms);
    std::vector<PredicateId> own;
    std::vector<PredicateId> judged;
    for (size_t index = 0; index < p_.predicates.size(); ++index) {
      if (p_.predicates[index].origin != Origin::kSource) continue;
      own.push_back(Program::IdAt(index));
      if (judges_all && reaches_delay[index]) judged.push_back(own.back());
      if (judges_all && !reaches_delay[index] && !assumptions_.bases[index].assumptions.empty()) {
        ++report_.assumed_without_delay;
      }
    }
    std::vector<PredicateId> targets = options_.model ? own : judged;
    for (const Mode& mode : asked) targets.push_back(mode.predicate);
    if (options_.model) report_.models.emplace();
    if (!targets.empty()) {
      model_options_.targets = std::move(targets);
      model_.emplace(p_, session_.workspace(), model_options_);
      ModeFinder finder(model_->relations(), options_.node_budget);
      JudgePredicates(judged, finder);
      JudgeModes(asked);
      if (options_.model) ListModels(own, finder);
      ListFallbacks();
    }
    RenumberAssumptions(assumptions_, report_);
    AddGeneralAssumptions(report_);
    return std::move(report_);
  }

 private:
  Mode AllGround(PredicateId id) const {
    return {id, ArgumentModes(p_[id].arity, ArgumentMode::kGround)};
  }

  // The model in which unknown goals do no harm, for `unsafe` and what they call.
  AbstractModel& Trusting(const std::vector<PredicateId>& unsafe) {
    const std::vector<bool> needed = CallGraph(p_).ReachableFrom(unsafe);
    for (size_t index = 0; index < needed.size(); ++index) {
      if (!needed[index] || !CallsUnknownGoal(p_.predicates[index])) continue;
      ModelOptions options = model_options_;
      options.targets = unsafe;
      options.trust_unknown_goals = true;
      return trusting_.emplace(p_, session_.workspace(), std::move(options));
    }
    return *model_;
  }

  void JudgePredicates(const std::vector<PredicateId>& judged, ModeFinder& finder) {
    std::vector<PredicateId> unsafe;
    for (const PredicateId id : judged) {
      PredicateVerdict& entry = report_.predicates.emplace_back(PredicateVerdict{id});
      if (model_->IsSafe(AllGround(id))) {
        entry.verdict =
            model_->Floundering(id).is_false() ? Verdict::kNeverFlounders : Verdict::kConditional;
        entry.safe_modes = finder.Missing(model_->Floundering(id), p_[id].arity);
        // An assumed mode is safe even where the budget has run out.
        if (entry.safe_modes.modes.empty()) entry.safe_modes.modes = {AllGround(id).arguments};
        entry.useful_modes = UsefulModes(entry.safe_modes.modes, id, *model_);
        entry.basis = assumptions_.bases[Index(id)];
        entry.has_no_answer = !options_.local && entry.verdict == Verdict::kNeverFlounders &&
                              model_->Answers(id).is_false();
      } else if (model_->WorstFallback(id).precision != Precision::kUnknown) {
        entry.verdict = Verdict::kNoSafeMode;
        unsafe.push_back(id);
      }
    }
    if (unsafe.empty()) return;
    AbstractModel& trusting = Trusting(unsafe);
    std::vector<PredicateId> at_fault;
    std::vector<PredicateId> in_doubt;
    for (PredicateVerdict& entry : report_.predicates) {
      if (entry.verdict != Verdict::kNoSafeMode) continue;
      if (trusting.IsSafe(AllGround(entry.predicate))) entry.verdict = Verdict::kUnknownGoal;
      (entry.verdict == Verdict::kNoSafeMode ? at_fault : in_doubt).push_back(entry.predicate);
    }
    AddFindings(trusting, at_fault, false);
    AddFindings(*model_, in_doubt, true);
  }

  void AddFindings(AbstractModel& model, const std::vector<PredicateId>& failing,
                   bool only_unknown_goal) {
    const auto first = static_cast<std::ptrdiff_t>(report_.findings.size());
    FindingWriter writer(session_, common_.load, model);
    for (const Cause& cause : FindRootCauses(model, failing)) {
      report_.findings.push_back(writer.RootFinding(cause));
      if (only_unknown_goal) {
        report_.findings.back().finding.name = kRestsOnUnknownGoal;
        report_.findings.back().finding.severity = Severity::kNote;
      }
    }
    std::ranges::stable_sort(report_.findings.begin() + first, report_.findings.end(), {},
                             [](const Unproved& entry) { return entry.finding.where.begin; });
  }

  void JudgeModes(const std::vector<Mode>& asked) {
    for (const Mode& mode : asked) {
      ModeVerdict& entry = report_.modes.emplace_back(ModeVerdict{mode});
      if (model_->IsSafe(mode)) {
        entry.basis = assumptions_.bases[Index(mode.predicate)];
        continue;
      }
      AbstractModel& trusting = Trusting({mode.predicate});
      const bool only_unknown_goal = trusting.IsSafe(mode);
      AbstractModel& model = only_unknown_goal ? *model_ : trusting;
      entry.reason =
          FindingWriter(session_, common_.load, model).Reason(FindCause(model, mode), mode);
      if (only_unknown_goal) entry.reason->finding.name = kRestsOnUnknownGoal;
    }
  }

  void ListModels(const std::vector<PredicateId>& own, ModeFinder& finder) {
    constexpr size_t kMaxRows = 10'000;
    for (const PredicateId id : own) {
      report_.models->push_back(ListModel(id, *model_, finder, kMaxRows));
    }
  }

  // The `_sf` and `_f` forms of a predicate, and its helpers, are one place to the user.
  void ListFallbacks() {
    absl::flat_hash_map<std::string, size_t> listed;
    for (const Fallback& fallback : model_->Fallbacks()) {
      const Predicate& predicate = model_->program()[fallback.at];
      std::string name = DisplayName(predicate, model_->program(), session_.workspace().terms);
      const auto [entry, is_new] = listed.try_emplace(name, report_.fallbacks.size());
      if (is_new) {
        report_.fallbacks.push_back({std::move(name),
                                     predicate.runtime_clauses ? Range() : predicate.where,
                                     fallback.precision});
      }
      Precision& precision = report_.fallbacks[entry->second].precision;
      precision = std::max(precision, fallback.precision);
    }
  }

  Session& session_;
  const CommonOptions& common_;
  const CheckOptions& options_;
  const Program& p_;
  Assumptions assumptions_;
  CheckReport report_;
  ModelOptions model_options_;
  std::optional<AbstractModel> model_;
  std::optional<AbstractModel> trusting_;
};

}  // namespace

CheckReport BuildReport(Session& session, const CommonOptions& common, const CheckOptions& options,
                        const Questions& questions, const std::vector<AssumedMode>& assumed,
                        const Console& console) {
  return ReportBuilder(session, common, options, assumed, console).Build(questions);
}

}  // namespace sft
