#include "passes/top_down/versions.h"

#include <algorithm>

#include "absl/hash/hash.h"

namespace sft {

size_t VersionMaker::Need(EntryId entry, bool caller_is_settled) {
  const bool settled = caller_is_settled || !analysis_.SummaryOf(entry).may_flounder();
  const auto [found, is_new] = numbers_.try_emplace({entry, settled}, versions_.size());
  if (is_new) versions_.push_back({entry, settled});
  return found->second;
}

void VersionMaker::MakeAll() {
  for (size_t done = 0; done < versions_.size();) Make(versions_[done++]);
}

bool VersionMaker::Choose(bool choice) {
  version_->choices.push_back(choice ? 1 : 0);
  return choice;
}

void VersionMaker::Make(Version& version) {
  const Entry& entry = analysis_[version.entry];
  version_ = &version;
  runs_ = entry.woken ? &analysis_[*entry.woken] : &entry;
  version.choices.push_back(Index(entry.predicate));
  version.is_original = Choose(entry.abandoned || runs_->abandoned);
  if (version.is_original) return;
  for (const Clause& clause : analysis_.program()[entry.predicate].clauses) {
    if (clause.kind == ClauseKind::kDelay) {
      const GoalFacts* const facts = entry.FactsAt(clause.body);
      if (Choose(facts != nullptr && facts->may_wait && !version.settled))
        version.clauses.push_back(clause);
      continue;
    }
    const Goal body = Pruned(clause.body);
    if (body.kind() == GoalKind::kFail) continue;
    version.clauses.push_back(clause);
    version.clauses.back().body = body;
  }
}

// Whether nothing need be assumed of the part of it that runs.
bool VersionMaker::OnlyTests(const Goal& goal) const {
  if (runs_->FactsAt(goal) == nullptr) return true;
  if (RatingOf(goal.caveat()) == Rating::kAssumed) return false;
  switch (goal.kind()) {
    case GoalKind::kBuiltin:
      return builtins_[goal.builtin()].treatment <= Treatment::kTest;
    case GoalKind::kCall:
    case GoalKind::kMetaCall:
    case GoalKind::kMetaBuiltin:
    case GoalKind::kUndefined:
      return false;
    default:
      return std::ranges::all_of(goal.parts().subspan(goal.kind() == GoalKind::kWait ? 1 : 0),
                                 [&](const Goal& part) { return OnlyTests(part); });
  }
}

Goal VersionMaker::Pruned(const Goal& goal) {
  const GoalFacts* const facts = runs_->FactsAt(goal);
  if (Choose(facts == nullptr || (!facts->succeeds && OnlyTests(goal))) || facts == nullptr)
    return Goal::Fail();
  if (goal.kind() == GoalKind::kWait) return WithFacts(goal, PrunedWait(goal, *facts), *facts);
  if (goal.is_leaf()) return WithFacts(goal, PrunedLeaf(goal, *facts), *facts);
  const Goal pruned = PrunedParts(goal, *facts);
  return goal.kind() == GoalKind::kMetaBuiltin ? WithFacts(goal, pruned, *facts) : pruned;
}

Goal VersionMaker::PrunedParts(const Goal& goal, const GoalFacts& facts) {
  const bool is_choice = goal.kind() == GoalKind::kChoice || goal.kind() == GoalKind::kOr;
  Goals parts;
  for (const Goal& part : goal.parts()) {
    const Goal pruned = Pruned(part);
    const bool fails = pruned.kind() == GoalKind::kFail;
    if (!fails || !is_choice) parts.push_back(pruned);
    if (fails && goal.kind() == GoalKind::kAnd) break;
  }
  if (parts.empty()) return Goal::Fail();
  // Inside findall/3, the variables are fresh ones. This tells what those stand for.
  if (facts.ground_before)
    parts.front() = goals_.And({GroundTests(facts.ground_before), parts.front()});
  return goals_.Rebuilt(goal, parts);
}

Goal VersionMaker::PrunedWait(const Goal& wait, const GoalFacts& facts) {
  const Goal body = Pruned(wait.parts()[1]);
  if (Choose(facts.may_wait && !version_->settled))
    return goals_.WithParts(wait, {wait.parts()[0], body});
  return body;
}

Goal VersionMaker::CallOf(const Goal& call, EntryId callee) {
  version_->callees.push_back(Need(callee, version_->settled));
  return call.Calling(Program::IdAt(version_->callees.back()));
}

Goal VersionMaker::PrunedLeaf(const Goal& goal, const GoalFacts& facts) {
  switch (goal.kind()) {
    case GoalKind::kCall: {
      Goals calls;
      for (const EntryId callee : facts.callees) calls.push_back(CallOf(goal, callee));
      version_->choices.push_back(calls.size());
      return goals_.Or(calls);
    }
    case GoalKind::kMetaCall:
      return KnownCalls(goal, facts);
    case GoalKind::kDif:
      if (Choose(facts.may_wait && !version_->settled)) return goal;
      return Goal::Check(Test::kDifferent, goal.term())
          .At(goal.where())
          .WrittenAs(goal.written())
          .Because(Caveat::kLateTest);
    case GoalKind::kBuiltin:
      break;
    default:
      return goal;
  }
  const Meaning meaning = builtins_[goal.builtin()].meaning;
  if (meaning == Meaning::kCopy && analysis_.sees_all_bindings())
    return goal.Because(Caveat::kTest);
  if (meaning != Meaning::kEquation || Choose(facts.may_equate_expressions)) return goal;
  return goals_.And(
      {goal, goals_.Or({CheckOn(Test::kGround, {terms_.Arg(goal.term(), 0)}, terms_),
                        CheckOn(Test::kNonground, {terms_.Arg(goal.term(), 1)}, terms_)})});
}

//     call(G, X)        ( G = above(L), call_above(L, X) ; G = below(L), call_below(L, X) )
Goal VersionMaker::KnownCalls(const Goal& call, const GoalFacts& facts) {
  const std::span<const Term> operands = terms_.Args(call.term());
  Goals alternatives;
  if (Choose(facts.is_unknown)) alternatives.push_back(call);
  for (const CallTarget& target : facts.targets) {
    version_->choices.push_back(
        absl::Hash<std::pair<Label, int>>()({target.closure, target.qualifiers}));
    std::vector<Term> arguments = terms_.FreshVariables(target.closure.arity);
    Term closure = terms_.Callable(target.closure.name, arguments);
    // P does not show the module that a meta-argument gains.
    Goals forms;
    for (int i = 0; i <= target.qualifiers; ++i) {
      forms.push_back(Goal::Unify(terms_.Compound("="_s, {operands[0], closure})));
      closure = terms_.Compound(":"_s, {terms_.FreshVariable(), closure});
    }
    arguments.insert(arguments.end(), operands.begin() + 1, operands.end());
    const Goal direct =
        call.As(GoalKind::kCall).Because(Caveat::kNone).On(terms_.Callable("call"_s, arguments));
    alternatives.push_back(goals_.And({goals_.Or(forms), CallOf(direct, target.entry)}));
  }
  version_->choices.push_back(alternatives.size());
  return goals_.Or(alternatives);
}

Goal VersionMaker::GroundTests(const std::optional<std::vector<Term>>& variables) {
  Goals tests;
  for (const Term variable : variables.value_or(std::vector<Term>())) {
    version_->choices.push_back(absl::Hash<Term>()(variable));
    tests.push_back(CheckOn(Test::kGround, {variable}, terms_));
  }
  version_->choices.push_back(tests.size());
  return goals_.And(tests);
}

bool VersionMaker::Copies(const Goal& goal) const {
  if (goal.kind() != GoalKind::kBuiltin && goal.kind() != GoalKind::kMetaBuiltin) return false;
  const Builtin& builtin = builtins_[goal.builtin()];
  return builtin.Has(Trait::kCopiesAnswers) || builtin.Has(Trait::kRemembersAnswers) ||
         builtin.treatment == Treatment::kCatches ||
         std::ranges::count(builtin.on_success, ArgumentFact::kStored) > 0;
}

// Adds to what has become of a goal all else that is known of it.
Goal VersionMaker::WithFacts(const Goal& goal, Goal pruned, const GoalFacts& facts) {
  Goals parts;
  if (Choose(facts.copies_waiting_call || (may_copy_unseen_ && Copies(goal))))
    parts.push_back(Goal::Marker(Caveat::kCopiedDelay, goal.written(), goal.where()));
  if (Choose(facts.copies_stuck_call && facts.copies_waiting_call && !version_->settled)) {
    // The copy of the call waits on the result, or on the ball.
    const bool catches = builtins_[goal.builtin()].treatment == Treatment::kCatches;
    const Term copy = catches ? terms_.Arg(goal.term(), 1) : terms_.Args(goal.term()).back();
    const Goal condition = CheckOn(Test::kNonground, {copy}, terms_);
    parts.push_back(
        goals_.Wait(condition.Because(Caveat::kCopiedGoal), Goal::True(), goal.written())
            .At(goal.where()));
  }
  parts.push_back(pruned);
  parts.push_back(Choose(facts.succeeds) ? GroundTests(facts.ground_after) : Goal::Fail());
  return goals_.And(parts);
}

}  // namespace sft
