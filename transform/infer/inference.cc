#include "transform/infer/inference.h"

#include <algorithm>
#include <map>
#include <utility>

#include "grammar/base/text.h"
#include "passes/bottom_up/weakest_modes.h"
#include "passes/model/call_graph.h"
#include "transform/study/refined_model.h"

namespace sft {

namespace {

Certainty Joined(Certainty a, Certainty b) { return a == b ? a : Certainty::kMaybe; }

void JoinArguments(std::vector<ArgumentPattern>& into, const std::vector<ArgumentPattern>& more) {
  for (size_t i = 0; i < into.size(); ++i) {
    if (into[i].type != more[i].type) into[i].type.reset();
    if (into[i].word == more[i].word) continue;
    into[i].word =
        std::max(into[i].word, more[i].word) <= Word::kNonvar ? Word::kNonvar : Word::kAny;
  }
}

// What holds of the calls of both.
void JoinPatterns(Pattern& into, const Pattern& more) {
  JoinArguments(into.call, more.call);
  if (into.exit && more.exit) {
    JoinArguments(*into.exit, *more.exit);
    into.flounders = Joined(into.flounders, more.flounders);
  } else if (more.exit) {
    into.exit = more.exit;
    into.flounders = more.flounders;
  }
  into.min_answers = std::min(into.min_answers, more.min_answers);
  into.max_answers = into.max_answers && more.max_answers
                         ? std::max(into.max_answers, more.max_answers)
                         : std::nullopt;
  into.terminates = Joined(into.terminates, more.terminates);
  into.may_wait = into.may_wait || more.may_wait;
}

class Inferrer {
 public:
  Inferrer(Study& study, std::span<const Mode> modes)
      : study_(study), analysis_(study.analysis()), program_(study.resolved()), modes_(modes) {
    for (const Mode& mode : modes) roots_.push_back(study.Solve(mode));
    reached_ = analysis_.Reached(roots_);
    refined_.emplace(study, roots_);
  }

  Inference Run() && {
    for (size_t i = 0; i < roots_.size(); ++i)
      result_.entries.push_back(EntryPattern(roots_[i], modes_[i]));
    ListCalls();
    ListDeadClauses();
    for (const Assumption& assumption : refined_->assumptions().all)
      result_.assumptions.push_back(assumption.statement);
    result_.ran_short = analysis_.ran_short();
    return std::move(result_);
  }

 private:
  Pattern EntryPattern(EntryId root, const Mode& mode) {
    // A --goal that is one call is shown as that call.
    const Predicate& predicate = program_[analysis_[root].predicate];
    if (predicate.origin == Origin::kQuery && predicate.clauses[0].body.kind() == GoalKind::kCall) {
      const GoalFacts* const facts = analysis_[root].FactsAt(predicate.clauses[0].body);
      if (facts != nullptr && facts->callees.size() == 1)
        return PatternFor(facts->callees[0], refined_->ModeOf(facts->callees[0]));
    }
    Pattern pattern = PatternFor(root, mode);
    // The engine may have analysed more calls than these.
    const Heap asked =
        CallPatternOf(mode, program_, study_.session().workspace().terms, analysis_.context());
    pattern.call = ArgumentsOf(asked, predicate);
    return pattern;
  }

  // A copy for closures is shown as the predicate that the source has.
  PredicateId OriginalOf(PredicateId id) const {
    const SourceProgram& source = study_.session().source();
    const std::optional<DefinitionId> definition =
        program_[id].closure_arguments.empty()
            ? std::nullopt
            : source.Find({program_[id].module, program_[id].source});
    return definition ? source[*definition].predicate.value_or(id) : id;
  }

  std::vector<ArgumentPattern> ArgumentsOf(const Heap& pattern, const Predicate& predicate) const {
    std::vector<ArgumentPattern> arguments;
    for (size_t i = 0; i < pattern.roots.size(); ++i)
      arguments.push_back(
          {WordFor(pattern, i), FinerType(pattern, i, study_.session().workspace().terms)});
    if (predicate.closure_arguments.empty()) return arguments;
    const size_t kept = predicate.source.arity - predicate.closure_arguments.size();
    const bool are_ground =
        std::ranges::all_of(std::span(arguments).subspan(std::min(kept, arguments.size())),
                            [](const ArgumentPattern& part) { return part.word == Word::kGround; });
    arguments.resize(kept);
    // A lambda may have variables of its own.
    for (const uint32_t index : predicate.closure_arguments)
      arguments.insert(arguments.begin() + index,
                       {Word::kNonvar, are_ground ? std::optional("callable") : std::nullopt});
    return arguments;
  }

