#include "passes/top_down/type_graph.h"

#include <algorithm>
#include <deque>
#include <numeric>
#include <optional>
#include <utility>

#include "absl/container/flat_hash_map.h"

namespace sft {
namespace {

TypeId NodeAt(size_t index) { return TypeId{static_cast<uint32_t>(index)}; }

template <typename Node, typename Visit>
void ForEachArgument(Node& node, Visit visit) {
  for (auto& item : node.cases) {
    for (auto& argument : item.arguments) visit(argument);
  }
}

// Drops each case that has no term. Returns whether the root has one.
bool DropEmptyCases(TypeGraph& graph) {
  std::vector<bool> has_term(graph.size());
  const auto filled = [&](const TypeCase& item) {
    return std::ranges::all_of(item.arguments, [&](TypeId id) { return has_term[Index(id)]; });
  };
  for (bool changed = true; std::exchange(changed, false);) {
    for (size_t i = graph.size(); i-- > 0;) {
      if (has_term[i] || (graph[i].classes == 0 && std::ranges::none_of(graph[i].cases, filled)))
        continue;
      has_term[i] = changed = true;
    }
  }
  for (TypeNode& node : graph)
    std::erase_if(node.cases, [&](const TypeCase& item) { return !filled(item); });
  return has_term[0];
}

// Merges nodes, and with them their arguments under the same label.
class NodeMerger {
 public:
  explicit NodeMerger(TypeGraph& graph) : graph_(graph), parents_(graph.size()) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  void Merge(TypeId first, TypeId second) {
    for (std::vector pending = {std::pair(first, second)}; !pending.empty();) {
      const size_t a = Root(pending.back().first);
      const size_t b = Root(pending.back().second);
      pending.pop_back();
      if (a == b) continue;
      parents_[std::max(a, b)] = std::min(a, b);
      TypeNode& kept = graph_[std::min(a, b)];
      const TypeNode& gone = graph_[std::max(a, b)];
      kept.classes |= gone.classes;
      kept.compounds = std::max(kept.compounds, gone.compounds);
      for (const TypeCase& item : gone.cases) {
        const auto same = std::ranges::lower_bound(kept.cases, item.label, {}, &TypeCase::label);
        if (same == kept.cases.end() || same->label != item.label) {
          kept.cases.insert(same, item);
          continue;
        }
        for (size_t i = 0; i < item.arguments.size(); ++i)
          pending.emplace_back(same->arguments[i], item.arguments[i]);
      }
    }
    for (TypeNode& node : graph_) ForEachArgument(node, [&](TypeId& id) { id = NodeAt(Root(id)); });
  }

 private:
  size_t Root(TypeId id) const {
    size_t index = Index(id);
    while (parents_[index] != index) index = parents_[index];
    return index;
  }

