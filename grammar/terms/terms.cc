#include "grammar/terms/terms.h"

#include <algorithm>
#include <new>
#include <string>

#include "grammar/terms/syntax.h"

namespace sft {

TermStore::TermStore() { Definitions(OperatorsOfAnySystem(), *this); }

Term TermStore::Integer(int64_t value) {
  return Term::Leaf(TermKind::kInteger, Intern(std::to_string(value)));
}

std::vector<Term> TermStore::FreshVariables(size_t count) {
  std::vector<Term> variables(count);
  for (Term& variable : variables) variable = FreshVariable();
  return variables;
}

Term TermStore::List(std::span<const Term> elements, Term tail) {
  for (size_t i = elements.size(); i-- > 0;) tail = Compound(kCons, {elements[i], tail});
  return tail;
}

Term TermStore::Chain(Symbol op, std::span<const Term> operands) {
  Term chain = operands.back();
  for (size_t i = operands.size() - 1; i-- > 0;) chain = Compound(op, {operands[i], chain});
  return chain;
}

Range TermStore::WhereArg(Term compound, uint32_t index, Range otherwise) const {
  const Term arg = Arg(compound, index);
  if (!arg.is_compound()) {
    const uint32_t cell = compound.payload() + index;
    const auto found =
        std::ranges::lower_bound(placed_args_, cell, {}, &std::pair<uint32_t, Range>::first);
    if (found != placed_args_.end() && found->first == cell) return found->second;
  }
  return Where(arg, Where(compound, otherwise));
}

void TermStore::PlaceArg(Term compound, uint32_t index, Range where) {
  placed_args_.emplace_back(compound.payload() + index, where);
}

void TermStore::StartChunk(uint32_t cells_needed) {
  const uint32_t first = end_ >> kChunkBits;
  const uint32_t count = (cells_needed + kChunkCells - 1) >> kChunkBits;
  // Running out of handles is running out of memory, and is reported as that is.
  if (first + count > (UINT32_MAX >> Term::kKindBits >> kChunkBits)) throw std::bad_alloc();
  // A block that a Scratch has freed serves again if it has the right size.
  if (first >= blocks_.size() || blocks_[first].size() != size_t{count} * kChunkCells) {
    blocks_.resize(first);
    blocks_.emplace_back(size_t{count} * kChunkCells);
    blocks_.resize(first + count);
    chunks_.resize(first + count);
    for (size_t i = 0; i < count; ++i) chunks_[first + i] = &blocks_[first][i * kChunkCells];
  }
  next_ = end_;
  end_ += count * kChunkCells;
}

void TermStore::RollBack(uint32_t next, uint32_t end, uint32_t fresh_variables) {
  next_ = next;
  end_ = end;
  fresh_variables_ = fresh_variables;
  while (!placed_args_.empty() && placed_args_.back().first >= next) placed_args_.pop_back();
}

}  // namespace sft
