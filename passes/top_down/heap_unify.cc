// Unification on heaps, and its two relatives that bind nothing.
#include <algorithm>

#include "absl/container/fixed_array.h"
#include "absl/container/flat_hash_set.h"
#include "passes/top_down/heap.h"

namespace sft {

void Heap::Forward(NodeId from, NodeId to) {
  Mutable(from) = {.kind = Kind::kUnified, .first = static_cast<uint32_t>(to)};
}

bool Heap::Occurs(NodeId part, NodeId whole) const {
  if (At(whole).label.arity == 0) return false;
  absl::FixedArray<bool, 256> seen(nodes_.size(), false);
  for (absl::InlinedVector<NodeId, 16> pending = {whole}; !pending.empty();) {
    const NodeId id = pending.back();
    pending.pop_back();
    ++context_->work;
    if (id == part) return true;
    if (std::exchange(seen[static_cast<size_t>(id)], true)) continue;
    for (size_t i = 0; i < At(id).label.arity; ++i) pending.push_back(Argument(id, i));
  }
  return false;
}

bool Heap::Unify(NodeId a, NodeId b) {
  met_cycle_ = false;
  return UnifyParts(a, b) && ApplyRules();
}

bool Heap::UnifyParts(NodeId a, NodeId b) {
  a = Find(a);
  b = Find(b);
  if (a == b) return true;
  if (!At(a).is_leaf() || At(b).free) std::swap(a, b);
  // A cyclic term has no graph here. Under the occurs check it is a failure.
  if (At(a).is_leaf() && Occurs(a, b)) {
    met_cycle_ = events_.may_fail = true;
    Bind({&b, 1}, /*entangle=*/true);
    return RestrictParts(a, TypeId::kNonvar);
  }
  if (At(a).free) return BindFree(a, b);
  if (At(b).is_leaf()) return UnifyLeaves(a, b);
  const Label label = At(b).label;
  if (!Unfold(a, label)) return false;
  for (size_t i = 0; i < label.arity; ++i) {
    if (!UnifyParts(Argument(a, i), Argument(b, i))) return false;
  }
  if (!met_cycle_ && Find(a) != Find(b)) Forward(a, Find(b));
  return true;
}

bool Heap::BindFree(NodeId variable, NodeId value) {
  const Node bound = At(variable);
  const bool aliases = At(value).free;
  const bool wakes = bound.watched && (!aliases || At(value).watched);
  if (!aliases) {
    events_.may_fail = events_.may_fail || MayShare(variable, value);
    ForEachTracked([&](Node& node) { node.free = node.free && node.group != bound.group; });
  }
  events_.binds = true;
  HandOver(variable, OpenLeaves({&value, 1}));
  const Tag cluster = At(variable).cluster;
  Forward(variable, value);
  if (wakes) WakeCluster(cluster);
  return true;
}

bool Heap::UnifyLeaves(NodeId a, NodeId b) {
  const TypeId both = types().Meet(At(a).type, At(b).type);
  const TypeNode& only = types()[both];
  const bool is_constant =
      only.classes == 0 && only.cases.size() == 1 && only.cases[0].label.arity == 0;
  events_.may_fail = events_.may_fail || !is_constant || At(a).type != At(b).type;
  if (At(a).group != Tag::kNone && At(b).group != Tag::kNone) JoinGroups(a, b);
  Touch(a);
  Touch(b);
  Forward(a, b);
  return RestrictParts(b, both);
}

bool Heap::Unfold(NodeId id, Label label) {
  id = Find(id);
  if (!At(id).is_leaf()) return At(id).label == label;
  const TypeId type = At(id).type;
  const std::optional<TypeIds> parts = types().Arguments(type, label);
  if (!parts) return false;
  const bool is_sure =
      At(id).free || (types()[type].classes == 0 && types()[type].cases.size() == 1);
  events_.may_fail = events_.may_fail || !is_sure;
  if (type == TypeId::kAny) Touch(id);
  const Node whole = At(id);
  Nodes arguments;
  for (const TypeId part : *parts) {
    arguments.push_back(types().IsGround(part) ? NewUntracked(part)
                                               : Add({.watched = whole.watched,
                                                      .type = part,
                                                      .group = whole.group,
                                                      .cluster = whole.cluster}));
  }
  Forward(id, NewStructure(label, arguments));
  return ApplyRules();
}

bool Heap::Equate(NodeId known, NodeId news) {
  met_cycle_ = false;
  return EquateParts(known, news) && ApplyRules();
}

bool Heap::EquateParts(NodeId known, NodeId news) {
  known = Find(known);
  news = Find(news);
  if (known == news) return true;
  if (At(known).is_leaf()) return Absorb(known, news);
  if (At(news).is_leaf()) {
    // The leaf says nothing of how its variables relate, so any of them may have become one.
    if (At(news).group != Tag::kNone) {
      for (const NodeId leaf : OpenLeaves({&known, 1})) JoinGroups(news, leaf);
    }
    return Absorb(news, known);
  }
  if (At(known).label != At(news).label) return false;
  for (size_t i = 0; i < At(known).label.arity; ++i) {
    if (!EquateParts(Argument(known, i), Argument(news, i))) return false;
  }
  if (!met_cycle_ && Find(known) != Find(news)) Forward(news, Find(known));
  return true;
}

// The leaf is found to be the other term.
bool Heap::Absorb(NodeId leaf, NodeId term) {
  const Node old = At(leaf);
  if (old.free && IsNonvar(term)) return false;
  const Nodes heirs = OpenLeaves({&term, 1});
  if (Occurs(leaf, term)) {
    met_cycle_ = true;
    for (const NodeId heir : heirs) JoinGroups(leaf, heir);
    return RestrictParts(leaf, TypeId::kNonvar);
  }
  HandOver(leaf, heirs);
  Forward(leaf, term);
  if (old.free) SetFree(term);
  return RestrictParts(term, old.type);
}

bool Heap::Restrict(NodeId id, TypeId type) { return RestrictParts(id, type) && ApplyRules(); }

bool Heap::RestrictParts(NodeId id, TypeId type) {
  if (type == TypeId::kAny) return true;
  absl::flat_hash_set<std::pair<NodeId, TypeId>> done;
  for (absl::InlinedVector<std::pair<NodeId, TypeId>, 8> pending = {{id, type}};
       !pending.empty();) {
    const auto [at, wanted] = pending.back();
    pending.pop_back();
    ++context_->work;
    if (wanted == TypeId::kAny) continue;
    Node& node = Mutable(at);
    if (node.is_leaf()) {
      node.type = types().Meet(node.type, wanted);
      if (node.free || node.type == TypeId::kEmpty) return false;
      if (types().IsGround(node.type)) node = {.type = node.type};
      continue;
    }
    const std::optional<TypeIds> parts = types().Arguments(wanted, node.label);
    if (!parts) return false;
    if (parts->size() > 1 && !done.emplace(Find(at), wanted).second) continue;
    for (size_t i = 0; i < parts->size(); ++i) pending.emplace_back(Argument(at, i), (*parts)[i]);
  }
  return true;
}

bool Heap::Learn(std::span<const NodeId> terms, const Heap& pattern) {
  const auto moved = [base = static_cast<uint32_t>(nodes_.size())](NodeId id) {
    return NodeId{static_cast<uint32_t>(id) + base};
  };
  const auto renamed = [base = last_tag_](Tag tag) {
    return tag == Tag::kNone ? tag : Tag{static_cast<uint32_t>(tag) + base};
  };
  const auto all_moved = [&](Nodes ids) {
    std::ranges::transform(ids, ids.begin(), moved);
    return ids;
  };
  for (Node node : pattern.nodes_) {
    node.group = renamed(node.group);
    node.cluster = renamed(node.cluster);
    if (!node.is_leaf()) node.first += static_cast<uint32_t>(arguments_.size());
    Add(node);
  }
  last_tag_ += pattern.last_tag_;
  for (const NodeId id : pattern.arguments_) arguments_.push_back(moved(id));
  for (const Rule& rule : pattern.rules_)
    rules_.push_back({moved(rule.then), all_moved(rule.given)});
  for (const Nodes& anchor : pattern.anchors_) anchors_.push_back(all_moved(anchor));
  met_cycle_ = false;
  for (size_t i = 0; i < terms.size(); ++i) {
    if (!EquateParts(terms[i], moved(pattern.roots[i]))) return false;
  }
  return ApplyRules();
}

bool Heap::ApplyRules() {
  for (size_t i = 0; i < rules_.size();) {
    if (!std::ranges::all_of(rules_[i].given, [&](NodeId id) { return IsGround(id); })) {
      ++context_->work;
      ++i;
      continue;
    }
    const NodeId then = rules_[i].then;
    rules_.erase(rules_.begin() + static_cast<ptrdiff_t>(i));
    const Nodes leaves = OpenLeaves({&then, 1});
    for (const NodeId leaf : leaves) Mutable(leaf).free = false;
    if (!RestrictParts(then, TypeId::kGround)) return false;
    if (!leaves.empty()) i = 0;
  }
  return true;
}

}  // namespace sft
