// How groups, clusters and freeness change as variables are bound and goals wait.
#include <algorithm>

#include "passes/top_down/heap.h"

namespace sft {

// An untracked leaf takes on what is known of the other.
void Heap::JoinGroups(NodeId a, NodeId b) {
  if (At(a).group == Tag::kNone) std::swap(a, b);
  const Node kept = At(a);
  const Node gone = At(b);
  if (kept.group == gone.group) return;
  if (gone.group == Tag::kNone) {
    if (types().IsGround(gone.type)) return;
    Node& heir = Mutable(b);
    heir.group = kept.group;
    heir.cluster = kept.cluster;
    heir.watched = kept.watched;
    return;
  }
  ForEachTracked([&](Node& node) {
    if (node.cluster == gone.cluster) node.cluster = kept.cluster;
    if (node.group == gone.group) node.group = kept.group;
    if (node.group == kept.group) node.watched = kept.watched || gone.watched;
  });
}

void Heap::JoinClusters(NodeId a, NodeId b) {
  const Tag kept = At(a).cluster;
  const Tag gone = At(b).cluster;
  if (kept == gone || kept == Tag::kNone) return;
  ForEachTracked([&](Node& node) {
    if (node.cluster == gone) node.cluster = kept;
  });
}

void Heap::SetWatched(NodeId leaf) {
  const Tag group = At(leaf).group;
  ForEachTracked([&](Node& node) { node.watched = node.watched || node.group == group; });
}

// A variable of the leaf may be bound.
void Heap::Touch(NodeId leaf) {
  const Node touched = At(leaf);
  if (touched.group == Tag::kNone) return;
  events_.binds = true;
  if (touched.watched) return WakeCluster(touched.cluster);
  ForEachTracked([&](Node& node) { node.free = node.free && node.group != touched.group; });
}

void Heap::WakeCluster(Tag cluster) {
  events_.wakes = true;
  const Tag group = NewTag();
  ForEachTracked([&](Node& node) {
    if (node.cluster != cluster) return;
    node.free = false;
    node.watched = true;
    node.group = group;
  });
}

// The leaf is about to be replaced by a term with these leaves. They take its place among those
// that it shares with; if there are none, they stay as independent as they are.
void Heap::HandOver(NodeId leaf, const Nodes& heirs) {
  const Node old = At(leaf);
  if (old.group == Tag::kNone || heirs.empty()) return;
  int in_group = 0;
  int in_cluster = 0;
  ForEachTracked([&](const Node& node) {
    in_group += node.group == old.group ? 1 : 0;
    in_cluster += node.cluster == old.cluster ? 1 : 0;
  });
  for (const NodeId heir : heirs) {
    if (in_group > 1 || At(heir).group == Tag::kNone) {
      JoinGroups(leaf, heir);
    } else if (in_cluster > 1 || old.watched) {
      JoinClusters(leaf, heir);
      if (old.watched) SetWatched(heir);
    }
  }
}

void Heap::Bind(std::span<const NodeId> terms, bool entangle) {
  const Nodes leaves = OpenLeaves(terms);
  for (const NodeId leaf : leaves) {
    if (entangle) JoinGroups(leaves.front(), leaf);
  }
  Tag last = Tag::kNone;
  for (const NodeId leaf : leaves) {
    if (std::exchange(last, At(leaf).group) != At(leaf).group) Touch(leaf);
  }
}

bool Heap::Return(std::span<const NodeId> terms, const Heap& exit, bool wakes) {
  for (const NodeId leaf : OpenLeaves(terms)) {
    const Node passed = At(leaf);
    if (wakes && passed.watched) {
      WakeCluster(passed.cluster);
    } else {
      ForEachTracked([&](Node& node) { node.free = node.free && node.group != passed.group; });
    }
  }
  watchers.Add(exit.watchers);
  return Learn(terms, exit);
}

void Heap::Suspend(std::span<const NodeId> terms, std::span<const NodeId> triggers) {
  const Nodes leaves = OpenLeaves(terms);
  for (const NodeId leaf : leaves) JoinClusters(leaves.front(), leaf);
  for (const NodeId leaf : OpenLeaves(triggers)) SetWatched(leaf);
}

void Heap::Wake(std::span<const NodeId> terms) {
  Tag last = Tag::kNone;
  for (const NodeId leaf : OpenLeaves(terms)) {
    if (std::exchange(last, At(leaf).cluster) != At(leaf).cluster) WakeCluster(last);
  }
}

void Heap::Unwatch() {
  watchers = {};
  ForEachTracked([](Node& node) {
    node.watched = false;
    node.cluster = node.group;
  });
}

}  // namespace sft
