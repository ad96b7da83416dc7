#include "passes/explain/site_queries.h"

#include <algorithm>

#include "grammar/terms/term_walks.h"
#include "passes/abstraction/schedule.h"

namespace sft {
namespace {

// Where a branch starts in the source. None for the branch in which a goal waits.
Range StartOf(const Goal& branch) {
  Range start;
  for (const Goal& goal :
       branch.kind() == GoalKind::kAnd ? branch.parts() : std::span(&branch, 1)) {
    if (goal.kind() == GoalKind::kStuck) return Range();
    // The marker of an else branch stands at the condition before it.
    if (!start.known() && goal.caveat() != Caveat::kPruning) start = goal.where();
  }
  return start;
}

}  // namespace

VariableSet SiteQueries::Linked(const std::vector<Term>& variables, const Goal& body) const {
  constexpr int kRounds = 4;
  VariableSet linked(variables.begin(), variables.end());
  const auto is_linked = [&](Term argument) { return linked.contains(argument); };
  for (int round = 0; round < kRounds; ++round) {
    ForEachGoal(body, [&](const Goal& goal) {
      const bool ties =
          goal.kind() == GoalKind::kUnify ||
          (goal.kind() == GoalKind::kCall && model_.flattening().IsTable(goal.predicate()) &&
           Index(goal.predicate()) < program_.predicates.size());
      if (!ties || std::ranges::none_of(terms_.Args(goal.term()), is_linked)) return;
      for (const Term argument : terms_.Args(goal.term())) {
        if (argument.is_variable()) linked.insert(argument);
      }
    });
  }
  return linked;
}

Range SiteQueries::OpenBranch(const Goal& body, const VariableSet& linked) {
  constexpr size_t kMaxBranches = 16;
  const auto is_linked = [&](Term variable) { return linked.contains(variable); };
  for (const Goal& choice : body.parts()) {
    if (choice.kind() != GoalKind::kOr || choice.parts().size() > kMaxBranches) continue;
    Range open;
    bool another_binds = false;
    for (const Goal& branch : choice.parts()) {
      if (Query(Term(), model_.workspace().goals.And({body, branch})).is_false()) {
        another_binds |=
            StartOf(branch).known() && std::ranges::any_of(VariablesIn(branch, terms_), is_linked);
      } else if (!open.known()) {
        open = StartOf(branch);
      }
    }
    if (another_binds && open.known()) return open;
  }
  return Range();
}

void SiteQueries::AddInexact(const Goal& body, const VariableSet& linked,
                             std::vector<Goal>& inexact) const {
  ForEachGoal(body, [&](const Goal& goal) {
    if (goal.caveat() == Caveat::kNone || goal.caveat() == Caveat::kMayRaise) return;
    bool bears = goal.caveat() == Caveat::kCut || goal.caveat() == Caveat::kPruning;
    ForEachVariable(terms_, goal.written(), [&](Term v) { bears |= linked.contains(v); });
    if (bears) inexact.push_back(goal);
  });
}

}  // namespace sft
