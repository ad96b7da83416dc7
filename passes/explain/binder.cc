#include "passes/explain/binder.h"

#include <algorithm>
#include <utility>

#include "grammar/terms/term_walks.h"
#include "passes/explain/site_queries.h"

namespace sft {
namespace {

class BinderSearch {
 public:
  BinderSearch(AbstractModel& model, const Site& site, bool may_wait)
      : model_(model),
        program_(model.program()),
        terms_(model.workspace().terms),
        goals_(model.workspace().goals),
        domain_(model.relations().domain()),
        site_(site),
        solver_(model.solver()),
        queries_(model, site),
        may_wait_(may_wait) {}

  std::optional<Binder> Find(Term variable, const Goal& body, int depth) {
    constexpr size_t kMaxCalls = 4;
    const VariableSet linked = queries_.Linked({variable}, body);
    std::vector<std::pair<Goal, uint32_t>> calls;  // with the argument that is concerned
    for (const bool directly : {true, false}) {
      ForEachGoal(body, [&](const Goal& goal) {
        if (!queries_.CallsSf(goal)) return;
        const std::span<const Term> args = terms_.Args(goal.term());
        const auto found = std::ranges::find_if(args, [&](Term argument) {
          return directly ? argument == variable
                          : argument != variable && linked.contains(argument);
        });
        if (found != args.end() && calls.size() < kMaxCalls &&
            std::ranges::find(entered_, goal.predicate()) == entered_.end()) {
          calls.emplace_back(goal, found - args.begin());
        }
      });
    }
    // The likeliest culprit has another clause that does bind the argument.
    std::optional<Candidate> best;
    for (const auto& [call, argument] : calls) {
      std::optional<Candidate> candidate = Examine(call, argument, body);
      if (candidate && (!best || (candidate->has_better_clause && !best->has_better_clause))) {
        best = std::move(candidate);
      }
    }
    if (!best) return std::nullopt;
    return Accuse(*best, depth);
  }

 private:
  struct Candidate {
    Goal call;
    uint32_t argument = 0;
    Bdd values;                      // of the call's arguments
    const Clause* clause = nullptr;  // none if only a delay clause fits
    bool has_better_clause = false;
  };

  Goal BodyUnder(const Bdd& values, const Clause& clause) {
    return goals_.And({solver_.Holding(values, clause.head), clause.body});
  }

  std::optional<Candidate> Examine(const Goal& call, uint32_t argument, const Goal& body) {
    constexpr size_t kMaxClauses = 100;
    Candidate candidate{call, argument, queries_.Query(call.term(), goals_.And({body, call}))};
    Row open(argument + 1, domain_.all());
    open.back() = domain_.nonground;
    if (!model_.relations().Meets(candidate.values, open)) return std::nullopt;
    const std::span<const Clause> clauses = program_[call.predicate()].clauses;
    bool recursive = false;  // of candidate.clause: the fault is more often in a base case
    for (const Clause& clause : clauses.first(std::min(clauses.size(), kMaxClauses))) {
      if (clause.kind == ClauseKind::kDelay) continue;
      if (!model_.relations().Meets(
              queries_.Query(clause.head, BodyUnder(candidate.values, clause)), open)) {
        candidate.has_better_clause = true;
      } else if (candidate.clause == nullptr || recursive) {
        const bool recurses = Recurses(call.predicate(), clause);
        if (candidate.clause != nullptr && recurses) continue;
        candidate.clause = &clause;
        recursive = recurses;
      }
    }
    if (candidate.clause == nullptr && (!may_wait_ || clauses.size() > kMaxClauses)) {
      return std::nullopt;
    }
    return candidate;
  }

  bool Recurses(PredicateId id, const Clause& clause) const {
    bool recurses = false;
    ForEachGoal(clause.body, [&](const Goal& goal) {
      recurses |=
          goal.kind() == GoalKind::kCall && solver_.Rank(goal.predicate()) == solver_.Rank(id);
    });
    return recurses;
  }

  Binder Accuse(const Candidate& candidate, int depth) {
    constexpr int kMaxWrappers = 8;
    const PredicateId callee = candidate.call.predicate();
    Binder binder{
        .call = candidate.call, .predicate = callee, .waits = candidate.clause == nullptr};
    if (depth == 0) binder.loose_argument = LooseArgument(candidate);
    if (binder.waits || program_[callee].runtime_clauses) return binder;
    binder.clause = candidate.clause;
    const Goal inner = BodyUnder(candidate.values, *candidate.clause);
    const Term inner_variable = terms_.Arg(candidate.clause->head, candidate.argument);
    if (depth < kMaxWrappers && inner_variable.is_variable() && !binder.loose_argument) {
      entered_.push_back(callee);
      const std::optional<Binder> deeper = Find(inner_variable, inner, depth + 1);
      if (deeper && deeper->clause != nullptr) {
        binder.predicate = deeper->predicate;
        binder.clause = deeper->clause;
        binder.branch = deeper->branch;
        binder.inexact = deeper->inexact;
      }
    }
    const VariableSet linked = queries_.Linked({inner_variable}, inner);
    if (binder.clause == candidate.clause && !binder.loose_argument) {
      binder.branch = queries_.OpenBranch(inner, linked);
    }
    queries_.AddInexact(inner, linked, binder.inexact);
    if (const std::optional<Goal> cut = EarlierCut(program_[callee], *candidate.clause)) {
      binder.inexact.push_back(*cut);
    }
    return binder;
  }

  std::optional<uint32_t> LooseArgument(const Candidate& candidate) const {
    const std::span<const Term> args = terms_.Args(candidate.call.term());
    Row row(args.size(), domain_.all());
    for (uint32_t index = 0; index < args.size(); ++index) {
      if (!args[index].is_variable() || index == candidate.argument) continue;
      row[index] = domain_.ground;
      const bool matters = !model_.relations().Meets(candidate.values, row);
      row[index] = domain_.all();
      if (!matters) continue;
      std::ptrdiff_t occurrences =
          std::ranges::count(terms_.Args(site_.clause->head), args[index]) +
          std::ranges::count(terms_.Args(site_.goal.term()), args[index]);
      for (const Goal& part : site_.beside) {
        ForEachGoal(part, [&](const Goal& goal) {
          occurrences += std::ranges::count(terms_.Args(goal.term()), args[index]);
          if (goal.kind() == GoalKind::kTrue && Contains(terms_, goal.written(), args[index])) {
            ++occurrences;
          }
        });
      }
      if (occurrences == 1) return index;
    }
    return std::nullopt;
  }

  AbstractModel& model_;
  const Program& program_;
  const TermStore& terms_;
  GoalStore& goals_;
  const Domain& domain_;
  const Site& site_;
  Solver& solver_;
  SiteQueries queries_;
  bool may_wait_;
  std::vector<PredicateId> entered_;
};

}  // namespace

std::optional<Binder> FindBinder(AbstractModel& model, const Site& site, Term variable,
                                 const Goal& body, bool may_wait) {
  return BinderSearch(model, site, may_wait).Find(variable, body, 0);
}

}  // namespace sft
