#include "passes/undelay/delay_facts.h"

#include <algorithm>

#include "passes/model/call_graph.h"
#include "passes/model/goal_notes.h"
#include "passes/top_down/mode_types.h"

namespace sft {

namespace {

class DelayFactFinder {
 public:
  DelayFactFinder(const Program& program, const UndelayCalls& calls, Workspace& workspace)
      : program_(program),
        terms_(workspace.terms),
        analysis_(program, workspace, {.dif = calls.dif, .for_moves = true}) {
    facts_.called_in_modes.resize(program.predicates.size());
    facts_.is_called = facts_.called_in_modes;
    for (size_t i = 0; i < program.predicates.size(); ++i) {
      const Predicate& predicate = program.predicates[i];
      if (predicate.origin < Origin::kHelper)
        originals_[{predicate.module, predicate.source}] = Program::IdAt(i);
    }
  }

  DelayFacts Find(const UndelayCalls& calls) && {
    for (const Mode& mode : calls.wanted) Solve(mode);
    for (const EntryId id : analysis_.Reached(roots_)) TakeWanted(analysis_[id]);
    for (const PredicateId id : calls.others) SolveAny(id);
    // An unknown goal may call anything, in any way.
    facts_.has_unknown_goal =
        std::ranges::any_of(
            roots_,
            [&](EntryId id) { return analysis_.SummaryOf(id).effects.calls_unknown_goal; }) &&
        CallsOwnUnknownGoal();
    for (size_t i = 0; facts_.has_unknown_goal && i < program_.predicates.size(); ++i) {
      if (program_.predicates[i].origin == Origin::kSource) SolveAny(Program::IdAt(i));
    }
    std::vector<PredicateId> abandoned;
    for (const EntryId id : analysis_.Reached(roots_)) {
      if (analysis_[id].abandoned) abandoned.push_back(analysis_[id].predicate);
      Take(analysis_[id]);
    }
    facts_.is_unanalysed = CallGraph(program_).ReachableFrom(abandoned);
    for (size_t i = 0; i < facts_.is_unanalysed.size(); ++i) {
      if (facts_.is_unanalysed[i]) facts_.is_unanalysed[Index(OriginalOf(Program::IdAt(i)))] = true;
    }
    facts_.work = analysis_.work();
    return std::move(facts_);
  }

 private:
  void Solve(const Mode& mode) {
    roots_.push_back(analysis_.Solve(mode.predicate,
                                     CallPatternOf(mode, program_, terms_, analysis_.context())));
  }
  void SolveAny(PredicateId id) { Solve(Mode::All(ArgumentMode::kAny, id, program_[id].arity)); }

  bool CallsOwnUnknownGoal() const {
    return std::ranges::any_of(analysis_.Reached(roots_), [&](EntryId id) {
      return std::ranges::any_of(analysis_[id].facts, [&](const auto& item) {
        return (item.second.is_unknown &&
                !program_.system_modules.contains(item.first->module())) ||
               (item.first->kind() == GoalKind::kBuiltin &&
                analysis_.workspace().builtins[item.first->builtin()].Has(Trait::kFormats) &&
                FormatsGoal(item.first->term(), terms_));
      });
    });
  }

  PredicateId OriginalOf(PredicateId id) const {
    const auto found = originals_.find({program_[id].module, program_[id].source});
    return program_[id].closure_arguments.empty() || found == originals_.end() ? id : found->second;
  }

  void TakeWanted(const Entry& entry) {
    facts_.called_in_modes[Index(OriginalOf(entry.predicate))] = true;
    for (const auto& [goal, found] : entry.facts) {
      facts_.in_modes.insert(goal->where());
      if (found.may_wait) facts_.awaited_in_modes.insert(goal->where());
    }
    TakeDeclarations(entry, facts_.awaited_in_modes);
  }

  void TakeDeclarations(const Entry& entry, absl::flat_hash_set<Range>& awaited) const {
    for (const Clause& clause : program_[entry.predicate].clauses) {
      if (clause.kind != ClauseKind::kDelay) break;
      const GoalFacts* const found = entry.FactsAt(clause.body);
      if (found != nullptr && found->may_wait) awaited.insert(clause.where);
    }
  }

  void Take(const Entry& entry) {
    facts_.is_called[Index(OriginalOf(entry.predicate))] = true;
    TakeDeclarations(entry, facts_.awaited);
    for (const auto& [goal, found] : entry.facts) {
      if (goal->kind() == GoalKind::kTest) {
        facts_.awaited.insert(terms_.Where(goal->term()));
        continue;
      }
      PlaceFacts& place = facts_.goals[goal->where()];
      place.may_wait = place.may_wait || found.may_wait;
      place.suspends = place.suspends || found.suspends;
      place.is_watched = place.is_watched || found.is_watched;
      place.count = CountDomain::Join(place.count, found.count);
      if (goal->kind() != GoalKind::kWait || !found.ground_before) continue;
      // In a copy, a variable may have another name.
      const std::vector<Term> here = program_[entry.predicate].closure_arguments.empty()
                                         ? *found.ground_before
                                         : std::vector<Term>();
      if (!place.ground) place.ground = here;
      std::erase_if(*place.ground,
                    [&](Term variable) { return std::ranges::count(here, variable) == 0; });
    }
  }

  const Program& program_;
  TermStore& terms_;
  Analysis analysis_;
  absl::flat_hash_map<std::pair<ModuleId, Functor>, PredicateId> originals_;
  std::vector<EntryId> roots_;
  DelayFacts facts_;
};

}  // namespace

size_t DelayFacts::Suspensions() const {
  return static_cast<size_t>(std::ranges::count_if(
      goals, [](const auto& item) { return item.first.known() && item.second.suspends; }));
}

DelayFacts FindDelayFacts(const Program& resolved, const UndelayCalls& calls,
                          Workspace& workspace) {
  return DelayFactFinder(resolved, calls, workspace).Find(calls);
}

}  // namespace sft
