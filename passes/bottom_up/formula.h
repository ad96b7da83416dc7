// A flattened clause, made ready for evaluation: scheduled, and with a slot for each variable.
#ifndef SFT_PASSES_BOTTOM_UP_FORMULA_H_
#define SFT_PASSES_BOTTOM_UP_FORMULA_H_

#include <cstdint>
#include <span>
#include <vector>

#include "passes/abstraction/flatten.h"
#include "passes/bottom_up/argument_order.h"
#include "passes/bottom_up/relations.h"
#include "passes/model/program.h"

namespace sft {

struct Formula {
  enum class Kind : uint8_t { kTrue, kFalse, kStuck, kEqual, kCall, kAnd, kOr };

  Kind kind = Kind::kTrue;
  PredicateId callee{};
  OperandList operands;
  std::vector<Formula> parts;  // those of a kAnd are the steps of passes/abstraction/schedule.h
  // As a step.
  bool is_witness = false;
  Slots dying;
};

struct CompiledClause {
  Formula body;
  // For each slot of the body, the argument of the head that it holds, if any.
  OperandList to_head;
};

// `head` has the arguments in the order of their slots.
CompiledClause CompileClause(std::span<const Term> head, const Goal& body,
                             const Flattening& flattening, const ArgumentOrders& orders,
                             Workspace& workspace);

}  // namespace sft

#endif  // SFT_PASSES_BOTTOM_UP_FORMULA_H_
