// Operator tables, as op/3 changes them.
#ifndef SFT_GRAMMAR_TERMS_OPERATORS_H_
#define SFT_GRAMMAR_TERMS_OPERATORS_H_

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "grammar/terms/terms.h"

namespace sft {

inline constexpr int kMaxPriority = 1200;
inline constexpr int kArgumentPriority = 999;

// kFxy is NU-Prolog's prefix operator with two operands, as in `all [X] p(X)`.
enum class OperatorType : uint8_t { kXfx, kXfy, kYfx, kFx, kFy, kFxy, kXf, kYf };

std::optional<OperatorType> OperatorTypeNamed(std::string_view name);
std::string_view OperatorTypeName(OperatorType type);

struct Operator {
  int16_t priority = 0;  // 0 if there is no such operator
  OperatorType type = OperatorType::kXfx;

  explicit operator bool() const { return priority > 0; }
  int left_max() const {
    return type == OperatorType::kYfx || type == OperatorType::kYf ? priority : priority - 1;
  }
  int right_max() const {
    return type == OperatorType::kXfy || type == OperatorType::kFy || type == OperatorType::kFxy
               ? priority
               : priority - 1;
  }
  friend bool operator==(Operator, Operator) = default;
};

struct OperatorUses {
  Operator prefix;
  Operator infix;
  Operator postfix;

  bool any() const { return prefix || infix || postfix; }
};

struct OperatorDefinition {
  Symbol name = kNil;
  Operator op;
};

// Operators in a compact form for tables: `names` are separated by spaces.
struct OperatorRow {
  int16_t priority;
  OperatorType type;
  std::string_view names;
};

std::vector<OperatorDefinition> Definitions(std::span<const OperatorRow> rows, TermStore& terms);

class OperatorTable {
 public:
  void Define(const OperatorDefinition& definition);
  void Define(std::span<const OperatorDefinition> definitions) {
    for (const OperatorDefinition& definition : definitions) Define(definition);
  }
  // Whether the name is such an operator already, with another priority or type.
  bool WouldChange(const OperatorDefinition& definition) const;

  const OperatorUses& Find(Symbol name) const {
    return uses_[Index(name) < slots_.size() ? slots_[Index(name)] : 0];
  }

 private:
  std::vector<uint32_t> slots_;  // by symbol, into uses_
  std::vector<OperatorUses> uses_{OperatorUses()};
};

// The operators of the ISO standard.
std::span<const OperatorRow> IsoOperators();

}  // namespace sft

#endif  // SFT_GRAMMAR_TERMS_OPERATORS_H_