  TypeGraph& graph_;
  std::vector<size_t> parents_;
};

// Whether `lower` looks like a further round of `upper`. A list of lists is no recursion, so list
// cells do not count here.
bool Repeats(const TypeNode& upper, const TypeNode& lower) {
  return std::ranges::any_of(lower.cases, [&](const TypeCase& item) {
    return item.label.is_compound() && item.label != Label::Cons() &&
           upper.Find(item.label) != nullptr;
  });
}

std::optional<TypeId> RepetitionBelow(const TypeGraph& graph, size_t upper) {
  if (const TypeCase* cell = graph[upper].Find(Label::Cons())) {
    const TypeId tail = cell->arguments[1];
    const TypeNode& rest = graph[Index(tail)];
    const bool goes_on = rest.Find(Label::Cons()) != nullptr;
    if (Index(tail) != upper && goes_on) return tail;
  }
  std::vector<bool> seen(graph.size());
  seen[upper] = true;
  std::optional<TypeId> found;
  for (std::deque pending = {upper}; !pending.empty() && !found; pending.pop_front()) {
    ForEachArgument(graph[pending.front()], [&](TypeId id) {
      if (seen[Index(id)]) return;
      seen[Index(id)] = true;
      pending.push_back(Index(id));
      if (!found && Repeats(graph[upper], graph[Index(id)])) found = id;
    });
  }
  return found;
}

}  // namespace

Classes ClassOf(Label label) {
  switch (label.kind) {
    case TermKind::kCompound:
      return kCompounds;
    case TermKind::kInteger:
      return kIntegers;
    case TermKind::kOtherNumber:
      return kFractions;
    default:
      return label.kind == TermKind::kAtom && label.name != kNil ? kAtoms : kOtherConstants;
  }
}

const TypeCase* TypeNode::Find(Label label) const {
  const auto found = std::ranges::lower_bound(cases, label, {}, &TypeCase::label);
  return found != cases.end() && found->label == label ? &*found : nullptr;
}

void TypeNode::Tidy(const std::vector<Groundness>& by_type) {
  constexpr ptrdiff_t kMostOfAKind = 12;
  const ptrdiff_t structures =
      std::ranges::count_if(cases, [](const TypeCase& item) { return item.label.is_compound(); });
  const ptrdiff_t constants = std::ssize(cases) - structures;
  for (const TypeCase& item : cases) {
    // The end of a list stays apart, so that a list is still known as one.
    if ((item.label.is_compound() ? structures : constants) > kMostOfAKind &&
        item.label != Label::Nil())
      classes |= ClassOf(item.label);
  }
  compounds = (classes & kCompounds) == 0 ? Groundness::kFinite : GroundnessOf(*this, by_type);
  std::erase_if(cases, [&](const TypeCase& item) { return (classes & ClassOf(item.label)) != 0; });
}

Groundness GroundnessOf(const TypeNode& node, const std::vector<Groundness>& by_type) {
  Groundness worst = node.compounds;
  ForEachArgument(node, [&](TypeId id) { worst = std::max(worst, by_type[Index(id)]); });
  return worst;
}

std::vector<Groundness> GroundnessOf(const TypeGraph& graph) {
  std::vector<Groundness> all(graph.size());
  for (bool changed = true; std::exchange(changed, false);) {
    for (size_t i = graph.size(); i-- > 0;) {
      const Groundness worst = GroundnessOf(graph[i], all);
      changed = std::exchange(all[i], worst) != worst || changed;
    }
  }
  return all;
}

TypeGraph Rooted(const TypeGraph& graph, TypeId root) {
  TypeGraph part = {graph[Index(root)]};
  part.reserve(graph.size());
  std::vector<size_t> places(graph.size(), SIZE_MAX);
  places[Index(root)] = 0;
  // By index, since it grows.
  for (size_t done = 0; done < part.size();) {
    ForEachArgument(part[done++], [&](TypeId& id) {
      size_t& place = places[Index(id)];
      if (place == SIZE_MAX) {
        place = part.size();
        part.push_back(graph[Index(id)]);
      }
      id = NodeAt(place);
    });
  }
  return part;
}

TypeGraph Minimised(TypeGraph graph) {
  if (!DropEmptyCases(graph)) return {};
  const std::vector<Groundness> groundness = GroundnessOf(graph);
  for (TypeNode& node : graph) node.Tidy(groundness);
  // Nodes start out alike, and are told apart until that finds nothing new.
  std::vector<TypeId> kinds(graph.size());
  for (size_t count = 1;;) {
    absl::flat_hash_map<TypeNode, TypeId> firsts;
    TypeGraph merged = graph;
    std::vector<TypeId> finer;
    for (TypeNode& node : merged) {
      ForEachArgument(node, [&](TypeId& id) { id = kinds[Index(id)]; });
      finer.push_back(firsts.try_emplace(node, NodeAt(finer.size())).first->second);
    }
    if (std::exchange(count, firsts.size()) == firsts.size()) return Rooted(merged, TypeId{});
    kinds = std::move(finer);
  }
}

TypeGraph Folded(TypeGraph graph) {
  for (size_t upper = 0; upper < graph.size(); ++upper) {
    const std::optional<TypeId> lower = RepetitionBelow(graph, upper);
    if (!lower) continue;
    NodeMerger(graph).Merge(NodeAt(upper), *lower);
    return Folded(Minimised(std::move(graph)));
  }
  return graph;
}

TypeGraph Truncated(TypeGraph graph, int depth) {
  std::vector<int> depths(graph.size(), depth);
  depths[0] = 0;
  // Nodes stand in order of their distance from the root.
  for (size_t i = 0; i < graph.size(); ++i) {
    for (const TypeCase& item : graph[i].cases) {
      for (size_t k = 0; k < item.arguments.size(); ++k) {
        int& below = depths[Index(item.arguments[k])];
        below = std::min(below, depths[i] + (item.label == Label::Cons() && k == 1 ? 0 : 1));
      }
    }
  }
  for (size_t i = 0; i < graph.size(); ++i) {
    if (depths[i] < depth) continue;
    for (const TypeCase& item : graph[i].cases) graph[i].classes |= ClassOf(item.label);
  }
  return Minimised(std::move(graph));
}

}  // namespace sft
