// Built-ins that make terms or take them apart, where more is known than their table entry says.
#include "grammar/terms/term_walks.h"
#include "passes/top_down/interpreter.h"

namespace sft {
namespace {

// Nothing unless the length of the list is known.
std::optional<Nodes> KnownElements(NodeId list, const Heap& heap) {
  Nodes elements;
  for (; heap.LabelOf(list) == Label::Cons(); list = heap.Argument(list, 1))
    elements.push_back(heap.Argument(list, 0));
  return heap.LabelOf(list) == Label::Nil() ? std::optional(elements) : std::nullopt;
}

// Systems disagree on the names of the symbols of a list.
bool IsPlainName(Symbol name, const TermStore& terms) {
  return name != kCons && name != kNil && terms.Text(name) != "." && terms.Text(name) != "[]";
}

}  // namespace

std::optional<int> Interpreter::IntegerAt(NodeId id, const Heap& heap) const {
  const std::optional<Label> label = heap.LabelOf(id);
  return label && label->kind == TermKind::kInteger
             ? SmallInteger(terms_, Term::Leaf(label->kind, label->name))
             : std::nullopt;
}

// arg/3, functor/3 or =../2, as the unification that it comes down to.
std::optional<Count> Interpreter::RunOnKnownTerm(Meaning meaning, const Nodes& arguments,
                                                 State& state) {
  constexpr int kMostArguments = 32;
  Heap& heap = state.heap;
  if (reviewing_) return std::nullopt;
  // Some systems raise an error where the unification would only fail.
  const auto unify = [&](NodeId a, NodeId b) {
    const bool is_possible = heap.Unify(a, b);
    const bool is_sure = is_possible && !heap.events().may_fail;
    return Step(is_possible, state, is_sure ? Count::Exactly(1) : Count{0, 1, true, false, true});
  };
  if (meaning == Meaning::kArgument) {
    // It is how programs read what setarg/3 has changed.
    if (!analysis_.updating_modules_.empty()) return std::nullopt;
    const int index = IntegerAt(arguments[0], heap).value_or(0);
    const uint32_t arity = heap.LabelOf(arguments[1]).value_or(Label()).arity;
    if (index < 1 || static_cast<uint32_t>(index) > arity) return std::nullopt;
    return unify(heap.Argument(arguments[1], static_cast<size_t>(index - 1)), arguments[2]);
  }
  Nodes parts = {arguments[1]};
  if (meaning == Meaning::kParts) {
    parts = KnownElements(arguments[1], heap).value_or(Nodes());
  } else if (const int arity = IntegerAt(arguments[2], heap).value_or(0); arity <= kMostArguments) {
    for (int i = 0; i < arity; ++i) parts.push_back(heap.NewVariable());
  }
  const std::optional<Label> name = parts.size() < 2 ? std::nullopt : heap.LabelOf(parts[0]);
  if (!name || name->kind != TermKind::kAtom || !IsPlainName(name->name, terms_))
    return std::nullopt;
  const Label label = {TermKind::kCompound, name->name, static_cast<uint32_t>(parts.size() - 1)};
  return unify(arguments[0], heap.NewStructure(label, std::span(parts).subspan(1)));
}

// What holds of a success, beyond the table's marks. False if there can be none.
bool Interpreter::ApplyMeaning(Meaning meaning, const Nodes& arguments, Heap& heap) {
  const std::optional<Label> first = arguments.empty() ? std::nullopt : heap.LabelOf(arguments[0]);
  switch (meaning) {
    case Meaning::kRearranges: {
      const TypeId given = heap.TypeOf(arguments[arguments.size() - 2]);
      return heap.Restrict(arguments.back(), types_.ListOf(types_.Elements(given)));
    }
    case Meaning::kFillsSink:
      // Such as atom(A), and unlike codes(Codes, Tail).
      return !first || first->arity != 1 || heap.Restrict(arguments[0], TypeId::kGround);
    case Meaning::kOption:
      // The default is only for the first argument of the option.
      if (first && first->arity == 1) heap.AddRule(arguments[0], std::span(arguments).subspan(1));
      return true;
    case Meaning::kAggregate: {
      const bool is_number = first && first->arity <= 1 &&
                             terms_.Text(first->name) == (first->arity == 0 ? "count" : "sum");
      return !is_number || heap.Restrict(arguments[2], types_.OfClasses(kIntegers | kFractions));
    }
    default:
      return true;
  }
}

}  // namespace sft
