#include "transform/check/finding_writer.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "grammar/base/text.h"
#include "grammar/write/writer.h"
#include "passes/model/goal_notes.h"
#include "passes/model/occurrences.h"
#include "passes/purify/ratings.h"
#include "transform/check/explore_command.h"
#include "transform/check/wording.h"

namespace sft {
namespace {

bool IsUnknownGoal(const Goal& goal) { return goal.caveat() == Caveat::kUnknownGoal; }

// Whether the first goal of the path is itself the one that waits.
bool WaitsAtOnce(const Cause& cause) {
  return !cause.waiting.goal || cause.waiting.goal->where() == cause.goal.where();
}

bool MayBindMore(const Goal& goal) {
  return IsUnknownGoal(goal) || goal.caveat() == Caveat::kSideEffect ||
         RatingOf(goal.caveat()) == Rating::kAssumed;
}

// Lowest for the approximations that are most often to blame for a false alarm.
int SuspicionRank(const Goal& goal) {
  if (MayBindMore(goal) || goal.caveat() == Caveat::kCopiedGoal) return 0;
  return goal.caveat() == Caveat::kCut || goal.caveat() == Caveat::kPruning ? 2 : 1;
}

// A witness needs ground arguments only where the call itself would wait.
ArgumentModes ModeThatRuns(const Predicate& predicate, const TermStore& terms) {
  ArgumentModes modes(predicate.arity);
  for (const Clause& clause : predicate.clauses) {
    if (clause.kind != ClauseKind::kDelay) break;
    const Occurrences tested(terms, clause.body);
    for (uint32_t index = 0; index < predicate.arity; ++index) {
      if (tested[terms.Arg(clause.head, index)] > 0) modes[index] = ArgumentMode::kGround;
    }
  }
  return modes;
}

}  // namespace

FindingWriter::FindingWriter(Study& study, const Program& p, AbstractModel& model)
    : study_(study), model_(model), p_(p), terms_(study.session().workspace().terms) {}

Unproved FindingWriter::Complete(const Cause& cause, Diagnostic finding, const Mode& to_explore) {
  Unproved entry = {.predicate = InP(cause.predicate),
                    .finding = std::move(finding),
                    .explore = ExploreCommand(cause, to_explore, p_, study_.session()),
                    .stuck = cause.waiting.stuck.where(),
                    .waits_in_body = !cause.waiting.is_declared};
  for (const PredicateId id : cause.affected) entry.affected.push_back(InP(id));
  return entry;
}

Unproved FindingWriter::RootFinding(const Cause& cause) {
  const Predicate& predicate = p_[cause.predicate];
  const std::string name = NameOf(cause.predicate);
  const std::string circumstance =
      predicate.arity == 0 ? Cat(" in ", name)
                           : Cat(", even if ", name, " is called with ground arguments");
  Unproved entry = Complete(cause, Describe(cause, circumstance, /*arguments_are_ground=*/true),
                            {cause.predicate, ModeThatRuns(predicate, terms_)});
  entry.trials = {Mode::All(ArgumentMode::kGround, entry.predicate, predicate.arity)};
  return entry;
}

Unproved FindingWriter::Reason(const Cause& cause, const Mode& mode) {
  const bool ground = std::ranges::all_of(
      mode.arguments, [](ArgumentMode argument) { return argument == ArgumentMode::kGround; });
  const bool is_goal = study_.session().program()[mode.predicate].origin == Origin::kQuery;
  Unproved entry = Complete(
      cause,
      Describe(cause, Cat(is_goal ? " in the goal " : " in mode ", study_.TextOf(mode)), ground),
      mode);
  if (is_goal)
    entry.explore = GoalCommand("explore", study_.TextOf(mode), study_.session().options().load);
  entry.trials = {mode};
  return entry;
}

Diagnostic FindingWriter::Describe(const Cause& cause, std::string_view circumstance,
                                   bool arguments_are_ground) {
  Diagnostic finding{Severity::kWarning, kMayFlounder, p_[cause.predicate].where};
  if (cause.goal.where().known()) finding.where = cause.goal.where();
  if (IsUnknownGoal(cause.waiting.stuck)) {
    finding.message = Cat(TextOf(cause.goal), " runs a goal that is not known, so ",
                          NameOf(cause.predicate), " may flounder");
    if (!WaitsAtOnce(cause)) {
      finding.notes.push_back(Diagnostic::Note("waits", cause.waiting.goal->where(),
                                               Cat("it does so in ", TextOf(*cause.waiting.goal))));
    }
    return finding;
  }
  if (cause.clause == nullptr) {
    finding.message = Cat("some call may wait for ever", circumstance);
  } else if (cause.clause->kind == ClauseKind::kDelay) {
    finding.message = Cat("the call itself may wait for ever", circumstance);
    NoteWaiting(cause, finding);
  } else {
    const bool is_hidden =
        cause.goal.kind() == GoalKind::kCall
            ? model_.program()[cause.goal.predicate()].runtime_clauses
            : ConditionOf(cause.waiting.stuck).value_or(Goal()).caveat() == Caveat::kCopiedGoal;
    finding.message = Cat(TextOf(cause.goal),
                          WaitsAtOnce(cause) && !is_hidden ? " may wait for ever"
                                                           : " may leave a call waiting for ever",
                          circumstance);
    NoteWaiting(cause, finding);
    NoteBlame(cause, arguments_are_ground, finding);
  }
  NoteApproximations(cause, finding);
  return finding;
}

void FindingWriter::NoteWaiting(const Cause& cause, Diagnostic& finding) {
  const Waiting& waiting = cause.waiting;
  const auto note = [&](Range where, std::string message) {
    finding.notes.push_back(Diagnostic::Note("waits", where, std::move(message)));
  };
  const Range last_seen = waiting.goal ? waiting.goal->where() : finding.where;
  const bool is_hidden = model_.program()[waiting.owner].runtime_clauses;
  if (!waiting.is_declared) {
    const std::optional<Goal> condition = ConditionOf(waiting.stuck);
    if (condition && condition->caveat() == Caveat::kCopiedGoal)
      return note(last_seen, Cat(TextOf(waiting.stuck),
                                 " copies a call that waits, and the copy may never wake"));
    note(last_seen,
         Cat(WaitsAtOnce(cause) && !is_hidden ? "it" : TextOf(waiting.stuck), " waits",
             condition ? Cat(" while ", ConditionInWords(*condition, Term(), terms_)) : ""));
    return;
  }
  if (!WaitsAtOnce(cause)) note(last_seen, Cat("the call that waits is ", TextOf(*waiting.goal)));
  const std::vector<Clause>& clauses = p_[model_.program().SfOf(waiting.owner)].clauses;
  std::vector<std::string> cases;
  for (const Clause& clause : clauses) {
    constexpr size_t kMaxCases = 6;
    if (clause.kind != ClauseKind::kDelay || cases.size() == kMaxCases) break;
    cases.push_back(ConditionInWords(clause.body, clause.head, terms_));
  }
  std::string condition;
  for (const std::string& text : cases)
    condition += Cat(condition.empty() ? "" : ", or while ", text);
  note(is_hidden ? last_seen : waiting.stuck.where(),
       Cat(NameOf(waiting.owner), " waits while ", condition));
}

void FindingWriter::NoteBlame(const Cause& cause, bool arguments_are_ground,
                              Diagnostic& finding) const {
  const Blame& blame = cause.blame;
  if (blame.variables.empty()) return;
  const auto note = [&](Range where, std::string message) {
    finding.notes.push_back(Diagnostic::Note("unbound", where, std::move(message)));
  };
  std::vector<std::string> names;
  for (const Term variable : blame.variables) {
    std::string name = variable.kind() == TermKind::kFreshVariable
                           ? "an unnamed variable"
                           : BriefTermText(terms_, variable);
    if (std::ranges::count(names, name) == 0) names.push_back(std::move(name));
  }
  const std::string variable = InWords(names, "or");
  const std::string left = Cat(variable, blame.nonvar_would_do ? " unbound" : " not fully bound");
  if (model_.options().local && blame.is_secondary) {
    return note(cause.clause->where,
                Cat("no fixed order of the goals of this clause grounds ", variable, " in time"));
  }
  if (!blame.binder && blame.branch.known()) {
    return note(blame.branch, Cat("this branch may leave ", left));
  }
  if (!blame.binder) {
    const bool from_caller = blame.in_head && !arguments_are_ground;
    return note(cause.clause->where,
                Cat(from_caller ? "the caller may leave " : "this clause may leave ", left,
                    ", and no other goal here is sure to bind it"));
  }
  const Binder& binder = *blame.binder;
  if (binder.waits || blame.is_secondary) {
    return note(binder.call.where(),
                Cat(TextOf(binder.call), " could bind ", variable, ", but may be waiting too"));
  }
  if (binder.clause == nullptr || binder.clause->kind == ClauseKind::kOpen) {
    note(binder.call.where(), Cat(TextOf(binder.call), " may leave ", left));
  } else {
    note(binder.clause->where,
         Cat("this clause of ", NameOf(binder.predicate), " may leave ", left));
  }
  if (blame.branch.known()) note(blame.branch, "it does so in this branch");
  if (binder.loose_argument) {
    note(binder.call.where(),
         Cat("argument ", *binder.loose_argument + 1, " of ", TextOf(binder.call),
             " would have to be bound, and occurs nowhere else"));
  }
}

void FindingWriter::NoteApproximations(const Cause& cause, Diagnostic& finding) {
  constexpr size_t kMaxNamed = 2;
  std::vector<Goal> inexact = cause.blame.inexact;
  inexact.insert(inexact.end(), cause.waiting.inexact.begin(), cause.waiting.inexact.end());
  std::ranges::stable_sort(inexact, {}, SuspicionRank);
  std::vector<std::string> named;
  for (const Goal& goal : inexact) {
    if (named.size() == kMaxNamed) break;
    std::string message =
        Cat("this may be a false alarm: ",
            MayBindMore(goal) ? Cat(SubjectOf(goal, terms_), " may bind more than is known of it")
                              : NoteOn(goal, terms_).message);
    if (std::ranges::count(named, message) != 0) continue;
    named.push_back(message);
    finding.notes.push_back(Diagnostic::Note("approximation", goal.where(), std::move(message)));
  }
  const Fallback fallback = model_.WorstFallback(cause.predicate);
  if (fallback.precision == Precision::kFull) return;
  finding.notes.push_back(Diagnostic::Note(
      "approximation", model_.program()[fallback.at].where,
      Cat("this may be a false alarm: the node budget ran out in ", NameOf(fallback.at))));
}

std::optional<Goal> FindingWriter::ConditionOf(const Goal& stuck) {
  if (!conditions_) {
    conditions_.emplace();
    for (const Predicate& predicate : p_.predicates) {
      for (const Clause& clause : predicate.clauses) {
        ForEachGoal(clause.body, [&](const Goal& goal) {
          if (goal.kind() == GoalKind::kWait) conditions_->emplace(goal.where(), goal.parts()[0]);
          if (goal.kind() == GoalKind::kDif) conditions_->emplace(goal.where(), goal);
        });
      }
    }
  }
  const auto found = conditions_->find(stuck.where());
  return found == conditions_->end() ? std::nullopt : std::optional(found->second);
}

std::string FindingWriter::NameOf(PredicateId flattened) const {
  return DisplayName(model_.program()[flattened], model_.program(), terms_);
}

std::string FindingWriter::TextOf(const Goal& goal) const {
  return BriefTermText(terms_, goal.written());
}

}  // namespace sft
