#include "passes/top_down/types.h"

#include <algorithm>
#include <utility>

namespace sft {
namespace {

constexpr size_t kMostTypeNodes = 16;

TypeId TypeOfAll(Groundness groundness) { return TypeId{static_cast<uint32_t>(groundness)}; }

bool IsPartOfItself(const TypeGraph& rooted) {
  return std::ranges::any_of(rooted, [](const TypeNode& node) {
    return std::ranges::any_of(node.cases, [](const TypeCase& item) {
      return std::ranges::count(item.arguments, TypeId{}) > 0;
    });
  });
}

}  // namespace

Types::Types() {
  // In the order of TypeId.
  for (const TypeNode& node : {TypeNode{kNonvars, Groundness::kFinite},
                               {kNonvars, Groundness::kGround},
                               {kNonvars | kVariables, Groundness::kUnknown},
                               {kNonvars, Groundness::kUnknown},
                               {}}) {
    Intern(node);
  }
  any_list_ = ListOf(TypeId::kAny);
}

bool Types::ShareLabel(TypeId a, TypeId b) const {
  const auto covers_case = [this](TypeId wide, TypeId other) {
    const TypeNode& node = (*this)[wide];
    return std::ranges::any_of((*this)[other].cases, [&](const TypeCase& item) {
      return (node.classes & ClassOf(item.label)) != 0 || node.Find(item.label) != nullptr;
    });
  };
  return ((*this)[a].classes & (*this)[b].classes) != 0 || covers_case(a, b) || covers_case(b, a);
}

std::optional<TypeIds> Types::Arguments(TypeId id, Label label) const {
  const TypeNode& node = (*this)[id];
  if ((node.classes & ClassOf(label)) != 0) return TypeIds(label.arity, TypeOfAll(node.compounds));
  const TypeCase* found = node.Find(label);
  return found == nullptr ? std::nullopt : std::optional(found->arguments);
}

TypeId Types::Elements(TypeId list) {
  TypeId elements = TypeId::kEmpty;
  for (std::vector<TypeId> seen; std::ranges::count(seen, list) == 0;) {
    seen.push_back(list);
    const std::optional<TypeIds> cell = Arguments(list, Label::Cons());
    if (!cell) break;
    elements = Join(elements, (*cell)[0]);
    list = (*cell)[1];
  }
  return elements;
}

TypeId Types::OfClasses(Classes classes) { return FromNode({classes, Groundness::kUnknown}); }

TypeId Types::Structure(Label label, std::span<const TypeId> arguments) {
  return FromNode({.cases = {{label, TypeIds(arguments.begin(), arguments.end())}}});
}

TypeId Types::Without(TypeId id, Label label) {
  TypeNode node = (*this)[id];
  std::erase_if(node.cases, [&](const TypeCase& item) { return item.label == label; });
  return FromNode(std::move(node));
}

template <typename Compute>
TypeId Types::Remembered(Operation operation, TypeId a, TypeId b, Compute compute) {
  const auto found = results_.find({operation, a, b});
  if (found != results_.end()) return found->second;
  const TypeId result = compute();
  return results_[{operation, a, b}] = result;
}

TypeId Types::ListOf(TypeId element) {
  return Remembered(Operation::kList, element, element, [&] {
    TypeGraph graph = GraphOf(element);
    const TypeId list{static_cast<uint32_t>(graph.size())};
    graph.push_back({.cases = {{Label::Nil()}, {Label::Cons(), {TypeId{}, list}}}});
    return FromGraph(Rooted(graph, list));
  });
}

// `argument` gives the result for two types of arguments.
template <typename Argument>
TypeNode Types::Combined(Operation operation, TypeId a, TypeId b, Argument argument) const {
  const TypeNode& first = (*this)[a];
  const TypeNode& second = (*this)[b];
  const bool joins = operation == Operation::kJoin;
  TypeNode node = {
      static_cast<Classes>(joins ? first.classes | second.classes : first.classes & second.classes),
      joins ? std::max(first.compounds, second.compounds)
            : std::min(first.compounds, second.compounds)};
  const auto add = [&](Label label) {
    const std::optional<TypeIds> left = Arguments(a, label);
    const std::optional<TypeIds> right = Arguments(b, label);
    if (!joins && (!left || !right)) return;
    TypeIds arguments;
    for (size_t i = 0; i < label.arity; ++i)
      arguments.push_back(argument((left ? *left : *right)[i], (right ? *right : *left)[i]));
    node.cases.push_back({label, std::move(arguments)});
  };
  for (const TypeCase& item : first.cases) add(item.label);
  for (const TypeCase& item : second.cases) {
    if (first.Find(item.label) == nullptr) add(item.label);
  }
  std::ranges::sort(node.cases, {}, &TypeCase::label);
  return node;
}

TypeGraph Types::Product(Operation operation, TypeId a, TypeId b) const {
  TypeGraph graph;
  std::vector pairs = {std::pair(a, b)};
  const auto place = [&](TypeId left, TypeId right) {
    const ptrdiff_t index = std::ranges::find(pairs, std::pair(left, right)) - pairs.begin();
    if (index == std::ssize(pairs)) pairs.emplace_back(left, right);
    return TypeId{static_cast<uint32_t>(index)};
  };
  while (graph.size() < pairs.size()) {
    graph.push_back(
        Combined(operation, pairs[graph.size()].first, pairs[graph.size()].second, place));
  }
  return graph;
}

TypeId Types::Combine(Operation operation, TypeId a, TypeId b) {
  const bool joins = operation == Operation::kJoin;
  const TypeId neutral = joins ? TypeId::kEmpty : TypeId::kAny;
  const TypeId dominant = joins ? TypeId::kAny : TypeId::kEmpty;
  if (a == b || b == neutral || a == dominant) return a;
  if (a == neutral || b == dominant) return b;
  return Remembered(operation, std::min(a, b), std::max(a, b), [&] {
    if (facts_[Index(a)].recursive || facts_[Index(b)].recursive)
      return FromGraph(Product(operation, a, b));
    return FromNode(Combined(operation, a, b, [&](TypeId left, TypeId right) {
      return Combine(operation, left, right);
    }));
  });
}

TypeId Types::Generalised(TypeId id) {
  if (id == TypeId::kEmpty) return id;
  return Remembered(Operation::kFold, id, id, [&] {
    // Folding [a, b|Rest] gives any term, though the root is known to be bound.
    return Meet(FromGraph(Folded(GraphOf(id))), Coarse(id));
  });
}

TypeId Types::Outline(TypeId id) {
  Classes classes = (*this)[id].classes;
  for (const TypeCase& item : (*this)[id].cases) classes |= ClassOf(item.label);
  if ((classes & kCompounds) == 0) return OfClasses(classes);
  return IsGround(id) || id == TypeId::kAny ? TypeOfAll(groundness_[Index(id)]) : TypeId::kNonvar;
}

TypeId Types::Coarse(TypeId id) {
  if (id <= TypeId::kEmpty) return id;
  return Remembered(Operation::kCoarse, id, id,
                    [&] { return IsList(id) ? ListOf(Outline(Elements(id))) : Outline(id); });
}

TypeId Types::FromNode(TypeNode node) {
  std::erase_if(node.cases, [](const TypeCase& item) {
    return std::ranges::count(item.arguments, TypeId::kEmpty) > 0;
  });
  node.Tidy(groundness_);
  const TypeId id = Intern(node);
  if (facts_[Index(id)].size <= kMostTypeNodes) return id;
  return Remembered(Operation::kJoin, id, id, [&] { return FromGraph(GraphOf(id)); });
}

TypeId Types::FromGraph(TypeGraph graph) {
  constexpr size_t kWorkPerNode = 100;
  work_ += kWorkPerNode * graph.size();
  graph = Minimised(std::move(graph));
  if (graph.empty()) return TypeId::kEmpty;
  if (graph.size() > kMostTypeNodes) {
    TypeGraph folded = Folded(graph);
    // Unless that has lost even that the root is bound.
    if ((folded[0].classes & kVariables) == 0) graph = std::move(folded);
  }
  for (int depth = 3; graph.size() > kMostTypeNodes; --depth)
    graph = Truncated(std::move(graph), depth);
  std::vector<std::optional<TypeId>> ids(graph.size());
  const size_t known = nodes_.size();
  const TypeId root = Intern(graph, TypeId{}, ids);
  const std::vector<Groundness> groundness = GroundnessOf(graph);
  for (size_t i = 0; i < graph.size(); ++i) {
    const std::optional<TypeId> id = ids[i];
    if (!id) continue;
    const size_t index = Index(*id);
    facts_[index].size = std::min(facts_[index].size, static_cast<uint32_t>(graph.size()));
    if (index >= known) groundness_[index] = groundness[i];
  }
  return root;
}

TypeId Types::Intern(const TypeNode& node) {
  const auto [entry, is_new] =
      by_node_.try_emplace(node, TypeId{static_cast<uint32_t>(nodes_.size())});
  if (!is_new) return entry->second;
  Facts facts;
  for (const TypeCase& item : node.cases) {
    for (const TypeId argument : item.arguments) {
      facts.size += facts_[Index(argument)].size;
      facts.recursive = facts.recursive || facts_[Index(argument)].recursive;
    }
  }
  work_ += 20 + node.cases.size();
  groundness_.push_back(GroundnessOf(node, groundness_));
  facts_.push_back(facts);
  nodes_.push_back(node);
  return entry->second;
}

// A node on a cycle is known by the whole graph below it, and any other by its arguments.
TypeId Types::Intern(const TypeGraph& graph, TypeId node, std::vector<std::optional<TypeId>>& ids) {
  if (const std::optional<TypeId> known = ids[Index(node)]) return *known;
  TypeGraph rooted = Rooted(graph, node);
  std::optional<TypeId> reserved;
  if (IsPartOfItself(rooted)) {
    const Facts facts = {static_cast<uint32_t>(rooted.size()), true};
    const auto [entry, is_new] =
        by_cycle_.try_emplace(std::move(rooted), TypeId{static_cast<uint32_t>(nodes_.size())});
    ids[Index(node)] = reserved = entry->second;
    if (!is_new) return entry->second;
    nodes_.emplace_back();
    groundness_.emplace_back();
    facts_.push_back(facts);
  }
  TypeNode own = graph[Index(node)];
  for (TypeCase& item : own.cases) {
    for (TypeId& argument : item.arguments) argument = Intern(graph, argument, ids);
  }
  if (!reserved) return ids[Index(node)].emplace(Intern(own));
  by_node_.emplace(own, *reserved);
  nodes_[Index(*reserved)] = std::move(own);
  return *reserved;
}

TypeId TypeDomain::Widen(TypeId old, TypeId next, int changes) const {
  constexpr int kMostGuesses = 6;
  const TypeId both = Join(old, next);
  if (both == old || changes == 0) return both;
  return changes > kMostGuesses ? types->Coarse(both) : types->Generalised(both);
}

}  // namespace sft
