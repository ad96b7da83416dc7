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
      if (goal.kind() == GoalKind::kDropped && StoresCopy(terms_, written)) {
        copies = waiting || delay_names_.OccurIn(terms_, written);
      } else if (goal.caveat() == Caveat::kPruning && terms_.Is(written, "catch"_s, 3)) {
        // An error term is a copy too.
        copies = (waiting || can_reach_delay) && !IsGround(terms_, written);
      } else if (goal.caveat() == Caveat::kPruning && written.is_compound()) {
        copies = (waiting || can_reach_delay) && terms_.Text(terms_.Name(written)) == "distinct";
      } else if (waiting && goal.caveat() == Caveat::kCopiedGoal && Collects(written)) {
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
      const Goal marker = Goal::True().At(goal.where()).Because(Caveat::kCopiedDelay);
      return workspace_.goals.And({marker.WrittenAs(name), goal});
    });
  }

  // Lambdas and loops copy no waiting calls.
  bool Collects(Term written) const {
    const std::optional<BuiltinId> id = workspace_.builtins.Find(terms_.FunctorOf(written));
    return id && workspace_.builtins[*id].treatment == Treatment::kCollects;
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
  CopiedDelayMarker(program, workspace).Run();
}

bool StoresCopy(const TermStore& terms, Term goal) {
  bool stores = false;
  ForEachSubterm(terms, goal, [&](Term part) {
    if (stores || terms.Arity(part) < 2) return;
    const std::string_view name = terms.Text(terms.Name(part));
    stores = (name == "nb_setval" || name == "recorda" || name == "recordz" || name == "bb_put") &&
             !IsGround(terms, terms.Arg(part, 1));
  });
  return stores;
}

}  // namespace sft
