#include "passes/explain/sites.h"

#include <algorithm>
#include <utility>

namespace sft {
namespace {

class SiteFinder {
 public:
  SiteFinder(AbstractModel& model, PredicateId owner, const Bdd& context)
      : model_(model), solver_(model.solver()), current_{.owner = owner, .context = context} {}

  std::vector<Site> Run() && {
    constexpr size_t kMaxSitesPerClause = 64;
    const Goal context = solver_.Holding(current_.context, Term());
    for (const Clause& clause : model_.program()[current_.owner].clauses) {
      current_.clause = &clause;
      given_ = context.On(clause.head);
      limit_ = sites_.size() + kMaxSitesPerClause;
      Walk(clause.body);
    }
    return std::move(sites_);
  }

 private:
  // Whether every way through `goal` flounders.
  bool IsWitness(const Goal& goal) const {
    const auto is_witness = [&](const Goal& part) { return IsWitness(part); };
    switch (goal.kind()) {
      case GoalKind::kCall:
        return model_.program()[goal.predicate()].role == Role::kF;
      case GoalKind::kAnd:
        return std::ranges::any_of(goal.parts(), is_witness);
      case GoalKind::kOr:
        return std::ranges::all_of(goal.parts(), is_witness);
      default:
        return goal.kind() == GoalKind::kStuck || goal.kind() == GoalKind::kFail;
    }
  }

  Bdd Reaching(Term head, const Goal& goal) {
    Goals parts{given_};
    parts.insert(parts.end(), current_.beside.begin(), current_.beside.end());
    parts.push_back(goal);
    return solver_.Query(current_.owner, head, model_.workspace().goals.And(parts));
  }

  void Walk(const Goal& goal) {
    if (goal.kind() == GoalKind::kOr) return WalkAlternatives(goal.parts());
    if (goal.kind() == GoalKind::kAnd) return WalkConjunction(goal.parts());
    if (goal.kind() == GoalKind::kFail || !IsWitness(goal)) return;
    if (goal.kind() == GoalKind::kCall && solver_.Relation(goal.predicate()).is_false()) return;
    current_.goal = goal;
    current_.passed = Reaching(goal.term(), goal);
    if (!current_.passed.is_false()) sites_.push_back(current_);
  }

  void WalkConjunction(std::span<const Goal> parts) {
    const auto witness = std::find_if(parts.rbegin(), parts.rend(),
                                      [&](const Goal& part) { return IsWitness(part); });
    if (witness == parts.rend()) return;
    const size_t outer = current_.beside.size();
    for (const Goal& part : parts) {
      if (&part != &*witness) current_.beside.push_back(part);
    }
    Walk(*witness);
    current_.beside.resize(outer);
  }

  // Most alternatives of a long body cannot flounder, so one query tries to rule out half of them
  // at a time.
  void WalkAlternatives(std::span<const Goal> parts) {
    constexpr size_t kWorthTestingTogether = 4;
    if (sites_.size() >= limit_ ||
        (!sites_.empty() && NodesMade() - start_ > model_.options().node_budget))
      return;
    if (parts.size() == 1) return Walk(parts.front());
    if (parts.size() >= kWorthTestingTogether &&
        Reaching(Term(), model_.workspace().goals.Or(parts)).is_false()) {
      return;
    }
    WalkAlternatives(parts.first(parts.size() / 2));
    WalkAlternatives(parts.subspan(parts.size() / 2));
  }

  AbstractModel& model_;
  Solver& solver_;
  Site current_;
  Goal given_;
  size_t limit_ = 0;
  size_t start_ = NodesMade();
  std::vector<Site> sites_;
};

}  // namespace

bool MayAdmitDerivations(Caveat caveat) {
  return RatingOf(caveat) == Rating::kApproximate && caveat != Caveat::kMayRaise &&
         caveat != Caveat::kSideEffect && caveat != Caveat::kUnknownGoal;
}

std::optional<Goal> EarlierCut(const Predicate& predicate, const Clause& clause) {
  constexpr size_t kMaxClauses = 100;
  const std::span<const Clause> clauses = predicate.clauses;
  std::optional<Goal> cut;
  for (const Clause& earlier : clauses.first(std::min(clauses.size(), kMaxClauses))) {
    if (earlier.where == clause.where) break;
    ForEachGoal(earlier.body, [&](const Goal& goal) {
      if (goal.caveat() == Caveat::kCut) cut = goal;
    });
  }
  return cut;
}

std::vector<Site> FindSites(AbstractModel& model, PredicateId owner, const Bdd& context) {
  Bdd reachable = context;
  // Under --local, a call flounders if some more ground call does, so those calls are searched too.
  if (model.options().local && !WithinBudget(model.options().node_budget, [&] {
        reachable = model.relations().ClosedTowards(context, model.program()[owner].arity, true);
      })) {
    reachable = Bdd::Constant(true);
  }
  return SiteFinder(model, owner, reachable).Run();
}

}  // namespace sft
