#include "passes/explain/tracer.h"

namespace sft {

struct Tracer::Visit {
  const Site* site = nullptr;
  Node* node = nullptr;  // that has `site`; none for the first visit
  size_t parent = 0;     // the visit to the call of `node`
};

void Tracer::SetBarrier(PredicateId id, bool is_barrier) {
  ++barriers_version_;
  if (is_barrier) {
    barriers_.insert(id);
  } else {
    barriers_.erase(id);
  }
}

Tracer::Node& Tracer::NodeFor(PredicateId owner, const Bdd& context) {
  // After this many contexts for one predicate, what is known of the arguments is given up, which
  // bounds the search.
  constexpr uint32_t kMaxContexts = 32;
  if (const auto found = nodes_.find(std::pair(owner, context)); found != nodes_.end()) {
    return found->second;
  }
  if (!context.is_true() && ++context_counts_[owner] > kMaxContexts) {
    return NodeFor(owner, Bdd::Constant(true));
  }
  return nodes_[{owner, context}] = {.sites = FindSites(model_, owner, context)};
}

Waiting Tracer::SeenFrom(const Site& site, Waiting waiting) const {
  const bool visible = !program_[site.owner].runtime_clauses &&
                       site.clause->kind != ClauseKind::kDelay && site.goal.where().known();
  if (!waiting.goal && visible) waiting.goal = site.goal;
  if (program_[site.owner].runtime_clauses) return waiting;
  const auto note = [&](const Goal& goal) {
    constexpr size_t kMaxInexact = 6;
    if (MayAdmitDerivations(goal.caveat()) && waiting.inexact.size() < kMaxInexact) {
      waiting.inexact.push_back(goal);
    }
  };
  note(site.goal);
  for (const Goal& part : site.beside) note(part);
  if (const std::optional<Goal> cut =
          EarlierCut(program_[program_.SfOf(site.owner)], *site.clause)) {
    note(*cut);
  }
  return waiting;
}

Waiting Tracer::Unwind(std::span<const Visit> visits, size_t last, Waiting waiting) const {
  for (size_t index = last;; index = visits[index].parent) {
    waiting = SeenFrom(*visits[index].site, waiting);
    if (index == 0) return waiting;
    visits[index].node->waiting = waiting;
  }
}

// Breadth first.
Trace Tracer::Follow(const Site& start) {
  std::vector<Visit> visits{{.site = &start}};
  absl::flat_hash_set<Node*> entered;
  std::optional<PredicateId> first_barrier;
  const auto meet = [&](size_t index, PredicateId barrier) {
    if (!first_barrier) first_barrier = barrier;
    for (; index != 0 && !visits[index].node->barrier; index = visits[index].parent) {
      visits[index].node->barrier = barrier;
    }
  };
  for (size_t index = 0; index < visits.size(); ++index) {
    const Site& site = *visits[index].site;
    if (site.goal.kind() == GoalKind::kStuck) {
      const Waiting waiting{site.goal, site.owner, site.clause->kind == ClauseKind::kDelay};
      return {.waiting = Unwind(visits, index, waiting)};
    }
    if (barriers_.contains(site.goal.predicate())) {
      meet(index, site.goal.predicate());
      continue;
    }
    Node& node = NodeFor(site.goal.predicate(), site.passed);
    if (node.waiting) return {.waiting = Unwind(visits, index, *node.waiting)};
    if (node.exhausted_in == barriers_version_) {
      if (node.barrier) meet(index, *node.barrier);
    } else if (entered.insert(&node).second) {
      for (const Site& inner : node.sites) visits.push_back({&inner, &node, index});
    }
  }
  for (Node* node : entered) node->exhausted_in = barriers_version_;
  return {.barrier = first_barrier};
}

}  // namespace sft
