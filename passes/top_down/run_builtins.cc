// Built-ins without goals among their arguments.
#include <algorithm>
#include <array>

#include "grammar/terms/term_walks.h"
#include "passes/model/goal_notes.h"
#include "passes/model/mode.h"
#include "passes/top_down/interpreter.h"

namespace sft {
namespace {

Count CountOf(const Builtin& builtin) {
  const bool raises = !builtin.Has(Trait::kNeverRaises);
  if (builtin.determinacy == Determinacy::kUnknown) return {0, Count::kMany, true, true, raises};
  return {builtin.determinacy == Determinacy::kDet && !raises ? 1U : 0U, 1, true, false, raises};
}

// Whether the two are surely the same term.
bool AreIdentical(NodeId a, NodeId b, const Heap& heap, int depth = 0) {
  constexpr int kDeepest = 6;
  const std::optional<Label> label = heap.LabelOf(a);
  if (heap.Find(a) == heap.Find(b)) return true;
  if (!label || label != heap.LabelOf(b) || depth == kDeepest) return false;
  for (size_t i = 0; i < label->arity; ++i) {
    if (!AreIdentical(heap.Argument(a, i), heap.Argument(b, i), heap, depth + 1)) return false;
  }
  return true;
}

}  // namespace

Count Interpreter::RunBuiltin(const Goal& goal, State& state) {
  const Builtin& builtin = builtins_[goal.builtin()];
  const Nodes arguments = DataOf(goal, state.heap);
  if (builtin.treatment == Treatment::kStops) {
    if (!reviewing_ && !arguments.empty() && state.heap.IsStuckOn(arguments.back()))
      effects_.throws_stuck_call = true;
    state.reachable = false;
    return Count::Error();
  }
  if (builtin.Has(Trait::kAddsClause)) NoteGround(goal, state.heap, &GoalFacts::ground_before);
  const std::optional<Count> known = RunByMeaning(goal, arguments, state);
  const Count count = known ? *known : RunByTable(goal, arguments, CountOf(builtin), state);
  const bool tells = builtin.meaning == Meaning::kCopy || builtin.meaning == Meaning::kChecksType;
  if (tells && state.reachable) NoteGround(goal, state.heap, &GoalFacts::ground_after);
  return count;
}

std::optional<Count> Interpreter::RunByMeaning(const Goal& goal, const Nodes& arguments,
                                               State& state) {
  const Builtin& builtin = builtins_[goal.builtin()];
  Heap& heap = state.heap;
  switch (builtin.meaning) {
    case Meaning::kIsUnbound:
      return RunVarTest(arguments[0], state);
    case Meaning::kNotIdentical:
      return reviewing_ ? Count::Unknown() : RunIdentity(arguments, /*wanted=*/false, state);
    case Meaning::kNotUnifiable: {
      if (reviewing_) return Count::Unknown();
      State trial = Aside(state);
      return Negated(Step(trial.heap.Unify(arguments[0], arguments[1]), trial));
    }
    case Meaning::kCopy: {
      if (heap.IsStuckOn(arguments[0])) FactsAt(goal).copies_stuck_call = true;
      const NodeId copy =
          CopyOf(goal, heap.TypeOf(arguments[0]), heap.IsWatched({arguments.data(), 1}), state);
      // In a review, the term may have been bound further since it was copied.
      return reviewing_ ? Count::Unknown() : Step(heap.Unify(arguments[1], copy), state);
    }
    case Meaning::kLength: {
      if (reviewing_ || !types_.IsList(heap.TypeOf(arguments[0]))) return std::nullopt;
      const Count own =
          heap.IsFree(arguments[1]) ? Count::Exactly(1) : Count{0, 1, true, false, true};
      return Step(heap.Unify(arguments[1], heap.NewLeaf(types_.OfClasses(kIntegers))), state, own);
    }
    case Meaning::kChecksType: {
      const Term type = terms_.Arg(goal.term(), 0);
      const bool is_word = IsGround(terms_, type) && IsTypeOfMustBe(type, terms_);
      return Step(!is_word || heap.Restrict(arguments[1], analysis_.TypeOfWord(type)), state,
                  CountOf(builtin));
    }
    case Meaning::kEquation:
      return RunEquation(goal, arguments, state);
    case Meaning::kArgument:
    case Meaning::kFunctor:
    case Meaning::kParts:
      return RunOnKnownTerm(builtin.meaning, arguments, state);
    default:
      break;
  }
  if (builtin.treatment == Treatment::kCompares)
    return RunIdentity(arguments, /*wanted=*/true, state);
  if (builtin.treatment == Treatment::kUnifies)
    return Step(Unify(arguments[0], arguments[1], heap), state, CountOf(builtin));
  return builtin.Has(Trait::kEvaluates) && !reviewing_ ? RunOnIntegers(goal, arguments, state)
                                                       : std::nullopt;
}

Count Interpreter::RunByTable(const Goal& goal, const Nodes& arguments, Count own, State& state) {
  const Builtin& builtin = builtins_[goal.builtin()];
  Heap& heap = state.heap;
  if (reviewing_) return Step(ApplyTable(builtin, arguments, heap), state);
  if (builtin.Has(Trait::kTestsType)) {
    const TypeId wanted = analysis_.TypeOfWord(terms_.Arg(builtin.types, 0));
    const TypeId given = heap.TypeOf(arguments[0]);
    // Systems differ on whether [] is an atom.
    const bool is_certain = program_.only_for_swi || !types_.Arguments(given, Label::Nil()) ||
                            (types_[wanted].classes & kAtoms) == 0;
    if (is_certain && types_.IsWithin(given, wanted)) return Count::Exactly(1);
  }
  Nodes open;
  for (size_t i = 0; i < arguments.size(); ++i) {
    if (builtin.on_success[i] == ArgumentFact::kStored && heap.IsWatched({&arguments[i], 1}))
      NoteCopy(goal, state);
    if (builtin.on_success[i] != ArgumentFact::kGround) open.push_back(arguments[i]);
  }
  // A format can call a goal.
  if (builtin.Has(Trait::kFormats) && FormatsGoal(goal.term(), terms_)) {
    effects_.calls_unknown_goal = true;
    own = Count::Unknown();
  }
  if (!builtin.Has(Trait::kInspects)) {
    heap.Bind(open, /*entangle=*/true);
    heap.Bind(arguments, /*entangle=*/false);
  }
  // A stored term may have come with watchers, or be one that the caller holds too.
  if (builtin.treatment == Treatment::kOpaque || builtin.Has(Trait::kReadsStore)) {
    heap.Suspend(open, open);
    heap.watchers.Add(
        {builtin.Has(Trait::kReadsStore) ? Waking::kAnything : Waking::kMayFail, false, true});
    if (builtin.Has(Trait::kReadsStore) && !analysis_.sees_all_bindings_) heap.Wake(open);
  }

  return Step(ApplyTable(builtin, arguments, heap), state, own);
}

// What the table says of a success.
bool Interpreter::ApplyTable(const Builtin& builtin, const Nodes& arguments, Heap& heap) {
  // By ArgumentFact.
  const std::array known = {TypeId::kAny,    TypeId::kNonvar, types_.ListOf(TypeId::kAny),
                            TypeId::kGround, TypeId::kAny,    TypeId::kAny};
  for (uint32_t i = 0; i < arguments.size(); ++i) {
    if (!heap.Restrict(arguments[i], known[static_cast<size_t>(builtin.on_success[i])]))
      return false;
    if (builtin.types.is_compound() &&
        !heap.Restrict(arguments[i], analysis_.TypeOfWord(terms_.Arg(builtin.types, i))))
      return false;
  }
  for (const auto& [given, then] : builtin.grounds) {
    Nodes premises;
    for (const uint32_t index : given) premises.push_back(arguments[index]);
    heap.AddRule(arguments[then], premises);
  }
  return ApplyMeaning(builtin.meaning, arguments, heap);
}

Count Interpreter::RunVarTest(NodeId term, State& state) const {
  if (reviewing_) return Count::Unknown();
  if (state.heap.IsNonvar(term)) return Count::Exactly(0);
  if (state.heap.IsFree(term)) return Count::Exactly(1);
  if (analysis_.sees_all_bindings_) state.heap.SetFree(term);
  return Count::Between(0, 1);
}

// ==/2, or \==/2 if identity is not `wanted`.
Count Interpreter::RunIdentity(const Nodes& sides, bool wanted, State& state) {
  Heap& heap = state.heap;
  if (AreIdentical(sides[0], sides[1], heap)) return Step(wanted, state);
  Heap same = heap;
  analysis_.context_.work += heap.size();
  const bool one_is_free = heap.IsFree(sides[0]) || heap.IsFree(sides[1]);
  const bool apart = one_is_free && !heap.MayShare(sides[0], sides[1]) && !reviewing_;
  if (apart || !same.Equate(sides[0], sides[1])) return Step(!wanted, state);
  if (wanted) heap = std::move(same);
  return Step(true, state, Count::Between(0, 1));
}

// #=/2 works as is/2, in either direction, once one side is ground.
std::optional<Count> Interpreter::RunEquation(const Goal& goal, const Nodes& sides, State& state) {
  if (reviewing_) return std::nullopt;
  Heap& heap = state.heap;
  const TypeId integers = types_.OfClasses(kIntegers);
  if (!heap.IsFree(sides[0]) && !types_.IsWithin(heap.TypeOf(sides[0]), integers))
    FactsAt(goal).may_equate_expressions = true;
  for (size_t i = 0; i < 2; ++i) {
    if (heap.IsFree(sides[i]) && heap.IsGround(sides[1 - i]))
      return Step(heap.Unify(sides[i], heap.NewLeaf(integers)), state,
                  Count{0, 1, true, false, true});
  }
  return std::nullopt;
}

// Arithmetic that can raise no error, or must.
std::optional<Count> Interpreter::RunOnIntegers(const Goal& goal, const Nodes& arguments,
                                                State& state) {
  Heap& heap = state.heap;
  const Builtin& builtin = builtins_[goal.builtin()];
  const TypeId integers = types_.OfClasses(kIntegers);
  const bool assigns = builtin.succeeds_on == 0;
  const Nodes open = heap.OpenLeaves(std::span(arguments).subspan(assigns ? 1 : 0));
  if (program_.only_for_swi &&
      std::ranges::any_of(open, [&](NodeId leaf) { return heap.IsFree(leaf); }))
    return Step(false, state, Count::Error());
  bool is_plain = true;
  for (const Term side : terms_.Args(goal.term()).subspan(assigns ? 1 : 0)) {
    ForEachSubterm(terms_, side, [&](Term part) {
      if (part.is_variable()) {
        is_plain = is_plain && types_.IsWithin(heap.TypeOf(SlotOf(part, heap)), integers);
      } else if (part.kind() != TermKind::kInteger) {
        is_plain = is_plain && part.is_compound() &&
                   builtins_.IsIn(NameSet::kIntegerFunctions, terms_.FunctorOf(part));
      }
    });
  }
  if (!is_plain) return std::nullopt;
  if (assigns) return Step(heap.Unify(arguments[0], heap.NewLeaf(integers)), state);
  const auto value = [&](NodeId side) {
    const std::optional<Label> label = heap.LabelOf(side);
    return label && label->arity == 0 ? Term::Leaf(label->kind, label->name) : Term();
  };
  const Orders order = OrderOf(value(arguments[0]), value(arguments[1]), terms_);
  return Count::Between((order & ~builtin.succeeds_on) == 0 ? 1 : 0,
                        (order & builtin.succeeds_on) != 0 ? 1 : 0);
}

// A new term of this type. If the original is `watched`, its waiting goals are copied with it.
NodeId Interpreter::CopyOf(const Goal& goal, TypeId type, bool watched, State& state) {
  if (reviewing_) return NodeId::kNone;
  const NodeId copy = state.heap.NewLeaf(type);
  if (!watched) return copy;
  NoteCopy(goal, state);
  state.heap.Suspend({}, {&copy, 1});
  return copy;
}

void Interpreter::NoteCopy(const Goal& goal, State& state) {
  if (!state.heap.watchers.delays) return;
  FactsAt(goal).copies_waiting_call = effects_.copies_waiting_call = state.lost_goal = true;
}

void Interpreter::NoteGround(const Goal& goal, Heap& heap,
                             std::optional<std::vector<Term>> GoalFacts::*when) {
  if (reviewing_) return;
  std::optional<std::vector<Term>>& ground = FactsAt(goal).*when;
  if (!ground) ground = scope_->SharedBy(goal);
  std::erase_if(*ground, [&](Term variable) {
    return SlotOf(variable, heap) == NodeId::kNone || !heap.IsGround(SlotOf(variable, heap));
  });
}

}  // namespace sft
