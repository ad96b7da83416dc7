#include "passes/purify/ratings.h"

#include <algorithm>
#include <tuple>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "grammar/base/text.h"
#include "grammar/write/writer.h"

namespace sft {
namespace {

class Rater {
 public:
  Rater(const Program& program, const TermStore& terms) : program_(program), terms_(terms) {}

  Ratings Run() {
    ratings_.notes = program_.notes;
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
      if (!called_open_.contains(id)) ratings_.Add(NoteOn(marker, terms_));
    }
    ratings_.Settle();
    return std::move(ratings_);
  }

 private:
  void RateGoal(const Goal& goal, const Predicate& owner) {
    if (goal.where() == Position::kNone) return;
    const size_t notes = ratings_.notes.size();
    if (goal.caveat() != Caveat::kNone) ratings_.Add(NoteOn(goal, terms_));
    if (goal.kind() == GoalKind::kCall) {
      if (goal.caveat() == Caveat::kDynamic) called_open_.insert(goal.predicate());
      if (program_[goal.predicate()].runtime_clauses) {
        for (const Note& note : NotesInside(goal.predicate())) {
          ratings_.Add({goal.where(), note.caveat, note.subject});
        }
      }
    }
    // A copy's goals have been counted in the original.
    if (ratings_.notes.size() == notes && owner.origin != Origin::kHelper) ++ratings_.exact;
  }

  const std::vector<Note>& NotesInside(PredicateId entry) {
    const auto [found, added] = inside_.try_emplace(entry);
    std::vector<Note>& notes = found->second;
    std::vector<PredicateId> reached = {entry};
    for (size_t i = 0; added && i < reached.size(); ++i) {
      for (const Clause& clause : program_[reached[i]].clauses) {
        ForEachGoal(clause.body, [&](const Goal& goal) {
          if (goal.caveat() != Caveat::kNone) {
            notes.push_back(NoteOn(goal, terms_));
            notes.back().subject += Cat(" in ", IndicatorText(terms_, program_[entry].source));
          }
          if (goal.kind() == GoalKind::kCall && program_[goal.predicate()].runtime_clauses &&
              std::ranges::count(reached, goal.predicate()) == 0) {
            reached.push_back(goal.predicate());
          }
        });
      }
    }
    return notes;
  }

  const Program& program_;
  const TermStore& terms_;
  Ratings ratings_;
  std::vector<std::pair<PredicateId, Goal>> open_;
  absl::flat_hash_set<PredicateId> called_open_;
  absl::flat_hash_map<PredicateId, std::vector<Note>> inside_;
};

std::string SubjectOf(const Goal& goal, const TermStore& terms) {
  const Term written = goal.written();
  if (goal.caveat() == Caveat::kCut) return written.Is("=>"_s) ? "a `=>` rule" : "a cut";
  if (goal.caveat() == Caveat::kPruning &&
      (written.Is("->"_s) || terms.Is(written, R"(\+)"_s, 1))) {
    return "an if-then-else";
  }
  if (goal.caveat() == Caveat::kUnknownCondition && written.Is(kNil)) return "when/2";
  return written.is_callable() ? IndicatorText(terms, terms.FunctorOf(written)) : "this goal";
}

}  // namespace

void Ratings::Settle() {
  const auto key = [](const Note& note) { return std::tie(note.where, note.caveat, note.subject); };
  const auto before = [&](const Note& a, const Note& b) { return key(a) < key(b); };
  // Nearly all notes come in order, so only the others are sorted.
  std::vector<Note> in_order;
  std::vector<Note> strays;
  in_order.reserve(notes.size());
  for (Note& note : notes) {
    if (!in_order.empty() && before(note, in_order.back())) {
      strays.push_back(std::move(note));
    } else {
      in_order.push_back(std::move(note));
    }
  }
  std::ranges::sort(strays, before);
  std::merge(std::move_iterator(in_order.begin()), std::move_iterator(in_order.end()),
             std::move_iterator(strays.begin()), std::move_iterator(strays.end()), notes.begin(),
             before);
  notes.erase(std::unique(notes.begin(), notes.end(),
                          [&](const Note& a, const Note& b) { return key(a) == key(b); }),
              notes.end());
  approximate = 0;
  assumed = 0;
  for (size_t i = 0; i < notes.size(); ++i) {
    // The last note at a place is its worst.
    if (i + 1 < notes.size() && notes[i + 1].where == notes[i].where) continue;
    ++(RatingOf(notes[i].caveat) == Rating::kAssumed ? assumed : approximate);
  }
}

Ratings Rate(const Program& program, const TermStore& terms) { return Rater(program, terms).Run(); }

Note NoteOn(const Goal& goal, const TermStore& terms) {
  return {goal.where(), goal.caveat(), SubjectOf(goal, terms)};
}

std::string Summary(const Ratings& ratings) {
  return Cat(ratings.exact, " exact, ", ratings.approximate, " approximate, ", ratings.assumed,
             " assumed");
}

}  // namespace sft
