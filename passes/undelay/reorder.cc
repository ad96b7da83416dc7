#include "passes/undelay/reorder.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "grammar/base/text.h"
#include "passes/model/call_graph.h"

namespace sft {

namespace {

// A body whose goals can change places in the text.
struct MovableBody {
  Clause* clause;
  std::vector<Goal> goals;    // as the source has them
  std::vector<size_t> order;  // for each place, the goal that is there now
  bool is_pinned = false;

  bool is_changed() const { return !std::ranges::is_sorted(order); }
};

class Reorderer {
 public:
  Reorderer(Program program, const UndelayCalls& calls, Workspace& workspace)
      : program_(std::move(program)),
        calls_(calls),
        workspace_(workspace),
        text_(workspace.sources),
        facts_(FindDelayFacts(program_, calls, workspace)) {
    is_impure_.resize(program_.predicates.size());
    for (size_t i = 0; i < is_impure_.size(); ++i) {
      const Predicate& predicate = program_.predicates[i];
      is_impure_[i] = predicate.inexact || predicate.checked ||
                      std::ranges::any_of(predicate.clauses, [&](const Clause& clause) {
                        return clause.kind == ClauseKind::kDelay ? !IsPlainDelay(clause)
                                                                 : !IsPure(clause.body, false);
                      });
    }
    is_impure_ = CallGraph(program_).Reaching(std::move(is_impure_));
    for (size_t i = 0; i < is_impure_.size(); ++i)
      all_is_pure_ = all_is_pure_ && !(is_impure_[i] && facts_.is_called[i]);
    FindBodies();
  }

  Reordering Run(const std::function<size_t(const DelayFacts&)>& gain) && {
    const DelayFacts before = facts_;
    // A move that turns out unsafe may have hidden a safe one, so the search goes on without it.
    do {
      for (bool is_better = true; is_better;) {
        is_better = false;
        for (MovableBody& body : bodies_)
          is_better = (!body.is_pinned && Improve(body)) || is_better;
      }
    } while (DropUnsafe());
    DropUseless(gain);
    if (gain(facts_) <= gain(before)) return {before};
    Reordering result = {std::move(facts_)};
    for (const MovableBody& body : bodies_) {
      for (size_t place = 0; place < body.order.size(); ++place) {
        if (body.order[place] != place)
          result.edits.push_back(
              {body.goals[place].where(), {body.goals[body.order[place]].where()}});
      }
      if (body.is_changed())
        result.notes.push_back(Diagnostic::Note("reordered", body.clause->where,
                                                "goals now come after those that they waited for"));
    }
    return result;
  }

 private:
  static bool IsPlainDelay(const Clause& clause) {
    bool is_plain = true;
    ForEachGoal(clause.body,
                [&](const Goal& goal) { is_plain = is_plain && goal.caveat() == Caveat::kNone; });
    return is_plain;
  }

  // Whether nothing in it depends on when it runs, short of raising an error.
  bool IsPure(const Goal& goal, bool follows_calls) const {
    switch (goal.kind()) {
      case GoalKind::kCall:
        return goal.caveat() == Caveat::kNone &&
               !(follows_calls && is_impure_[Index(goal.predicate())]);
      case GoalKind::kBuiltin: {
        const Builtin& builtin = workspace_.builtins[goal.builtin()];
        return builtin.treatment == Treatment::kKept &&
               (builtin.Has(Trait::kEvaluates) || !builtin.Has(Trait::kInspects));
      }
      case GoalKind::kWait:
        return !goal.parts()[0].Holds({GoalKind::kTrue}) && IsPure(goal.parts()[1], follows_calls);
      case GoalKind::kAnd:
      case GoalKind::kOr:
        return std::ranges::all_of(goal.parts(),
                                   [&](const Goal& part) { return IsPure(part, follows_calls); });
      case GoalKind::kTrue:
        return goal.caveat() == Caveat::kNone;
      default:
        return goal.kind() == GoalKind::kUnify || goal.kind() == GoalKind::kFail ||
               goal.kind() == GoalKind::kDif;
    }
  }

  void FindBodies() {
    // A copy for closures would not follow its original.
    absl::flat_hash_set<Range> copied;
    for (const Predicate& predicate : program_.predicates) {
      for (const Clause& clause :
           predicate.closure_arguments.empty() ? std::span<const Clause>() : predicate.clauses)
        copied.insert(clause.where);
    }
    for (size_t i = 0; i < program_.predicates.size(); ++i) {
      Predicate& predicate = program_.predicates[i];
      if (predicate.origin != Origin::kSource || predicate.inexact || !facts_.called_in_modes[i] ||
          facts_.is_unanalysed[i])
        continue;
      for (Clause& clause : predicate.clauses) {
        if (clause.kind != ClauseKind::kOrdinary || clause.body.kind() != GoalKind::kAnd ||
            copied.contains(clause.where))
          continue;
        const std::span<const Goal> goals = clause.body.parts();
        // The goals of a grammar rule have arguments that its text does not show.
        if (text_.Code(clause.where).find("-->") != std::string::npos) continue;
        MovableBody& body = bodies_.emplace_back(
            MovableBody{&clause, {goals.begin(), goals.end()}, std::vector<size_t>(goals.size())});
        std::iota(body.order.begin(), body.order.end(), 0);
      }
    }
  }

