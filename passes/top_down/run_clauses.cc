// The clauses of a predicate, one after another.
#include <algorithm>
#include <string>

#include "grammar/base/text.h"
#include "grammar/terms/term_walks.h"
#include "passes/top_down/interpreter.h"

namespace sft {
namespace {

// The leaves whose values may tell clauses apart.
Nodes BoundLeaves(const Heap& call) {
  constexpr size_t kMostLeaves = 8;
  Nodes leaves;
  Nodes pending(call.roots.begin(), call.roots.end());
  for (size_t done = 0; done < pending.size() && leaves.size() < kMostLeaves;) {
    const NodeId id = pending[done++];
    const std::optional<Label> label = call.LabelOf(id);
    if (!label && call.IsNonvar(id)) leaves.push_back(id);
    for (size_t i = 0; label && i < label->arity; ++i) pending.push_back(call.Argument(id, i));
  }
  return leaves;
}

}  // namespace

Interpreter::Interpreter(Analysis& analysis, EntryId id, Entry& entry)
    : analysis_(analysis),
      id_(id),
      entry_(entry),
      program_(analysis.program_),
      predicate_(program_[entry.predicate]),
      builtins_(analysis.workspace_.builtins),
      terms_(analysis.workspace_.terms),
      types_(analysis.context_.types),
      reviewing_(entry.phase == Phase::kReview) {}

std::optional<Summary> Interpreter::RunPredicate() {
  entry_.facts.clear();
  entry_.woken.reset();
  if (entry_.phase != Phase::kWoken) {
    if (std::optional<Summary> waits = RunDelayClauses()) return gave_up_ ? std::nullopt : waits;
  }
  Summary summary;
  Heap call = entry_.call;
  // A stand-in may pass its arguments on at another time than the real predicate.
  const bool stands_in = predicate_.inexact && predicate_.runtime_clauses && !reviewing_;
  if (stands_in) {
    call.Bind(call.roots, /*entangle=*/false);
    effects_.wakes = call.TakeEvents().wakes;
  }
  for (const Heap& one : Cases(call))
    summary.count = CountDomain::Join(summary.count, RunCase(one, summary));
  if (gave_up_) return std::nullopt;
  if ((predicate_.inexact || predicate_.checked) && !reviewing_) {
    summary.count = {0, summary.count.most, true, true, true};
    if (predicate_.checked && summary.exit) summary.count.most = Count::kMany;
    if (summary.exit) {
      summary.exit->DropAnchors();
      if (stands_in) summary.exit->Bind(summary.exit->roots, /*entangle=*/false);
      summary.exit = PatternOf(*summary.exit, summary.exit->roots, {});
    }
  }
  // SWI-Prolog can keep such a copy even after backtracking.
  summary.may_lose_goal = summary.may_lose_goal || effects_.copies_waiting_call;
  summary.effects = effects_;
  return summary;
}

// Clauses that between them cover a type, or both outcomes of var/1, are seen to do so only if each
// case is taken alone.
std::vector<Heap> Interpreter::Cases(const Heap& call) const {
  constexpr size_t kMostCases = 4;
  std::vector<Heap> cases = {call};
  if (reviewing_ || predicate_.clauses.size() < 2) return cases;
  for (size_t argument = 0; argument < call.roots.size() && cases.size() < kMostCases; ++argument) {
    if (call.LabelOf(call.roots[argument]) || call.IsFree(call.roots[argument])) continue;
    for (const Heap& one : std::exchange(cases, {})) Split(one, argument, cases);
  }
  return cases;
}

void Interpreter::Split(const Heap& call, size_t argument, std::vector<Heap>& cases) const {
  constexpr size_t kMostLabels = 8;
  const NodeId root = call.roots[argument];
  const TypeId type = call.TypeOf(root);
  const auto tests = [&](const Clause& clause) {
    const Term formal = terms_.Arg(clause.head, static_cast<uint32_t>(argument));
    if (clause.kind != ClauseKind::kOrdinary) return false;
    if (type != TypeId::kAny) return !formal.is_variable();
    const Goal& first = clause.body.kind() == GoalKind::kAnd ? clause.body.parts()[0] : clause.body;
    if (first.kind() != GoalKind::kBuiltin || terms_.Arity(first.term()) != 1 ||
        terms_.Arg(first.term(), 0) != formal)
      return false;
    return builtins_[first.builtin()].meaning == Meaning::kIsUnbound ||
           terms_.Name(first.term()) == "nonvar"_s;
  };
  const bool has_few_labels = types_[type].classes == 0 && types_[type].cases.size() <= kMostLabels;
  const bool may_be_unbound =
      type == TypeId::kAny && analysis_.sees_all_bindings_ && !call.IsFree(root);
  if ((!has_few_labels && !may_be_unbound) || std::ranges::none_of(predicate_.clauses, tests))
    return cases.push_back(call);
  if (may_be_unbound) {
    cases.emplace_back(call).SetFree(root);
    if (!cases.emplace_back(call).Restrict(root, TypeId::kNonvar)) cases.pop_back();
    return;
  }
  for (const TypeCase& item : types_[type].cases) {
    if (!cases.emplace_back(call).Unfold(root, item.label)) cases.pop_back();
  }
}

Count Interpreter::RunCase(const Heap& call, Summary& summary) {
  Heap start = call;
  std::vector<TypeId> before;
  const bool compares = !reviewing_ && predicate_.clauses.size() > 1;
  for (const NodeId leaf : compares ? BoundLeaves(call) : Nodes()) {
    start.roots.push_back(leaf);
    before.push_back(call.TypeOf(leaf));
  }
  Runs runs = {Count::Exactly(0)};
  std::vector<Branch> branches;
  for (const Clause& clause : predicate_.clauses) {
    if (!runs.may_backtrack() || gave_up_) break;
    if (clause.kind == ClauseKind::kDelay || !MayMatch(clause, call)) continue;
    State state = Enter(clause, start);
    has_alternatives_ = &clause != &predicate_.clauses.back();
    const Runs own = RunClause(clause, state);
    runs = Alternatives(runs, own);
    if (!state.reachable) continue;
    if (compares) {
      Branch& branch =
          branches.emplace_back(Branch{own.all().most, {}, ComparisonsOf(clause, call)});
      for (size_t i = 0; i < before.size(); ++i)
        branch.values.push_back(state.heap.TypeOf(state.heap.roots[call.roots.size() + i]));
    }
    Leave(state, summary);
  }
  return (compares && runs.all().most > 1
              ? AtMost(runs, MostAnswers(branches, before, terms_, types_))
              : runs)
      .all();
}

// Spares most clauses of a large table a copy of the heap.
bool Interpreter::MayMatch(const Clause& clause, const Heap& call) const {
  ++analysis_.context_.work;
  return std::ranges::equal(terms_.Args(clause.head), call.roots, [&](Term formal, NodeId actual) {
    const std::optional<Label> label = call.LabelOf(actual);
    return formal.is_variable() || !label || *label == Label::Of(formal, terms_);
  });
}

Interpreter::State Interpreter::Enter(const Clause& clause, const Heap& call) {
  scope_ = &analysis_.ScopeOf(clause);
  first_slot_ = call.roots.size();
  new_variables_are_free_ =
      !scope_->has_stand_ins() && !(predicate_.inexact && predicate_.runtime_clauses);
  analysis_.context_.work += 20 + call.size() + scope_->size();
  State state = {.heap = call, .others_wait = call.HasWatched()};
  state.heap.roots.resize(first_slot_ + scope_->size(), NodeId::kNone);
  state.heap.TakeEvents();
  for (uint32_t i = 0; i < predicate_.arity && state.reachable; ++i)
    state.reachable = Match(terms_.Arg(clause.head, i), call.roots[i], state.heap);
  return state;
}

Runs Interpreter::RunClause(const Clause& clause, State& state) {
  // The head of a `=>` rule only matches, and a call that no rule takes is an error.
  const bool commits = clause.body.Holds({GoalKind::kCommit});
  const Heap::Events events = state.heap.events();
  Count head = Step(state.reachable, state);
  if (predicate_.inexact || (commits && events.binds))
    head = CountDomain::Join(head, Count::Exactly(0));
  if (commits && head.least == 0) head.raises = true;
  if (!state.reachable) return {head};
  if (clause.kind == ClauseKind::kOpen) {
    FactsAt(clause.body).succeeds = true;
    return {RunUnseen(BuildAll(terms_.Args(clause.head), state.heap), {}, state)};
  }
  return Sequence({head}, Run(clause.body, state));
}

// An argument that is ground at the call has the same parts for every clause. Their paths name
// them.
std::vector<Comparison> Interpreter::ComparisonsOf(const Clause& clause, const Heap& call) {
  if (!clause.body.Holds({GoalKind::kBuiltin}) && !clause.body.is_leaf()) return {};
  constexpr size_t kMostParts = 24;
  std::vector<std::pair<Term, std::string>> parts;
  for (uint32_t i = 0; i < predicate_.arity; ++i) {
    if (call.IsGround(call.roots[i])) parts.emplace_back(terms_.Arg(clause.head, i), Cat(i));
  }
  for (size_t done = 0; done < std::min(parts.size(), kMostParts); ++done) {
    const std::span<const Term> arguments = terms_.Args(parts[done].first);
    for (size_t i = 0; i < arguments.size(); ++i)
      parts.emplace_back(arguments[i], Cat(parts[done].second, ".", i));
  }
  const auto named = [&](const std::string& path) { return Term::Variable(terms_.Intern(path)); };
  const auto name = [&](Term variable) {
    const auto found = std::ranges::find(parts, variable, &std::pair<Term, std::string>::first);
    return found == parts.end() ? std::nullopt : std::optional(named(found->second));
  };
  std::vector<Comparison> comparisons = ComparisonsIn(clause.body, name, analysis_.workspace_);
  for (const auto& [part, path] : std::span(parts).first(std::min(parts.size(), kMostParts))) {
    if (part.is_variable() || part.is_compound()) continue;
    comparisons.push_back({named(path), part, kLevel, false});
    if (part.kind() == TermKind::kInteger) comparisons.push_back({named(path), part, kLevel, true});
  }
  return comparisons;
}

void Interpreter::Leave(State& state, Summary& summary) {
  const std::span<const NodeId> arguments = std::span(state.heap.roots).first(predicate_.arity);
  const PatternLimits limits = {.lasting = reviewing_};
  Heap exit = PatternOf(state.heap, arguments, limits);
  summary.exit = summary.exit && *summary.exit != exit ? JoinHeaps(*summary.exit, exit, limits)
                                                       : std::move(exit);
  summary.may_leave_waiting = summary.may_leave_waiting || state.may_leave_waiting();
  summary.may_lose_goal = summary.may_lose_goal || state.lost_goal;
}

}  // namespace sft
