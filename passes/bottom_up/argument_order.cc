#include "passes/bottom_up/argument_order.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace sft {
namespace {

// For each argument of a wide predicate, the first one that it is related to.
using Kinships = absl::flat_hash_map<PredicateId, std::vector<uint32_t>>;

// Sorts the arguments of one predicate, and the variables of its clauses, into related sets.
class KinFinder {
 public:
  KinFinder(uint32_t arity, const Kinships& known, const TermStore& terms)
      : arity_(arity), known_(known), terms_(terms), firsts_(arity) {
    std::iota(firsts_.begin(), firsts_.end(), 0);
  }

  void Add(const Clause& clause) {
    numbers_.clear();
    for (uint32_t i = 0; i < arity_; ++i) {
      const Term formal = terms_.Arg(clause.head, i);
      if (formal.is_variable()) Relate(i, NumberOf(formal));
    }
    ForEachGoal(clause.body, [&](const Goal& goal) {
      const auto callee =
          goal.kind() == GoalKind::kCall ? known_.find(goal.predicate()) : known_.end();
      const std::span<const Term> arguments = terms_.Args(goal.term());
      absl::flat_hash_map<uint32_t, uint32_t> by_set;
      for (size_t i = 0; i < arguments.size(); ++i) {
        if (!arguments[i].is_variable()) continue;
        const uint32_t number = NumberOf(arguments[i]);
        const uint32_t set = callee == known_.end() ? 0 : callee->second[i];
        Relate(by_set.try_emplace(set, number).first->second, number);
      }
    });
  }

  std::vector<uint32_t> Result() && {
    for (uint32_t i = 0; i < arity_; ++i) firsts_[i] = First(i);
    firsts_.resize(arity_);
    return std::move(firsts_);
  }

 private:
  uint32_t NumberOf(Term variable) {
    const auto [entry, is_new] = numbers_.try_emplace(variable, firsts_.size());
    if (is_new) firsts_.push_back(entry->second);
    return entry->second;
  }

  uint32_t First(uint32_t number) {
    while (firsts_[number] != number) number = firsts_[number] = firsts_[firsts_[number]];
    return number;
  }

  void Relate(uint32_t a, uint32_t b) {
    const auto [low, high] = std::minmax({First(a), First(b)});
    firsts_[high] = low;
  }

  uint32_t arity_;
  const Kinships& known_;
  const TermStore& terms_;
  std::vector<uint32_t> firsts_;  // the arguments come first
  absl::flat_hash_map<Term, uint32_t> numbers_;
};

}  // namespace

ArgumentOrders::ArgumentOrders(const Program& program, const TermStore& terms) {
  constexpr uint32_t kNarrowest = 7;
  constexpr uint32_t kWidest = 64;
  // Any order gives the same model, so this need not reach its fixpoint.
  constexpr int kMostRounds = 3;
  std::vector<PredicateId> wide;
  Kinships kinships;
  for (size_t index = 0; index < program.sf_count; ++index) {
    const uint32_t arity = program.predicates[index].arity;
    if (arity < kNarrowest || arity > kWidest) continue;
    wide.push_back(Program::IdAt(index));
    kinships[wide.back()] = KinFinder(arity, kinships, terms).Result();
  }
  for (int round = 0; round < kMostRounds; ++round) {
    for (const PredicateId id : wide) {
      KinFinder finder(program[id].arity, kinships, terms);
      for (const Clause& clause : program[id].clauses) finder.Add(clause);
      kinships[id] = std::move(finder).Result();
    }
  }
  for (const PredicateId id : wide) {
    const std::vector<uint32_t>& firsts = kinships[id];
    if (std::ranges::is_sorted(firsts)) continue;
    std::vector<uint32_t> order(firsts.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](uint32_t argument) { return firsts[argument]; });
    orders_[id] = order;
    orders_[program.FOf(id)] = std::move(order);
  }
}

}  // namespace sft
