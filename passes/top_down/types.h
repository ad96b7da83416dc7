// Regular types, such as "a list of pairs with bound keys". Each has one id. A type stays true of a
// term however that is bound later.
#ifndef SFT_PASSES_TOP_DOWN_TYPES_H_
#define SFT_PASSES_TOP_DOWN_TYPES_H_

#include <deque>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "passes/top_down/type_graph.h"

namespace sft {

class Types {
 public:
  Types();

  // The arguments of its cases are ids of this table.
  const TypeNode& operator[](TypeId id) const { return nodes_[Index(id)]; }
  bool IsGround(TypeId id) const { return groundness_[Index(id)] != Groundness::kUnknown; }
  bool IsFinite(TypeId id) const { return groundness_[Index(id)] == Groundness::kFinite; }
  bool IsList(TypeId id) { return IsWithin(id, any_list_); }
  bool IsWithin(TypeId narrow, TypeId wide) { return Join(narrow, wide) == wide; }
  // Whether some term of each has the same outermost symbol.
  bool ShareLabel(TypeId a, TypeId b) const;
  // The types of the arguments of its terms with this label, if it has any.
  std::optional<TypeIds> Arguments(TypeId id, Label label) const;
  // The elements of its lists.
  TypeId Elements(TypeId list);

  TypeId OfClasses(Classes classes);
  TypeId Structure(Label label, std::span<const TypeId> arguments = {});
  TypeId ListOf(TypeId element);
  TypeId Without(TypeId id, Label label);
  TypeId FromGraph(TypeGraph graph);

  // Each of these holds at least the terms that its name says. Types are kept small.
  TypeId Join(TypeId a, TypeId b) { return Combine(Operation::kJoin, a, b); }
  TypeId Meet(TypeId a, TypeId b) { return Combine(Operation::kMeet, a, b); }
  // See Folded().
  TypeId Generalised(TypeId id);
  // One of a few: classes of constants, ground, nonvar or any, or a list of one of those.
  TypeId Coarse(TypeId id);

  // A rough measure of the time that has gone into new types.
  size_t work() const { return work_; }

 private:
  enum class Operation : uint8_t { kJoin, kMeet, kList, kFold, kCoarse };
  struct Facts {
    uint32_t size = 1;  // about the number of its nodes
    bool recursive = false;
  };

  template <typename Compute>
  TypeId Remembered(Operation operation, TypeId a, TypeId b, Compute compute);
  template <typename Argument>
  TypeNode Combined(Operation operation, TypeId a, TypeId b, Argument argument) const;
  TypeId Combine(Operation operation, TypeId a, TypeId b);
  TypeGraph Product(Operation operation, TypeId a, TypeId b) const;
  TypeGraph GraphOf(TypeId id) const { return Product(Operation::kJoin, id, id); }
  TypeId FromNode(TypeNode node);
  TypeId Intern(const TypeNode& node);
  TypeId Intern(const TypeGraph& graph, TypeId node, std::vector<std::optional<TypeId>>& ids);
  TypeId Outline(TypeId id);

  std::deque<TypeNode> nodes_;
  std::vector<Groundness> groundness_;
  std::vector<Facts> facts_;
  absl::flat_hash_map<TypeNode, TypeId> by_node_;
  absl::flat_hash_map<TypeGraph, TypeId> by_cycle_;  // the types that are parts of themselves
  absl::flat_hash_map<std::tuple<Operation, TypeId, TypeId>, TypeId> results_;
  TypeId any_list_ = TypeId::kEmpty;
  size_t work_ = 0;
};

struct TypeDomain {
  using Value = TypeId;
  static TypeId Bottom() { return TypeId::kEmpty; }
  TypeId Join(TypeId a, TypeId b) const { return types->Join(a, b); }
  TypeId Widen(TypeId old, TypeId next, int changes) const;

  Types* types;
};

}  // namespace sft

#endif  // SFT_PASSES_TOP_DOWN_TYPES_H_
