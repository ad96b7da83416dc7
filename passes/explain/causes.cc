#include "passes/explain/causes.h"

#include <algorithm>
#include <deque>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "passes/bottom_up/weakest_modes.h"

namespace sft {
namespace {

// What the goals of one predicate lead to.
struct Inquiry {
  std::vector<Cause> primary;
  std::optional<Cause> secondary;  // the first whose goal flounders only along with another
  std::vector<PredicateId> inherits_from;
};

class CauseFinder {
 public:
  explicit CauseFinder(AbstractModel& model)
      : model_(model), program_(model.program()), tracer_(model) {}

  Inquiry Inquire(const Mode& mode, size_t enough) {
    Bdd context;
    Relations& relations = model_.relations();
    if (!WithinBudget(model_.options().node_budget, [&] {
          context = relations.Of(RowOf(relations.domain(), mode, model_.workspace().terms));
        })) {
      return {};
    }
    Inquiry inquiry;
    pending_.clear();
    entered_.clear();
    Enter(program_.FOf(mode.predicate), context, nullptr);
    absl::flat_hash_set<Range> reported;
    bool has_secondary_part = false;
    const size_t start = NodesMade();
    for (size_t next = 0; next < pending_.size() && inquiry.primary.size() < enough;) {
      const bool has_cause = !inquiry.primary.empty() || inquiry.secondary;
      if (has_cause && NodesMade() - start > model_.options().node_budget) break;
      OwnSite& own = pending_[next++];
      const Site& site = *own.site;
      if (IsPart(site)) {
        own.blame = BlameFor(own);
        // A cause that depends on another goal is reported only if there is no better one, so the
        // first will do.
        if (own.blame.is_secondary && std::exchange(has_secondary_part, true) &&
            (own.caller == nullptr || !own.caller->is_secondary)) {
          continue;
        }
        Enter(site.goal.predicate(), site.passed, &own.blame);
        continue;
      }
      if (reported.contains(site.goal.where())) continue;
      const Trace trace = tracer_.Follow(site);
      if (trace.barrier) inquiry.inherits_from.push_back(program_.SfOf(*trace.barrier));
      if (!trace.waiting) continue;
      Cause cause{mode.predicate, site.clause, site.goal, *trace.waiting, BlameFor(own)};
      if (!cause.blame.is_secondary) {
        reported.insert(site.goal.where());
        inquiry.primary.push_back(std::move(cause));
      } else if (!inquiry.secondary) {
        inquiry.secondary = std::move(cause);
      }
    }
    return inquiry;
  }

  Tracer& tracer() { return tracer_; }

 private:
  struct OwnSite {
    const Site* site = nullptr;
    const Blame* caller = nullptr;  // if it stands in a helper: for the call of that
    Blame blame;                    // if it calls a helper
  };

  // Whether the site calls a helper that was made from the same predicate.
  bool IsPart(const Site& site) const {
    if (site.goal.kind() != GoalKind::kCall) return false;
    const Predicate& callee = program_[site.goal.predicate()];
    const Predicate& owner = program_[site.owner];
    // A copy from `specialise` is the whole predicate, and no part of it.
    const bool is_whole = callee.resolved && callee.closure_arguments.empty();
    return callee.origin == Origin::kHelper && !is_whole && callee.source == owner.source &&
           callee.module == owner.module && callee.runtime_clauses == owner.runtime_clauses;
  }

  void Enter(PredicateId owner, const Bdd& context, const Blame* caller) {
    for (const Site& site : tracer_.Sites(owner, context)) {
      if (entered_.insert(&site).second) pending_.push_back({&site, caller});
    }
  }

  // A variable that a helper is given may have its binder in the rest of the clause.
  Blame BlameFor(const OwnSite& own) {
    constexpr size_t kEnoughInexact = 8;
    Blame blame = FindBlame(model_, *own.site);
    if (own.caller == nullptr || !blame.in_head) return blame;
    blame.is_secondary |= own.caller->is_secondary;
    blame.in_head = own.caller->in_head;
    if (!blame.binder) blame.binder = own.caller->binder;
    for (const Goal& goal : own.caller->inexact) {
      if (blame.inexact.size() < kEnoughInexact) blame.inexact.push_back(goal);
    }
    return blame;
  }

