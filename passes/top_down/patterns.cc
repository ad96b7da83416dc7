#include "passes/top_down/patterns.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "passes/top_down/choices.h"

namespace sft {

// Anti-unification: a pair of nodes, one from each side, becomes one node of the result.
class HeapMerger {
 public:
  struct Side {
    const Heap* heap;
    std::span<const NodeId> terms;
  };

  HeapMerger(std::span<const Side> sides, const PatternLimits& limits)
      : sides_(sides), limits_(limits), result_(*sides[0].heap->context_) {}

  Heap Merge() && {
    result_.roots.reserve(first().terms.size());
    for (size_t i = 0; i < first().terms.size(); ++i) {
      const NodeId root = first().terms[i];
      result_.roots.push_back(
          root == NodeId::kNone
              ? root
              : NodeFor({first().heap->Find(root), last().heap->Find(last().terms[i])}, 0));
    }
    if (!limits_.lasting && IsTracked()) AddSharing();
    if (!limits_.coarse) AddRules();
    if (limits_.anchors && !limits_.lasting) AddAnchors();
    return std::move(result_);
  }

 private:
  using Pair = std::array<NodeId, 2>;
  using Tag = Heap::Tag;
  // A leaf of the result that may not be ground.
  struct Open {
    NodeId id;
    Pair from;
    std::array<Nodes, 2> leaves;  // the open ones below each of those
  };
  static constexpr size_t kMostBits = 64;

  const Side& first() const { return sides_.front(); }
  const Side& last() const { return sides_.back(); }
  static Choices::Set Bit(size_t index) { return Choices::Set{1} << index; }

  NodeId NodeFor(Pair from, int depth) {
    result_.context_->work += 6;
    const Heap& a = *first().heap;
    const Heap& b = *last().heap;
    const std::optional<Label> label = a.LabelOf(from[0]);
    const bool agree = label && label == b.LabelOf(from[1]) && !limits_.coarse;
    if (agree && label->arity == 0) return result_.NewStructure(*label, {});
    if (const auto known = made_.find(from); known != made_.end()) return known->second;
    if (!agree || depth >= limits_.depth || structures_ >= limits_.structures)
      return made_[from] = LeafFor(from);
    ++structures_;
    Nodes arguments;
    for (size_t i = 0; i < label->arity; ++i)
      arguments.push_back(NodeFor({a.Argument(from[0], i), b.Argument(from[1], i)}, depth + 1));
    return made_[from] = result_.NewStructure(*label, arguments);
  }

  NodeId LeafFor(Pair from) {
    Types& types = result_.types();
    TypeId type = first().heap->TypeOf(from[0]);
    if (sides_.size() > 1)
      type = TypeDomain{&types}.Widen(type, last().heap->TypeOf(from[1]), limits_.changes);
    const NodeId id = result_.NewUntracked(limits_.coarse ? types.Coarse(type) : type);
    if (types.IsGround(result_.At(id).type)) return id;
    if (!limits_.lasting && first().heap->IsFree(from[0]) && last().heap->IsFree(from[1]))
      result_.SetFree(id);
    Open& open = open_.emplace_back(Open{id, from});
    for (size_t side = 0; side < sides_.size(); ++side)
      open.leaves[side] = sides_[side].heap->OpenLeaves({&from[side], 1});
    return id;
  }

  // For each open leaf, the first one that it is connected to by equal tags.
  std::vector<size_t> Connected(Tag Heap::Node::*field) const {
    std::vector<size_t> firsts(open_.size());
    std::iota(firsts.begin(), firsts.end(), 0);
    const auto root = [&](size_t index) {
      while (firsts[index] != index) index = firsts[index] = firsts[firsts[index]];
      return index;
    };
    for (size_t side = 0; side < sides_.size(); ++side) {
      const Heap& heap = *sides_[side].heap;
      std::vector<size_t> holders(heap.last_tag_ + 1, SIZE_MAX);
      for (size_t i = 0; i < open_.size(); ++i) {
        for (const NodeId leaf : open_[i].leaves[side]) {
          const Tag tag = heap.At(leaf).*field;
          size_t& holder = holders[static_cast<size_t>(tag)];
          if (holder == SIZE_MAX || tag == Tag::kNone) holder = i;
          const auto [low, high] = std::minmax({root(holder), root(i)});
          firsts[high] = low;
        }
      }
    }
    for (size_t i = 0; i < firsts.size(); ++i) firsts[i] = root(i);
    return firsts;
  }

  bool IsTracked() const { return first().heap->last_tag_ > 0 || last().heap->last_tag_ > 0; }

  void AddSharing() {
    if (open_.empty()) return;
    const std::vector<size_t> groups = Connected(&Heap::Node::group);
    const std::vector<size_t> clusters = Connected(&Heap::Node::cluster);
    std::vector<bool> watched(open_.size());
    for (size_t i = 0; i < open_.size(); ++i) {
      for (size_t side = 0; side < sides_.size(); ++side) {
        if (!std::ranges::any_of(open_[i].leaves[side],
                                 [&](NodeId leaf) { return sides_[side].heap->At(leaf).watched; }))
          continue;
        watched[groups[i]] = true;
        result_.watchers.Add(sides_[side].heap->watchers);
      }
    }
    for (size_t i = 0; i < open_.size(); ++i) {
      Heap::Node& node = result_.Mutable(open_[i].id);
      node.group = Tag{static_cast<uint32_t>(groups[i] + 1)};
      node.cluster = Tag{static_cast<uint32_t>(clusters[i] + 1)};
      node.watched = watched[groups[i]];
    }
    result_.last_tag_ = static_cast<uint32_t>(open_.size());
  }

