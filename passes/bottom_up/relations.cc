#include "passes/bottom_up/relations.h"

#include <algorithm>
#include <array>

#include "absl/container/flat_hash_set.h"
#include "passes/bottom_up/remembered_bdd.h"

namespace sft {

Relations::Relations(const Domain& domain) : domain_(domain), code_of_(domain.size()) {
  std::array<std::vector<Element>, 2> halves;  // nonground, ground
  for (Element e = 0; e < domain.size(); ++e) halves[Has(domain.ground, e) ? 1 : 0].push_back(e);
  size_t half_size = 1;
  for (; half_size < std::max(halves[0].size(), halves[1].size()); half_size *= 2) ++bits_;
  for (const std::vector<Element>& half : halves) {
    for (size_t index = 0; index < half_size; ++index) {
      const Element element = half[index * half.size() / half_size];
      code_of_[element] = static_cast<uint32_t>(element_of_.size());
      element_of_.push_back(element);
    }
  }
}

Bdd Relations::In(Slot slot, ElementSet elements) {
  return RememberedBdd(memberships_, {slot, elements}, [&] {
    Bdd any_code;
    for (uint32_t code = 0; code < element_of_.size(); ++code) {
      if (!Has(elements, element_of_[code])) continue;
      Bdd this_code = Bdd::Constant(true);
      for (int bit = bits_ - 1; bit >= 0; --bit) {
        const Bdd variable = Bdd::Variable(BitAt(slot, bit));
        this_code = this_code & (CodeBit(code, bit) ? variable : ~variable);
      }
      any_code = any_code | this_code;
    }
    return any_code;
  });
}

Bdd Relations::Of(const Row& row) {
  Bdd result = Bdd::Constant(true);
  for (auto slot = static_cast<Slot>(row.size()); slot-- > 0;)
    result = In(slot, row[slot]) & result;
  return result;
}

Bdd Relations::Equality() {
  Bdd result;
  for (Element e = 0; e < domain_.size(); ++e) result = result | Of({Only(e), Only(e)});
  return result;
}

Bdd Relations::BitsOf(const Slots& slots) {
  if (slots.empty()) return Bdd::Constant(true);
  return RememberedBdd(bit_sets_, slots, [&] {
    Slots descending = slots;
    std::ranges::sort(descending, std::greater<>());
    Bdd bits = Bdd::Constant(true);
    for (const Slot slot : descending) {
      for (int bit = bits_ - 1; bit >= 0; --bit) bits = Bdd::Variable(BitAt(slot, bit)) & bits;
    }
    return bits;
  });
}

Bdd Relations::Apply(const Bdd& relation, const OperandList& operands, bool coarse) {
  if (relation.is_constant()) return relation;
  return RememberedBdd(applications_, {relation, operands, coarse}, [&] {
    const auto arity = static_cast<uint32_t>(operands.size());
    Slots unused;
    absl::InlinedVector<Bdd, 24> replacements;
    for (Slot slot = 0; slot < arity; ++slot) {
      const auto [kind, value] = operands[slot];
      if (kind == Operand::Kind::kAnything) unused.push_back(slot);
      for (int bit = 0; bit < bits_; ++bit) {
        replacements.push_back(
            kind == Operand::Kind::kSlot
                ? Bdd::Variable(BitAt(value, bit))
                : Bdd::Constant(kind == Operand::Kind::kElement && CodeBit(code_of_[value], bit)));
      }
    }
    if (replacements.size() > Bdd::kVariables) GiveUpOnBudget();
    return (coarse ? Coarsened(relation, arity) : relation)
        .Exists(BitsOf(unused))
        .Compose(replacements);
  });
}

Bdd Relations::Coarsened(const Bdd& relation, uint32_t arity) {
  Bdd fine_bits = Bdd::Constant(true);
  for (Slot slot = arity; slot-- > 0;) {
    for (int bit = bits_ - 1; bit > 0; --bit)
      fine_bits = Bdd::Variable(BitAt(slot, bit)) & fine_bits;
  }
  return relation.Exists(fine_bits);
}

Bdd Relations::ClosedTowards(Bdd relation, uint32_t arity, bool ground) {
  for (Slot slot = 0; slot < arity && !relation.is_constant(); ++slot) {
    const Bdd is_ground = Bdd::Variable(BitAt(slot, 0));
    relation = relation | relation.AndExists(ground ? ~is_ground : is_ground, is_ground);
  }
  return relation;
}

Bdd Relations::Given(Bdd relation, Slot slot, Element element) const {
  for (int bit = 0; bit < bits_; ++bit) {
    relation = relation.Given(BitAt(slot, bit), CodeBit(code_of_[element], bit));
  }
  return relation;
}

bool Relations::Meets(const Bdd& relation, const Row& row) const {
  absl::flat_hash_set<Bdd> seen;
  std::vector<Bdd> pending{relation};
  while (!pending.empty()) {
    const Bdd rest = std::move(pending.back());
    pending.pop_back();
    if (rest.is_false()) continue;
    const Slot slot = FirstSlot(rest);
    if (rest.is_true() || slot >= row.size()) return true;
    if (!seen.insert(rest).second) continue;
    for (Element e = 0; e < domain_.size(); ++e) {
      if (Has(row[slot], e)) pending.push_back(Given(rest, slot, e));
    }
  }
  return false;
}

std::vector<Row> Relations::Rows(const Bdd& relation, uint32_t arity, size_t limit) const {
  std::vector<Row> rows;
  Row row(arity);
  AddRows(relation, 0, row, limit, rows);
  return rows;
}

void Relations::AddRows(const Bdd& relation, Slot slot, Row& row, size_t limit,
                        std::vector<Row>& rows) const {
  if (relation.is_false() || rows.size() >= limit) return;
  if (slot == row.size()) return rows.push_back(row);
  ElementSet done = 0;
  for (Element first = 0; first < domain_.size(); ++first) {
    if (Has(done, first)) continue;
    const Bdd rest = Given(relation, slot, first);
    row[slot] = 0;
    for (Element e = first; e < domain_.size(); ++e) {
      if (Given(relation, slot, e) == rest) row[slot] |= Only(e);
    }
    done |= row[slot];
    AddRows(rest, slot + 1, row, limit, rows);
  }
}

}  // namespace sft