  Pattern PatternFor(EntryId id, const Mode& mode) {
    const Entry& entry = analysis_[id];
    const Summary& summary = analysis_.SummaryOf(id);
    const Predicate& predicate = program_[entry.predicate];
    const PredicateId original = OriginalOf(entry.predicate);
    Pattern pattern = {study_.NameOf(original), original, ArgumentsOf(entry.call, predicate)};
    Count count = summary.count;
    // The engine charges such a goal to the binding that first wakes it, but it may run in here.
    if (entry.call.HasWatched() && analysis_.has_wild_goals()) count = Count::Unknown();
    if (!summary.exit) count.least = count.most = 0;
    pattern.min_answers = count.raises || !count.possible() ? 0 : std::min(count.least, count.most);
    if (count.most < Count::kMany) pattern.max_answers = count.most;
    pattern.terminates = count.loops ? Certainty::kMaybe : Certainty::kAlways;
    if (!count.fails && !count.raises) pattern.terminates = Certainty::kNever;
    pattern.may_wait = summary.effects.suspends;
    pattern.flounders = Certainty::kNever;
    if (!summary.exit) return pattern;
    pattern.exit = ArgumentsOf(*summary.exit, predicate);
    if (summary.may_flounder())
      pattern.flounders = summary.exit->IsStuck() ? Certainty::kAlways : Certainty::kMaybe;
    const bool model_applies =
        pattern.may_wait && !summary.effects.copies_waiting_call && !program_.wakes_by_priority;
    if (model_applies && pattern.flounders == Certainty::kMaybe && refined_->IsSafe(id, mode))
      pattern.flounders = Certainty::kNever;
    if (model_applies && predicate.closure_arguments.empty()) RefineExit(id, mode, *pattern.exit);
    return pattern;
  }

  // Where goals wake each other in a cycle, only the bottom-up model sees what they bind.
  void RefineExit(EntryId id, const Mode& mode, std::vector<ArgumentPattern>& exit) {
    for (size_t i = 0; i < exit.size(); ++i) {
      if (exit[i].word == Word::kGround || exit[i].word == Word::kVar) continue;
      AbstractModel& model = refined_->model();
      const Domain& domain = model.relations().domain();
      const auto never = [&](ElementSet elements) {
        Row row = RowOf(domain, mode.arguments);
        row[i] &= elements;
        return row[i] == 0 || !model.HasAnswer(refined_->VersionOf(id), row);
      };
      if (never(domain.nonground)) {
        exit[i] = {Word::kGround};
      } else if (exit[i].word != Word::kList && never(domain.nonlist)) {
        exit[i] = {Word::kList};
      } else if (exit[i].word == Word::kAny && never(domain.var)) {
        exit[i] = {Word::kNonvar};
      }
    }
  }

  void ListCalls() {
    std::map<std::pair<PredicateId, std::vector<Word>>, Pattern> by_words;
    for (const EntryId id : reached_) {
      const Entry& entry = analysis_[id];
      if (entry.phase != Phase::kCall ||
          program_[OriginalOf(entry.predicate)].origin > Origin::kLibrary)
        continue;
      const Pattern pattern = PatternFor(id, refined_->ModeOf(id));
      std::vector<Word> words;
      for (const ArgumentPattern& argument : pattern.call) words.push_back(argument.word);
      const auto [known, is_new] = by_words.try_emplace({pattern.original, words}, pattern);
      if (!is_new) JoinPatterns(known->second, pattern);
    }
    for (auto& [key, pattern] : by_words) result_.calls.push_back(std::move(pattern));
  }

  // Code that is not followed may call any predicate that it can name.
  static bool AllCallsAreSeen(const Entry& entry) {
    return !entry.abandoned && std::ranges::none_of(entry.facts, [&](const auto& item) {
      return item.second.is_unknown || item.first->kind() == GoalKind::kUndefined ||
             item.first->caveat() == Caveat::kOpaque;
    });
  }

  void ListDeadClauses() {
    std::map<PredicateId, absl::flat_hash_set<Range>> live;
    for (const EntryId id : reached_) {
      const Entry& entry = analysis_[id];
      if (!AllCallsAreSeen(entry) || analysis_.SummaryOf(id).effects.calls_unknown_goal) return;
      absl::flat_hash_set<Range>& places = live[OriginalOf(entry.predicate)];
      for (const Clause& clause : program_[entry.predicate].clauses) {
        if (entry.FactsAt(clause.body) != nullptr) places.insert(clause.where);
      }
    }
    for (const auto& [id, places] : live) {
      if (program_[id].origin != Origin::kSource || program_[id].inexact) continue;
      for (const Clause& clause : program_[id].clauses) {
        if (clause.kind == ClauseKind::kOrdinary && !places.contains(clause.where))
          result_.dead.push_back(
              Diagnostic::Note("dead-clause", clause.where,
                               Cat("this clause of ", study_.NameOf(id), " never runs")));
      }
    }
  }

  Study& study_;
  Analysis& analysis_;
  const Program& program_;
  std::span<const Mode> modes_;
  std::vector<EntryId> roots_;
  std::vector<EntryId> reached_;
  std::optional<RefinedModel> refined_;
  Inference result_;
};

}  // namespace

Inference Infer(Study& study, std::span<const Mode> modes) { return Inferrer(study, modes).Run(); }

}  // namespace sft
