#include "passes/purify/assumptions.h"

#include <algorithm>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "grammar/base/text.h"
#include "passes/model/call_graph.h"
#include "passes/model/goal_notes.h"

namespace sft {

void AddToBasis(uint32_t assumption, Basis& basis) {
  auto* const place = std::ranges::lower_bound(basis.assumptions, assumption);
  if (place != basis.assumptions.end() && *place == assumption) return;
  basis.assumptions.insert(place, assumption);
  if (basis.assumptions.size() <= Basis::kMaxListed) return;
  basis.assumptions.pop_back();
  basis.cut_short = true;
}

namespace {

void MergeBasis(const Basis& from, Basis& into) {
  for (const uint32_t assumption : from.assumptions) AddToBasis(assumption, into);
  into.cut_short |= from.cut_short;
}

void InheritBases(const Program& program, std::vector<Basis>& bases) {
  const CallGraph graph(program);
  for (const std::vector<PredicateId>& component : graph.Components()) {
    Basis shared;
    for (const PredicateId id : component) {
      MergeBasis(bases[Index(id)], shared);
      for (const PredicateId callee : graph.Callees(id)) MergeBasis(bases[Index(callee)], shared);
    }
    for (const PredicateId id : component) bases[Index(id)] = shared;
  }
}

// By predicate: whether a call may flounder although the same call, bound further, does not.
std::vector<bool> MayDependOnTiming(const Program& program) {
  std::vector<bool> impure(program.predicates.size());
  for (size_t index = 0; index < impure.size(); ++index) {
    for (const Clause& clause : program.predicates[index].clauses) {
      ForEachGoal(clause.body, [&](const Goal& goal) {
        if (goal.caveat() != Caveat::kNone && goal.caveat() != Caveat::kMayRaise)
          impure[index] = true;
      });
    }
  }
  return CallGraph(program).Reaching(std::move(impure));
}

}  // namespace

std::vector<bool> MayReachDelay(const Program& program, const TermStore& terms) {
  std::vector<bool> reaches = CanReachDelay(program);
  const DelayNames names(program, reaches);
  for (size_t index = 0; index < reaches.size(); ++index) {
    for (const Clause& clause : program.predicates[index].clauses) {
      ForEachGoal(clause.body, [&](const Goal& goal) {
        if (RatingOf(goal.caveat()) != Rating::kAssumed) return;
        for (const Term argument : terms.Args(goal.written())) {
          if (names.OccurIn(terms, argument)) reaches[index] = true;
        }
      });
    }
  }
  return CallGraph(program).Reaching(std::move(reaches));
}

Assumptions CollectAssumptions(const Program& program, std::span<const AssumedMode> assumed,
                               const TermStore& terms) {
  Assumptions result{.bases = std::vector<Basis>(program.predicates.size())};
  absl::flat_hash_map<std::string, uint32_t> numbers;
  const auto number_of = [&](const Diagnostic& statement) {
    const auto [entry, is_new] =
        numbers.try_emplace(statement.message, static_cast<uint32_t>(result.all.size()));
    if (is_new) result.all.push_back({statement});
    return entry->second;
  };
  const std::vector<bool> timed =
      assumed.empty() ? std::vector<bool>() : MayDependOnTiming(program);
  for (const auto& [mode, where] : assumed) {
    // The model holds final bindings, so it applies the assumption to those.
    const bool says_more = timed[Index(mode.predicate)] &&
                           std::ranges::any_of(mode.arguments, [](ArgumentMode argument) {
                             return argument != ArgumentMode::kAny;
                           });
    const std::string statement =
        Cat(ModeText(mode, program, terms), " is safe",
            says_more ? ", also for a call whose arguments are bound that far only later" : "");
    AddToBasis(number_of(Diagnostic::Note("assumed-mode", where, statement)),
               result.bases[Index(mode.predicate)]);
  }
  for (const Diagnostic& note : program.notes) {
    if (!IsAssumption(note)) continue;
    const uint32_t number = number_of(note);
    result.all[number].everywhere = true;
  }
  for (size_t index = 0; index < program.predicates.size(); ++index) {
    const Predicate& predicate = program.predicates[index];
    for (const Clause& clause : predicate.clauses) {
      ForEachGoal(clause.body, [&](const Goal& goal) {
        if (RatingOf(goal.caveat()) != Rating::kAssumed) return;
        AddToBasis(number_of(NoteOn(predicate.runtime_clauses ? goal.At({}) : goal, terms)),
                   result.bases[index]);
      });
    }
  }
  if (!result.all.empty()) InheritBases(program, result.bases);
  return result;
}

}  // namespace sft
