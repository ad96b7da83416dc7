// The magic-set transformation (Marriott, Søndergaard and Jones, section 9). A clause
// `H :- A1, ..., An` becomes
//
//     H :- call_H, A1, ..., An.        call_Ai :- call_H, A1, ..., Ai-1.
//
// and each query gives a `call_` fact. A call inside a disjunction follows what comes before the
// disjunction, and what comes before it in its own branch.
//
// Needs SF(P) or F(P), with queries.
// Leaves what the queries reach: each predicate, then its `call_` predicate, then its supplementary
// ones. Ids change.
#include <algorithm>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "passes/export/export_passes.h"
#include "passes/export/program_edits.h"
#include "passes/model/call_graph.h"

namespace sft {
namespace {

// Makes the `call_` rules of one clause. Its leaves are numbered from left to right.
class CallRules {
 public:
  struct Shared {
    Program& program;
    Workspace& workspace;
    PredicateMaker maker;
    std::vector<PredicateId> call_of;  // by predicate
    size_t max_supplementary_arity;
  };

  CallRules(Shared& shared, PredicateId owner, const Clause& clause)
      : shared_(shared), terms_(shared.workspace.terms), owner_(owner), clause_(clause) {
    ForEachGoal(clause.body, [&](const Goal& goal) {
      if (!goal.is_leaf()) return;
      const size_t leaf = calls_before_.size() - 1;
      ForEachVariable(terms_, goal.term(), [&](Term variable) { uses_[variable].push_back(leaf); });
      calls_before_.push_back(calls_before_.back() + (goal.kind() == GoalKind::kCall ? 1 : 0));
    });
  }

  void Make(const Goal& call_of_head) {
    Prefix prefix;
    Extend(prefix, call_of_head);
    Walk(clause_.body, prefix, calls_before_.size() - 1);
  }

 private:
  // The goals that have succeeded when execution comes to the next leaf.
  struct Prefix {
    Goals goals;
    size_t size = 0;  // in subterms
  };

  static constexpr size_t kMaxPrefixGoals = 4;
  static constexpr size_t kMaxPrefixSize = 64;

  static size_t LeafCount(std::span<const Goal> goals) {
    size_t count = 0;
    for (const Goal& goal : goals) count += goal.is_leaf() ? 1 : LeafCount(goal.parts());
    return count;
  }

  void Extend(Prefix& prefix, const Goal& goal) const {
    if (goal.kind() == GoalKind::kTrue || goal.kind() == GoalKind::kStuck) return;
    prefix.goals.push_back(goal);
    ForEachGoal(goal, [&](const Goal& part) { prefix.size += TermSize(terms_, part.term()); });
  }

  void AddRule(const Goal& head, const Prefix& prefix) {
    shared_.program[head.predicate()].clauses.push_back(
        {.head = head.term(),
         .where = clause_.where,
         .body = shared_.workspace.goals.And(prefix.goals)});
  }

  bool IsUsedBefore(Term variable, size_t end) const {
    const auto found = uses_.find(variable);
    if (found == uses_.end()) return false;
    const auto use = std::ranges::lower_bound(found->second, next_leaf_);
    return use != found->second.end() && *use < end;
  }

  // Names a long prefix by a supplementary predicate, if the leaves up to `end` would repeat it.
  void Shorten(Prefix& prefix, size_t end) {
    if (calls_before_[end] - calls_before_[next_leaf_] < 2) return;
    if (prefix.goals.size() <= kMaxPrefixGoals && prefix.size <= kMaxPrefixSize) return;
    std::vector<Term> live;
    absl::flat_hash_set<Term> seen;
    for (const Goal& goal : prefix.goals) {
      ForEachVariableIn(terms_, goal, [&](Term variable) {
        if (seen.insert(variable).second && IsUsedBefore(variable, end)) live.push_back(variable);
      });
    }
    if (live.size() > shared_.max_supplementary_arity || 2 * live.size() > prefix.size) return;
    const Goal supplementary = shared_.maker.PartOf(owner_, "_sup", live);
    AddRule(supplementary, prefix);
    prefix = {};
    Extend(prefix, supplementary);
  }

  // `prefix` serves the leaves up to `end`, and has `goal` in it afterwards.
  void Walk(const Goal& goal, Prefix& prefix, size_t end) {
    if (goal.kind() == GoalKind::kAnd) {
      for (const Goal& part : goal.parts()) Walk(part, prefix, end);
      return;
    }
    if (goal.kind() == GoalKind::kOr) {
      Shorten(prefix, end);
      WalkBranches(goal.parts(), prefix);
    } else {
      if (goal.kind() == GoalKind::kCall) {
        Shorten(prefix, end);
        AddRule(goal.Calling(shared_.call_of[Index(goal.predicate())]), prefix);
      }
      ++next_leaf_;
    }
    Extend(prefix, goal);
  }

  // By halves, so that each branch of a wide disjunction repeats little more than it needs.
  void WalkBranches(std::span<const Goal> branches, Prefix prefix) {
    const size_t end = next_leaf_ + LeafCount(branches);
    if (calls_before_[end] == calls_before_[next_leaf_]) {
      next_leaf_ = end;
    } else if (branches.size() == 1) {
      Walk(branches[0], prefix, end);
    } else {
      Shorten(prefix, end);
      WalkBranches(branches.first(branches.size() / 2), prefix);
      WalkBranches(branches.subspan(branches.size() / 2), std::move(prefix));
    }
  }

  Shared& shared_;
  const TermStore& terms_;
  PredicateId owner_;
  const Clause& clause_;
  absl::flat_hash_map<Term, std::vector<size_t>> uses_;  // the leaves of each variable, ascending
  std::vector<size_t> calls_before_ = {0};               // by leaf, and then the total
  size_t next_leaf_ = 0;
};

}  // namespace

void MakeMagic(Program& program, Workspace& workspace, size_t max_supplementary_arity) {
  const size_t count = program.predicates.size();
  std::vector<PredicateId> roots;
  for (const Query& query : program.queries) roots.push_back(query.callee);
  const std::vector<bool> reached = CallGraph(program).ReachableFrom(roots);

  CallRules::Shared shared{program, workspace, PredicateMaker(program, workspace.terms),
                           std::vector<PredicateId>(count), max_supplementary_arity};
  for (size_t index = 0; index < count; ++index) {
    if (reached[index]) shared.call_of[index] = shared.maker.About(Program::IdAt(index), "call_");
  }
  for (const Query& query : program.queries) {
    program[shared.call_of[Index(query.callee)]].clauses.push_back({.head = query.call});
  }

  std::vector<PredicateId> order;
  for (size_t index = 0; index < count; ++index) {
    if (!reached[index]) continue;
    const PredicateId id = Program::IdAt(index);
    const size_t first_supplementary = program.predicates.size();
    for (Clause& clause : program[id].clauses) {
      const Goal call_of_head = Goal::Call(shared.call_of[index], clause.head).At(clause.where);
      CallRules(shared, id, clause).Make(call_of_head);
      clause.body = workspace.goals.And({call_of_head, clause.body});
    }
    order.push_back(id);
    order.push_back(shared.call_of[index]);
    for (size_t added = first_supplementary; added < program.predicates.size(); ++added) {
      order.push_back(Program::IdAt(added));
    }
  }
  // A query that only makes its seed's call needs no guard, and picks out the goal's answers.
  for (const Query& query : program.queries) {
    if (!reached[Index(query.predicate)]) order.push_back(query.predicate);
  }
  Rearrange(program, workspace.goals, order);
}

}  // namespace sft
