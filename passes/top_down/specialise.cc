#include "passes/top_down/specialise.h"

#include <algorithm>
#include <deque>
#include <utility>
#include <vector>

#include "grammar/base/text.h"
#include "passes/model/call_graph.h"
#include "passes/top_down/versions.h"

namespace sft {

namespace {

// For each version, the first that has the same clauses, given that their callees are the same.
std::vector<size_t> FirstEquals(const std::deque<Version>& versions) {
  // A difference moves up by one caller in each round. After so many, nothing is merged.
  constexpr int kMostRounds = 40;
  const auto firsts_by = [&](auto key_of) {
    absl::flat_hash_map<std::vector<size_t>, size_t> seen;
    std::vector<size_t> firsts(versions.size());
    for (size_t i = 0; i < firsts.size(); ++i)
      firsts[i] = seen.try_emplace(key_of(i), i).first->second;
    return firsts;
  };
  std::vector<size_t> firsts = firsts_by([&](size_t i) { return versions[i].choices; });
  for (int round = 0; round < kMostRounds; ++round) {
    std::vector<size_t> finer = firsts_by([&](size_t i) {
      std::vector<size_t> key = {firsts[i]};
      for (const size_t callee : versions[i].callees) key.push_back(firsts[callee]);
      return key;
    });
    if (std::exchange(firsts, finer) == finer) return firsts;
  }
  return firsts_by([](size_t i) { return std::vector{i}; });
}

class Specialiser {
 public:
  explicit Specialiser(Analysis& analysis)
      : analysis_(analysis), workspace_(analysis.workspace()), maker_(analysis) {}

  Specialised Run(std::span<const EntryId> roots) && {
    std::vector<std::pair<EntryId, size_t>> calls;
    for (const EntryId id : analysis_.Reached(roots)) {
      if (analysis_[id].phase == Phase::kCall) calls.emplace_back(id, maker_.Need(id, false));
    }
    maker_.MakeAll();
    const std::vector<PredicateId> ids = AddVersions();
    for (const auto& [entry, number] : calls) result_.versions[entry] = ids[number];
    GiveNames(roots);
    return std::move(result_);
  }

 private:
  // Returns the predicate for each version.
  std::vector<PredicateId> AddVersions() {
    const Program& original = analysis_.program();
    Program& program = result_.program = original;
    std::deque<Version>& versions = maker_.versions();
    const std::vector<size_t> firsts = FirstEquals(versions);
    std::vector<PredicateId> ids;
    std::vector<PredicateId> abandoned;
    for (size_t i = 0; i < original.predicates.size(); ++i)
      program.predicates[i].resolved = Program::IdAt(i);
    for (size_t i = 0; i < versions.size(); ++i) {
      const Entry& entry = analysis_[versions[i].entry];
      if (versions[i].is_original) abandoned.push_back(entry.predicate);
      if (versions[i].is_original || firsts[i] != i) {
        ids.push_back(versions[i].is_original ? entry.predicate : ids[firsts[i]]);
        continue;
      }
      program[entry.predicate].clauses.clear();
      Predicate copy = program[entry.predicate];
      copy.clauses = std::move(versions[i].clauses);
      copy.copies_are_marked = true;
      ids.push_back(program.Add(std::move(copy)));
    }
    const std::vector<bool> kept = CallGraph(original).ReachableFrom(abandoned);
    for (size_t i = 0; i < program.predicates.size(); ++i) {
      Predicate& predicate = program.predicates[i];
      predicate.origin = Origin::kHelper;
      if (i < kept.size()) {
        predicate.clauses = kept[i] ? original.predicates[i].clauses : std::vector<Clause>();
        if (kept[i]) copies_[Program::IdAt(i)].push_back(Program::IdAt(i));
        continue;
      }
      copies_[predicate.resolved.value_or(PredicateId{})].push_back(Program::IdAt(i));
      for (Clause& clause : predicate.clauses) {
        clause.body = workspace_.goals.MapLeaves(clause.body, [&](const Goal& goal) {
          return goal.kind() == GoalKind::kCall ? goal.Calling(ids[Index(goal.predicate())]) : goal;
        });
      }
    }
    program.directives = program.Add({.origin = Origin::kHelper});
    return ids;
  }

  // One predicate with the answers of several.
  PredicateId UnionOf(const std::vector<PredicateId>& versions) {
    if (versions.size() == 1) return versions.front();
    Program& program = result_.program;
    Predicate all = program[versions.front()];
    const Term head =
        workspace_.terms.Callable(all.name, workspace_.terms.FreshVariables(all.arity));
    all.clauses.clear();
    for (const PredicateId id : versions)
      all.clauses.push_back({head, all.where, Goal::Call(id, head)});
    return program.Add(std::move(all));
  }

  void GiveNames(std::span<const EntryId> roots) {
    Program& program = result_.program;
    const Program& original = analysis_.program();
    std::vector<std::vector<PredicateId>> of_roots(original.predicates.size());
    for (const EntryId root : roots) {
      std::vector<PredicateId>& versions = of_roots[Index(analysis_[root].predicate)];
      if (std::ranges::count(versions, result_.versions[root]) == 0)
        versions.push_back(result_.versions[root]);
    }
    std::vector<Query> queries;
    for (size_t i = 0; i < of_roots.size(); ++i) {
      const std::vector<PredicateId>& copies = copies_[Program::IdAt(i)];
      std::optional<PredicateId> heir;
      if (!of_roots[i].empty() || copies.size() == 1)
        heir = UnionOf(of_roots[i].empty() ? copies : of_roots[i]);
      if (heir) program[*heir].origin = original.predicates[i].origin;
      int number = 0;
      for (const PredicateId id : copies) {
        if (id != heir)
          program[id].name =
              workspace_.terms.Intern(Cat(workspace_.terms.Text(program[id].name), "_", ++number));
      }
      for (Query query : original.queries) {
        if (!heir || query.predicate != Program::IdAt(i)) continue;
        query.predicate = query.callee = *heir;
        queries.push_back(query);
      }
    }
    program.queries = std::move(queries);
  }

  Analysis& analysis_;
  Workspace& workspace_;
  VersionMaker maker_;
  Specialised result_;
  absl::flat_hash_map<PredicateId, std::vector<PredicateId>> copies_;  // by their original
};

}  // namespace

Specialised Specialise(Analysis& analysis, std::span<const EntryId> roots) {
  return Specialiser(analysis).Run(roots);
}

}  // namespace sft