  AbstractModel& model_;
  const Program& program_;
  Tracer tracer_;
  std::deque<OwnSite> pending_;  // of the current inquiry
  absl::flat_hash_set<const Site*> entered_;
};

class RootCauseSearch {
 public:
  RootCauseSearch(AbstractModel& model, std::span<const PredicateId> failing)
      : model_(model), finder_(model), failing_(failing.begin(), failing.end()) {}

  std::vector<Cause> Run() && {
    for (const PredicateId id : failing_) finder_.tracer().SetBarrier(FOf(id), true);
    std::vector<PredicateId> roots;
    for (const PredicateId id : failing_) {
      Inquiry inquiry = Inquire(id);
      for (const PredicateId from : inquiry.inherits_from) heirs_[from].push_back(id);
      if (inquiry.primary.empty() && !inquiry.inherits_from.empty()) continue;
      Record(id, std::move(inquiry));
      roots.push_back(id);
    }
    for (const PredicateId id : roots) Bequeath(id);
    BreakCycles();
    for (Cause& cause : causes_) std::ranges::sort(cause.affected);
    return std::move(causes_);
  }

 private:
  PredicateId FOf(PredicateId id) const { return model_.program().FOf(id); }

  Inquiry Inquire(PredicateId id) {
    constexpr size_t kMaxCausesPerPredicate = 10;
    model_.options().on_progress(model_.program()[id]);
    return finder_.Inquire({id, ArgumentModes(model_.program()[id].arity, ArgumentMode::kGround)},
                           kMaxCausesPerPredicate);
  }

  void Record(PredicateId id, Inquiry inquiry) {
    cause_of_[id] = causes_.size();
    if (inquiry.primary.empty()) causes_.push_back(inquiry.secondary.value_or(Cause{id}));
    for (Cause& cause : inquiry.primary) causes_.push_back(std::move(cause));
  }

  void Bequeath(PredicateId root) {
    const size_t cause = cause_of_[root];
    for (std::vector<PredicateId> pending{root}; !pending.empty();) {
      const PredicateId from = pending.back();
      pending.pop_back();
      for (const PredicateId heir : heirs_[from]) {
        if (!cause_of_.try_emplace(heir, cause).second) continue;
        causes_[cause].affected.push_back(heir);
        pending.push_back(heir);
      }
    }
  }

  // Recursive predicates that only inherit from each other still need a cause.
  void BreakCycles() {
    std::erase_if(failing_, [&](PredicateId id) { return cause_of_.contains(id); });
    std::ranges::stable_sort(failing_, {},
                             [&](PredicateId id) { return model_.solver().Rank(FOf(id)); });
    for (const PredicateId id : failing_) finder_.tracer().SetBarrier(FOf(id), false);
    for (const PredicateId id : failing_) {
      if (cause_of_.contains(id)) continue;
      Inquiry inquiry = Inquire(id);
      if (inquiry.primary.empty() && !inquiry.inherits_from.empty()) {
        // A search reports only the first barrier that it meets, so it has missed this one.
        const size_t cause = cause_of_[inquiry.inherits_from.front()];
        cause_of_[id] = cause;
        causes_[cause].affected.push_back(id);
      } else {
        Record(id, std::move(inquiry));
      }
      Bequeath(id);
    }
  }

  AbstractModel& model_;
  CauseFinder finder_;
  std::vector<PredicateId> failing_;
  absl::flat_hash_map<PredicateId, std::vector<PredicateId>> heirs_;
  absl::flat_hash_map<PredicateId, size_t> cause_of_;  // into causes_
  std::vector<Cause> causes_;
};

}  // namespace

std::vector<Cause> FindRootCauses(AbstractModel& model, std::span<const PredicateId> failing) {
  return RootCauseSearch(model, failing).Run();
}

Cause FindCause(AbstractModel& model, const Mode& mode) {
  Inquiry inquiry = CauseFinder(model).Inquire(mode, 1);
  if (!inquiry.primary.empty()) return std::move(inquiry.primary.front());
  return inquiry.secondary.value_or(Cause{mode.predicate});
}

}  // namespace sft
