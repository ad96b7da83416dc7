// Goals that may wait: whether they do, what waking them does, and their review.
#include <algorithm>

#include "absl/hash/hash.h"
#include "passes/top_down/interpreter.h"

namespace sft {
namespace {

void Append(Nodes& nodes, const Nodes& more) {
  nodes.insert(nodes.end(), more.begin(), more.end());
}

}  // namespace

Interpreter::Waits Interpreter::Check(const Goal& condition, Heap& heap) {
  Waits waits;
  switch (condition.kind()) {
    case GoalKind::kFail:
      break;
    case GoalKind::kTest:
      waits = CheckTest(condition, heap);
      break;
    case GoalKind::kUnify: {
      // It takes a bound term apart.
      const Nodes sides = DataOf(condition, heap);
      waits.triggers = sides;
      waits.maybe = heap.Equate(sides[0], sides[1]);
      break;
    }
    case GoalKind::kAnd: {
      std::optional<Heap> copy;
      Heap& own = condition.Holds({GoalKind::kUnify}) ? copy.emplace(heap) : heap;
      waits = {true, Nodes()};
      for (const Goal& part : condition.parts()) {
        const Waits more = Check(part, own);
        if (!more.maybe) return {};
        Append(waits.triggers, more.triggers);
        if (waits.surely && more.surely && !copy) {
          Append(*waits.surely, *more.surely);
        } else {
          waits.surely.reset();
        }
      }
      if (copy) waits.triggers.assign(heap.roots.begin(), heap.roots.begin() + predicate_.arity);
      break;
    }
    case GoalKind::kOr:
      for (const Goal& part : condition.parts()) {
        const Waits more = CheckAlternative(part, heap);
        waits.maybe = waits.maybe || more.maybe;
        if (!waits.surely) waits.surely = more.surely;
        Append(waits.triggers, more.triggers);
      }
      break;
    default:
      waits.maybe = true;
      if (condition.caveat() == Caveat::kNone) waits.surely.emplace();
  }
  if (waits.maybe) FactsAt(condition).may_wait = true;
  return waits;
}

// What one alternative finds a term to be need not hold in the others, nor afterwards.
Interpreter::Waits Interpreter::CheckAlternative(const Goal& part, Heap& heap) {
  if (part.kind() != GoalKind::kUnify) return Check(part, heap);
  Heap copy = heap;
  return {.maybe = Check(part, copy).maybe,
          .triggers = Nodes(heap.roots.begin(), heap.roots.begin() + predicate_.arity)};
}

Interpreter::Waits Interpreter::CheckTest(const Goal& test, Heap& heap) {
  const Nodes operands = DataOf(test, heap);
  const Nodes leaves = heap.OpenLeaves(operands);
  Waits waits = {.maybe = true, .triggers = operands};
  if (test.test() == Test::kVar || test.test() == Test::kNonground) {
    if (test.test() == Test::kVar ? heap.IsNonvar(operands[0]) : leaves.empty()) return {};
    const auto* const free =
        std::ranges::find_if(leaves, [&](NodeId leaf) { return heap.IsFree(leaf); });
    if (free != leaves.end() && test.caveat() == Caveat::kNone) waits.surely = Nodes{*free};
  } else if (test.test() == Test::kUndecided) {
    waits = CheckDifference(operands[0], operands[1], heap);
    if (analysis_.options_.dif == DifMeaning::kConstraint) waits.surely.reset();
  } else if (test.test() == Test::kNonvar) {
    waits.maybe = !heap.IsFree(operands[0]);
  }
  return waits;
}

// Whether the two unify, and are not identical.
Interpreter::Waits Interpreter::CheckDifference(NodeId a, NodeId b, const Heap& heap) const {
  const Nodes sides = {a, b};
  const Nodes leaves = heap.OpenLeaves(sides);
  if (leaves.empty() || heap.Find(a) == heap.Find(b)) return {};
  // A bound term either is a given constant, or cannot become it.
  const TypeId constants = types_.OfClasses(kConstants);
  for (const auto& [constant, other] : {std::pair(a, b), std::pair(b, a)}) {
    if (heap.IsNonvar(other) && heap.IsGround(constant) &&
        types_.IsWithin(heap.TypeOf(constant), constants))
      return {};
  }
  Heap trial = heap;
  analysis_.context_.work += heap.size();
  trial.TakeEvents();
  if (!trial.Unify(a, b)) return {};
  Waits waits = {.maybe = true, .triggers = sides};
  // Unless all are free and apart, the anchor will not hold.
  if (trial.events().binds && !trial.events().may_fail) waits.surely = leaves;
  return waits;
}

// Takes in that the condition no longer holds. False if it always will.
bool Interpreter::AssumeWoken(const Goal& condition, Heap& heap) {
  if (condition.kind() == GoalKind::kOr)
    return std::ranges::all_of(condition.parts(),
                               [&](const Goal& part) { return AssumeWoken(part, heap); });
  if (condition.kind() != GoalKind::kTest || condition.caveat() != Caveat::kNone) return true;
  if (condition.test() != Test::kVar && condition.test() != Test::kNonground) return true;
  return heap.Restrict(DataOf(condition, heap)[0],
                       condition.test() == Test::kVar ? TypeId::kNonvar : TypeId::kGround);
}

// What holds whenever a goal on these terms is woken: anything may have been bound by then.
Interpreter::State Interpreter::Awake(const Nodes& terms, const Heap& heap) const {
  analysis_.context_.work += heap.size();
  State woken = {.heap = heap, .others_wait = true};
  woken.heap.Suspend(terms, terms);
  woken.heap.Wake(terms);
  woken.heap.DropAnchors();
  woken.heap.TakeEvents();
  // What the other goals do is charged to the binding that wakes them all.
  woken.heap.watchers = {Waking::kMayFail, true, heap.watchers.constraints};
  return woken;
}

Count Interpreter::Suspend(const Nodes& terms, const Waits& waits, Count when_woken,
                           const State& woken, State& state) {
  Watchers left = {Waking::kMayFail, true, woken.heap.watchers.constraints};
  if (when_woken == Count::Exactly(1) && !woken.may_leave_waiting() && !woken.lost_goal &&
      !left.constraints)
    left.waking = Waking::kSucceeds;
  if (when_woken.most > 1 || when_woken.loops || woken.heap.watchers.waking == Waking::kAnything)
    left.waking = Waking::kAnything;
  if (left.waking == Waking::kAnything) analysis_.has_wild_goals_ = true;
  Heap& heap = state.heap;
  heap.Suspend(terms, waits.triggers);
  heap.watchers.Add(left);
  effects_.suspends = true;
  state.lost_goal = state.lost_goal || (woken.reachable && woken.lost_goal);
  // If it is woken, it leaves another goal that never is.
  if (woken.reachable && woken.heap.IsStuckForGood()) heap.AddAnchor({});
  if (waits.surely) {
    heap.AddAnchor(*waits.surely);
    if (heap.IsStuck(*waits.surely)) return Step(true, state);
  }
  // It may run at once.
  heap.Wake(terms);
  return Step(true, state,
              left.waking == Waking::kSucceeds
                  ? Count::Exactly(1)
                  : Count{0, left.waking == Waking::kAnything ? Count::kMany : 1, true,
                          when_woken.loops, true});
}

Runs Interpreter::RunWait(const Goal& goal, State& state) {
  const Goal& condition = goal.parts()[0];
  Waits waits = Check(condition, state.heap);
  if (!waits.maybe) return {Run(goal.parts()[1], state).all()};
  FactsAt(goal).may_wait = true;
  NoteGround(goal, state.heap, &GoalFacts::ground_before);
  Nodes terms = SharedNodes(goal, state.heap);
  AddPending(goal, state);
  if (reviewing_) return {Count::Unknown()};
  // Systems hang the goal on all the variables of its condition, even on those that cannot wake it.
  if (condition.kind() != GoalKind::kTest) waits.triggers = DataOf(goal, state.heap);
  Append(terms, waits.triggers);
  State woken = Awake(terms, state.heap);
  const bool woke_before = effects_.wakes;
  woken.reachable = AssumeWoken(condition, woken.heap);
  const Count when_woken = woken.reachable ? Run(goal.parts()[1], woken).all() : Count::Exactly(0);
  effects_.wakes = woke_before;
  return {Suspend(terms, waits, when_woken, woken, state)};
}

// The summary of the entry, if the call may wait on its predicate's declarations.
std::optional<Summary> Interpreter::RunDelayClauses() {
  const Nodes arguments(entry_.call.roots.begin(), entry_.call.roots.end());
  Waits waits;
  std::optional<State> woken;
  for (const Clause& clause : predicate_.clauses) {
    if (clause.kind != ClauseKind::kDelay) break;
    State matched = Enter(clause, entry_.call);
    Waits own = matched.reachable ? Check(clause.body, matched.heap) : Waits();
    if (!own.maybe) continue;
    waits.maybe = true;
    // Only then are its nodes those of the call.
    const bool is_plain = matched.heap.size() == entry_.call.size() &&
                          !clause.body.Holds({GoalKind::kUnify, GoalKind::kTrue});
    Append(waits.triggers, is_plain ? own.triggers : arguments);
    if (is_plain && !waits.surely && !predicate_.inexact) waits.surely = own.surely;
    if (reviewing_) return Summary{entry_.call, Count::Unknown(), true};
    if (!woken) woken = Awake(arguments, entry_.call);
    if (!is_plain || predicate_.inexact) continue;
    State next = Enter(clause, woken->heap);
    woken->reachable = woken->reachable && AssumeWoken(clause.body, next.heap);
    woken->heap = std::move(next.heap);
    woken->heap.roots.resize(predicate_.arity);
  }
  if (!woken) return std::nullopt;
  Count when_woken = Count::Exactly(0);
  if (woken->reachable) {
    const EntryId id = entry_.woken.emplace(
        analysis_.EntryFor(entry_.predicate, Phase::kWoken,
                           PatternOf(woken->heap, woken->heap.roots, {.anchors = false})));
    const Summary& runs = analysis_.table_.Read(id);
    when_woken = analysis_.table_.MayCloseCycle(id_, id)
                     ? CountDomain::Join(runs.count, Count::Loop())
                     : runs.count;
    effects_ = runs.effects;
    effects_.wakes = false;
    woken->reachable = runs.exit.has_value();
    if (runs.exit) woken->heap = *runs.exit;
    woken->lost_goal = runs.may_lose_goal;
    if (runs.may_leave_waiting) woken->pending.push_back({&predicate_.clauses.front().body});
  }
  State state = {entry_.call};
  const Count count = Suspend(arguments, waits, when_woken, *woken, state);
  return Summary{PatternOf(state.heap, state.heap.roots, {}), count, true, state.lost_goal,
                 effects_};
}

Count Interpreter::RunDif(const Goal& goal, State& state) {
  Heap& heap = state.heap;
  const Nodes sides = DataOf(goal, heap);
  const Waits waits = CheckDifference(sides[0], sides[1], heap);
  if (!waits.maybe) return RunIdentity(sides, /*wanted=*/false, state);
  const bool counts = analysis_.options_.dif == DifMeaning::kDelay;
  FactsAt(goal).may_wait = true;
  if (counts) AddPending(goal, state);
  if (reviewing_) return Count::Unknown();
  // It binds nothing, so its variables need not be one cluster.
  heap.Suspend({}, sides);
  heap.watchers.Add({Waking::kMayFail, counts, !counts});
  effects_.suspends = true;
  if (waits.surely && counts) heap.AddAnchor(*waits.surely);
  return Count::Between(waits.surely && heap.IsStuck(*waits.surely) ? 1 : 0, 1);
}

void Interpreter::AddPending(const Goal& goal, State& state) const {
  state.pending.push_back({&goal, !program_.wakes_by_priority});
}

void Interpreter::Review(State& state) {
  constexpr int kMostRounds = 12;
  if (state.pending.empty()) return;
  const bool was_reviewing = std::exchange(reviewing_, true);
  const bool had_lost = state.lost_goal;
  bool changed = true;
  for (int round = 0; round < kMostRounds && state.reachable && std::exchange(changed, false);
       ++round) {
    for (const Pending& item : std::exchange(state.pending, {}))
      changed = (state.reachable && ReviewOnce(item, state)) || changed;
  }
  reviewing_ = was_reviewing;
  state.lost_goal = had_lost;
  if (!state.may_leave_waiting()) state.pending.clear();
  const bool all_have_run = state.pending.empty() && !state.others_wait && !state.lost_goal &&
                            !program_.wakes_by_priority;
  if (all_have_run && !state.heap.watchers.constraints) state.heap.Unwatch();
}

// Leaves among the pending goals what may still wait of `item`. Returns whether anything was new.
bool Interpreter::ReviewOnce(Pending item, State& state) {
  const Heap known = PatternOf(state.heap, SharedNodes(*item.goal, state.heap), {.lasting = true});
  const size_t hash = absl::Hash<Heap>()(known) | 1U;
  if (std::exchange(item.reviewed_with, hash) == hash) {
    state.pending.push_back(item);
    return false;
  }
  State own = {state.heap};
  analysis_.context_.work += state.heap.size();
  Dispatch(*item.goal, own);
  if (!item.surely_called) {
    if (own.reachable && own.may_leave_waiting()) state.pending.push_back(item);
    return false;
  }
  state.reachable = own.reachable;
  state.heap = std::move(own.heap);
  for (Pending part : own.pending) {
    if (part.goal == item.goal) part.reviewed_with = hash;
    part.counts = part.counts && item.counts;
    if (part.counts || part.surely_called) state.pending.push_back(part);
  }
  return true;
}

}  // namespace sft
