// The built-ins that may stay in a program for CiaoPP. It takes a call that Ciao would refuse, such
// as `X is max(Y, Z)` or `atom_length(12, N)`, to fail, and would so prove what is not true.
#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include "grammar/terms/term_walks.h"
#include "passes/export/export_passes.h"

namespace sft {
namespace {

constexpr auto kCiaoTermBuiltins =
    std::to_array<std::string_view>({"atom", "number", "integer", "float", "compound", "callable",
                                     "functor", "arg", "=..", "length"});

constexpr auto kCiaoArithmetic =
    std::to_array<std::string_view>({"is", "<", ">", "=<", ">=", "=:=", "=\\="});

constexpr auto kCiaoUnaryFunctions = std::to_array<std::string_view>(
    {"-", "+", "\\", "abs", "sign", "float", "integer", "truncate", "floor", "round", "ceiling",
     "exp", "log", "sqrt", "sin", "cos", "atan"});

constexpr auto kCiaoBinaryFunctions = std::to_array<std::string_view>(
    {"+", "-", "*", "/", "//", "rem", "mod", "**", "<<", ">>", "/\\", "\\/"});

bool IsAmongCiaoNames(std::string_view name, std::span<const std::string_view> names) {
  return std::ranges::find(names, name) != names.end();
}

bool CiaoCanEvaluate(Term expression, const TermStore& terms) {
  bool can = true;
  ForEachSubterm(terms, expression, [&](Term term) {
    if (!term.is_callable()) {
      can = can && term.kind() != TermKind::kString;
      return;
    }
    const std::string_view name = terms.Text(terms.Name(term));
    can = can && ((terms.Arity(term) == 1 && IsAmongCiaoNames(name, kCiaoUnaryFunctions)) ||
                  (terms.Arity(term) == 2 && IsAmongCiaoNames(name, kCiaoBinaryFunctions)));
  });
  return can;
}

}  // namespace

bool MeansTheSameInCiao(const Goal& goal, const Workspace& workspace) {
  if (goal.kind() != GoalKind::kBuiltin) return true;
  const TermStore& terms = workspace.terms;
  const std::string_view name = terms.Text(workspace.builtins[goal.builtin()].functor.name);
  if (!IsAmongCiaoNames(name, kCiaoArithmetic)) return IsAmongCiaoNames(name, kCiaoTermBuiltins);
  return std::ranges::all_of(terms.Args(goal.term()),
                             [&terms](Term side) { return CiaoCanEvaluate(side, terms); });
}

}  // namespace sft
