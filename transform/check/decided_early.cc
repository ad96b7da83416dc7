#include "transform/check/decided_early.h"

#include <algorithm>
#include <map>

#include "grammar/base/text.h"
#include "grammar/write/writer.h"
#include "passes/model/call_graph.h"

namespace sft {

namespace {

bool IsGuarded(const Goal& goal) {
  return goal.kind() == GoalKind::kIfThen || goal.kind() == GoalKind::kSoftIfThen;
}

Diagnostic DescribeEarlyDecision(const Goal& goal, const Goal& waiting, const TermStore& terms) {
  std::string subject = goal.kind() == GoalKind::kCut ? "this cut" : "this condition";
  if (goal.kind() == GoalKind::kMetaBuiltin)
    subject = IndicatorText(terms, terms.FunctorOf(goal.written()));
  const Range where =
      IsGuarded(goal) && goal.parts()[0].where().known() ? goal.parts()[0].where() : goal.where();
  const std::string call =
      waiting.written().Is(kNil) ? "a goal" : BriefTermText(terms, waiting.written());
  return {Severity::kNote, kDecidedEarly, where,
          Cat(subject, " may take ", call,
              " to have succeeded while a call of it still waits, and could yet fail")};
}

}  // namespace

std::vector<bool> MayDecideEarly(const Program& resolved, const BuiltinTable& builtins) {
  const std::vector<bool> can_wait = CanReachDelay(resolved);
  const auto may_wait = [&](const Goal& root) {
    bool found = false;
    ForEachGoal(root, [&](const Goal& goal) { found = found || MayLeaveWaiting(goal, can_wait); });
    return found;
  };
  std::vector<bool> decides(can_wait.size());
  for (size_t i = 0; i < decides.size(); ++i) {
    if (!can_wait[i] || resolved.predicates[i].runtime_clauses) continue;
    for (const Clause& clause : resolved.predicates[i].clauses) {
      bool is_waiting = false;
      ForEachGoal(clause.body, [&](const Goal& goal) {
        const bool commits =
            IsGuarded(goal) || (goal.kind() == GoalKind::kMetaBuiltin &&
                                builtins[goal.builtin()].treatment != Treatment::kRuns);
        if (!decides[i])
          decides[i] = goal.kind() == GoalKind::kCut
                           ? is_waiting
                           : commits && may_wait(IsGuarded(goal) ? goal.parts()[0] : goal);
        is_waiting = is_waiting || MayLeaveWaiting(goal, can_wait);
      });
    }
  }
  return CallGraph(resolved).Reaching(std::move(decides));
}

std::vector<Unproved> FindEarlyDecisions(Study& study, std::span<const EntryId> roots) {
  Analysis& analysis = study.analysis();
  std::map<Position, Unproved> by_place;
  for (const EntryId id : analysis.Reached(roots)) {
    const std::optional<PredicateId> owner = study.InP(analysis[id].predicate);
    if (!owner || study.session().program()[*owner].runtime_clauses) continue;
    for (const auto& [goal, facts] : analysis[id].facts) {
      if (facts.commits_before == nullptr || facts.commits_before->kind() == GoalKind::kMetaCall)
        continue;
      Diagnostic finding =
          DescribeEarlyDecision(*goal, *facts.commits_before, analysis.workspace().terms);
      const Position place = finding.where.begin;
      if (place != Position::kNone)
        by_place.try_emplace(place, Unproved{*owner, std::move(finding)});
    }
  }
  std::vector<Unproved> findings;
  findings.reserve(by_place.size());
  for (auto& [place, entry] : by_place) findings.push_back(std::move(entry));
  return findings;
}

}  // namespace sft
