#include "passes/bottom_up/clause_memo.h"

#include <utility>

#include "passes/bottom_up/remembered_bdd.h"

namespace sft {
namespace {

void Spell(const OperandList& operands, std::vector<uint32_t>& code) {
  code.push_back(static_cast<uint32_t>(operands.size()));
  for (const auto [kind, value] : operands)
    code.push_back(value << 2U | static_cast<uint32_t>(kind));
}

void Spell(const Formula& formula, std::vector<uint32_t>& code, std::vector<PredicateId>& callees) {
  if (formula.kind == Formula::Kind::kCall) callees.push_back(formula.callee);
  code.insert(code.end(), {static_cast<uint32_t>(formula.kind) << 1U | (formula.is_witness ? 1 : 0),
                           static_cast<uint32_t>(formula.parts.size()),
                           static_cast<uint32_t>(formula.dying.size())});
  code.insert(code.end(), formula.dying.begin(), formula.dying.end());
  Spell(formula.operands, code);
  for (const Formula& part : formula.parts) Spell(part, code, callees);
}

}  // namespace

ClauseMemo::Shape ClauseMemo::ShapeOf(const CompiledClause& clause) {
  Shape shape;
  std::vector<uint32_t> code;
  Spell(clause.to_head, code);
  Spell(clause.body, code, shape.callees);
  const ShapeNumber next{static_cast<uint32_t>(numbers_.size())};
  shape.number = numbers_.try_emplace(std::move(code), next).first->second;
  return shape;
}

Bdd ClauseMemo::Answer(const Question& question, absl::FunctionRef<Bdd()> evaluate) {
  constexpr size_t kMostAnswers = 100'000;
  return RememberedBdd<kMostAnswers>(answers_, question, evaluate);
}

}  // namespace sft
