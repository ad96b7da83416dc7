#include "grammar/terms/operators.h"

#include <algorithm>
#include <array>
#include <utility>

#include "absl/strings/str_split.h"
#include "grammar/base/text.h"

namespace sft {

namespace {

// By OperatorType.
constexpr auto kTypeNames =
    std::to_array<std::string_view>({"xfx", "xfy", "yfx", "fx", "fy", "fxy", "xf", "yf"});

Operator OperatorUses::*UseOf(OperatorType type) {
  using enum OperatorType;
  if (type == kFx || type == kFy || type == kFxy) return &OperatorUses::prefix;
  return type == kXf || type == kYf ? &OperatorUses::postfix : &OperatorUses::infix;
}

}  // namespace

std::optional<OperatorType> OperatorTypeNamed(std::string_view name) {
  const auto* const found = std::ranges::find(kTypeNames, name);
  if (found == kTypeNames.end()) return std::nullopt;
  return static_cast<OperatorType>(found - kTypeNames.begin());
}

std::string_view OperatorTypeName(OperatorType type) {
  return kTypeNames[static_cast<size_t>(type)];
}

std::vector<OperatorDefinition> Definitions(std::span<const OperatorRow> rows, TermStore& terms) {
  std::vector<OperatorDefinition> definitions;
  for (const OperatorRow& row : rows) {
    for (const absl::string_view name : absl::StrSplit(ForAbseil(row.names), ' ')) {
      definitions.push_back({terms.Intern({name.data(), name.size()}), {row.priority, row.type}});
    }
  }
  return definitions;
}

void OperatorTable::Define(const OperatorDefinition& definition) {
  const uint32_t index = Index(definition.name);
  if (index >= slots_.size()) slots_.resize(index + 1);
  if (slots_[index] == 0) {
    slots_[index] = static_cast<uint32_t>(uses_.size());
    uses_.emplace_back();
  }
  uses_[slots_[index]].*UseOf(definition.op.type) = definition.op;
}

bool OperatorTable::WouldChange(const OperatorDefinition& definition) const {
  const Operator known = Find(definition.name).*UseOf(definition.op.type);
  return known && known != definition.op;
}

std::span<const OperatorRow> IsoOperators() {
  using enum OperatorType;
  static constexpr auto kRows = std::to_array<OperatorRow>({
      {1200, kXfx, ":- -->"},
      {1200, kFx, ":- ?-"},
      {1100, kXfy, ";"},
      {1050, kXfy, "->"},
      {1000, kXfy, ","},
      {900, kFy, "\\+"},
      {700, kXfx, R"(= \= == \== @< @> @=< @>= =.. is =:= =\= < > =< >=)"},
      {500, kYfx, R"(+ - /\ \/)"},
      {400, kYfx, "* / // mod rem div << >>"},
      {200, kXfx, "**"},
      {200, kXfy, "^"},
      {200, kFy, "- + \\"},
  });
  return kRows;
}

}  // namespace sft
