#include "passes/purify/lasting_effects.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "grammar/write/writer.h"
#include "passes/model/call_graph.h"
#include "passes/model/goal_notes.h"

namespace sft {
namespace {

class LastingEffects {
 public:
  LastingEffects(Program& program, Workspace& workspace)
      : program_(program),
        builtins_(workspace.builtins),
        terms_(workspace.terms),
        goals_(workspace.goals) {}

  void Run() {
    bool negates = false;
    for (const Predicate& predicate : program_.predicates) {
      for (const Clause& clause : predicate.clauses) {
        negates = negates || clause.body.Holds({GoalKind::kUndone});
        if (!predicate.runtime_clauses) NoteChangesToProgram(clause.body);
      }
    }
    if (!negates && program_[program_.directives].clauses.empty()) return;
    const CallGraph graph(program_);
    NoteDirectives(graph);
    if (negates) ReplaceNegations(graph);
  }

 private:
  // A few are enough to show that a verdict is conditional, and keep the work linear.
  static constexpr size_t kMostMarkers = 8;
  using Markers = std::vector<Goal>;

  bool Has(const Goal& goal, Trait trait) const {
    return goal.kind() == GoalKind::kDropped && builtins_[goal.builtin()].Has(trait);
  }

  void NoteSetting(const Goal& goal) {
    program_.notes.push_back(
        NoteOn(Caveat::kSetting, goal.where(), BriefTermText(terms_, goal.term())));
  }

  void NoteChangesToProgram(const Goal& body) {
    if (!body.Holds({GoalKind::kDropped})) return;
    ForEachGoal(body, [&](const Goal& goal) {
      if (goal.kind() == GoalKind::kDropped && builtins_.ChangesMeaning(goal.term(), terms_))
        NoteSetting(goal);
    });
  }

  // Directives run before any goal does, so every verdict rests on what is assumed of them. Those
  // that run during loading can also change, through what they call, how the rest is read.
  void NoteDirectives(const CallGraph& graph) {
    std::vector<PredicateId> called;
    for (const Clause& clause : program_[program_.directives].clauses) {
      const bool while_loading = !clause.head.Is("initialization"_s);
      ForEachGoal(clause.body, [&](const Goal& goal) {
        if (RatingOf(goal.caveat()) == Rating::kAssumed && !Has(goal, Trait::kChangesProgram))
          program_.notes.push_back(NoteOn(goal, terms_));
        if (while_loading && Has(goal, Trait::kChangesSyntax)) NoteSetting(goal);
        if (while_loading && goal.kind() == GoalKind::kCall) called.push_back(goal.predicate());
      });
    }
    const std::vector<bool> reached = graph.ReachableFrom(called);
    for (size_t i = 0; i < reached.size(); ++i) {
      if (!reached[i] || program_.predicates[i].runtime_clauses) continue;
      for (const Clause& clause : program_.predicates[i].clauses) {
        ForEachGoal(clause.body, [&](const Goal& goal) {
          if (Has(goal, Trait::kChangesSyntax)) NoteSetting(goal);
          if (goal.caveat() == Caveat::kUndefined) program_.notes.push_back(NoteOn(goal, terms_));
        });
      }
    }
  }

  // The assumption on a goal, if what it does may outlive backtracking. Unknown code may do
  // anything.
  std::optional<Goal> LastingMarker(const Goal& goal) const {
    if (goal.kind() == GoalKind::kMetaCall)
      return Goal::Marker(Caveat::kOpaque, goal.written(), goal.where());
    // SWI-Prolog can keep even a copy that negation has made.
    bool lasts = RatingOf(goal.caveat()) == Rating::kAssumed && goal.caveat() != Caveat::kDynamic &&
                 goal.caveat() != Caveat::kSuspend;
    if (goal.kind() == GoalKind::kDropped)
      lasts = lasts && (Has(goal, Trait::kOutlivesBacktracking) || Has(goal, Trait::kFormats));
    if (!lasts) return std::nullopt;
    if (program_.system_modules.contains(goal.module())) {
      return Goal::Marker(Caveat::kSystemCode, Term::Atom(program_.modules[Index(goal.module())]),
                          goal.where());
    }
    return Goal::Marker(goal.caveat(), goal.written(), goal.where());
  }

  void Add(const Goal& marker, Markers& markers) const {
    const auto same = [&](const Goal& known) {
      return known.caveat() == marker.caveat() &&
             terms_.FunctorOf(known.written()) == terms_.FunctorOf(marker.written());
    };
    if (markers.size() < kMostMarkers && std::ranges::none_of(markers, same))
      markers.push_back(marker);
  }

  void Collect(const Goal& root, const Predicate& owner, Markers& markers) const {
    ForEachGoal(root, [&](const Goal& goal) {
      if (const std::optional<Goal> marker = LastingMarker(goal))
        Add(owner.runtime_clauses ? marker->At({}) : *marker, markers);
      if (goal.kind() != GoalKind::kCall) return;
      for (const Goal& marker : lasting_[Index(goal.predicate())]) Add(marker, markers);
    });
  }

  void ReplaceNegations(const CallGraph& graph) {
    lasting_.resize(program_.predicates.size());
    for (const std::vector<PredicateId>& component : graph.Components()) {
      Markers markers;
      for (const PredicateId id : component) {
        for (const Clause& clause : program_[id].clauses)
          Collect(clause.body, program_[id], markers);
      }
      for (const PredicateId id : component) lasting_[Index(id)] = markers;
    }
    for (Predicate& predicate : program_.predicates) {
      for (Clause& clause : predicate.clauses)
        clause.body = WithoutNegations(clause.body, predicate);
    }
  }

  Goal WithoutNegations(const Goal& goal, const Predicate& owner) {
    if (!goal.Holds({GoalKind::kUndone})) return goal;
    if (goal.kind() == GoalKind::kUndone) {
      Markers markers;
      Collect(goal, owner, markers);
      for (Goal& marker : markers) {
        if (!marker.where().known()) marker = marker.At(goal.where());
      }
      return goals_.And(markers);
    }
    Goals parts;
    for (const Goal& part : goal.parts()) parts.push_back(WithoutNegations(part, owner));
    return goals_.Rebuilt(goal, parts);
  }

  Program& program_;
  const BuiltinTable& builtins_;
  const TermStore& terms_;
  GoalStore& goals_;
  std::vector<Markers> lasting_;  // by predicate
};

}  // namespace

void SpreadLastingEffects(Program& program, Workspace& workspace) {
  LastingEffects(program, workspace).Run();
}

}  // namespace sft
