#include "passes/top_down/exclusion.h"

#include <algorithm>
#include <map>

#include "grammar/terms/term_walks.h"
#include "passes/top_down/counts.h"

namespace sft {
namespace {

Comparison Swapped(Comparison comparison) {
  const Orders on = comparison.succeeds_on;
  std::swap(comparison.left, comparison.right);
  comparison.succeeds_on = static_cast<Orders>((on & kLevel) | ((on & kBelow) != 0 ? kAbove : 0) |
                                               ((on & kAbove) != 0 ? kBelow : 0));
  return comparison;
}

bool Contradict(const Comparison& a, const Comparison& b, const TermStore& terms) {
  if (a.is_arithmetic != b.is_arithmetic || !Identical(terms, a.left, b.left)) return false;
  if (Identical(terms, a.right, b.right)) return (a.succeeds_on & b.succeeds_on) == 0;
  // As in X < 0 and X > 10.
  const Orders bounds = a.is_arithmetic ? OrderOf(a.right, b.right, terms) : 0;
  if (bounds != kBelow && bounds != kAbove) return false;
  return ((bounds == kBelow ? a : b).succeeds_on & kAbove) == 0 &&
         ((bounds == kBelow ? b : a).succeeds_on & kBelow) == 0;
}

bool Exclude(const Branch& a, const Branch& b, std::span<const TypeId> before,
             const TermStore& terms, Types& types) {
  for (size_t i = 0; i < before.size(); ++i) {
    if (!types.ShareLabel(a.values[i], b.values[i])) return true;
    if (types.IsGround(before[i]) && types.Meet(a.values[i], b.values[i]) == TypeId::kEmpty)
      return true;
  }
  return std::ranges::any_of(a.comparisons, [&](const Comparison& first) {
    return std::ranges::any_of(b.comparisons, [&](const Comparison& second) {
      return Contradict(first, second, terms) || Contradict(Swapped(first), second, terms) ||
             Contradict(first, Swapped(second), terms) ||
             Contradict(Swapped(first), Swapped(second), terms);
    });
  });
}

// A table of facts is sorted by the first value for which each has one label.
std::map<Label, std::vector<const Branch*>> ByLabel(std::span<const Branch> branches,
                                                    const Types& types) {
  const auto has_one_label = [&](size_t index) {
    return std::ranges::all_of(branches, [&](const Branch& branch) {
      return types[branch.values[index]].classes == 0 &&
             types[branch.values[index]].cases.size() == 1;
    });
  };
  const size_t count = branches[0].values.size();
  size_t index = 0;
  while (index < count && !has_one_label(index)) ++index;
  std::map<Label, std::vector<const Branch*>> groups;
  for (const Branch& branch : branches)
    groups[index < count ? types[branch.values[index]].cases[0].label : Label()].push_back(&branch);
  return groups;
}

}  // namespace

std::vector<Comparison> ComparisonsIn(const Goal& body,
                                      absl::FunctionRef<std::optional<Term>(Term)> name,
                                      Workspace& workspace) {
  constexpr size_t kMostComparisons = 4;
  std::vector<Comparison> comparisons;
  for (const Goal& goal : body.kind() == GoalKind::kAnd ? body.parts() : std::span(&body, 1)) {
    if (goal.kind() != GoalKind::kBuiltin || comparisons.size() == kMostComparisons) continue;
    const Builtin& builtin = workspace.builtins[goal.builtin()];
    if (builtin.succeeds_on == 0) continue;
    bool is_fixed = true;
    const Term named = Rewrite(workspace.terms, goal.term(), [&](Term part) {
      const std::optional<Term> known = part.is_variable() ? name(part) : std::nullopt;
      const bool varies =
          part.is_callable() &&
          workspace.builtins.IsIn(NameSet::kVaryingFunctions, workspace.terms.FunctorOf(part));
      if (varies || (part.is_variable() && !known)) is_fixed = false;
      return known;
    });
    if (is_fixed)
      comparisons.push_back({workspace.terms.Arg(named, 0), workspace.terms.Arg(named, 1),
                             builtin.succeeds_on, builtin.Has(Trait::kEvaluates)});
  }
  return comparisons;
}

uint32_t MostAnswers(std::span<const Branch> branches, std::span<const TypeId> before,
                     const TermStore& terms, Types& types) {
  constexpr size_t kMostCompared = 24;
  if (branches.empty()) return 0;
  uint64_t most = 0;
  for (const auto& [label, group] : ByLabel(branches, types)) {
    // The first branch that succeeds is followed only by those that it does not exclude.
    for (size_t first = 0; first < (group.size() > kMostCompared ? 1 : group.size()); ++first) {
      uint64_t answers = group[first]->most_answers;
      for (size_t later = first + 1; later < group.size(); ++later) {
        if (group.size() > kMostCompared ||
            !Exclude(*group[first], *group[later], before, terms, types))
          answers += group[later]->most_answers;
      }
      most = std::max(most, answers);
    }
  }
  return static_cast<uint32_t>(std::min<uint64_t>(most, Count::kMany));
}

Orders OrderOf(Term left, Term right, const TermStore& terms) {
  const std::optional<int> a = SmallInteger(terms, left);
  const std::optional<int> b = SmallInteger(terms, right);
  if (!a || !b) return kBelow | kLevel | kAbove;
  if (*a == *b) return kLevel;
  return *a < *b ? kBelow : kAbove;
}

}  // namespace sft
