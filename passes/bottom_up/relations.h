// Relations over the elements of a domain, as BDDs.
//
// A relation's arguments lie in slots 0, 1 and so on, each a run of bits. The first bit says
// whether the element is ground, and the others which one it is. Every code means some element, so
// "any element" is plain `true`. A relation that reads first bits alone is called coarse: it is a
// relation of the ground domain, and needs no conversion to serve in a finer one.
#ifndef SFT_PASSES_BOTTOM_UP_RELATIONS_H_
#define SFT_PASSES_BOTTOM_UP_RELATIONS_H_

#include <cstdint>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/inlined_vector.h"
#include "passes/abstraction/domain.h"
#include "passes/bottom_up/bdd.h"

namespace sft {

using Slot = uint32_t;
using Slots = absl::InlinedVector<Slot, 4>;

// What takes the place of an argument.
struct Operand {
  enum class Kind : uint8_t { kSlot, kElement, kAnything };
  Kind kind = Kind::kAnything;
  uint32_t value = 0;

  friend bool operator==(Operand, Operand) = default;
  template <typename H>
  friend H AbslHashValue(H state, Operand operand) {
    return H::combine(std::move(state), operand.value << 2U | static_cast<uint32_t>(operand.kind));
  }
};
using OperandList = absl::InlinedVector<Operand, 4>;

// All the tuples that take an element from each set.
using Row = std::vector<ElementSet>;

class Relations {
 public:
  explicit Relations(const Domain& domain);

  const Domain& domain() const { return domain_; }
  // Whether a coarse relation says less than one of this domain can.
  bool finer_than_ground() const { return bits_ > 1; }

  // These make nodes.
  Bdd In(Slot slot, ElementSet elements);
  Bdd Of(const Row& row);
  Bdd Equality();
  // For Bdd::Exists().
  Bdd BitsOf(const Slots& slots);
  // With `coarse`, only what `relation` says about groundness.
  Bdd Apply(const Bdd& relation, const OperandList& operands, bool coarse);
  Bdd Coarsened(const Bdd& relation, uint32_t arity);
  // A coarse relation, with each tuple in which more arguments have become ground, or nonground.
  Bdd ClosedTowards(Bdd relation, uint32_t arity, bool ground);

  // These make none.
  // The first slot that a relation, which is not constant, depends on.
  Slot FirstSlot(const Bdd& relation) const { return static_cast<Slot>(relation.top() / bits_); }
  // `slot` must not be after the first.
  Bdd Given(Bdd relation, Slot slot, Element element) const;
  // Whether they share a tuple. Slots after the end of `row` may hold anything.
  bool Meets(const Bdd& relation, const Row& row) const;
  // Disjoint rows that make up the relation, but no more than `limit`.
  std::vector<Row> Rows(const Bdd& relation, uint32_t arity, size_t limit) const;

 private:
  int BitAt(Slot slot, int bit) const { return static_cast<int>(slot) * bits_ + bit; }
  bool CodeBit(uint32_t code, int bit) const { return ((code >> (bits_ - 1 - bit)) & 1U) != 0; }
  void AddRows(const Bdd& relation, Slot slot, Row& row, size_t limit,
               std::vector<Row>& rows) const;

  const Domain& domain_;
  int bits_ = 1;
  std::vector<Element> element_of_;  // by code
  std::vector<uint32_t> code_of_;    // by element: one of its codes
  absl::flat_hash_map<std::pair<Slot, ElementSet>, Bdd> memberships_;
  absl::flat_hash_map<Slots, Bdd> bit_sets_;
  absl::flat_hash_map<std::tuple<Bdd, OperandList, bool>, Bdd> applications_;
};

}  // namespace sft

#endif  // SFT_PASSES_BOTTOM_UP_RELATIONS_H_
