#include "passes/purify/copied_delays.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "grammar/terms/term_walks.h"
#include "passes/model/call_graph.h"
#include "passes/model/occurrences.h"

namespace sft {
namespace {

enum class Copy : uint8_t { kNone, kStored, kBall, kRemembered, kCollected };

const Builtin* BuiltinNamedBy(Term goal, const Workspace& workspace) {
  if (!goal.is_compound()) return nullptr;
  const std::optional<BuiltinId> id = workspace.builtins.Find(workspace.terms.FunctorOf(goal));
  return id ? &workspace.builtins[*id] : nullptr;
}

// Whether a built-in keeps a copy of a term, as nb_setval/2 does, or has such a goal inside.
bool StoresCopy(Term goal, const Workspace& workspace) {
  bool stores = false;
  ForEachSubterm(workspace.terms, goal, [&](Term part) {
    const Builtin* const builtin = BuiltinNamedBy(part, workspace);
    stores = stores || (builtin != nullptr && builtin->Has(Trait::kStoresCopy) &&
                        !IsGround(workspace.terms, workspace.terms.Arg(part, 1)));
  });
  return stores;
}

Copy CopyMadeBy(const Goal& goal, const Workspace& workspace) {
  if (goal.kind() == GoalKind::kDropped)
    return StoresCopy(goal.written(), workspace) ? Copy::kStored : Copy::kNone;
  if (goal.caveat() != Caveat::kPruning && goal.caveat() != Caveat::kCopiedGoal) return Copy::kNone;
  const Builtin* const builtin = BuiltinNamedBy(goal.written(), workspace);
  if (builtin == nullptr) return Copy::kNone;
  if (builtin->Has(Trait::kRemembersAnswers)) return Copy::kRemembered;
  if (builtin->Has(Trait::kCopiesAnswers)) return Copy::kCollected;
  const bool open_catcher =
      builtin->treatment == Treatment::kCatches && !IsGround(workspace.terms, goal.written());
  return open_catcher ? Copy::kBall : Copy::kNone;
}

class CopiedDelayMarker {
 public:
  CopiedDelayMarker(Program& program, Workspace& workspace)
      : program_(program),
        workspace_(workspace),
        terms_(workspace.terms),
        can_reach_delay_(CanReachDelay(program)),
        delay_names_(program, can_reach_delay_) {}

  void Run() {
    const std::vector<bool> entered_waiting = EnteredWaiting();
    for (size_t i = 0; i < program_.predicates.size(); ++i) {
      Predicate& predicate = program_.predicates[i];
      if (predicate.runtime_clauses) continue;
      for (Clause& clause : predicate.clauses) {
        MarkClause(clause, entered_waiting[i], can_reach_delay_[i]);
      }
    }
  }

 private:
  // By predicate: whether the program may call it while another call waits.
  std::vector<bool> EnteredWaiting() const {
    std::vector<PredicateId> entries;
    for (size_t i = 0; i < program_.predicates.size(); ++i) {
      for (const Clause& clause : program_.predicates[i].clauses) {
        bool waiting = false;
        // A call that has waited may be woken beside others.
        if (clause.kind == ClauseKind::kDelay) entries.push_back(Program::IdAt(i));
        ForEachGoal(clause.body, [&](const Goal& goal) {
          if (waiting && goal.kind() == GoalKind::kCall) entries.push_back(goal.predicate());
          waiting = waiting || MayLeaveWaiting(goal, can_reach_delay_);
        });
      }
    }
    return CallGraph(program_).ReachableFrom(entries);
  }

  void MarkClause(Clause& clause, bool waiting, bool can_reach_delay) {
    std::optional<Occurrences> in_clause;
    absl::flat_hash_set<const Goal*> copying;
    ForEachGoal(clause.body, [&](const Goal& goal) {
      const Term written = goal.written();
      bool copies = false;
      const Copy copy = CopyMadeBy(goal, workspace_);
      if (copy == Copy::kStored) {
        copies = waiting || delay_names_.OccurIn(terms_, written);
      } else if (copy == Copy::kBall || copy == Copy::kRemembered) {
        copies = waiting || can_reach_delay;
      } else if (copy == Copy::kCollected && waiting) {
        if (!in_clause) in_clause = OutsideAsides(clause);
        copies = TakesInVariable(written, *in_clause);
      }
      if (copies) copying.insert(&goal);
      waiting = waiting || MayLeaveWaiting(goal, can_reach_delay_);
    });
    if (copying.empty()) return;
    clause.body = workspace_.goals.MapLeaves(clause.body, [&](const Goal& goal) {
      if (!copying.contains(&goal)) return goal;
      // Only the name is ever shown.
      const Term name = terms_.Compound(terms_.Name(goal.written()),
                                        terms_.FreshVariables(terms_.Arity(goal.written())));
      return workspace_.goals.And({Goal::Marker(Caveat::kCopiedDelay, name, goal.where()), goal});
    });
  }

  Occurrences OutsideAsides(const Clause& clause) const {
    Occurrences outside(terms_, clause.head);
    for (std::vector<const Goal*> pending = {&clause.body}; !pending.empty();) {
      const Goal& goal = *pending.back();
      pending.pop_back();
      outside.Add(terms_, goal.term());
      if (goal.kind() == GoalKind::kAside) continue;
      for (const Goal& part : goal.parts()) pending.push_back(&part);
    }
    return outside;
  }

  // Whether its template or its goal has a variable of the clause around it.
  bool TakesInVariable(Term call, const Occurrences& outside) const {
    const std::span<const Term> args = terms_.Args(call);
    bool shared = false;
    for (const Term argument : args.first(std::max<size_t>(args.size() - 1, 2))) {
      ForEachVariable(terms_, argument, [&](Term variable) { shared |= outside[variable] > 0; });
    }
    return shared;
  }

  Program& program_;
  Workspace& workspace_;
  TermStore& terms_;
  std::vector<bool> can_reach_delay_;
  DelayNames delay_names_;
};

}  // namespace

void MarkCopiedDelays(Program& program, Workspace& workspace) {
  bool may_copy = false;
  for (const Predicate& predicate : program.predicates) {
    if (predicate.runtime_clauses) continue;
    for (const Clause& clause : predicate.clauses) {
      if (!clause.body.Holds({GoalKind::kTrue, GoalKind::kDropped})) continue;
      ForEachGoal(clause.body, [&](const Goal& goal) {
        may_copy = may_copy || CopyMadeBy(goal, workspace) != Copy::kNone;
      });
    }
  }
  if (may_copy) CopiedDelayMarker(program, workspace).Run();
}

}  // namespace sft
