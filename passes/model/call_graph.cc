#include "passes/model/call_graph.h"

#include <algorithm>
#include <utility>

#include "grammar/terms/term_walks.h"

namespace sft {
namespace {

bool MayWaitItself(const Goal& goal) {
  return goal.kind() == GoalKind::kWait || goal.kind() == GoalKind::kDif ||
         (goal.kind() == GoalKind::kMetaCall && goal.caveat() != Caveat::kGivenGoal);
}

std::vector<bool> Spread(const std::vector<std::vector<PredicateId>>& edges,
                         std::vector<bool> marked) {
  std::vector<size_t> pending;
  for (size_t i = 0; i < marked.size(); ++i) {
    if (marked[i]) pending.push_back(i);
  }
  while (!pending.empty()) {
    const size_t from = pending.back();
    pending.pop_back();
    for (const PredicateId to : edges[from]) {
      if (!marked[Index(to)]) pending.push_back(Index(to));
      marked[Index(to)] = true;
    }
  }
  return marked;
}

}  // namespace

CallGraph::CallGraph(const Program& program) : callees_(program.predicates.size()) {
  std::vector<size_t> last_caller(callees_.size(), SIZE_MAX);
  for (size_t caller = 0; caller < callees_.size(); ++caller) {
    for (const Clause& clause : program.predicates[caller].clauses) {
      ForEachGoal(clause.body, [&](const Goal& goal) {
        if (goal.kind() == GoalKind::kCall &&
            std::exchange(last_caller[Index(goal.predicate())], caller) != caller) {
          callees_[caller].push_back(goal.predicate());
        }
      });
    }
  }
}

std::vector<bool> CallGraph::ReachableFrom(std::span<const PredicateId> roots) const {
  std::vector<bool> marked(callees_.size());
  for (const PredicateId root : roots) marked[Index(root)] = true;
  return Spread(callees_, std::move(marked));
}

std::vector<bool> CallGraph::Reaching(std::vector<bool> targets) const {
  std::vector<std::vector<PredicateId>> callers(callees_.size());
  for (size_t caller = 0; caller < callees_.size(); ++caller) {
    for (const PredicateId callee : callees_[caller]) {
      callers[Index(callee)].push_back(Program::IdAt(caller));
    }
  }
  return Spread(callers, std::move(targets));
}

// Tarjan's algorithm, with a stack of its own, since call chains can be long.
std::vector<std::vector<PredicateId>> CallGraph::Components() const {
  constexpr size_t kUnseen = 0;
  constexpr size_t kFinished = SIZE_MAX;
  struct Frame {
    size_t node;
    size_t number;  // its place on `open`, from 1
    size_t next_callee = 0;
  };
  std::vector<std::vector<PredicateId>> components;
  std::vector<size_t> low(callees_.size(), kUnseen);
  std::vector<PredicateId> open;
  std::vector<Frame> frames;
  const auto enter = [&](size_t node) {
    open.push_back(Program::IdAt(node));
    low[node] = open.size();
    frames.push_back({node, open.size()});
  };
  for (size_t root = 0; root < callees_.size(); ++root) {
    if (low[root] == kUnseen) enter(root);
    while (!frames.empty()) {
      Frame& frame = frames.back();
      if (frame.next_callee < callees_[frame.node].size()) {
        const size_t callee = Index(callees_[frame.node][frame.next_callee]);
        if (low[callee] == kUnseen) {
          enter(callee);
        } else {
          low[frame.node] = std::min(low[frame.node], low[callee]);
          ++frame.next_callee;
        }
        continue;
      }
      if (low[frame.node] == frame.number) {
        const auto first = open.begin() + static_cast<ptrdiff_t>(frame.number - 1);
        for (const PredicateId member : components.emplace_back(first, open.end())) {
          low[Index(member)] = kFinished;
        }
        open.erase(first, open.end());
      }
      frames.pop_back();
    }
  }
  return components;
}

std::vector<bool> CanReachDelay(const Program& program) {
  std::vector<bool> delays(program.predicates.size());
  for (size_t i = 0; i < delays.size(); ++i) {
    for (const Clause& clause : program.predicates[i].clauses) {
      if (clause.kind == ClauseKind::kDelay) delays[i] = true;
      ForEachGoal(clause.body, [&](const Goal& goal) {
        if (MayWaitItself(goal)) delays[i] = true;
      });
    }
  }
  return CallGraph(program).Reaching(std::move(delays));
}

bool MayLeaveWaiting(const Goal& goal, const std::vector<bool>& can_reach_delay) {
  return MayWaitItself(goal) ||
         (goal.kind() == GoalKind::kCall && can_reach_delay[Index(goal.predicate())]);
}

DelayNames::DelayNames(const Program& program, const std::vector<bool>& can_reach_delay) {
  for (size_t i = 0; i < can_reach_delay.size(); ++i) {
    if (can_reach_delay[i]) names_.insert(program.predicates[i].source.name);
  }
}

bool DelayNames::OccurIn(const TermStore& terms, Term term) const {
  bool found = false;
  ForEachSubterm(terms, term, [&](Term part) {
    found = found || (part.is_callable() && names_.contains(terms.Name(part)));
  });
  return found;
}

}  // namespace sft
