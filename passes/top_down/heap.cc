#include "passes/top_down/heap.h"

#include <algorithm>

#include "absl/container/fixed_array.h"

namespace sft {

NodeId Heap::Add(const Node& node) {
  ++context_->work;
  nodes_.push_back(node);
  return NodeId{static_cast<uint32_t>(nodes_.size() - 1)};
}

NodeId Heap::NewVariable() {
  const NodeId id = NewLeaf(TypeId::kAny);
  nodes_.back().free = true;
  return id;
}

NodeId Heap::NewLeaf(TypeId type) {
  const Tag tag = types().IsGround(type) ? Tag::kNone : NewTag();
  return Add({.type = type, .group = tag, .cluster = tag});
}

NodeId Heap::NewStandIn() {
  const NodeId id = NewLeaf(TypeId::kAny);
  // Stand-ins are not marked, so it shares with every leaf that could be one.
  for (size_t i = 0; i + 1 < nodes_.size(); ++i) {
    if (nodes_[i].group != Tag::kNone && !nodes_[i].free)
      JoinGroups(NodeId{static_cast<uint32_t>(i)}, id);
  }
  return id;
}

NodeId Heap::NewStructure(Label label, std::span<const NodeId> arguments) {
  const auto first = static_cast<uint32_t>(arguments_.size());
  arguments_.insert(arguments_.end(), arguments.begin(), arguments.end());
  return Add({.kind = Kind::kStructure, .label = label, .first = first});
}

NodeId Heap::NewWrapper(TypeId type, std::span<const NodeId> parts) {
  const Nodes leaves = OpenLeaves(parts);
  if (leaves.empty()) return NewLeaf(types().Meet(type, TypeId::kGround));
  const NodeId wrapper = NewUntracked(type);
  for (const NodeId leaf : leaves) {
    JoinGroups(wrapper, leaf);
    rules_.push_back({leaf, {wrapper}});
  }
  rules_.push_back({wrapper, leaves});
  return wrapper;
}

NodeId Heap::Find(NodeId id) const {
  while (nodes_[static_cast<size_t>(id)].kind == Kind::kUnified)
    id = NodeId{nodes_[static_cast<size_t>(id)].first};
  return id;
}

std::optional<Label> Heap::LabelOf(NodeId id) const {
  return At(id).is_leaf() ? std::nullopt : std::optional(At(id).label);
}

TypeId Heap::TypeOf(NodeId id) const {
  int fuel = 32;
  return TypeOf(id, fuel);
}

TypeId Heap::TypeOf(NodeId id, int& fuel) const {
  const Node& node = At(id);
  if (node.is_leaf()) return node.type;
  if (node.label.arity > 0 && --fuel < 0) return IsGround(id) ? TypeId::kGround : TypeId::kNonvar;
  context_->work += 8;
  TypeIds arguments(node.label.arity);
  // From the last, so that the fuel goes to the spine of a list first.
  for (size_t i = arguments.size(); i-- > 0;) arguments[i] = TypeOf(Argument(id, i), fuel);
  return types().Structure(node.label, arguments);
}

Nodes Heap::OpenLeaves(std::span<const NodeId> terms) const {
  Nodes leaves;
  if (terms.size() == 1 && At(terms[0]).is_leaf()) {
    if (!types().IsGround(At(terms[0]).type)) leaves.push_back(Find(terms[0]));
    return leaves;
  }
  absl::FixedArray<bool, 256> seen(nodes_.size(), false);
  for (absl::InlinedVector<NodeId, 16> pending(terms.rbegin(), terms.rend()); !pending.empty();) {
    const NodeId id = Find(pending.back());
    pending.pop_back();
    ++context_->work;
    if (std::exchange(seen[static_cast<size_t>(id)], true)) continue;
    const Node& node = At(id);
    if (node.is_leaf() && !types().IsGround(node.type)) leaves.push_back(id);
    for (size_t i = node.label.arity; i-- > 0;) pending.push_back(Argument(id, i));
  }
  return leaves;
}

bool Heap::IsWatched(std::span<const NodeId> terms) const {
  return std::ranges::any_of(OpenLeaves(terms), [&](NodeId leaf) { return At(leaf).watched; });
}

bool Heap::HasWatched() const { return std::ranges::any_of(nodes_, &Node::watched); }

bool Heap::MayShare(NodeId a, NodeId b) const {
  const Nodes others = OpenLeaves({&b, 1});
  return std::ranges::any_of(OpenLeaves({&a, 1}), [&](NodeId leaf) {
    return std::ranges::any_of(others,
                               [&](NodeId other) { return At(leaf).group == At(other).group; });
  });
}

bool Heap::IsStuck(const Nodes& anchor) const {
  for (size_t i = 0; i < anchor.size(); ++i) {
    if (!IsFree(anchor[i])) return false;
    for (size_t k = 0; k < i; ++k) {
      if (At(anchor[i]).group == At(anchor[k]).group) return false;
    }
  }
  return true;
}

bool Heap::IsStuck() const {
  return std::ranges::any_of(anchors_, [&](const Nodes& anchor) { return IsStuck(anchor); });
}

bool Heap::IsStuckForGood() const {
  return std::ranges::any_of(anchors_, [](const Nodes& anchor) { return anchor.empty(); });
}

bool Heap::IsStuckOn(NodeId term) const {
  const Nodes leaves = OpenLeaves({&term, 1});
  return std::ranges::any_of(anchors_, [&](const Nodes& anchor) {
    return IsStuck(anchor) && std::ranges::any_of(anchor, [&](NodeId leaf) {
             return std::ranges::count(leaves, Find(leaf)) > 0;
           });
  });
}

void Heap::AddRule(NodeId then, std::span<const NodeId> given) {
  if (IsGround(then)) return;
  rules_.push_back({then, Nodes(given.begin(), given.end())});
  ApplyRules();
}

}  // namespace sft
