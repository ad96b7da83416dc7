// From the terms of a clause to the nodes of a heap.
#include <array>

#include "grammar/terms/term_walks.h"
#include "passes/top_down/interpreter.h"

namespace sft {
namespace {

// What lies deeper in a term of the source is known only by its type.
constexpr int kDeepestLiteral = 6;

}  // namespace

NodeId Interpreter::Build(Term term, Heap& heap, int depth) {
  if (term.is_variable()) {
    if (SlotOf(term, heap) != NodeId::kNone) return SlotOf(term, heap);
    if (reviewing_) return SlotOf(term, heap) = heap.NewUntracked(TypeId::kAny);
    if (new_variables_are_free_ && !program_.copied_variables.contains(term))
      return SlotOf(term, heap) = heap.NewVariable();
    return SlotOf(term, heap) = heap.NewStandIn();
  }
  if (depth >= kDeepestLiteral && term.is_compound()) {
    const Nodes variables = BuildAll(VariablesOf(terms_, term), heap);
    return heap.NewWrapper(TypeOfLiteral(term, heap, 0), variables);
  }
  Nodes arguments;
  for (const Term argument : terms_.Args(term))
    arguments.push_back(Build(argument, heap, depth + 1));
  return heap.NewStructure(Label::Of(term, terms_), arguments);
}

// The value of a new variable, as in `Counter = count(0)`. If setarg/3 is about, such a constant is
// only the first of many.
NodeId Interpreter::BuildValue(Term term, Heap& heap) {
  if (!analysis_.updating_modules_.contains(predicate_.module) || !term.is_compound() ||
      terms_.Is(term, kCons, 2) || terms_.Is(term, ":"_s, 2))
    return Build(term, heap);
  Nodes arguments;
  for (const Term argument : terms_.Args(term))
    arguments.push_back(IsGround(terms_, argument) ? heap.NewLeaf(TypeId::kFinite)
                                                   : Build(argument, heap, 1));
  return heap.NewStructure(Label::Of(term, terms_), arguments);
}

Nodes Interpreter::BuildAll(std::span<const Term> terms, Heap& heap) {
  Nodes nodes;
  for (const Term term : terms) nodes.push_back(Build(term, heap));
  return nodes;
}

TypeId Interpreter::TypeOfLiteral(Term term, Heap& heap, int depth) {
  constexpr int kDeepest = 3;
  ++analysis_.context_.work;
  if (term.is_variable()) return heap.TypeOf(Build(term, heap));
  if (depth == kDeepest && term.is_compound())
    return IsGround(terms_, term) ? TypeId::kFinite : TypeId::kNonvar;
  if (!terms_.Is(term, kCons, 2)) {
    TypeIds arguments;
    for (const Term argument : terms_.Args(term))
      arguments.push_back(TypeOfLiteral(argument, heap, depth + 1));
    return types_.Structure(Label::Of(term, terms_), arguments);
  }
  TypeId element = TypeId::kEmpty;
  for (; terms_.Is(term, kCons, 2); term = terms_.Arg(term, 1)) {
    const Term head = terms_.Arg(term, 0);
    const bool is_known = !head.is_variable() && !head.is_compound() &&
                          types_.Arguments(element, Label::Of(head, terms_));
    if (!is_known) element = types_.Join(element, TypeOfLiteral(head, heap, depth + 1));
  }
  const TypeId end = TypeOfLiteral(term, heap, depth + 1);
  const TypeId rest =
      types_.IsList(end) ? types_.ListOf(types_.Join(element, types_.Elements(end))) : TypeId::kAny;
  return types_.Structure(Label::Cons(), std::array{element, rest});
}

// As Unify() with Build(term), but a new variable just names the part that it meets.
bool Interpreter::Match(Term term, NodeId node, Heap& heap, int depth) {
  if (term.is_variable() && SlotOf(term, heap) == NodeId::kNone && new_variables_are_free_ &&
      !program_.copied_variables.contains(term)) {
    SlotOf(term, heap) = node;
    return true;
  }
  if (term.is_variable() || reviewing_ || heap.IsFree(node) || depth >= kDeepestLiteral)
    return Unify(node, Build(term, heap, depth), heap);
  if (!heap.Unfold(node, Label::Of(term, terms_))) return false;
  for (uint32_t i = 0; i < terms_.Arity(term); ++i) {
    if (!Match(terms_.Arg(term, i), heap.Argument(node, i), heap, depth + 1)) return false;
  }
  return true;
}

Count Interpreter::Step(bool possible, State& state, Count own) {
  const Heap::Events events = state.heap.TakeEvents();
  state.reachable = possible && own.most > 0;
  if (reviewing_) return Count::Unknown();
  if (!possible) own = {0, 0, true, own.loops, own.raises};
  if (events.may_fail) own.least = 0;
  if (!events.wakes) return own;
  effects_.wakes = true;
  const Waking waking = state.heap.watchers.waking;
  if (waking == Waking::kSucceeds) return own;
  const bool wild = waking == Waking::kAnything;
  return {0, wild && own.most > 0 ? Count::kMany : own.most, true, own.loops || wild, true};
}

}  // namespace sft
