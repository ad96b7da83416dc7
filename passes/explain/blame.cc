#include "passes/explain/blame.h"

#include <algorithm>
#include <utility>

#include "grammar/terms/term_walks.h"
#include "passes/abstraction/schedule.h"
#include "passes/explain/site_queries.h"

namespace sft {
namespace {

class Blamer {
 public:
  Blamer(AbstractModel& model, const Site& site)
      : model_(model),
        program_(model.program()),
        terms_(model.workspace().terms),
        goals_(model.workspace().goals),
        domain_(model.relations().domain()),
        site_(site),
        solver_(model.solver()),
        queries_(model, site) {}

  Blame Run() && {
    Goals parts{solver_.Holding(site_.context, site_.clause->head), site_.goal};
    for (const Goal& part : site_.beside) {
      if (!HoldsTwinOfSite(part)) parts.push_back(part);
    }
    Goal body = goals_.And(parts);
    const std::vector<Term> lacking = FindLacking(body);
    const Goal alone = WithNeighboursRunning(body, queries_.Linked(lacking, body));
    blame_.is_secondary = queries_.Query(Term(), alone).is_false();
    if (!blame_.is_secondary) body = alone;
    for (const Term variable : lacking) {
      if (blame_.binder) break;
      blame_.binder = FindBinder(model_, site_, variable, body, blame_.is_secondary);
      if (blame_.variables.size() == 1 && blame_.binder) blame_.variables = {variable};
    }
    if (blame_.variables.size() == 1) {
      blame_.nonvar_would_do = !MayBe(blame_.variables.front(), domain_.nonvar, body);
    }
    const VariableSet linked = queries_.Linked(blame_.variables, body);
    blame_.in_head = std::ranges::any_of(terms_.Args(site_.clause->head),
                                         [&](Term argument) { return linked.contains(argument); });
    blame_.branch = blame_.binder ? blame_.binder->branch : queries_.OpenBranch(body, linked);
    if (blame_.binder) blame_.inexact = blame_.binder->inexact;
    queries_.AddInexact(body, linked, blame_.inexact);
    return std::move(blame_);
  }

 private:
  static constexpr size_t kMaxCandidates = 24;

  // F repeats each goal, once as `_sf` and once as `_f`. This finds the `_sf` copy of the site,
  // which adds no information and so is never to blame.
  bool HoldsTwinOfSite(const Goal& goal) const {
    if (!goal.is_leaf()) {
      return std::ranges::any_of(goal.parts(),
                                 [&](const Goal& part) { return HoldsTwinOfSite(part); });
    }
    if (goal.kind() != site_.goal.kind() || goal.where() != site_.goal.where()) return false;
    return goal.kind() == GoalKind::kStuck ||
           goal.predicate() == program_.SfOf(site_.goal.predicate());
  }

  // The ways through a goal of SF(P) that flounder.
  Goal FlounderingWays(const Goal& goal) {
    if (queries_.CallsSf(goal)) return goal.Calling(program_.FOf(goal.predicate()));
    if (goal.is_leaf()) return goal.kind() == GoalKind::kStuck ? goal : Goal::Fail();
    Goals ways;
    for (const Goal& part : goal.parts()) ways.push_back(FlounderingWays(part));
    const Goal any_way = goals_.Or(ways);
    return goal.kind() == GoalKind::kAnd ? goals_.And({goal, any_way}) : any_way;
  }

  // `body`, where the other goals that share a linked variable do not flounder.
  Goal WithNeighboursRunning(const Goal& body, const VariableSet& linked) {
    constexpr size_t kMaxNeighbours = 8;
    Goals parts{body};
    for (const Goal& part : site_.beside) {
      if (parts.size() > kMaxNeighbours) break;
      if ((part.is_leaf() && !queries_.CallsSf(part)) || HoldsTwinOfSite(part)) continue;
      const Variables variables = VariablesIn(part, terms_);
      if (variables.size() > kMaxCandidates ||
          std::ranges::none_of(variables, [&](Term v) { return linked.contains(v); })) {
        continue;
      }
      const Term tuple = terms_.Callable(kNil, variables);
      Bdd values = queries_.Query(tuple, FlounderingWays(part));
      if (WithinBudget(model_.options().node_budget, [&] { values = ~values; })) {
        parts.push_back(solver_.Holding(values, tuple));
      }
    }
    return goals_.And(parts);
  }

  bool MayBe(Term variable, ElementSet elements, const Goal& body) {
    return model_.relations().Meets(queries_.Query(terms_.Compound(kNil, {variable}), body),
                                    {elements});
  }

  // Sets blame_.variables, and returns the variables for which to seek a binder.
  std::vector<Term> FindLacking(const Goal& body) {
    const Variables in_body = VariablesIn(body, terms_);
    const VariableSet known(in_body.begin(), in_body.end());
    std::vector<Term> candidates = VariablesOf(terms_, site_.goal.written());
    std::erase_if(candidates, [&](Term variable) { return !known.contains(variable); });
    if (candidates.size() > kMaxCandidates) candidates.resize(kMaxCandidates);
    const Bdd values = queries_.Query(terms_.Callable(kNil, candidates), body);

    std::vector<Term> each_enough;
    Row row(candidates.size(), domain_.all());
    for (size_t index = 0; index < row.size(); ++index) {
      row[index] = domain_.ground;
      if (!model_.relations().Meets(values, row)) each_enough.push_back(candidates[index]);
      row[index] = domain_.all();
    }
    if (!each_enough.empty()) {
      blame_.variables = {each_enough.front()};
      return each_enough;
    }
    std::ranges::fill(row, domain_.ground);
    if (model_.relations().Meets(values, row)) return {};
    for (size_t index = 0; index < row.size(); ++index) {
      row[index] = domain_.all();
      if (!model_.relations().Meets(values, row)) continue;
      row[index] = domain_.ground;
      blame_.variables.push_back(candidates[index]);
    }
    return blame_.variables;
  }

  AbstractModel& model_;
  const Program& program_;
  TermStore& terms_;
  GoalStore& goals_;
  const Domain& domain_;
  const Site& site_;
  Solver& solver_;
  SiteQueries queries_;
  Blame blame_;
};

}  // namespace

Blame FindBlame(AbstractModel& model, const Site& site) { return Blamer(model, site).Run(); }

}  // namespace sft
