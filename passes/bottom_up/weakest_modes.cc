#include "passes/bottom_up/weakest_modes.h"

#include <algorithm>

namespace sft {

Row RowOf(const Domain& domain, const ArgumentModes& modes) {
  Row row;
  row.reserve(modes.size());
  for (const ArgumentMode mode : modes) row.push_back(Fitting(domain, mode));
  return row;
}

Row RowOf(const Domain& domain, const Mode& mode, const TermStore& terms) {
  Row row(mode.arguments.size());
  for (size_t i = 0; i < row.size(); ++i) row[i] = Fitting(domain, mode, i, terms);
  return row;
}

ModeFinder::ModeFinder(Relations& relations, size_t node_budget)
    : relations_(relations), node_budget_(node_budget), choices_{ArgumentMode::kAny} {
  const Domain& domain = relations.domain();
  for (const auto mode : {ArgumentMode::kNonvar, ArgumentMode::kList, ArgumentMode::kGround}) {
    if (Fitting(domain, mode) != domain.all()) choices_.push_back(mode);
  }
}

WeakestModes ModeFinder::Missing(const Bdd& relation, uint32_t arity) {
  constexpr size_t kMaxSearches = 2'000;
  if (relation.is_false()) return {.modes = {ArgumentModes(arity)}};
  if (known_.size() > 10 * kMaxSearches) known_.clear();
  searches_left_ = kMaxSearches;
  Antichain found;
  if (!WithinBudget(node_budget_, [&] { found = Search(relation); })) {
    return OneByWeakening(relation, arity);
  }
  std::ranges::stable_sort(found.members, [](const Demands& a, const Demands& b) {
    if (a.size() != b.size()) return a.size() < b.size();
    return std::lexicographical_compare(a.rbegin(), a.rend(), b.rbegin(), b.rend());
  });
  WeakestModes result{.cut_short = found.cut_short};
  for (const Demands& demands : found.members) {
    ArgumentModes& modes = result.modes.emplace_back(arity);
    for (const auto& [slot, mode] : demands) modes[slot] = mode;
  }
  return result;
}

// Tries each mode for the first argument, and recurses on the relation that this leaves over the
// other arguments. A result is kept unless a weaker mode for the first argument gives it too.
const ModeFinder::Antichain& ModeFinder::Search(const Bdd& relation) {
  static const Antichain kNoMode;
  static const Antichain kOnlyAny{.members = {Demands()}};
  if (relation.is_constant()) return relation.is_false() ? kOnlyAny : kNoMode;
  if (const auto found = known_.find(relation); found != known_.end()) return found->second;
  if (searches_left_ == 0) GiveUpOnBudget();
  if (OverBudget()) return kNoMode;
  --searches_left_;

  const Domain& domain = relations_.domain();
  const Slot slot = relations_.FirstSlot(relation);
  Antichain result;
  std::vector<Bdd> rests;  // by choice
  for (const ArgumentMode choice : choices_) {
    Bdd rest;
    for (Element e = 0; e < domain.size(); ++e) {
      if (Has(Fitting(domain, choice), e)) rest = rest | relations_.Given(relation, slot, e);
    }
    const Antichain& below = Search(rest);
    result.cut_short |= below.cut_short;
    for (const Demands& demands : below.members) {
      bool weakest = true;
      for (size_t weaker = 0; weakest && weaker < rests.size(); ++weaker) {
        weakest = !Implies(choice, choices_[weaker]) || !Misses(rests[weaker], demands);
      }
      if (!weakest) continue;
      result.members.push_back(demands);
      if (choice != ArgumentMode::kAny) result.members.back().emplace_back(slot, choice);
    }
    rests.push_back(std::move(rest));
  }
  if (OverBudget()) return kNoMode;
  if (result.members.size() > kMaxModes) {
    std::ranges::stable_sort(result.members, {}, [](const Demands& demands) {
      const bool has_list = std::ranges::any_of(
          demands, [](const auto& demand) { return demand.second == ArgumentMode::kList; });
      return std::pair(has_list, demands.size());
    });
    result.members.resize(kMaxModes);
    result.cut_short = true;
  }
  return known_[relation] = std::move(result);
}

bool ModeFinder::Misses(const Bdd& relation, const Demands& demands) const {
  if (relation.is_constant() || demands.empty()) return relation.is_false();
  Row row(demands.front().first + 1, relations_.domain().all());
  for (const auto& [slot, mode] : demands) row[slot] = Fitting(relations_.domain(), mode);
  return !relations_.Meets(relation, row);
}

// Makes no BDD nodes, so it cannot run out of budget.
WeakestModes ModeFinder::OneByWeakening(const Bdd& relation, uint32_t arity) const {
  ArgumentModes modes(arity, ArgumentMode::kGround);
  const auto misses = [&] {
    return !relations_.Meets(relation, RowOf(relations_.domain(), modes));
  };
  if (!misses()) return {.cut_short = true};
  for (uint32_t slot = arity; slot-- > 0;) {
    for (const auto mode : {ArgumentMode::kAny, ArgumentMode::kNonvar, ArgumentMode::kGround}) {
      modes[slot] = mode;
      if (mode == ArgumentMode::kGround || misses()) break;
    }
  }
  return {.modes = {modes}, .cut_short = true};
}

}  // namespace sft
