// Conjunctions, branches and cuts.
#include <algorithm>

#include "grammar/terms/term_walks.h"
#include "passes/top_down/interpreter.h"

namespace sft {

bool Interpreter::OutOfBudget(const State& state) {
  constexpr size_t kMostNodes = 20'000;
  gave_up_ = gave_up_ || state.heap.size() > kMostNodes || analysis_.HasHadItsShare(predicate_);
  return gave_up_;
}

Runs Interpreter::Run(const Goal& goal, State& state) {
  analysis_.context_.work += 20;
  if (OutOfBudget(state)) {
    state.reachable = false;
    return {};
  }
  FactsAt(goal);
  Runs runs = analysis_.options_.for_moves && !reviewing_ ? RunAndMeasure(goal, state)
                                                          : Dispatch(goal, state);
  if (reviewing_) {
    runs = {Count::Unknown()};
  } else if (runs.all().most == 0) {
    state.reachable = false;
  }
  if (state.reachable && goal.kind() != GoalKind::kAnd) Review(state);
  if (state.reachable) {
    FactsAt(goal).succeeds = true;
    return runs;
  }
  const auto unanswered = [](Count count) {
    return count.most == 0 ? count : Count{0, 0, true, count.loops, count.raises};
  };
  return {unanswered(runs.uncut), unanswered(runs.cut)};
}

Runs Interpreter::RunAndMeasure(const Goal& goal, State& state) {
  const bool is_watched =
      state.heap.HasWatched() && std::ranges::any_of(scope_->SharedBy(goal), [&](Term variable) {
        return SlotOf(variable, state.heap) != NodeId::kNone &&
               state.heap.IsWatched({&SlotOf(variable, state.heap), 1});
      });
  const bool had_suspended = std::exchange(effects_.suspends, false);
  const Runs runs = Dispatch(goal, state);
  GoalFacts& facts = FactsAt(goal);
  facts.count = CountDomain::Join(facts.count, runs.all());
  facts.suspends = facts.suspends || effects_.suspends;
  facts.is_watched = facts.is_watched || is_watched;
  effects_.suspends = effects_.suspends || had_suspended;
  return runs;
}

Runs Interpreter::Dispatch(const Goal& goal, State& state) {
  switch (goal.kind()) {
    case GoalKind::kTrue:
      // A marker stands for something that may fail, or raise an error.
      return {goal.caveat() == Caveat::kNone ? Count::Exactly(1) : Count{0, 1, true, false, true}};
    case GoalKind::kFail:
      return {
          Step(false, state, goal.written().is_callable() ? Count::Exactly(0) : Count::Error())};
    case GoalKind::kCut:
      if (has_alternatives_) NoteCommit(goal, {}, state);
      return Runs::Cut();
    case GoalKind::kUnify: {
      Term left = terms_.Arg(goal.term(), 0);
      Term right = terms_.Arg(goal.term(), 1);
      if (!left.is_variable() || SlotOf(left, state.heap) == NodeId::kNone) std::swap(left, right);
      const bool is_new = right.is_variable() && SlotOf(right, state.heap) == NodeId::kNone;
      const NodeId value = is_new ? BuildValue(left, state.heap) : Build(left, state.heap);
      return {Step(Match(right, value, state.heap), state)};
    }
    case GoalKind::kAnd:
      return RunInTurn(goal.parts(), state);
    case GoalKind::kCommit: {
      Runs guard = Run(goal.parts()[0], state);
      if (guard.all().least == 0) guard.uncut = CountDomain::Join(guard.uncut, Count::Error());
      return state.reachable ? Sequence(Sequence(guard, Runs::Cut()), Run(goal.parts()[1], state))
                             : guard;
    }
    case GoalKind::kOr:
    case GoalKind::kChoice:
      return RunChoice(goal, state);
    case GoalKind::kEither:
      return RunEither(goal, state);
    case GoalKind::kCall:
      return {RunCall(goal, state)};
    case GoalKind::kMetaCall:
      return {RunMetaCall(goal, state)};
    case GoalKind::kWait:
      return RunWait(goal, state);
    case GoalKind::kDif:
      return {RunDif(goal, state)};
    case GoalKind::kBuiltin:
      return {RunBuiltin(goal, state)};
    case GoalKind::kTest:
      return {RunStated(goal, state)};
    case GoalKind::kMetaBuiltin:
      return {RunMetaBuiltin(goal, state)};
    default:
      return {RunUnseen(DataOf(goal, state.heap), {}, state)};
  }
}

Runs Interpreter::RunInTurn(std::span<const Goal> goals, State& state) {
  Runs runs = {Count::Exactly(1)};
  for (const Goal& goal : goals) {
    if (!state.reachable) break;
    runs = Sequence(runs, Run(goal, state));
    has_alternatives_ = goal.kind() != GoalKind::kCut && (has_alternatives_ || runs.uncut.most > 1);
  }
  return runs;
}

// The runs in which the condition does not simply fail. `may_refuse` says whether there are others.
Runs Interpreter::RunGuarded(const Goal& branch, State& state, bool& may_refuse) {
  FactsAt(branch);
  const std::vector<Pending> before = state.pending;
  const bool had_alternatives = std::exchange(has_alternatives_, false);
  const Count condition = Run(branch.parts()[0], state).all();
  has_alternatives_ = had_alternatives;
  NoteCommit(branch, before, state);
  Count unanswered = WithoutAnswer(condition);
  may_refuse = std::exchange(unanswered.fails, false);
  const Runs stops = {unanswered.possible() ? unanswered : Count()};
  if (!state.reachable) return stops;
  const Count passed =
      branch.kind() == GoalKind::kIfThen ? Count::Exactly(1) : WithAnswer(condition);
  const Runs runs = Either(stops, Sequence({passed}, Run(branch.parts()[1], state)));
  if (state.reachable) FactsAt(branch).succeeds = true;
  return runs;
}

// A goal that waits may yet fail, and by then the other way is gone.
void Interpreter::NoteCommit(const Goal& goal, std::span<const Pending> before,
                             const State& state) {
  if (!state.reachable) return;
  // There the call will never run, so even one that cannot fail is missed.
  const bool forgets = goal.kind() == GoalKind::kMetaBuiltin &&
                       builtins_[goal.builtin()].treatment == Treatment::kCollects;
  for (const Pending& item : state.pending) {
    if (item.counts && std::ranges::count(before, item.goal, &Pending::goal) == 0 &&
        (forgets || state.heap.watchers.waking != Waking::kSucceeds || !state.heap.HasWatched()))
      FactsAt(goal).commits_before = item.goal;
  }
}

// Takes in what the failure of a simple condition tells. False if it cannot have failed.
bool Interpreter::Refute(const Goal& condition, Heap& heap) {
  const bool is_builtin = condition.kind() == GoalKind::kBuiltin;
  if (reviewing_ || (!is_builtin && condition.kind() != GoalKind::kUnify) ||
      !condition.term().is_compound())
    return true;
  const std::span<const Term> operands = terms_.Args(condition.term());
  if (!operands[0].is_variable() || SlotOf(operands[0], heap) == NodeId::kNone) return true;
  const NodeId tested = SlotOf(operands[0], heap);
  if (is_builtin && builtins_[condition.builtin()].meaning == Meaning::kIsUnbound)
    return heap.Restrict(tested, TypeId::kNonvar);
  if (is_builtin && terms_.Name(condition.term()) == "nonvar"_s && analysis_.sees_all_bindings_ &&
      !heap.IsNonvar(tested))
    heap.SetFree(tested);
  const bool equates =
      !is_builtin || builtins_[condition.builtin()].treatment == Treatment::kCompares;
  if (!equates || operands[1].is_variable() || operands[1].is_compound() || !heap.IsNonvar(tested))
    return true;
  return heap.Restrict(tested, types_.Without(heap.TypeOf(tested), Label::Of(operands[1], terms_)));
}

Runs Interpreter::RunChoice(const Goal& choice, State& state) {
  struct Taken {
    Runs runs;
    bool is_guarded;
    bool may_refuse;
  };
  std::vector<Taken> taken;
  std::vector<Branch> branches;
  State rest = state;
  state.reachable = false;
  // Only plain branches can both give answers, so only they need telling apart.
  std::vector<Term> bound;
  std::vector<TypeId> before;
  const bool compares = choice.kind() == GoalKind::kOr && !reviewing_;
  if (compares) bound = BoundVariables(choice, rest.heap, before);
  const auto name = [&](Term variable) {
    return SlotOf(variable, rest.heap) != NodeId::kNone &&
                   rest.heap.IsGround(SlotOf(variable, rest.heap))
               ? std::optional(variable)
               : std::nullopt;
  };
  for (const Goal& part : choice.parts()) {
    analysis_.context_.work += rest.heap.size() + rest.heap.roots.size();
    State own = rest;
    Taken& last = taken.emplace_back(Taken{.is_guarded = part.kind() == GoalKind::kIfThen ||
                                                         part.kind() == GoalKind::kSoftIfThen});
    last.runs = last.is_guarded ? RunGuarded(part, own, last.may_refuse) : Run(part, own);
    if (compares && own.reachable) {
      Branch& branch = branches.emplace_back(
          Branch{last.runs.all().most, {}, ComparisonsIn(part, name, analysis_.workspace_)});
      for (const Term variable : bound)
        branch.values.push_back(own.heap.TypeOf(SlotOf(variable, own.heap)));
    }
    Join(state, std::move(own));
    if (last.is_guarded) last.may_refuse = last.may_refuse && Refute(part.parts()[0], rest.heap);
    if (!(last.is_guarded ? last.may_refuse : last.runs.may_backtrack())) break;
  }
  Runs runs = {Count::Exactly(0)};
  for (size_t i = taken.size(); i-- > 0;) {
    runs = taken[i].is_guarded ? Either(taken[i].runs, taken[i].may_refuse ? runs : Runs())
                               : Alternatives(taken[i].runs, runs);
  }
  AfterBranches(choice, rest.pending, state);
  return compares ? AtMost(runs, MostAnswers(branches, before, terms_, types_)) : runs;
}

std::vector<Term> Interpreter::BoundVariables(const Goal& goal, Heap& heap,
                                              std::vector<TypeId>& types) {
  constexpr size_t kMostVariables = 8;
  std::vector<Term> bound;
  for (const Term variable : scope_->SharedBy(goal)) {
    const NodeId node = SlotOf(variable, heap);
    if (node == NodeId::kNone || !heap.IsNonvar(node) || bound.size() == kMostVariables) continue;
    bound.push_back(variable);
    types.push_back(heap.TypeOf(node));
  }
  return bound;
}

// A hook gets arguments that R does not show, and may run beside its built-in.
Runs Interpreter::RunEither(const Goal& goal, State& state) {
  const bool were_free = std::exchange(new_variables_are_free_, false);
  SharedNodes(goal, state.heap);
  const State before = state;
  state.reachable = false;
  uint32_t most = 0;
  for (const Goal& part : goal.parts()) {
    State own = before;
    most = std::max(most, Run(part, own).all().most);
    Join(state, std::move(own));
  }
  new_variables_are_free_ = were_free;
  AfterBranches(goal, before.pending, state);
  return {{0, most, true, true, true}};
}

void Interpreter::Join(State& into, State other) {
  if (!other.reachable) return;
  if (!into.reachable) {
    into = std::move(other);
    return;
  }
  for (size_t i = first_slot_; i < into.heap.roots.size(); ++i) {
    if ((into.heap.roots[i] == NodeId::kNone) == (other.heap.roots[i] == NodeId::kNone)) continue;
    Build(scope_->VariableAt(i - first_slot_),
          into.heap.roots[i] == NodeId::kNone ? into.heap : other.heap);
  }
  into.heap = JoinHeaps(into.heap, other.heap, PatternLimits::ForStates());
  into.lost_goal = into.lost_goal || other.lost_goal;
  for (const Pending& item : other.pending) {
    const auto same = std::ranges::find(into.pending, item.goal, &Pending::goal);
    if (same == into.pending.end()) {
      into.pending.push_back(item);
    } else {
      same->counts = same->counts || item.counts;
    }
  }
}

// A goal that only one branch has left may not have been called. But the whole construct has.
void Interpreter::AfterBranches(const Goal& goal, const std::vector<Pending>& before,
                                State& state) {
  if (!state.reachable) return;
  bool has_left = false;
  for (Pending& item : state.pending) {
    const auto known = std::ranges::find(before, item.goal, &Pending::goal);
    item.surely_called = known != before.end() && known->surely_called;
    has_left = has_left || known == before.end();
  }
  std::erase_if(state.pending,
                [](const Pending& item) { return !item.surely_called && !item.counts; });
  if (!has_left || program_.wakes_by_priority) return;
  SharedNodes(goal, state.heap);
  state.pending.push_back({.goal = &goal, .counts = false});
}

}  // namespace sft
