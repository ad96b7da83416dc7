#include "passes/top_down/assertions.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "grammar/terms/term_walks.h"
#include "passes/model/call_graph.h"
#include "passes/top_down/analysis.h"
#include "passes/top_down/mode_types.h"

namespace sft {

namespace {

class AssertionFinder {
 public:
  AssertionFinder(const Program& program, Workspace& workspace)
      : program_(program), workspace_(workspace), terms_(workspace.terms), graph_(program) {
    for (const Builtin& builtin : workspace.builtins.all()) {
      if (builtin.Has(Trait::kAddsClause)) adding_.insert(builtin.functor.name);
    }
  }

  void Run(std::span<const PredicateId> entries, std::span<Program* const> forms) {
    const std::vector<PredicateId> wanted = Wanted();
    if (wanted.empty() || !FindSites()) return;
    FindGroundVariables(entries, wanted);
    for (const PredicateId id : wanted) {
      const std::optional<std::vector<Clause>> facts = FactsOf(program_[id]);
      if (!facts) continue;
      for (Program* const form : forms) {
        std::vector<Clause>& clauses = (*form)[id].clauses;
        std::erase_if(clauses,
                      [](const Clause& clause) { return clause.kind == ClauseKind::kOpen; });
        clauses.insert(clauses.end(), facts->begin(), facts->end());
      }
    }
  }

 private:
  struct Site {
    const Goal* goal;
    PredicateId owner;
    Term fact;
    std::optional<std::vector<Term>> ground;
  };

  // The dynamic predicates whose answers may bear on a delay.
  std::vector<PredicateId> Wanted() const {
    const std::vector<bool> waits = CanReachDelay(program_);
    std::vector<PredicateId> waiting;
    for (size_t i = 0; i < waits.size(); ++i) {
      if (waits[i] && !program_.predicates[i].runtime_clauses) waiting.push_back(Program::IdAt(i));
    }
    const std::vector<bool> reached = graph_.ReachableFrom(waiting);
    std::vector<PredicateId> wanted;
    for (size_t i = 0; i < reached.size(); ++i) {
      const Predicate& predicate = program_.predicates[i];
      if (reached[i] && predicate.only_asserted && predicate.arity > 0)
        wanted.push_back(Program::IdAt(i));
    }
    return wanted;
  }

  Term WithoutModule(Term term) const {
    while (terms_.Is(term, ":"_s, 2)) term = terms_.Arg(term, 1);
    return term;
  }

  // False if the program may assert anything at all.
  bool FindSites() {
    bool all_seen = true;
    // An assertion that is data may be called later, with any bindings.
    const auto scan = [&](Term goal) {
      for (const Term argument : terms_.Args(goal)) {
        ForEachSubterm(terms_, argument, [&](Term part) {
          if (part.is_callable() && adding_.contains(terms_.Name(part))) all_seen = false;
        });
      }
    };
    for (size_t i = 0; i < program_.predicates.size(); ++i) {
      const Predicate& predicate = program_.predicates[i];
      if (predicate.runtime_clauses && predicate.closure_arguments.empty()) continue;
      for (const Clause& clause : predicate.clauses) {
        scan(clause.head);
        ForEachGoal(clause.body, [&](const Goal& goal) {
          scan(goal.term());
          if (goal.kind() != GoalKind::kBuiltin ||
              !workspace_.builtins[goal.builtin()].Has(Trait::kAddsClause))
            return;
          const Term fact = WithoutModule(terms_.Arg(goal.term(), 0));
          const Term head = terms_.Is(fact, ":-"_s, 2) ? WithoutModule(terms_.Arg(fact, 0)) : fact;
          if (head.is_variable()) all_seen = false;
          sites_[terms_.FunctorOf(head)].push_back({&goal, Program::IdAt(i), fact});
        });
      }
    }
    return all_seen;
  }

