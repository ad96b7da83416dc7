// What is known of some terms at one moment of a run. It is the state of a clause, and also the
// pattern of a call or an exit.
//
// Terms are graphs of known structure, which end in *leaves*: terms that are known only by
//
//   type     see types.h
//   free     it is an unbound variable now
//   group    leaves of different groups have no variable in common
//   watched  a waiting goal may wake if a variable of its group is bound
//   cluster  such a goal can bind only the groups of the same cluster
//
// A *rule* says that a term is ground once some others are. An *anchor* is a set of free leaves:
// some goal surely waits for as long as none of them is bound, or made to share with another.
#ifndef SFT_PASSES_TOP_DOWN_HEAP_H_
#define SFT_PASSES_TOP_DOWN_HEAP_H_

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "absl/functional/function_ref.h"
#include "passes/top_down/types.h"

namespace sft {

enum class NodeId : uint32_t { kNone = UINT32_MAX };
using Nodes = absl::InlinedVector<NodeId, 6>;

// The worst that a goal may do when it wakes.
enum class Waking : uint8_t {
  kSucceeds,
  kMayFail,  // or raise an error; but it ends, with at most one answer
  kAnything,
};

// What waits on the watched leaves.
struct Watchers {
  Waking waking = Waking::kSucceeds;
  bool delays = false;       // goals that flounder if they are never woken
  bool constraints = false;  // others, which are assumed not to

  void Add(Watchers more) {
    *this = {std::max(waking, more.waking), delays || more.delays, constraints || more.constraints};
  }
  friend bool operator==(Watchers, Watchers) = default;
  template <typename H>
  friend H AbslHashValue(H state, Watchers watchers) {
    return H::combine(std::move(state), watchers.waking);
  }
};

// What the heaps of one analysis share.
struct HeapContext {
  Types types;
  size_t work = 0;
};

class Heap {
 public:
  // What has happened since they were last taken.
  struct Events {
    bool may_fail = false;
    bool binds = false;
    bool wakes = false;
  };

  explicit Heap(HeapContext& context) : context_(&context) {}

  // The arguments of a pattern, or the variables of a clause. kNone is a variable not yet met.
  std::vector<NodeId> roots;
  Watchers watchers;

  NodeId NewVariable();
  // It shares with nothing.
  NodeId NewLeaf(TypeId type);
  // Any term, which may share with the other stand-ins.
  NodeId NewStandIn();
  // One about whose sharing nothing is said, for use with Equate().
  NodeId NewUntracked(TypeId type) { return Add({.type = type}); }
  NodeId NewStructure(Label label, std::span<const NodeId> arguments);
  // A term of this type, whose variables are those of `parts`.
  NodeId NewWrapper(TypeId type, std::span<const NodeId> parts);

  Types& types() const { return context_->types; }
  size_t size() const { return nodes_.size(); }
  // The node that this one has been unified with.
  NodeId Find(NodeId id) const;
  std::optional<Label> LabelOf(NodeId id) const;
  NodeId Argument(NodeId structure, size_t index) const {
    return Find(arguments_[At(structure).first + index]);
  }
  TypeId TypeOf(NodeId id) const;
  bool IsFree(NodeId id) const { return At(id).free; }
  bool IsNonvar(NodeId id) const { return !At(id).is_leaf() || At(id).type != TypeId::kAny; }
  bool IsGround(NodeId id) const { return OpenLeaves({&id, 1}).empty(); }
  bool IsWatched(std::span<const NodeId> terms) const;
  bool HasWatched() const;
  bool MayShare(NodeId a, NodeId b) const;
  // Each leaf below `terms` that may not be ground, once.
  Nodes OpenLeaves(std::span<const NodeId> terms) const;
  // Whether some goal surely waits; and whether nothing can ever wake it.
  bool IsStuck() const;
  bool IsStuck(const Nodes& anchor) const;
  bool IsStuckForGood() const;
  // Whether some goal surely waits on a variable of the term.
  bool IsStuckOn(NodeId term) const;

  // Each of these returns false if it cannot succeed, and the heap is then of no use.
  // As =/2.
  bool Unify(NodeId a, NodeId b);
  // Unifies the term with a most general one of this label.
  bool Unfold(NodeId id, Label label);
  // The rest bind nothing: they take in that something is so already.
  bool Equate(NodeId known, NodeId news);
  bool Restrict(NodeId id, TypeId type);
  // `pattern` is another description of the terms.
  bool Learn(std::span<const NodeId> terms, const Heap& pattern);
  // The leaf is found to be unbound.
  void SetFree(NodeId leaf) { Mutable(leaf).free = true; }
  void AddRule(NodeId then, std::span<const NodeId> given);

