#include "passes/top_down/analysis.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include "passes/model/call_graph.h"
#include "passes/top_down/interpreter.h"
#include "passes/top_down/mode_types.h"

namespace sft {
namespace {

// Whether the two are one way of calling: a change of mode is never widened away.
bool HaveSameOutline(const Heap& a, const Heap& b) {
  const auto outline = [](const Heap& heap, NodeId root) {
    return std::tuple(heap.IsFree(root), heap.IsNonvar(root), heap.IsGround(root),
                      heap.IsWatched({&root, 1}));
  };
  return std::ranges::equal(a.roots, b.roots,
                            [&](NodeId x, NodeId y) { return outline(a, x) == outline(b, y); });
}

// How many times the usual patterns and work it may have. Our library serves the whole program.
size_t Allowance(const Predicate& predicate) {
  return predicate.origin == Origin::kRuntime ? 8 : 1;
}

// Terms of which only the groundness is kept, if that.
Heap Blurred(const Heap& call, Phase phase, bool keeps_groundness, HeapContext& context) {
  Heap heap(context);
  for (const NodeId root : call.roots)
    heap.roots.push_back(
        heap.NewLeaf(keeps_groundness && call.IsGround(root) ? TypeId::kGround : TypeId::kAny));
  heap.Bind(heap.roots, /*entangle=*/true);
  if (call.HasWatched()) {
    heap.Suspend(heap.roots, heap.roots);
    heap.watchers = {Waking::kAnything, call.watchers.delays, true};
  }
  return PatternOf(heap, heap.roots, {.lasting = phase == Phase::kReview});
}

}  // namespace

Summary SummaryDomain::Widen(const Summary& old, const Summary& next, int changes) {
  Summary wider = {PatternDomain::Widen(old.exit, next.exit, changes),
                   CountDomain::Widen(old.count, next.count, changes),
                   old.may_leave_waiting || next.may_leave_waiting,
                   old.may_lose_goal || next.may_lose_goal, old.effects};
  wider.effects.Add(next.effects);
  return wider;
}

Analysis::Analysis(const Program& program, Workspace& workspace, AnalysisOptions options)
    : program_(program),
      workspace_(workspace),
      options_(std::move(options)),
      sees_all_bindings_(!program.wakes_by_priority),
      can_reach_delay_(CanReachDelay(program)),
      group_of_(program.predicates.size()),
      table_(SummaryDomain(), [this](EntryId id) { return Evaluate(id); }) {
  size_t goals = 0;
  for (const std::vector<PredicateId>& component : CallGraph(program).Components()) {
    groups_.push_back({component.size()});
    for (const PredicateId id : component) {
      group_of_[Index(id)] = groups_.size() - 1;
      for (const Clause& clause : program[id].clauses) {
        ForEachGoal(clause.body, [&](const Goal& goal) {
          ++goals;
          if (goal.kind() != GoalKind::kBuiltin) return;
          const Builtin& builtin = workspace.builtins[goal.builtin()];
          if (builtin.Has(Trait::kSharesTerm)) sees_all_bindings_ = false;
          if (builtin.Has(Trait::kSharesTerm) || builtin.Has(Trait::kOutlivesBacktracking))
            updating_modules_.insert(program[id].module);
        });
      }
    }
  }
  budget_ = options_.budget.least + options_.budget.per_goal * goals;
}

EntryId Analysis::Solve(PredicateId predicate, const Heap& call) {
  const EntryId id = program_[predicate].checked
                         ? EntryFor(predicate, Phase::kCall, call)
                         : Intern(predicate, Phase::kCall, PatternOf(call, call.roots, {}));
  table_.Read(id);
  return id;
}

std::vector<EntryId> Analysis::Reached(std::span<const EntryId> roots) const {
  std::vector<EntryId> reached;
  std::vector<bool> seen(entries_.size());
  const auto reach = [&](EntryId id) {
    if (!seen[Index(id)]) reached.push_back(id);
    seen[Index(id)] = true;
  };
  std::ranges::for_each(roots, reach);
  for (size_t done = 0; done < reached.size();) {
    const Entry& entry = (*this)[reached[done++]];
    std::vector<EntryId> callees;
    if (entry.woken) callees.push_back(*entry.woken);
    for (const auto& [goal, facts] : entry.facts) {
      callees.insert(callees.end(), facts.callees.begin(), facts.callees.end());
      for (const CallTarget& target : facts.targets) callees.push_back(target.entry);
    }
    std::ranges::sort(callees);
    std::ranges::for_each(callees, reach);
  }
  return reached;
}

EntryId Analysis::Intern(PredicateId predicate, Phase phase, Heap call) {
  Variants& variants = variants_[{predicate, phase}];
  const auto known = variants.by_pattern.find(call);
  if (known != variants.by_pattern.end() && (*this)[known->second].call == call)
    return known->second;
  const EntryId id = variants.by_pattern[call] = table_.Add();
  ++variants.count;
  entries_.push_back({predicate, phase, std::move(call)});
  evaluations_.push_back(0);
  return id;
}

EntryId Analysis::EntryFor(PredicateId predicate, Phase phase, const Heap& call) {
  Variants& variants = variants_[{predicate, phase}];
  if (const auto known = variants.by_pattern.find(call); known != variants.by_pattern.end())
    return known->second;
  const EntryId id =
      Intern(predicate, phase, Generalised(program_[predicate], phase, variants, call));
  variants.by_pattern.emplace(call, id);
  return id;
}

// Keeps the number of patterns small. A recursion whose terms grow gets one for all its rounds.
Heap Analysis::Generalised(const Predicate& predicate, Phase phase, const Variants& variants,
                           Heap call) {
  constexpr size_t kMostFine = 16;
  constexpr size_t kMostCoarse = 32;
  constexpr size_t kMostBlurred = 40;
  // A large predicate gets fewer, since each takes more work.
  constexpr size_t kUsualWork = 12'000;
  const size_t count = std::max(variants.count, variants.work / kUsualWork) / Allowance(predicate);
  const bool short_of_budget = work() > budget_ / 3;
  ran_short_ = ran_short_ || short_of_budget;
  if (predicate.checked || count >= kMostCoarse || work() > budget_ / 3 * 2)
    return Blurred(call, phase, !predicate.checked && count < kMostBlurred, context_);
  const PatternLimits limits = {.changes = 1,
                                .coarse = count >= kMostFine || short_of_budget,
                                .anchors = false,
                                .lasting = phase == Phase::kReview};
  if (limits.coarse) return PatternOf(call, call.roots, limits);
  for (size_t i = variants.running.size(); i-- > 0;) {
    const Heap& outer = (*this)[variants.running[i]].call;
    if (!HaveSameOutline(outer, call)) continue;
    return call.size() < outer.size() ? call : JoinHeaps(outer, call, limits);
  }
  return call;
}

Summary Analysis::Evaluate(EntryId id) {
  constexpr int kMostEvaluations = 200;
  Entry& entry = entries_[Index(id)];
  Variants& variants = variants_[{entry.predicate, entry.phase}];
  if (entry.abandoned || work() > budget_ || ++evaluations_[Index(id)] > kMostEvaluations)
    return Abandon(entry);
  variants.running.push_back(id);
  Variants* const caller = ChargeTo(&variants);
  std::optional<Summary> summary = Interpreter(*this, id, entry).RunPredicate();
  ChargeTo(caller);
  variants.running.pop_back();
  if (!summary) return Abandon(entry);
  if (summary->may_flounder() && IsAssumedSafe(entry)) {
    summary->may_leave_waiting = summary->may_lose_goal = false;
    if (summary->exit) summary->exit->DropAnchors();
  }
  return *summary;
}

Analysis::Variants* Analysis::ChargeTo(Variants* next) {
  if (charged_ != nullptr) charged_->work += work() - charged_until_;
  charged_until_ = work();
  return std::exchange(charged_, next);
}

// One huge predicate, which is the one being charged, must not take the whole budget.
bool Analysis::HasHadItsShare(const Predicate& predicate) const {
  return charged_->work + (work() - charged_until_) > budget_ / 12 * Allowance(predicate);
}

bool Analysis::IsAssumedSafe(const Entry& entry) {
  return entry.phase == Phase::kCall &&
         std::ranges::any_of(options_.assumed, [&](const Mode& mode) {
           return mode.predicate == entry.predicate &&
                  Fits(entry.call, mode, program_, workspace_.terms);
         });
}

Summary Analysis::Abandon(Entry& entry) {
  ran_short_ = has_wild_goals_ = entry.abandoned = true;
  entry.facts.clear();
  entry.woken.reset();
  const bool may_wait =
      Index(entry.predicate) >= can_reach_delay_.size() || can_reach_delay_[Index(entry.predicate)];
  Summary summary = {entry.call, Count::Unknown(), may_wait};
  if (entry.phase == Phase::kReview) return summary;
  Heap exit = entry.call;
  exit.Bind(exit.roots, /*entangle=*/true);
  exit.Suspend(exit.roots, exit.roots);
  exit.watchers.Add({Waking::kAnything, may_wait, true});
  summary.exit = PatternOf(exit, exit.roots, {});
  summary.may_lose_goal = may_wait || entry.call.watchers.delays;
  summary.effects = {.suspends = may_wait, .wakes = entry.call.HasWatched()};
  return summary;
}

Analysis::Group* Analysis::CommonGroup(PredicateId a, PredicateId b) {
  const bool are_in_one =
      std::max(Index(a), Index(b)) < group_of_.size() && group_of_[Index(a)] == group_of_[Index(b)];
  return are_in_one ? &groups_[group_of_[Index(a)]] : nullptr;
}

ClauseScope& Analysis::ScopeOf(const Clause& clause) {
  return scopes_.try_emplace(&clause, clause, workspace_.terms).first->second;
}

TypeId Analysis::TypeOfWord(Term written) {
  const auto [entry, is_new] = type_words_.try_emplace(written);
  if (is_new) entry->second = TypeNamed(written, program_, workspace_.terms, context_.types);
  return entry->second;
}

}  // namespace sft
