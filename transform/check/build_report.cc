// Asks the model of P the questions that `check` answers, and has refiner.h go on from there.

#include <algorithm>
#include <optional>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "grammar/base/text.h"
#include "passes/bottom_up/abstract_model.h"
#include "transform/check/assumption_book.h"
#include "transform/check/explainer.h"
#include "transform/check/list_model.h"
#include "transform/check/refiner.h"
#include "transform/check/report.h"
#include "transform/check/useful_modes.h"
#include "transform/check/weaker_modes.h"

namespace sft {

namespace {

class ReportBuilder {
 public:
  ReportBuilder(Study& study, const CheckOptions& options, Domain domain)
      : study_(study),
        session_(study.session()),
        options_(options),
        p_(session_.program()),
        assumptions_(CollectAssumptions(p_, study.assumed(), session_.workspace().terms)),
        book_(assumptions_),
        report_{.domain = std::move(domain), .local = options.local} {}

  CheckReport Build() && {
    // The graph colours every predicate by its verdict, even if only some modes are asked about.
    const bool judges_all = study_.asked().empty() || options_.format == CheckFormat::kDot;
    const std::vector<bool> reaches_delay = MayReachDelay(p_, session_.workspace().terms);
    std::vector<PredicateId> own;
    std::vector<PredicateId> judged;
    for (size_t index = 0; index < p_.predicates.size(); ++index) {
      if (p_.predicates[index].origin != Origin::kSource) continue;
      own.push_back(Program::IdAt(index));
      if (judges_all && reaches_delay[index]) judged.push_back(own.back());
      if (judges_all && !reaches_delay[index] && !assumptions_.bases[index].assumptions.empty())
        ++report_.assumed_without_delay;
    }
    MakeModel(options_.model ? own : judged);
    ModeFinder finder(model_->relations(), options_.node_budget);
    Explainer explainer(study_, p_, *model_);
    JudgePredicates(judged, finder, explainer);
    for (const Mode& mode : study_.asked())
      report_.modes.push_back(
          {mode, study_.TextOf(mode), assumptions_.bases[Index(mode.predicate)]});
    if (options_.uses_all_analyses()) {
      Refiner(study_, *model_, book_, report_).Run(judges_all);
    } else {
      ExplainInP(explainer);
    }
    if (options_.model) ListModels(own, finder);
    NoteLazyProducers();
    ListFallbacks();
    DropIgnored(report_.findings);
    DropIgnored(report_.decided_early);
    book_.CopyInto(report_);
    return std::move(report_);
  }

 private:
  Mode AllGround(PredicateId id) const {
    return Mode::All(ArgumentMode::kGround, id, p_[id].arity);
  }

  void MakeModel(std::vector<PredicateId> targets) {
    ModelOptions options = {.domain = report_.domain,
                            .local = options_.local,
                            .node_budget = options_.node_budget,
                            .targets = std::move(targets),
                            .keeps_argument_order = options_.model};
    for (const Mode& mode : study_.asked()) options.targets.push_back(mode.predicate);
    for (const AssumedMode& entry : study_.assumed()) options.assumed.push_back(entry.mode);
    options.on_progress = [&session = session_](const Predicate& at) {
      session.console().progress(
          Cat("checking ", session.workspace().terms.Text(at.source.name).substr(0, 60)));
    };
    model_.emplace(p_, session_.workspace(), std::move(options));
  }

  void JudgePredicates(const std::vector<PredicateId>& judged, ModeFinder& finder,
                       Explainer& explainer) {
    std::vector<PredicateId> unsafe;
    for (const PredicateId id : judged) {
      PredicateVerdict& entry = report_.predicates.emplace_back(PredicateVerdict{id});
      entry.is_meant_to_wait = study_.IsMeantToWait(id);
      JudgeByModel(id, *model_, finder, options_.uses_all_analyses(), entry);
      if (entry.verdict == Verdict::kNoSafeMode) unsafe.push_back(id);
      if (!entry.has_safe_mode()) continue;
      entry.basis = assumptions_.bases[Index(id)];
      entry.outcome = Outcome::kProved;
      if (options_.uses_all_analyses() && !entry.always_flounders)
        entry.typed_modes = WithinModes(entry.useful_modes, id, *model_);
      for (Mode& mode : DomainTypeModes(entry.useful_modes, id, *model_))
        entry.typed_modes.push_back(std::move(mode));
    }
    for (const Mode& mode : study_.asked()) {
      if (!options_.uses_all_analyses() && !model_->IsSafe(mode)) unsafe.push_back(mode.predicate);
    }
    explainer.Prepare(std::move(unsafe));
    for (PredicateVerdict& entry : report_.predicates) {
      if (entry.verdict == Verdict::kNoSafeMode &&
          explainer.RestsOnUnknownGoal(AllGround(entry.predicate)))
        entry.verdict = Verdict::kUnknownGoal;
    }
  }

  // With one analysis alone, each predicate is judged as if it were an entry point.
  void ExplainInP(Explainer& explainer) {
    std::vector<PredicateId> failing;
    for (PredicateVerdict& entry : report_.predicates) {
      entry.is_entry = true;
      if (!entry.has_safe_mode() && entry.verdict != Verdict::kUnknown &&
          !study_.IsMeantToWait(entry.predicate))
        failing.push_back(entry.predicate);
    }
    report_.findings = explainer.RootFindings(failing);
    MergeFindings(report_.findings);
    for (ModeVerdict& entry : report_.modes) {
      if (model_->IsSafe(entry.mode)) continue;
      entry.basis = {};
      entry.reason = explainer.Reason(entry.mode, entry.mode);
    }
  }

  void NoteLazyProducers() {
    constexpr size_t kMostTried = 20;  // each may take a model of its own
    size_t tried = 0;
    for (PredicateVerdict& entry : report_.predicates) {
      if (entry.verdict != Verdict::kNoSafeMode || !options_.uses_all_analyses() ||
          ++tried > kMostTried)
        continue;
      if (std::ranges::count(report_.findings, entry.predicate, &Unproved::predicate) > 0)
        entry.always_flounders = model_->Successes(entry.predicate).is_false();
    }
  }

  void DropIgnored(std::vector<Unproved>& findings) {
    const Sources& sources = session_.workspace().sources;
    absl::flat_hash_set<std::pair<std::string, int>> lines;
    for (const Comment& comment : study_.comments()) {
      const Location location = sources.Locate(comment.where);
      if (comment.kind == CommentKind::kIgnore) lines.emplace(location.file, location.line + 1);
    }
    const auto is_silenced = [&](Range where) {
      const Location location = sources.Locate(where);
      return lines.contains({std::string(location.file), location.line});
    };
    if (lines.empty()) return;
    report_.ignored += std::erase_if(findings, [&](const Unproved& entry) {
      return is_silenced(entry.finding.where) || (entry.waits_in_body && is_silenced(entry.stuck));
    });
  }

  void ListModels(const std::vector<PredicateId>& own, ModeFinder& finder) {
    report_.models.emplace();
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

  Study& study_;
  Session& session_;
  const CheckOptions& options_;
  const Program& p_;
  Assumptions assumptions_;
  AssumptionBook book_;
  CheckReport report_;
  std::optional<AbstractModel> model_;
};

}  // namespace

CheckReport BuildReport(Study& study, const CheckOptions& options, Domain domain) {
  return ReportBuilder(study, options, std::move(domain)).Build();
}

}  // namespace sft