  static Choices ForAll(const Nodes& leaves, const std::vector<Choices>& by_leaf,
                        Choices::Set banned = 0) {
    Choices all = Choices::Trivial();
    for (const NodeId leaf : leaves) all = all.And(by_leaf[static_cast<size_t>(leaf)], banned);
    return all;
  }

  // For each open leaf of one side: which leaves of the result would ground it.
  std::vector<Choices> Grounders(size_t side, size_t count) const {
    const Heap& heap = *sides_[side].heap;
    std::vector<Choices> by_leaf(heap.size());
    result_.context_->work += heap.size();
    for (size_t i = 0; i < count; ++i) {
      for (const NodeId leaf : open_[i].leaves[side])
        by_leaf[static_cast<size_t>(leaf)].Add(Bit(i));
    }
    std::vector<std::pair<Nodes, Nodes>> rules;
    for (const Heap::Rule& rule : heap.rules_)
      rules.emplace_back(heap.OpenLeaves(rule.given), heap.OpenLeaves({&rule.then, 1}));
    constexpr int kMostRounds = 4;
    bool changed = true;
    for (int round = 0; round < kMostRounds && std::exchange(changed, false); ++round) {
      for (const auto& [given, then] : rules) {
        result_.context_->work += 4;
        const Choices found = ForAll(given, by_leaf);
        for (const NodeId leaf : then) {
          for (const Choices::Set set : found.sets())
            changed = by_leaf[static_cast<size_t>(leaf)].Add(set) || changed;
        }
      }
    }
    return by_leaf;
  }

  Nodes LeavesIn(Choices::Set set) const {
    Nodes leaves;
    for (; set != 0; set &= set - 1)
      leaves.push_back(open_[static_cast<size_t>(std::countr_zero(set))].id);
    return leaves;
  }

  void AddRules() {
    const size_t count = std::min(open_.size(), kMostBits);
    if (count < 2) return;
    std::vector<Choices> grounders(count, Choices::Trivial());
    for (size_t side = 0; side < sides_.size(); ++side) {
      const std::vector<Choices> by_leaf = Grounders(side, count);
      for (size_t i = 0; i < count; ++i)
        grounders[i] = grounders[i].And(ForAll(open_[i].leaves[side], by_leaf, Bit(i)));
    }
    for (size_t i = 0; i < count; ++i) {
      for (const Choices::Set set : grounders[i].sets())
        result_.rules_.push_back({open_[i].id, LeavesIn(set)});
    }
  }

  // The leaf of an anchor in the result. It needs none if nothing there can bind it.
  Choices Anchoring(size_t side, NodeId leaf) const {
    const Heap& heap = *sides_[side].heap;
    Choices choices = Choices::Trivial();
    for (size_t i = 0; i < open_.size(); ++i) {
      if (i < kMostBits && open_[i].from[side] == leaf && result_.IsFree(open_[i].id))
        return Choices::Of(Bit(i));
      for (const NodeId other : open_[i].leaves[side]) {
        const Heap::Node& node = heap.At(other);
        if (node.group == heap.At(leaf).group ||
            (node.watched && node.cluster == heap.At(leaf).cluster))
          choices = {};
      }
    }
    return choices;
  }

  void AddAnchors() {
    Choices anchors = Choices::Trivial();
    for (size_t side = 0; side < sides_.size(); ++side) {
      const Heap& heap = *sides_[side].heap;
      Choices own;
      for (const Nodes& anchor : heap.anchors_) {
        if (!heap.IsStuck(anchor)) continue;
        Choices all = Choices::Trivial();
        for (const NodeId leaf : anchor) all = all.And(Anchoring(side, heap.Find(leaf)));
        for (const Choices::Set set : all.sets()) own.Add(set);
      }
      anchors = anchors.And(own);
    }
    for (const Choices::Set set : anchors.sets()) result_.AddAnchor(LeavesIn(set));
  }

  std::span<const Side> sides_;
  const PatternLimits& limits_;
  Heap result_;
  absl::flat_hash_map<Pair, NodeId> made_;
  std::vector<Open> open_;
  size_t structures_ = 0;
};

Heap PatternOf(const Heap& heap, std::span<const NodeId> terms, const PatternLimits& limits) {
  const HeapMerger::Side side = {&heap, terms};
  return HeapMerger({&side, 1}, limits).Merge();
}

Heap JoinHeaps(const Heap& a, const Heap& b, const PatternLimits& limits) {
  const std::array<HeapMerger::Side, 2> sides = {{{&a, a.roots}, {&b, b.roots}}};
  return HeapMerger(sides, limits).Merge();
}

PatternDomain::Value PatternDomain::Widen(const Value& old, const Value& next, int changes) {
  constexpr int kMostFineChanges = 12;
  if (!old || !next || old == next) return old ? old : next;
  return JoinHeaps(*old, *next, {.changes = changes, .coarse = changes > kMostFineChanges});
}

}  // namespace sft
