// Calls of predicates, of closures, and of code that is not known.
#include <algorithm>
#include <array>

#include "passes/top_down/interpreter.h"

namespace sft {
namespace {

constexpr Label kQualifier = {TermKind::kCompound, ":"_s, 2};

// Whether `part` lies strictly inside `whole`; with `along_tails`, as a rest of that list.
bool IsInside(NodeId part, NodeId whole, bool along_tails, const Heap& heap, int depth = 0) {
  constexpr int kDeepest = 4;
  const std::optional<Label> label = heap.LabelOf(whole);
  if (!label || depth == kDeepest) return false;
  for (size_t i = along_tails ? 1 : 0; i < label->arity; ++i) {
    const NodeId argument = heap.Argument(whole, i);
    if (argument == part || IsInside(part, argument, along_tails, heap, depth + 1)) return true;
  }
  return false;
}

}  // namespace

Count Interpreter::RunCall(const Goal& goal, State& state) {
  EntryId callee{};
  Count count = CallWith(goal, goal.predicate(), DataOf(goal, state.heap), state, callee);
  auto& callees = FactsAt(goal).callees;
  if (!reviewing_ && std::ranges::count(callees, callee) == 0) callees.push_back(callee);
  // Its clauses may not be what its text shows.
  if (goal.caveat() == Caveat::kOpaque) count = {0, count.most, true, true, true};
  return count;
}

Count Interpreter::CallWith(const Goal& goal, PredicateId callee, Nodes arguments, State& state,
                            EntryId& entry) {
  Heap& heap = state.heap;
  for (const uint32_t index : program_[callee].meta_arguments)
    arguments[index] = Qualified(arguments[index], goal.module(), heap);
  entry = analysis_.EntryFor(callee, reviewing_ ? Phase::kReview : Phase::kCall,
                             PatternOf(heap, arguments, {.anchors = false, .lasting = reviewing_}));
  const Summary& summary = analysis_.table_.Read(entry);
  Count count = summary.count;
  if (!reviewing_) {
    effects_.Add(summary.effects);
    if (MayLoop(entry, arguments, heap)) count = CountDomain::Join(count, Count::Loop());
  }
  state.reachable =
      summary.exit && (reviewing_ ? heap.Learn(arguments, *summary.exit)
                                  : heap.Return(arguments, *summary.exit, summary.effects.wakes));
  heap.TakeEvents();
  if (summary.may_leave_waiting) AddPending(goal, state);
  state.lost_goal = state.lost_goal || summary.may_lose_goal;
  return count;
}

// A meta-argument arrives as Module:Argument, unless it has a module already.
NodeId Interpreter::Qualified(NodeId closure, ModuleId module, Heap& heap) const {
  const NodeId name = heap.NewStructure({.name = program_.modules[Index(module)]}, {});
  const NodeId wrapped = heap.NewStructure(kQualifier, std::array{name, closure});
  const TypeId type = heap.TypeOf(closure);
  const bool may_have_module = !heap.IsFree(closure) && types_.Arguments(type, kQualifier);
  const bool has_module =
      types_[type].classes == 0 && types_.Without(type, kQualifier) == TypeId::kEmpty;
  // In a review, a term that has a module now may have been unbound then.
  if (has_module && !reviewing_) return closure;
  if (!may_have_module && program_.only_for_swi) return wrapped;
  const TypeId either = types_.Join(
      heap.TypeOf(wrapped),
      program_.only_for_swi
          ? types_.Meet(type, types_.Structure(kQualifier, std::array{TypeId::kAny, TypeId::kAny}))
          : type);
  return heap.NewWrapper(either, {&closure, 1});
}

// A recursion ends if one argument, which is finite, gets smaller in every round.
bool Interpreter::MayLoop(EntryId callee, const Nodes& arguments, const Heap& heap) {
  const PredicateId called = analysis_[callee].predicate;
  Analysis::Group* const group = analysis_.CommonGroup(entry_.predicate, called);
  if (group == nullptr) return false;
  const bool closes_cycle = analysis_.table_.MayCloseCycle(id_, callee);
  if (group->size > 1) {
    // Such as `p(X) :- freeze(X, p_(X))`. The next call has to make the progress.
    const bool only_passes_on =
        predicate_.clauses.size() == 1 && program_[called].clauses.size() > 1;
    group->descending &= SmallerArguments(arguments, heap, only_passes_on);
    if (group->descending != 0) {
      group->is_relied_on = group->is_relied_on || closes_cycle;
      return false;
    }
    // The calls that were taken to end are not looked at again, so this one answers for them.
    if (group->is_relied_on) return true;
  }
  return closes_cycle &&
         (callee != id_ || (entry_.descending &= SmallerArguments(arguments, heap, false)) == 0);
}

// As a bit mask: those that lie inside the argument in the same place of the call at hand.
uint64_t Interpreter::SmallerArguments(const Nodes& arguments, const Heap& heap, bool or_same) {
  uint64_t smaller = 0;
  for (size_t i = 0; i < std::min<size_t>({arguments.size(), predicate_.arity, 64}); ++i) {
    const TypeId type = entry_.call.TypeOf(entry_.call.roots[i]);
    if (!types_.IsFinite(type) && !types_.IsList(type)) continue;
    const NodeId argument = heap.Find(arguments[i]);
    if ((or_same && argument == heap.Find(heap.roots[i])) ||
        IsInside(argument, heap.roots[i], !types_.IsFinite(type), heap))
      smaller |= uint64_t{1} << i;
  }
  return smaller;
}

Count Interpreter::RunMetaCall(const Goal& goal, State& state) {
  const Nodes arguments = DataOf(goal, state.heap);
  // One that the closures pass has made up only says that the closure may be called.
  const bool is_real = terms_.Name(goal.written()) == terms_.Name(goal.term());
  std::vector<Closure> closures;
  if (!is_real || !analysis_.options_.resolve_closure ||
      !FindClosures(goal, arguments[0], program_.modules[Index(goal.module())], 0, state,
                    closures)) {
    return RunUnknownGoal(goal, state);
  }
  state.reachable = false;
  // The call graph does not show whether this is a recursion.
  Count count = CountDomain::Join(Count::Loop(), Count::Error());
  for (Closure& closure : closures) {
    closure.arguments.insert(closure.arguments.end(), arguments.begin() + 1, arguments.end());
    count = CountDomain::Join(count, CallWith(goal, closure.predicate, closure.arguments,
                                              closure.state, closure.target.entry));
    if (!reviewing_) FactsAt(goal).targets.push_back(closure.target);
    Join(state, std::move(closure.state));
  }
  return count;
}

// False if the type of the closure leaves open what it is.
bool Interpreter::FindClosures(const Goal& goal, NodeId closure, Symbol module, int qualifiers,
                               const State& state, std::vector<Closure>& found) {
  constexpr int kMostQualifiers = 3;
  constexpr size_t kMostClosures = 24;
  if (state.heap.IsFree(closure)) return true;
  const TypeNode& type = types_[state.heap.TypeOf(closure)];
  if ((type.classes & (kAtoms | kCompounds | kOtherConstants)) != 0 || qualifiers > kMostQualifiers)
    return false;
  for (const TypeCase& item : type.cases) {
    State own = state;
    if (!own.heap.Unfold(closure, item.label)) continue;
    if (item.label == kQualifier) {
      const TypeNode& modules = types_[item.arguments[0]];
      const auto follow = [&](const TypeCase& name) {
        return name.label.kind == TermKind::kAtom &&
               FindClosures(goal, own.heap.Argument(closure, 1), name.label.name, qualifiers + 1,
                            own, found);
      };
      if (modules.classes != 0 || !std::ranges::all_of(modules.cases, follow)) return false;
      continue;
    }
    const bool is_callable = item.label.kind == TermKind::kAtom || item.label.is_compound();
    const std::optional<PredicateId> predicate =
        is_callable
            ? analysis_.options_.resolve_closure(goal, module, {item.label.name, item.label.arity})
            : std::nullopt;
    if (!predicate || found.size() == kMostClosures) return false;
    Nodes arguments;
    for (size_t i = 0; i < item.label.arity; ++i)
      arguments.push_back(own.heap.Argument(closure, i));
    found.push_back({{item.label, qualifiers}, *predicate, std::move(arguments), std::move(own)});
  }
  return true;
}

Count Interpreter::RunUnknownGoal(const Goal& goal, State& state) {
  // What the system's library calls from its own data is assumed to leave nothing waiting.
  const bool may_wait =
      goal.caveat() != Caveat::kGivenGoal && !program_.system_modules.contains(goal.module());
  if (reviewing_) {
    if (may_wait) AddPending(goal, state);
    return Count::Unknown();
  }
  FactsAt(goal).is_unknown = true;
  effects_.Add({.suspends = may_wait, .calls_unknown_goal = true});
  state.lost_goal = state.lost_goal || may_wait;
  state.others_wait = true;
  return RunUnseen(DataOf(goal, state.heap), {Waking::kAnything, may_wait, true}, state);
}

// Code of which only its result is known.
Count Interpreter::RunStated(const Goal& test, State& state) {
  const Nodes terms = DataOf(test, state.heap);
  if (!reviewing_) state.heap.Bind(terms, /*entangle=*/true);
  TypeId type = test.test() == Test::kGround ? TypeId::kGround : TypeId::kNonvar;
  if (test.test() == Test::kList) type = types_.ListOf(TypeId::kAny);
  return Step(state.heap.Restrict(terms[0], type), state, Count::Between(0, 1));
}

// Code that may bind the terms in any way, and leave such goals watching them.
Count Interpreter::RunUnseen(const Nodes& terms, Watchers left, State& state) {
  if (reviewing_) return Count::Unknown();
  state.heap.Bind(terms, /*entangle=*/true);
  if (left != Watchers()) state.heap.Suspend(terms, terms);
  if (left.waking == Waking::kAnything) analysis_.has_wild_goals_ = true;
  state.heap.watchers.Add(left);
  return Step(true, state, Count::Unknown());
}

}  // namespace sft
