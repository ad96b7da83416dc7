// Regular types as graphs: the scratch form in which types.h builds, shrinks and compares them.
#ifndef SFT_PASSES_TOP_DOWN_TYPE_GRAPH_H_
#define SFT_PASSES_TOP_DOWN_TYPE_GRAPH_H_

#include <compare>
#include <cstdint>
#include <tuple>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "grammar/terms/terms.h"

namespace sft {

// A constant, or the name and arity of a compound.
struct Label {
  TermKind kind = TermKind::kAtom;
  Symbol name = kNil;
  uint32_t arity = 0;

  static Label Of(Term term, const TermStore& terms) {
    return {term.kind(), terms.Name(term), terms.Arity(term)};
  }
  static constexpr Label Nil() { return {}; }
  static constexpr Label Cons() { return {TermKind::kCompound, kCons, 2}; }

  bool is_compound() const { return kind == TermKind::kCompound; }
  friend bool operator==(Label, Label) = default;
  friend std::strong_ordering operator<=>(Label a, Label b) {
    return std::tie(a.kind, a.name, a.arity) <=> std::tie(b.kind, b.name, b.arity);
  }
  template <typename H>
  friend H AbslHashValue(H state, Label label) {
    return H::combine(std::move(state), label.kind, label.name, label.arity);
  }
};

// Whole classes of terms, as a bit mask.
using Classes = uint8_t;
inline constexpr Classes kAtoms = 1;
inline constexpr Classes kIntegers = 2;
inline constexpr Classes kFractions = 4;       // floats and rationals
inline constexpr Classes kOtherConstants = 8;  // strings, [] and streams
inline constexpr Classes kCompounds = 16;
inline constexpr Classes kVariables = 32;
inline constexpr Classes kConstants = kAtoms | kIntegers | kFractions | kOtherConstants;
inline constexpr Classes kNonvars = kConstants | kCompounds;
Classes ClassOf(Label label);

// A ground term may be cyclic, unless it is known to be finite.
enum class Groundness : uint8_t { kFinite, kGround, kUnknown };

enum class TypeId : uint32_t { kFinite, kGround, kAny, kNonvar, kEmpty };
constexpr size_t Index(TypeId id) { return static_cast<size_t>(id); }
using TypeIds = absl::InlinedVector<TypeId, 3>;

struct TypeCase {
  Label label;
  TypeIds arguments;

  friend bool operator==(const TypeCase&, const TypeCase&) = default;
  template <typename H>
  friend H AbslHashValue(H state, const TypeCase& item) {
    return H::combine(std::move(state), item.label, item.arguments);
  }
};

// A set of terms that holds every instance of each: all of some classes, and some cases besides.
// So a type that has variables has all terms.
struct TypeNode {
  Classes classes = 0;
  Groundness compounds = Groundness::kFinite;  // of those that kCompounds stands for
  std::vector<TypeCase> cases;                 // by label; none is in one of the classes

  const TypeCase* Find(Label label) const;
  // Drops the cases that the classes cover.
  void Tidy(const std::vector<Groundness>& by_type);

  friend bool operator==(const TypeNode&, const TypeNode&) = default;
  template <typename H>
  friend H AbslHashValue(H state, const TypeNode& node) {
    return H::combine(std::move(state), node.classes, node.compounds, node.cases);
  }
};

// Its ids are its own indices, and the root is the first.
using TypeGraph = std::vector<TypeNode>;

// The worst among the terms of the node, if `by_type` has that of its arguments.
Groundness GroundnessOf(const TypeNode& node, const std::vector<Groundness>& by_type);
std::vector<Groundness> GroundnessOf(const TypeGraph& graph);

// The smallest graph of the same type, with its nodes in a fixed order. Empty if it has no term.
TypeGraph Minimised(TypeGraph graph);
// The part below `root`, with its nodes in that order.
TypeGraph Rooted(const TypeGraph& graph, TypeId root);

// These two give a type with more terms.
// Guesses at recursion: where a node has one like it below, the two become one.
TypeGraph Folded(TypeGraph graph);
// Keeps only the groundness of what lies deeper. A list's tail is no deeper than the list.
TypeGraph Truncated(TypeGraph graph, int depth);

}  // namespace sft

#endif  // SFT_PASSES_TOP_DOWN_TYPE_GRAPH_H_
