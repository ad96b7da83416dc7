#include "transform/check/explainer.h"

#include <algorithm>
#include <utility>

#include "passes/explain/causes.h"
#include "passes/model/call_graph.h"
#include "transform/check/finding_writer.h"

namespace sft {

namespace {

bool CallsUnknownGoal(const Predicate& predicate) {
  bool found = false;
  for (const Clause& clause : predicate.clauses) {
    ForEachGoal(clause.body, [&](const Goal& goal) {
      found = found || goal.kind() == GoalKind::kMetaCall || goal.caveat() == Caveat::kGivenGoal;
    });
  }
  return found;
}

Range BlamedPlace(const Unproved& entry) {
  const auto found =
      std::ranges::find(entry.finding.notes, DiagnosticName("unbound"), &Diagnostic::name);
  return found == entry.finding.notes.end() ? entry.finding.where : found->where;
}

}  // namespace

void Explainer::Prepare(std::vector<PredicateId> unsafe) {
  const std::vector<bool> needed = CallGraph(program_).ReachableFrom(unsafe);
  for (size_t index = 0; index < needed.size(); ++index) {
    if (!needed[index] || !CallsUnknownGoal(program_.predicates[index])) continue;
    ModelOptions options = model_.options();
    options.targets = std::move(unsafe);
    options.trust_unknown_goals = true;
    trusting_.emplace(program_, study_.session().workspace(), std::move(options));
    return;
  }
}

std::vector<Unproved> Explainer::RootFindings(std::span<const PredicateId> failing) {
  std::vector<Unproved> findings;
  for (const bool only_unknown_goal : {false, true}) {
    std::vector<PredicateId> these;
    for (const PredicateId id : failing) {
      if (RestsOnUnknownGoal(Mode::All(ArgumentMode::kGround, id, program_[id].arity)) ==
          only_unknown_goal)
        these.push_back(id);
    }
    if (these.empty()) continue;
    AbstractModel& model = only_unknown_goal ? model_ : Trusting();
    FindingWriter writer(study_, program_, model);
    for (const Cause& cause : FindRootCauses(model, these)) {
      Diagnostic& finding = findings.emplace_back(writer.RootFinding(cause)).finding;
      if (!only_unknown_goal) continue;
      finding.name = kRestsOnUnknownGoal;
      finding.severity = Severity::kNote;
    }
  }
  return findings;
}

Unproved Explainer::Reason(const Mode& mode, const Mode& asked) {
  const bool only_unknown_goal = RestsOnUnknownGoal(mode);
  AbstractModel& model = only_unknown_goal ? model_ : Trusting();
  Unproved reason = FindingWriter(study_, program_, model).Reason(FindCause(model, mode), asked);
  if (only_unknown_goal) reason.finding.name = kRestsOnUnknownGoal;
  return reason;
}

void MergeFindings(std::vector<Unproved>& findings) {
  // More goals than this are not each at fault if they leave the same delay waiting.
  constexpr size_t kMostForOneDelay = 3;
  std::ranges::stable_sort(findings, {}, [](const Unproved& entry) {
    return std::pair(entry.only_unknown_goal(), entry.finding.where.begin);
  });
  absl::flat_hash_map<Range, absl::flat_hash_set<Range>> places;
  for (const Unproved& entry : findings) places[entry.stuck].insert(entry.finding.where);
  absl::flat_hash_map<std::pair<Range, Range>, size_t> by_cause;
  absl::flat_hash_map<Range, size_t> by_place;
  std::vector<Unproved> merged;
  for (Unproved& entry : findings) {
    const bool blames_delay =
        entry.stuck.known() && entry.waits_in_body && places[entry.stuck].size() > kMostForOneDelay;
    size_t& at_place = by_place.try_emplace(entry.finding.where, merged.size()).first->second;
    at_place =
        by_cause.try_emplace({entry.stuck, blames_delay ? Range() : BlamedPlace(entry)}, at_place)
            .first->second;
    if (at_place == merged.size()) {
      merged.push_back(std::move(entry));
      continue;
    }
    Unproved& first = merged[at_place];
    first.affected.push_back(entry.predicate);
    first.affected.insert(first.affected.end(), entry.affected.begin(), entry.affected.end());
    first.trials.insert(first.trials.end(), entry.trials.begin(), entry.trials.end());
  }
  for (Unproved& entry : merged) {
    std::erase(entry.affected, entry.predicate);
    std::ranges::sort(entry.affected);
    entry.affected.erase(std::unique(entry.affected.begin(), entry.affected.end()),
                         entry.affected.end());
  }
  findings = std::move(merged);
}

}  // namespace sft
