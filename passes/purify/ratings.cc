#include "passes/purify/ratings.h"

#include <algorithm>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "grammar/base/text.h"
#include "grammar/write/writer.h"
#include "passes/model/goal_notes.h"

namespace sft {

class Rater {
 public:
  explicit Rater(const Program& program) : program_(program) {}

  Ratings Run() {
    ratings_.program_notes_ = program_.notes;
    for (size_t i = 0; i < program_.predicates.size(); ++i) {
      const Predicate& predicate = program_.predicates[i];
      if (predicate.runtime_clauses) continue;
      for (const Clause& clause : predicate.clauses) {
        if (clause.kind == ClauseKind::kOpen) {
          open_.emplace_back(Program::IdAt(i), clause.body);
        } else {
          ForEachGoal(clause.body, [&](const Goal& goal) { RateGoal(goal, predicate); });
        }
      }
    }
    // The assumption on a dynamic predicate stands at its calls, or else at its declaration.
    for (const auto& [id, marker] : open_) {
      if (!called_open_.contains(id)) ratings_.Add(marker);
    }
    ratings_.CountPlaces();
    return std::move(ratings_);
  }

 private:
  void RateGoal(const Goal& goal, const Predicate& owner) {
    if (!goal.where().known()) return;
    const size_t known = ratings_.inexact_.size();
    if (goal.caveat() != Caveat::kNone) ratings_.Add(goal);
    if (goal.kind() == GoalKind::kCall) {
      if (goal.caveat() == Caveat::kDynamic) called_open_.insert(goal.predicate());
      const Predicate& callee = program_[goal.predicate()];
      if (callee.runtime_clauses) {
        for (const Goal& inner : InexactInside(goal.predicate())) {
          ratings_.inexact_.push_back(
              {goal.where(), inner.written(), inner.caveat(), callee.source});
        }
      }
    }
    // A copy's goals have been counted in the original.
    if (ratings_.inexact_.size() == known && owner.origin != Origin::kHelper) ++ratings_.exact_;
  }

  // The goals with caveats in a predicate of the runtime's library, and in those that it calls.
  const std::vector<Goal>& InexactInside(PredicateId entry) {
    const auto [found, added] = inside_.try_emplace(entry);
    std::vector<Goal>& inexact = found->second;
    if (!added) return inexact;
    std::vector<PredicateId> reached = {entry};
    absl::flat_hash_set<PredicateId> seen = {entry};
    // For the system's library, which can be large, one of each kind will do.
    const bool in_brief = program_.system_modules.contains(program_[entry].module);
    for (size_t i = 0; i < reached.size(); ++i) {
      for (const Clause& clause : program_[reached[i]].clauses) {
        ForEachGoal(clause.body, [&](const Goal& goal) {
          if (goal.caveat() != Caveat::kNone &&
              !(in_brief && std::ranges::count(inexact, goal.caveat(), &Goal::caveat) > 0))
            inexact.push_back(goal);
          if (goal.kind() == GoalKind::kCall && program_[goal.predicate()].runtime_clauses &&
              seen.insert(goal.predicate()).second) {
            reached.push_back(goal.predicate());
          }
        });
      }
    }
    return inexact;
  }

  const Program& program_;
  Ratings ratings_;
  std::vector<std::pair<PredicateId, Goal>> open_;
  absl::flat_hash_set<PredicateId> called_open_;
  absl::flat_hash_map<PredicateId, std::vector<Goal>> inside_;
};

Ratings Rate(const Program& program) { return Rater(program).Run(); }

std::string Ratings::Summary() const {
  return Cat(exact_, " exact, ", approximate_, " approximate, ", assumed_, " assumed");
}

void Ratings::CountPlaces() {
  absl::flat_hash_set<Position> counted(inexact_.size());
  const auto count_places = [&](Rating rating) {
    const size_t before = counted.size();
    for (const InexactGoal& goal : inexact_) {
      if (RatingOf(goal.caveat) == rating) counted.insert(goal.where.begin);
    }
    for (const Diagnostic& note : program_notes_) {
      if (RatingOf(CaveatOf(note)) == rating) counted.insert(note.where.begin);
    }
    return counted.size() - before;
  };
  assumed_ = count_places(Rating::kAssumed);
  approximate_ = count_places(Rating::kApproximate);
}

std::vector<Diagnostic> Ratings::Notes(const TermStore& terms) const {
  std::vector<Diagnostic> notes = program_notes_;
  for (const InexactGoal& goal : inexact_) {
    notes.push_back(NoteOn(Goal::Marker(goal.caveat, goal.written, goal.where), terms,
                           goal.inside ? IndicatorText(terms, *goal.inside) : ""));
  }
  SortNotes(notes);
  return notes;
}

void Ratings::AddDropped(std::span<const Goal> markers, bool all_builtins) {
  absl::flat_hash_set<Position> places;
  for (const Goal& marker : markers) {
    places.insert(marker.where().begin);
    Add(marker);
  }
  // These places must no longer be noted as keeping their built-in.
  for (InexactGoal& goal : inexact_) {
    if (goal.caveat == Caveat::kMayRaise && (all_builtins || places.contains(goal.where.begin))) {
      goal.caveat = Caveat::kDroppedBuiltin;
    }
  }
  CountPlaces();
}

}  // namespace sft
