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

enum class Copy : uint8_t { kNone, kStored, kRetrieved, kBall, kRemembered, kCollected };

Copy CopyMadeBy(const Goal& goal, const Workspace& workspace) {
  const TermStore& terms = workspace.terms;
  if (goal.kind() == GoalKind::kDropped) {
    const Builtin& builtin = workspace.builtins[goal.builtin()];
    for (uint32_t i = 0; i < builtin.functor.arity; ++i) {
      if (builtin.on_success[i] == ArgumentFact::kStored &&
          !IsGround(terms, terms.Arg(goal.term(), i)))
        return Copy::kStored;
    }
    return builtin.Has(Trait::kReadsStore) ? Copy::kRetrieved : Copy::kNone;
  }
  const bool is_marker = goal.caveat() == Caveat::kPruning || goal.caveat() == Caveat::kCopiedGoal;
  // The marker of a construct with goals in it keeps that built-in.
  if (!is_marker || !goal.written().is_compound() ||
      workspace.builtins[goal.builtin()].functor != terms.FunctorOf(goal.written()))
    return Copy::kNone;
  const Builtin& builtin = workspace.builtins[goal.builtin()];
  if (builtin.Has(Trait::kRemembersAnswers)) return Copy::kRemembered;
  if (builtin.Has(Trait::kCopiesAnswers)) return Copy::kCollected;
  return builtin.treatment == Treatment::kCatches && !IsGround(terms, goal.written()) ? Copy::kBall
                                                                                      : Copy::kNone;
}

class CopiedDelayMarker {
 public:
  CopiedDelayMarker(Program& program, Workspace& workspace)
      : program_(program),
        workspace_(workspace),
        terms_(workspace.terms),
        graph_(program),
        can_reach_delay_(CanReachDelay(program)),
        entered_waiting_(EnteredWaiting()),
        sees_globals_(SeesGlobals()) {}

  void Run() {
    ForEachClause([&](Clause& clause, size_t owner) {
      ForEachGoal(clause.body, [&](const Goal& goal) {
        stores_waiting_call_ = stores_waiting_call_ || goal.caveat() == Caveat::kCopiedDelay;
      });
      stores_waiting_call_ =
          stores_waiting_call_ ||
          std::ranges::any_of(CopyingGoals(clause, owner), [&](const Goal* goal) {
            return CopyMadeBy(*goal, workspace_) == Copy::kStored;
          });
    });
    ForEachClause([&](Clause& clause, size_t owner) { Mark(clause, CopyingGoals(clause, owner)); });
  }

 private:
  void ForEachClause(absl::FunctionRef<void(Clause&, size_t)> visit) {
    for (size_t i = 0; i < program_.predicates.size(); ++i) {
      for (Clause& clause : program_.predicates[i].clauses) visit(clause, i);
    }
  }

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
    return graph_.ReachableFrom(entries);
  }

  // Such a goal can bring in a term that is in none of its arguments.
  bool ReadsGlobal(const Goal& goal) const {
    return goal.kind() == GoalKind::kDropped &&
           workspace_.builtins[goal.builtin()].Has(Trait::kReadsStore);
  }

  // By predicate: whether it leads to such a goal.
  std::vector<bool> SeesGlobals() {
    std::vector<bool> reads(program_.predicates.size());
    ForEachClause([&](Clause& clause, size_t owner) {
      ForEachGoal(clause.body,
                  [&](const Goal& goal) { reads[owner] = reads[owner] || ReadsGlobal(goal); });
    });
    return graph_.Reaching(std::move(reads));
  }

  absl::flat_hash_set<const Goal*> CopyingGoals(const Clause& clause, size_t owner) const {
    bool waiting = entered_waiting_[owner];
    std::optional<Occurrences> in_clause;
    absl::flat_hash_set<const Goal*> copying;
    ForEachGoal(clause.body, [&](const Goal& goal) {
      bool copies = false;
      const Copy copy = CopyMadeBy(goal, workspace_);
      const bool is_known =
          program_.predicates[owner].copies_are_marked && copy != Copy::kRetrieved;
      switch (is_known ? Copy::kNone : copy) {
        case Copy::kStored:
          copies = waiting;
          break;
        case Copy::kRetrieved:
          copies = stores_waiting_call_;
          break;
        case Copy::kBall:
        case Copy::kRemembered:
          copies = waiting || can_reach_delay_[owner];
          break;
        case Copy::kCollected:
          if (waiting && !in_clause) in_clause.emplace(terms_, clause);
          copies = waiting && (sees_globals_[owner] || TakesInVariable(goal, *in_clause));
          break;
        case Copy::kNone:
          break;
      }
      if (copies) copying.insert(&goal);
      waiting = waiting || MayLeaveWaiting(goal, can_reach_delay_);
    });
    return copying;
  }

  void Mark(Clause& clause, const absl::flat_hash_set<const Goal*>& copying) {
    if (copying.empty()) return;
    clause.body = workspace_.goals.MapLeaves(clause.body, [&](const Goal& goal) {
      if (!copying.contains(&goal)) return goal;
      // Only the name is ever shown.
      const Term name = terms_.Compound(terms_.Name(goal.written()),
                                        terms_.FreshVariables(terms_.Arity(goal.written())));
      return workspace_.goals.And({Goal::Marker(Caveat::kCopiedDelay, name, goal.where()), goal});
    });
  }

  // Whether the template or the goal has a variable that the clause also has elsewhere. The aside
  // follows its marker in their conjunction.
  bool TakesInVariable(const Goal& marker, const Occurrences& in_clause) const {
    const Occurrences inside(terms_, (&marker)[1]);
    const std::span<const Term> args = terms_.Args(marker.written());
    bool shared = false;
    for (const Term argument : args.first(std::max<size_t>(args.size() - 1, 2))) {
      ForEachVariable(terms_, argument,
                      [&](Term variable) { shared |= in_clause[variable] > inside[variable]; });
    }
    return shared;
  }

  Program& program_;
  Workspace& workspace_;
  TermStore& terms_;
  CallGraph graph_;
  std::vector<bool> can_reach_delay_;
  std::vector<bool> entered_waiting_;
  std::vector<bool> sees_globals_;
  bool& stores_waiting_call_ = program_.stores_waiting_call;
};

}  // namespace

void MarkCopiedDelays(Program& program, Workspace& workspace) {
  bool may_copy = false;
  for (const Predicate& predicate : program.predicates) {
    if (predicate.origin == Origin::kRuntime) continue;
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
