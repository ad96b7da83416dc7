// Built-ins that run goals: negation, catch/3, findall/3 and their like.
#include <algorithm>

#include "passes/top_down/interpreter.h"

namespace sft {

// A state for goals whose bindings are undone.
Interpreter::State Interpreter::Aside(const State& state) {
  return {.heap = state.heap,
          .others_wait = state.others_wait || state.lost_goal || !state.pending.empty()};
}

Count Interpreter::RunMetaBuiltin(const Goal& goal, State& state) {
  const Builtin& builtin = builtins_[goal.builtin()];
  analysis_.context_.work += state.heap.size();
  switch (builtin.treatment) {
    case Treatment::kUndoes:
      return reviewing_ ? Count::Unknown() : RunNegation(goal, state);
    case Treatment::kCatches:
      return RunCatch(goal, state);
    case Treatment::kMayRun:
      return RunOptional(goal, state);
    case Treatment::kCollects:
      return RunCollection(goal, state);
    default:
      break;
  }
  const std::vector<Pending> before = state.pending;
  Count count = Run(goal.parts()[0], state).all();
  if (builtin.meaning == Meaning::kOnce) {
    if (count.most > 1) NoteCommit(goal, before, state);
    return FirstAnswer(count);
  }
  if (builtin.functor.name == "call"_s || builtin.functor.name == "^"_s) {
    const bool checks_lists = terms_.Name(goal.written()) == "phrase"_s && !TakesLists(goal);
    return checks_lists ? CountDomain::Join(count, Count::Error()) : count;
  }
  // It may stop its goal early, and binds its other arguments.
  count = {0, count.most, true, count.loops, true};
  if (!state.reachable) return count;
  if (builtin.Has(Trait::kRemembersAnswers) && state.heap.HasWatched() && !reviewing_)
    NoteCopy(goal, state);
  return RunByTable(goal, DataOf(goal, state.heap), count, state);
}

// Whether the lists of a phrase/2,3 goal are written as such.
bool Interpreter::TakesLists(const Goal& phrase) const {
  return std::ranges::all_of(terms_.Args(phrase.written()).subspan(1),
                             [&](Term list) { return list.Is(kNil) || terms_.Is(list, kCons, 2); });
}

Count Interpreter::RunNegation(const Goal& goal, State& state) {
  const Meaning meaning = builtins_[goal.builtin()].meaning;
  const bool had_copied = std::exchange(effects_.copies_waiting_call, false);
  State inner = Aside(state);
  Count count = Run(goal.parts()[0], inner).all();
  if (meaning == Meaning::kForall && inner.reachable)
    count = Sequence({count}, {Negated(Run(goal.parts()[1], inner).all())}).all();
  NoteCommit(goal, {}, inner);
  // A copy can outlive the negation that made it.
  state.lost_goal = state.lost_goal || effects_.copies_waiting_call;
  effects_.copies_waiting_call = effects_.copies_waiting_call || had_copied;
  return meaning == Meaning::kNone ? Count{0, 1, true, count.loops, true} : Negated(count);
}

Count Interpreter::RunCatch(const Goal& goal, State& state) {
  const std::vector<Pending> before = state.pending;
  State recovery = state;
  const bool had_suspended = std::exchange(effects_.suspends, false);
  const bool had_thrown = std::exchange(effects_.throws_stuck_call, false);
  Count count = Run(goal.parts()[0], state).all();
  const bool throws_stuck_call = effects_.throws_stuck_call;
  effects_.throws_stuck_call = throws_stuck_call || had_thrown;
  const bool suspends = effects_.suspends;
  effects_.suspends = suspends || had_suspended;
  // A loop may end in an error when memory runs out.
  if (!reviewing_ && !count.raises && !count.loops) return count;
  if (!reviewing_) {
    const NodeId catcher = DataOf(goal, recovery.heap)[1];
    // A ball that matches a constant holds no variable, so no waiting call is copied with it.
    const bool is_open = recovery.heap.LabelOf(catcher).value_or(Label::Cons()).is_compound();
    if (suspends && is_open) recovery.heap.watchers.Add({Waking::kAnything, true});
    if (throws_stuck_call && is_open) FactsAt(goal).copies_stuck_call = true;
    const NodeId ball = CopyOf(goal, TypeId::kNonvar,
                               is_open && (suspends || recovery.heap.HasWatched()), recovery);
    // The catcher may wake a copied goal, whatever the recovery then does.
    const Count caught = Step(recovery.heap.Unify(catcher, ball), recovery);
    count.loops = count.loops || caught.loops;
  }
  const Count recovered = recovery.reachable ? Run(goal.parts()[1], recovery).all() : Count();
  count = {count.least, std::min(count.most + recovered.most, Count::kMany), true,
           count.loops || recovered.loops, count.raises || recovered.raises};
  // The catcher may have woken a goal.
  if (recovery.heap.watchers.waking == Waking::kAnything && recovery.reachable)
    count = {count.least, Count::kMany, true, true, true};
  Join(state, std::move(recovery));
  AfterBranches(goal, before, state);
  return count;
}

// ignore/1, and those that may give up on their goal.
Count Interpreter::RunOptional(const Goal& goal, State& state) {
  const bool ignores = builtins_[goal.builtin()].meaning == Meaning::kIgnore;
  State skipped = state;
  const std::vector<Pending> before = state.pending;
  const Count count = Run(goal.parts()[0], state).all();
  NoteCommit(goal, before, state);
  skipped.reachable = !ignores || WithoutAnswer(count).fails;
  Join(state, std::move(skipped));
  AfterBranches(goal, before, state);
  if (!ignores) return RunByTable(goal, DataOf(goal, state.heap), Count::Unknown(), state);
  Count stops = WithoutAnswer(count);
  stops.fails = false;
  return CountDomain::Join(stops.possible() ? stops : Count(),
                           state.reachable ? Count::Exactly(1) : Count());
}

// The last step of findall/3, whose goal has had these `answers`.
Count Interpreter::GiveAnswers(Count answers, TypeId list, bool watched, NodeId result,
                               State& state) {
  const Count count = {answers.fails && !answers.loops && !answers.raises ? 1U : 0U,
                       answers.fails ? 1U : 0U, answers.fails, answers.loops,
                       answers.raises || !state.heap.IsFree(result)};
  if (!answers.fails) return count;
  const NodeId copies = state.heap.NewLeaf(list);
  if (watched) state.heap.Suspend({}, {&copies, 1});
  return Step(state.heap.Unify(result, copies), state, count);
}

Count Interpreter::RunCollection(const Goal& goal, State& state) {
  const Builtin& builtin = builtins_[goal.builtin()];
  Heap& heap = state.heap;
  const Nodes arguments = DataOf(goal, heap);
  if (reviewing_) return Step(ApplyTable(builtin, arguments, heap), state);
  const bool is_findall = builtin.meaning == Meaning::kFindall;
  // The others also bind the free variables of their goal.
  const Nodes reached =
      is_findall ? Nodes() : BuildAll(Occurrences(terms_, goal).variables(), heap);
  State inner = Aside(state);
  const bool were_free = new_variables_are_free_;
  if (builtin.Has(Trait::kCopiesAnswers)) {
    NoteGround(goal, heap, &GoalFacts::ground_before);
  } else {
    // A loop has variables of its own in each round.
    inner.heap.Wake(reached);
    std::fill(inner.heap.roots.begin() + static_cast<ptrdiff_t>(first_slot_),
              inner.heap.roots.end(), NodeId::kNone);
    new_variables_are_free_ = false;
  }
  const Count answers = Run(goal.parts()[0], inner).all();
  TypeId element = TypeId::kEmpty;
  bool watched = false;
  if (inner.reachable) {
    const NodeId pattern = Build(terms_.Arg(goal.term(), 0), inner.heap);
    element = inner.heap.TypeOf(pattern);
    NoteCommit(goal, {}, inner);
    if (is_findall && inner.heap.IsStuckOn(pattern)) FactsAt(goal).copies_stuck_call = true;
    watched = is_findall ? inner.heap.IsWatched({&pattern, 1}) : inner.heap.HasWatched();
    if (watched && heap.HasWatched()) NoteCopy(goal, state);
    // A waiting call that is not copied out is forgotten: that is a decision made too early.
    const bool copies_out = watched && inner.may_leave_waiting();
    effects_.copies_waiting_call = effects_.copies_waiting_call || copies_out;
    state.lost_goal = state.lost_goal || inner.lost_goal || copies_out;
    heap.watchers.Add(inner.heap.watchers);
  }
  new_variables_are_free_ = were_free;
  TypeId list = types_.ListOf(element);
  if (answers.least > 0 || builtin.meaning == Meaning::kBag)
    list = types_.Without(list, Label::Nil());
  Count count = Count::Unknown();
  if (is_findall) {
    count = GiveAnswers(answers, list, watched, arguments[2], state);
  } else {
    heap.Bind(reached, /*entangle=*/true);
    if (watched) heap.Suspend(reached, reached);
    count = RunByTable(
        goal, arguments,
        {0, Count::kMany, true, answers.loops || !builtin.Has(Trait::kCopiesAnswers), true}, state);
    if (builtin.meaning == Meaning::kBag && !heap.Restrict(arguments[2], list))
      state.reachable = false;
  }
  if (state.reachable) NoteGround(goal, heap, &GoalFacts::ground_after);
  return count;
}

}  // namespace sft
