#include "transform/check/refiner.h"

#include <algorithm>
#include <utility>

#include "grammar/base/text.h"
#include "passes/model/call_graph.h"
#include "transform/check/decided_early.h"
#include "transform/check/useful_modes.h"
#include "transform/check/weaker_modes.h"

namespace sft {

namespace {

bool Covers(const std::vector<ArgumentModes>& known, const ArgumentModes& mode) {
  return std::ranges::any_of(
      known, [&](const ArgumentModes& weak) { return std::ranges::equal(mode, weak, Implies); });
}

bool NeedsGround(const PredicateVerdict& verdict) {
  return std::ranges::all_of(verdict.useful_modes, [](const ArgumentModes& modes) {
    return std::ranges::count(modes, ArgumentMode::kGround) > 0;
  });
}

}  // namespace

void Refiner::Run(bool judges_all) {
  for (PredicateVerdict& verdict : report_.predicates) verdicts_[verdict.predicate] = &verdict;
  may_decide_early_ = MayDecideEarly(study_.resolved(), study_.session().workspace().builtins);
  AskModes();
  if (judges_all) AskEntries();
  entry_roots_ = roots_;
  AskOfPredicates();
  if (roots_.empty()) return JudgeByEntries({});
  study_.session().console().progress("specialising");
  RefinedModel& refined = refined_.emplace(study_, roots_, model_.options());
  ModeFinder finder(refined.model().relations(), model_.options().node_budget);
  for (const Attempt& attempt : attempts_) Improve(attempt, finder);
  const std::vector<Question> unproved = UnprovedEntries();
  std::vector<PredicateId> unsafe;
  unsafe.reserve(unproved.size());
  for (const Question& question : unproved) unsafe.push_back(refined.VersionOf(question.entry));
  for (const auto& [place, question] : modes_) {
    if (!IsProved(question)) unsafe.push_back(refined.VersionOf(question.entry));
  }
  Explainer explainer(study_, refined.program(), refined.model());
  explainer.Prepare(std::move(unsafe));
  JudgeModes(explainer);
  AddFindings(unproved, explainer);
  JudgeByEntries(unproved);
  report_.decided_early = FindEarlyDecisions(study_, entry_roots_);
  report_.ran_short = study_.analysis().ran_short();
}

Refiner::Question Refiner::Ask(const Mode& mode) {
  return {mode, roots_.emplace_back(study_.Solve(mode))};
}

void Refiner::AddBasis(const Question& question, Basis& basis) {
  book_.Add(refined_->assumptions(), refined_->VersionOf(question.entry), basis);
}

// P only assumes that this does not happen, so it overrules a proof there.
bool Refiner::CopiesStuckCall(EntryId entry) {
  const Analysis& analysis = study_.analysis();
  if (!study_.analysis().SummaryOf(entry).effects.copies_waiting_call) return false;
  return std::ranges::any_of(analysis.Reached({&entry, 1}), [&](EntryId id) {
    return std::ranges::any_of(analysis[id].facts,
                               [](const auto& item) { return item.second.copies_stuck_call; });
  });
}

void Refiner::AskModes() {
  for (size_t i = 0; i < report_.modes.size(); ++i) {
    const ModeVerdict& verdict = report_.modes[i];
    const bool may_decide_early =
        may_decide_early_[Index(p_[verdict.mode.predicate].resolved.value_or(PredicateId{}))];
    if (!model_.IsSafe(verdict.mode) || book_.MayBeSettled(verdict.basis) || may_decide_early)
      modes_.emplace(i, Ask(verdict.mode));
  }
}

void Refiner::JudgeModes(Explainer& explainer) {
  for (const auto& [place, question] : modes_) {
    ModeVerdict& verdict = report_.modes[place];
    if (IsProved(question)) {
      verdict.basis = {};
      AddBasis(question, verdict.basis);
    } else if (!model_.IsSafe(question.mode) || CopiesStuckCall(question.entry)) {
      verdict.basis = {};
      verdict.reason =
          explainer.Reason(question.mode.Of(refined_->VersionOf(question.entry)), question.mode);
    }
  }
}

void Refiner::AskEntries() {
  for (const EntryMode& entry : study_.EntryModes()) {
    const auto verdict = verdicts_.find(entry.mode.predicate);
    const bool may_decide_early =
        may_decide_early_[Index(p_[entry.mode.predicate].resolved.value_or(PredicateId{}))];
    // P has no goals under negation, so it may see no delay there.
    if (verdict == verdicts_.end() && may_decide_early) Ask(entry.mode);
    if (verdict == verdicts_.end()) continue;
    verdict->second->is_entry = true;
    const bool is_safe = model_.IsSafe(entry.mode);
    if (study_.IsMeantToWait(entry.mode.predicate) ||
        (is_safe && !may_decide_early && !book_.MayBeSettled(verdict->second->basis)))
      continue;
    entries_.push_back(
        {Ask(entry.mode), entry,
         entry.generous && !is_safe ? std::optional(Ask(*entry.generous)) : std::nullopt, is_safe});
  }
}

// A small program gets all of this. In a large one it would take long, and change no finding.
void Refiner::AskOfPredicates() {
  constexpr size_t kOptionalWork = 2'000'000;
  std::optional<size_t> limit;
  const std::function<bool()> may_go_on = [&] {
    if (!limit) limit = study_.analysis().work() + kOptionalWork;
    return study_.analysis().work() < *limit;
  };
  for (PredicateVerdict& verdict : report_.predicates) {
    if (verdict.verdict != Verdict::kNeverFlounders || book_.MayBeSettled(verdict.basis))
      attempts_.push_back({&verdict});
  }
  const auto all = [&](ArgumentMode mode, const Attempt& attempt) {
    return Mode::All(mode, attempt.verdict->predicate, p_[attempt.verdict->predicate].arity);
  };
  for (Attempt& attempt : attempts_) {
    if (!attempt.verdict->has_safe_mode() && may_go_on())
      attempt.stronger.push_back(Ask(all(ArgumentMode::kGround, attempt)));
  }
  for (Attempt& attempt : attempts_) {
    if (may_go_on()) attempt.any = Ask(all(ArgumentMode::kAny, attempt));
  }
  for (Attempt& attempt : attempts_) {
    if (!attempt.any || !may_go_on() ||
        !study_.analysis().SummaryOf(attempt.any->entry).may_flounder())
      continue;
    const Mode ground = all(ArgumentMode::kGround, attempt);
    if (study_.analysis().SummaryOf(study_.Solve(ground)).may_flounder()) continue;
    for (const Mode& mode : WeakenedModes(ground, study_, may_go_on))
      attempt.stronger.push_back(Ask(mode));
  }
}

void Refiner::Improve(const Attempt& attempt, ModeFinder& finder) {
  PredicateVerdict& verdict = *attempt.verdict;
  if (attempt.any) {
    PredicateVerdict better = verdict;
    const PredicateId version = refined_->VersionOf(attempt.any->entry);
    JudgeByModel(version, refined_->model(), finder, true, better);
    const bool covers = better.has_safe_mode() &&
                        std::ranges::all_of(verdict.useful_modes, [&](const ArgumentModes& modes) {
                          return Covers(better.safe_modes.modes, modes);
                        });
    if (covers || CopiesStuckCall(attempt.any->entry)) {
      better.basis = {};
      better.typed_modes.clear();
      if (better.has_safe_mode()) AddBasis(*attempt.any, better.basis);
      for (const Mode& mode : WithinModes(better.useful_modes, version, refined_->model()))
        better.typed_modes.push_back(mode.Of(verdict.predicate));
      verdict = std::move(better);
    }
  }
  for (const Question& question : attempt.stronger) {
    if (IsProved(question)) AddSafeMode(question, verdict);
  }
}

void Refiner::AddSafeMode(const Question& question, PredicateVerdict& verdict) {
  const ArgumentModes& modes = question.mode.arguments;
  if (Covers(verdict.safe_modes.modes, modes) || verdict.always_flounders) return;
  if (!question.mode.finer.empty()) {
    if (!NeedsGround(verdict)) return;
    verdict.typed_modes.push_back(question.mode);
  } else {
    for (std::vector<ArgumentModes>* known : {&verdict.safe_modes.modes, &verdict.useful_modes}) {
      std::erase_if(*known, [&](const ArgumentModes& other) {
        return std::ranges::equal(other, modes, Implies);
      });
      known->push_back(modes);
    }
  }
  verdict.verdict = modes.empty() ? Verdict::kNeverFlounders : Verdict::kConditional;
  AddBasis(question, verdict.basis);
}

std::vector<Refiner::Question> Refiner::UnprovedEntries() {
  std::vector<Question> unproved;
  for (const auto& [question, declared, generous, is_safe_in_p] : entries_) {
    PredicateVerdict& verdict = *verdicts_[question.mode.predicate];
    const bool only_generous =
        !IsProved(question) && generous && (IsProved(*generous) || model_.IsSafe(generous->mode));
    if (only_generous) {
      report_.notes.push_back(
          Diagnostic::Note(kNeedsGround, declared.where,
                           Cat("this mode is proved safe only if `+` means ground, as in ",
                               study_.TextOf(generous->mode))));
      AddBasis(*generous, verdict.basis);
    } else if (IsProved(question)) {
      if (question.mode.finer.empty() && !verdict.has_safe_mode()) AddSafeMode(question, verdict);
      if (!is_safe_in_p) AddBasis(question, verdict.basis);
    } else if (!is_safe_in_p || CopiesStuckCall(question.entry)) {
      // The generous reading fails too, and a witness of that one is the more convincing.
      unproved.push_back(generous.value_or(question));
    }
  }
  return unproved;
}

void Refiner::AddFindings(const std::vector<Question>& unproved, Explainer& explainer) {
  if (unproved.empty()) return;
  const Program& specialised = refined_->program();
  AbstractModel& model = refined_->model();
  const auto fails_when_ground = [&](PredicateId version) {
    const std::optional<PredicateId> original = study_.InP(specialised[version].resolved);
    const auto verdict = original ? verdicts_.find(*original) : verdicts_.end();
    return verdict != verdicts_.end() && !verdict->second->has_safe_mode() &&
           verdict->second->verdict != Verdict::kUnknown && !study_.IsMeantToWait(verdict->first) &&
           !model.IsSafe(Mode::All(ArgumentMode::kGround, version, specialised[version].arity));
  };
  std::vector<PredicateId> roots;
  roots.reserve(unproved.size());
  for (const Question& question : unproved) roots.push_back(refined_->VersionOf(question.entry));
  const std::vector<bool> reached = CallGraph(specialised).ReachableFrom(roots);
  std::vector<PredicateId> failing;
  for (size_t i = 0; i < reached.size(); ++i) {
    if (reached[i] && fails_when_ground(Program::IdAt(i))) failing.push_back(Program::IdAt(i));
  }
  std::vector<Unproved>& findings = report_.findings = explainer.RootFindings(failing);
  absl::flat_hash_map<PredicateId, std::vector<Mode>> entry_modes;
  for (const Question& question : unproved) {
    const PredicateId version = refined_->VersionOf(question.entry);
    if (std::ranges::binary_search(failing, version)) {
      entry_modes[question.mode.predicate].push_back(question.mode);
    } else if (verdicts_[question.mode.predicate]->verdict != Verdict::kUnknown) {
      Diagnostic& finding =
          findings.emplace_back(explainer.Reason(question.mode.Of(version), question.mode)).finding;
      if (finding.name == kRestsOnUnknownGoal) finding.severity = Severity::kNote;
    }
  }
  MergeFindings(findings);
  // A witness is best at an entry point.
  for (Unproved& entry : findings) {
    std::vector<Mode> first = entry_modes[entry.predicate];
    for (const PredicateId id : entry.affected)
      first.insert(first.end(), entry_modes[id].begin(), entry_modes[id].end());
    entry.trials.insert(entry.trials.begin(), first.begin(), first.end());
  }
}

// A predicate without a safe mode is still proved if no call that an entry point makes of it can
// flounder.
void Refiner::JudgeByEntries(const std::vector<Question>& unproved) {
  std::vector<bool> in_doubt(p_.predicates.size());
  for (const PredicateVerdict& verdict : report_.predicates)
    in_doubt[Index(verdict.predicate)] = study_.IsMeantToWait(verdict.predicate);
  std::vector<PredicateId> roots;
  roots.reserve(unproved.size());
  for (const Question& question : unproved) roots.push_back(refined_->VersionOf(question.entry));
  const std::vector<bool> reached =
      roots.empty() ? std::vector<bool>() : CallGraph(refined_->program()).ReachableFrom(roots);
  for (size_t i = 0; i < reached.size(); ++i) {
    const std::optional<PredicateId> original =
        study_.InP(refined_->program().predicates[i].resolved);
    if (reached[i] && original && !refined_->model().Floundering(Program::IdAt(i)).is_false())
      in_doubt[Index(*original)] = true;
  }
  // No entry point is asked of what only a predicate that is meant to wait calls.
  std::vector<PredicateId> waiting;
  for (const PredicateVerdict& verdict : report_.predicates) {
    if (verdict.is_entry && study_.IsMeantToWait(verdict.predicate))
      waiting.push_back(verdict.predicate);
  }
  const std::vector<bool> unasked = CallGraph(p_).ReachableFrom(waiting);
  for (PredicateVerdict& verdict : report_.predicates) {
    const size_t index = Index(verdict.predicate);
    verdict.outcome = verdict.has_safe_mode() || (!in_doubt[index] && !unasked[index])
                          ? Outcome::kProved
                          : Outcome::kOpen;
  }
}

}  // namespace sft