  void FindGroundVariables(std::span<const PredicateId> entries,
                           std::span<const PredicateId> wanted) {
    std::vector<bool> asserts(program_.predicates.size());
    std::vector<bool> reads(asserts.size());
    absl::flat_hash_map<PredicateId, std::vector<Site*>> by_owner;
    for (const PredicateId id : wanted) {
      reads[Index(id)] = true;
      const auto found = sites_.find(program_[id].source);
      if (found == sites_.end()) continue;
      for (Site& site : found->second) {
        if (IsGround(terms_, site.fact)) continue;
        asserts[Index(site.owner)] = true;
        by_owner[site.owner].push_back(&site);
      }
    }
    if (by_owner.empty()) return;
    asserts = graph_.Reaching(std::move(asserts));
    reads = graph_.Reaching(std::move(reads));
    // A verdict on a predicate that also reads must hold whoever calls it.
    std::vector<bool> is_root = reads;
    const std::vector<bool> reached = graph_.ReachableFrom(entries);
    for (const PredicateId id : entries) is_root[Index(id)] = true;
    Analysis analysis(program_, workspace_, {});
    std::vector<EntryId> roots;
    for (size_t i = 0; i < asserts.size(); ++i) {
      if (!asserts[i] || (!is_root[i] && reached[i])) continue;
      const Mode any = {Program::IdAt(i), ArgumentModes(program_.predicates[i].arity)};
      roots.push_back(
          analysis.Solve(any.predicate, CallPatternOf(any, program_, terms_, analysis.context())));
    }
    const std::vector<EntryId> all = analysis.Reached(roots);
    if (std::ranges::any_of(all, [&](EntryId id) { return analysis[id].abandoned; })) return;
    for (const EntryId id : all) {
      for (Site* const site : by_owner[analysis[id].predicate])
        TakeIn(analysis[id].FactsAt(*site->goal), *site);
    }
  }

  static void TakeIn(const GoalFacts* facts, Site& site) {
    if (facts == nullptr || !facts->ground_before) return;
    const std::vector<Term>& here = *facts->ground_before;
    if (!site.ground) site.ground = here;
    std::erase_if(*site.ground,
                  [&](Term variable) { return std::ranges::count(here, variable) == 0; });
  }

  std::optional<std::vector<Clause>> FactsOf(const Predicate& predicate) {
    const std::vector<Site>& sites = sites_[predicate.source];
    // With no clause at all, it is surely meant to get them from elsewhere.
    if (sites.empty() && predicate.clauses.size() == 1) return std::nullopt;
    const Goal assumed =
        Goal::Marker(Caveat::kOwnAssertions, predicate.clauses.back().head, predicate.where);
    // This clause has no answers. It keeps the assumption where no fact matches.
    std::vector<Clause> facts = {{predicate.clauses.back().head, predicate.where,
                                  workspace_.goals.And({assumed, Goal::Fail()})}};
    for (const Site& site : sites) {
      // The loader has added the rules.
      if (terms_.Is(site.fact, ":-"_s, 2)) continue;
      Goals body;
      for (const Term variable : site.ground.value_or(std::vector<Term>()))
        body.push_back(CheckOn(Test::kGround, {variable}, terms_));
      facts.push_back({site.fact, site.goal->where(), workspace_.goals.And(body)});
    }
    return facts;
  }

  const Program& program_;
  Workspace& workspace_;
  TermStore& terms_;
  CallGraph graph_;
  absl::flat_hash_set<Symbol> adding_;
  absl::flat_hash_map<Functor, std::vector<Site>> sites_;
};

}  // namespace

void CloseDynamicPredicates(const Program& resolved, std::span<const PredicateId> entries,
                            std::span<Program* const> forms, Workspace& workspace) {
  if (std::ranges::any_of(resolved.predicates, &Predicate::only_asserted))
    AssertionFinder(resolved, workspace).Run(entries, forms);
}

}  // namespace sft