  // The variables of the terms may have been bound. With `entangle`, to each other too.
  void Bind(std::span<const NodeId> terms, bool entangle);
  // As Bind() and Learn(), after a call that has told whether it `wakes` any goal.
  bool Return(std::span<const NodeId> terms, const Heap& exit, bool wakes);

  // A goal on `terms` starts to wait for `triggers`.
  void Suspend(std::span<const NodeId> terms, std::span<const NodeId> triggers);
  // The goals that wait in the clusters of the terms may have run, and may have left others.
  void Wake(std::span<const NodeId> terms);
  void AddAnchor(Nodes leaves) { anchors_.push_back(std::move(leaves)); }
  void DropAnchors() { anchors_.clear(); }
  // No goal waits.
  void Unwatch();

  Events events() const { return events_; }
  Events TakeEvents() { return std::exchange(events_, {}); }

  friend bool operator==(const Heap& a, const Heap& b) { return a.Key() == b.Key(); }
  template <typename H>
  friend H AbslHashValue(H state, const Heap& heap) {
    return H::combine(std::move(state), heap.Key());
  }

 private:
  friend class HeapMerger;
  // Names a group or a cluster. A leaf that is ground or untracked has none.
  enum class Tag : uint32_t { kNone };
  enum class Kind : uint8_t { kLeaf, kStructure, kUnified };

  struct Node {
    Kind kind = Kind::kLeaf;
    bool free = false;
    bool watched = false;
    TypeId type = TypeId::kAny;
    Tag group = Tag::kNone;
    Tag cluster = Tag::kNone;
    Label label;
    uint32_t first = 0;  // of its arguments; or the node that it has been unified with

    bool is_leaf() const { return kind == Kind::kLeaf; }
    friend bool operator==(const Node&, const Node&) = default;
    template <typename H>
    friend H AbslHashValue(H state, const Node& node) {
      // A review is skipped if the hash has not changed, so all that can be learnt is in it.
      return H::combine(std::move(state), node.kind, node.free, node.watched, node.type, node.group,
                        node.label);
    }
  };
  struct Rule {
    NodeId then;
    Nodes given;

    friend bool operator==(const Rule&, const Rule&) = default;
    template <typename H>
    friend H AbslHashValue(H state, const Rule& rule) {
      return H::combine(std::move(state), rule.then, rule.given);
    }
  };
  using KeyParts =
      std::tuple<const std::vector<NodeId>&, const Watchers&, const std::vector<Node>&,
                 const std::vector<NodeId>&, const std::vector<Rule>&, const std::vector<Nodes>&>;

  KeyParts Key() const { return {roots, watchers, nodes_, arguments_, rules_, anchors_}; }
  const Node& At(NodeId id) const { return nodes_[static_cast<size_t>(Find(id))]; }
  Node& Mutable(NodeId id) { return nodes_[static_cast<size_t>(Find(id))]; }
  NodeId Add(const Node& node);
  Tag NewTag() { return Tag{++last_tag_}; }
  TypeId TypeOf(NodeId id, int& fuel) const;

  // heap_sharing.cc
  template <typename Visit>
  void ForEachTracked(Visit visit) {
    context_->work += nodes_.size() / 4;
    for (Node& node : nodes_) {
      if (node.group != Tag::kNone) visit(node);
    }
  }
  void JoinGroups(NodeId a, NodeId b);
  void JoinClusters(NodeId a, NodeId b);
  void SetWatched(NodeId leaf);
  void Touch(NodeId leaf);
  void WakeCluster(Tag cluster);
  void HandOver(NodeId leaf, const Nodes& heirs);

  // heap_unify.cc
  void Forward(NodeId from, NodeId to);
  bool UnifyParts(NodeId a, NodeId b);
  bool BindFree(NodeId variable, NodeId value);
  bool UnifyLeaves(NodeId a, NodeId b);
  bool EquateParts(NodeId known, NodeId news);
  bool Absorb(NodeId leaf, NodeId term);
  bool RestrictParts(NodeId id, TypeId type);
  bool Occurs(NodeId part, NodeId whole) const;
  bool ApplyRules();

  HeapContext* context_;
  std::vector<Node> nodes_;
  std::vector<NodeId> arguments_;
  std::vector<Rule> rules_;
  std::vector<Nodes> anchors_;
  uint32_t last_tag_ = 0;
  Events events_;
  bool met_cycle_ = false;
};

}  // namespace sft

#endif  // SFT_PASSES_TOP_DOWN_HEAP_H_