  // Whether the goals at `place` and the next may pass each other.
  bool AreNeighbours(const MovableBody& body, size_t place) const {
    const Range left = body.goals[place].where();
    const Range right = body.goals[place + 1].where();
    return left.known() && right.known() && left.end <= right.begin &&
           text_.Code({left.end, right.begin}) == "," &&
           IsPure(body.goals[body.order[place]], true) &&
           IsPure(body.goals[body.order[place + 1]], true) &&
           IsWhole(body.goals[body.order[place]]) && IsWhole(body.goals[body.order[place + 1]]);
  }

  // Its text can stand anywhere in a conjunction, also before the full stop.
  bool IsWhole(const Goal& goal) const {
    const std::string code = text_.Code(goal.where());
    return !code.empty() &&
           std::string_view(R"(+-*/\^<>=~:.?@#&$)").find(code.back()) == std::string_view::npos;
  }

  void Set(MovableBody& body, std::vector<size_t> order) {
    body.order = std::move(order);
    Goals parts;
    for (const size_t index : body.order) parts.push_back(body.goals[index]);
    body.clause->body = workspace_.goals.And(parts);
  }

  DelayFacts Analyse() {
    DelayFacts facts = FindDelayFacts(program_, calls_, workspace_);
    work_ += facts.work + 100 * program_.predicates.size();
    return facts;
  }

  // Keeps the first move of a waiting goal that leaves fewer goals waiting.
  bool Improve(MovableBody& body) {
    constexpr size_t kMostWork = 100'000'000;
    const std::vector<size_t> before = body.order;
    const auto score = [](const DelayFacts& facts) {
      return std::pair(facts.Suspensions(), facts.awaited.size());
    };
    for (size_t from = before.size() - 1; from-- > 0;) {
      const auto place = facts_.goals.find(body.goals[before[from]].where());
      if (place == facts_.goals.end() || !place->second.suspends) continue;
      std::optional<std::vector<size_t>> best;
      for (size_t at = from; at + 1 < before.size() && AreNeighbours(body, at) && work_ < kMostWork;
           ++at) {
        std::vector<size_t> order = body.order;
        std::swap(order[at], order[at + 1]);
        Set(body, std::move(order));
        DelayFacts facts = Analyse();
        if (score(facts) >= score(facts_)) continue;
        facts_ = std::move(facts);
        best = body.order;
      }
      Set(body, best.value_or(before));
      if (best) return true;
    }
    return false;
  }

  bool IsSafe(const MovableBody& body) const {
    size_t first = 0;
    size_t last = body.order.size() - 1;
    while (body.order[first] == first) ++first;
    while (body.order[last] == last) --last;
    size_t choosers = 0;
    for (size_t place = first; place <= last; ++place) {
      const Goal& goal = body.goals[body.order[place]];
      const auto found = facts_.goals.find(goal.where());
      if (found == facts_.goals.end() || !IsPure(goal, true)) return false;
      const PlaceFacts& facts = found->second;
      // Any run that gets this far has run this built-in before too, so an error is no new one.
      const bool ran_before = place == last && goal.kind() == GoalKind::kWait &&
                              goal.parts()[1].kind() == GoalKind::kBuiltin && !facts.may_wait;
      if (facts.count.loops || (facts.count.raises && !ran_before) ||
          (facts.is_watched && !all_is_pure_))
        return false;
      if (facts.count.most > 1)
        choosers += goal.kind() == GoalKind::kWait || body.order[place] < place ? 2 : 1;
    }
    // A cut or an effect elsewhere could tell the order of the answers.
    return all_is_pure_ || choosers <= 1;
  }

  void Restore(MovableBody& body) {
    std::vector<size_t> order = body.order;
    std::ranges::sort(order);
    Set(body, std::move(order));
  }

  bool AllAreSafe() const {
    return std::ranges::all_of(
        bodies_, [&](const MovableBody& body) { return !body.is_changed() || IsSafe(body); });
  }

  // Returns whether there were any.
  bool DropUnsafe() {
    if (AllAreSafe()) return false;
    while (!AllAreSafe()) {
      for (MovableBody& body : bodies_) {
        if (!body.is_changed() || IsSafe(body)) continue;
        Restore(body);
        body.is_pinned = true;
      }
      facts_ = Analyse();
    }
    return true;
  }

  void DropUseless(const std::function<size_t(const DelayFacts&)>& gain) {
    for (MovableBody& body : bodies_) {
      if (!body.is_changed()) continue;
      const std::vector<size_t> moved = body.order;
      Restore(body);
      DelayFacts with_move = std::exchange(facts_, Analyse());
      if (gain(facts_) >= gain(with_move) && AllAreSafe()) continue;
      Set(body, moved);
      facts_ = std::move(with_move);
    }
  }

  Program program_;
  const UndelayCalls& calls_;
  Workspace& workspace_;
  SourceText text_;
  DelayFacts facts_;
  std::vector<bool> is_impure_;  // by predicate
  bool all_is_pure_ = true;      // of those that are called
  std::vector<MovableBody> bodies_;
  size_t work_ = 0;
};

}  // namespace

Reordering Reorder(Program resolved, const UndelayCalls& calls,
                   const std::function<size_t(const DelayFacts&)>& gain, Workspace& workspace) {
  return Reorderer(std::move(resolved), calls, workspace).Run(gain);
}

}  // namespace sft
