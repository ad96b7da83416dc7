#include "transform/check/assumption_book.h"

#include <algorithm>

namespace sft {

namespace {

// A safe verdict also names the first few of the assumptions that all verdicts rest on.
void AddGeneralAssumptions(CheckReport& report) {
  constexpr size_t kMostNamed = 3;
  std::vector<uint32_t> general;
  for (uint32_t number = 0; number < report.assumptions.size(); ++number) {
    if (report.assumptions[number].everywhere) general.push_back(number);
  }
  const auto add = [&](Basis& basis) {
    for (size_t i = 0; i < std::min(general.size(), kMostNamed); ++i) {
      auto* const place = std::ranges::lower_bound(basis.assumptions, general[i]);
      if (place == basis.assumptions.end() || *place != general[i])
        basis.assumptions.insert(place, general[i]);
    }
    basis.cut_short = basis.cut_short || general.size() > kMostNamed;
  };
  for (PredicateVerdict& entry : report.predicates) {
    if (entry.has_safe_mode() || entry.outcome == Outcome::kProved) add(entry.basis);
  }
  for (ModeVerdict& entry : report.modes) {
    if (!entry.reason) add(entry.basis);
  }
}

}  // namespace

AssumptionBook::AssumptionBook(const Assumptions& of_p) : all_(of_p.all) {
  for (uint32_t number = 0; number < all_.size(); ++number)
    numbers_[all_[number].statement.message] = number;
}

void AssumptionBook::Add(const Assumptions& others, PredicateId id, Basis& into) {
  const Basis& basis = others.bases[Index(id)];
  for (const uint32_t number : basis.assumptions) {
    const auto [entry, is_new] =
        numbers_.try_emplace(others.all[number].statement.message, all_.size());
    if (is_new) all_.push_back(others.all[number]);
    AddToBasis(entry->second, into);
  }
  into.cut_short = into.cut_short || basis.cut_short;
}

bool AssumptionBook::MayBeSettled(const Basis& basis) const {
  return std::ranges::any_of(basis.assumptions, [&](uint32_t number) {
    const Caveat caveat = CaveatOf(all_[number].statement);
    return caveat == Caveat::kCopiedDelay || caveat == Caveat::kOpaque ||
           caveat == Caveat::kGivenGoal;
  });
}

void AssumptionBook::CopyInto(CheckReport& report) const {
  std::vector<Basis*> bases;
  for (PredicateVerdict& verdict : report.predicates) bases.push_back(&verdict.basis);
  for (ModeVerdict& verdict : report.modes) bases.push_back(&verdict.basis);
  std::vector<bool> used(all_.size());
  for (const Basis* basis : bases) {
    for (const uint32_t number : basis->assumptions) used[number] = true;
  }
  std::vector<uint32_t> numbers(all_.size());
  for (size_t old = 0; old < all_.size(); ++old) {
    numbers[old] = static_cast<uint32_t>(report.assumptions.size());
    if (used[old] || all_[old].everywhere) report.assumptions.push_back(all_[old]);
  }
  for (Basis* basis : bases) {
    for (uint32_t& number : basis->assumptions) number = numbers[number];
  }
  AddGeneralAssumptions(report);
}

}  // namespace sft
