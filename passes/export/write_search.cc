#include "passes/export/write_search.h"

#include <algorithm>
#include <array>
#include <optional>
#include <tuple>
#include <utility>

#include "grammar/base/text.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/writer.h"
#include "passes/model/call_graph.h"
#include "passes/model/goal_notes.h"

namespace sft {
namespace {

// By Test.
constexpr std::array<std::string_view, kTestCount> kSearchTestNames = {
    "evar", "nonground", "nonvar", "ground", "list", "different", "undecided", "unmatched"};

class SearchBuilder {
 public:
  SearchBuilder(const Program& program, Workspace& workspace)
      : program_(program),
        builtins_(workspace.builtins),
        terms_(workspace.terms),
        reaches_delay_(CanReachDelay(program)) {}

  SearchProgram Build(const Query& query) && {
    AddFact(Make("encoding", {Term::Atom(program_.var_name)}), Range());
    if (!program_.only_for_swi) AddFact(terms_.Atom("any_system"), Range());
    const std::vector<bool> reachable = CallGraph(program_).ReachableFrom({&query.predicate, 1});
    for (size_t i = 0; i < reachable.size(); ++i) {
      if (reachable[i]) AddPredicate(Program::IdAt(i));
    }
    const std::span<const Term> variables =
        terms_.Args(program_[query.predicate].clauses.front().head);
    result_.variables.assign(variables.begin(), variables.end());
    Body body;
    for (const Diagnostic& note : program_.notes) {
      if (IsAssumption(note)) result_.assumptions.push_back(note);
      // Any clause may be one that the running program does not have.
      const Caveat caveat = CaveatOf(note);
      if (caveat == Caveat::kEitherCode || caveat == Caveat::kExpansion ||
          caveat == Caveat::kSetting) {
        body.push_back(NoteGoal(note));
      }
    }
    body.push_back(Make("call", {Head(query.predicate, variables), terms_.Integer(0)}));
    AddFact(Make("query", {terms_.List(variables), terms_.List(body)}), Range());
    return std::move(result_);
  }

 private:
  using Body = std::vector<Term>;

  Term Make(std::string_view name, std::initializer_list<Term> args) {
    return terms_.Compound(terms_.Intern(name), args);
  }
  Term Either(const std::vector<Term>& bodies) { return Make("or", {terms_.List(bodies)}); }
  Term Head(PredicateId id, std::span<const Term> args) {
    return terms_.Callable(terms_.Intern(Cat("p", Index(id))), args);
  }
  Term TestGoal(Test test, std::span<const Term> args) {
    const Term goal =
        terms_.Compound(terms_.Intern(kSearchTestNames[static_cast<size_t>(test)]), args);
    return test == Test::kVar ? goal : Make("test", {goal});
  }
  void AddFact(Term fact, Range where) { result_.facts.push_back({fact, where}); }

  Term NoteGoal(Diagnostic note) {
    result_.notes.push_back(std::move(note));
    return Make("note", {terms_.Integer(static_cast<int64_t>(result_.notes.size()) - 1)});
  }

  // For a goal of the current predicate.
  Term PlaceNote(const Goal& goal) { return NoteGoal(NoteHere(goal)); }
  Diagnostic NoteHere(const Goal& goal) const {
    return current_->runtime_clauses
               ? NoteOn(goal.At({}), terms_, DisplayName(*current_, program_, terms_))
               : NoteOn(goal, terms_);
  }

  void AddNote(const Goal& goal, Body& body) {
    if (goal.caveat() != Caveat::kNone && goal.caveat() != Caveat::kUndecided) {
      body.push_back(PlaceNote(goal));
    }
  }

  void AddPredicate(PredicateId id) {
    current_ = &program_[id];
    if (reaches_delay_[Index(id)]) {
      AddFact(Make("reaches_delay", {Head(id, terms_.FreshVariables(current_->arity))}), Range());
    }
    std::optional<Term> cut;  // the first so far, which may keep this clause from being tried
    for (const Clause& clause : current_->clauses) {
      // Also those of goals that the search leaves out, as it does an aside that cannot flounder.
      ForEachGoal(clause.body, [&](const Goal& goal) {
        if (RatingOf(goal.caveat()) == Rating::kAssumed)
          result_.assumptions.push_back(NoteHere(goal));
      });
      if (clause.kind == ClauseKind::kDelay) continue;
      ForEachGoal(clause.body, [&](const Goal& goal) {
        if (!cut && goal.caveat() == Caveat::kCut) cut = PlaceNote(goal);
      });
      Body body;
      if (cut) body.push_back(*cut);
      AddGoal(clause.body, body);
      AddFact(Make("rule", {Head(id, terms_.Args(clause.head)), terms_.List(body)}),
              current_->runtime_clauses ? Range() : clause.where);
    }
  }

  Term BodyOf(const Goal& goal) {
    Body body;
    AddGoal(goal, body);
    return terms_.List(body);
  }

  void AddGoal(const Goal& goal, Body& body) {
    AddNote(goal, body);
    const std::span<const Term> args = terms_.Args(goal.term());
    switch (goal.kind()) {
      case GoalKind::kFail:
        body.push_back(Either({}));
        break;
      case GoalKind::kUnify:
        body.push_back(Make("unify", {args[0], args[1]}));
        break;
      case GoalKind::kTest:
        body.push_back(TestGoal(goal.test(), args));
        break;
      case GoalKind::kBuiltin:
        body.push_back(
            Make("builtin", {terms_.Callable(builtins_[goal.builtin()].functor.name, args)}));
        break;
      case GoalKind::kDropped:
        AddFactsOnSuccess(builtins_[goal.builtin()], args, body);
        break;
      case GoalKind::kCall:
        body.push_back(CallGoal(goal));
        break;
      case GoalKind::kAnd:
        for (const Goal& part : goal.parts()) AddGoal(part, body);
        break;
      case GoalKind::kOr: {
        std::vector<Term> bodies;
        for (const Goal& part : goal.parts()) bodies.push_back(BodyOf(part));
        body.push_back(Either(bodies));
        break;
      }
      case GoalKind::kWait: {
        Body condition;
        AddConditionNotes(goal.parts()[0], condition);
        Substitution unchanged;
        for (const Term variable : VariablesIn(goal)) unchanged[variable] = variable;
        AddCondition(goal.parts()[0], goal.written(), unchanged, condition);
        body.push_back(WaitGoal(SiteOf(goal), condition, BodyOf(goal.parts()[1])));
        break;
      }
      case GoalKind::kDif:
        body.push_back(WaitGoal(SiteOf(goal), {TestGoal(Test::kUndecided, args)},
                                terms_.List(Body{TestGoal(Test::kDifferent, args)})));
        break;
      case GoalKind::kMetaCall:
        // Its note is all that is known of its condition.
        body.push_back(WaitGoal(SiteOf(goal), {PlaceNote(goal)}, Term::Atom(kNil)));
        break;
      case GoalKind::kAside:
        if (MayFlounder(goal)) body.push_back(Either({Term::Atom(kNil), BodyOf(goal.parts()[0])}));
        break;
      default:
        break;
    }
  }

  bool MayFlounder(const Goal& root) const {
    bool may = false;
    ForEachGoal(root,
                [&](const Goal& goal) { may = may || MayLeaveWaiting(goal, reaches_delay_); });
    return may;
  }

  // After read_line(Line), say, no call is stuck on Line.
  void AddFactsOnSuccess(const Builtin& builtin, std::span<const Term> args, Body& body) {
    for (size_t i = 0; i < args.size() && i < builtin.on_success.size(); ++i) {
      if (IsGround(terms_, args[i])) continue;
      const ArgumentFact fact = builtin.on_success[i];
      if (fact == ArgumentFact::kGround) body.push_back(TestGoal(Test::kGround, {&args[i], 1}));
      if (fact == ArgumentFact::kNonvar) body.push_back(TestGoal(Test::kNonvar, {&args[i], 1}));
      if (fact == ArgumentFact::kList) body.push_back(TestGoal(Test::kList, {&args[i], 1}));
    }
  }

  std::vector<Term> VariablesIn(const Goal& root) {
    std::vector<Term> operands;
    ForEachGoal(root, [&](const Goal& goal) { operands.push_back(goal.term()); });
    return VariablesOf(terms_, terms_.List(operands));
  }

  SearchSite SiteOf(const Goal& goal) {
    return {.written = goal.written(),
            .where = goal.where(),
            .in_runtime = current_->runtime_clauses,
            .call = goal.written(),
            .variables = VariablesIn(goal)};
  }

  Term AddSite(SearchSite site) {
    result_.sites.push_back(std::move(site));
    return terms_.Integer(static_cast<int64_t>(result_.sites.size()));
  }

  Term WaitGoal(SearchSite site, const Body& condition, Term body) {
    const Term values = terms_.List(site.variables);
    return Make("wait", {terms_.List(condition), body, AddSite(std::move(site)), values});
  }

  Term CallGoal(const Goal& goal) {
    const Predicate& callee = program_[goal.predicate()];
    const std::span<const Term> args = terms_.Args(goal.term());
    const bool in_chains = reaches_delay_[Index(goal.predicate())] && !current_->runtime_clauses &&
                           goal.where().known();
    const Term number = in_chains ? AddSite({goal.written(), goal.where()}) : terms_.Integer(0);
    const Term call = Make("call", {Head(goal.predicate(), args), number});
    if (callee.clauses.empty() || callee.clauses.front().kind != ClauseKind::kDelay) return call;

    SearchSite site = SiteOf(goal);
    if (!callee.runtime_clauses) site.declared = callee.clauses.front().where;
    if (callee.source.arity == args.size()) site.call = terms_.Callable(callee.source.name, args);
    Body condition;
    std::vector<Term> alternatives;
    for (const Clause& delay : callee.clauses) {
      if (delay.kind != ClauseKind::kDelay) break;
      AddConditionNotes(delay.body, condition);
      alternatives.push_back(DelayAtCall(delay, args, terms_.List(site.variables)));
    }
    condition.push_back(Either(alternatives));
    return WaitGoal(std::move(site), condition, terms_.List(Body{call}));
  }

  // The body of a delay clause, in terms of a call's arguments.
  Term DelayAtCall(const Clause& delay, std::span<const Term> args, Term call) {
    Substitution renaming;
    Body condition;
    const std::span<const Term> patterns = terms_.Args(delay.head);
    for (size_t i = 0; i < args.size(); ++i) {
      if (patterns[i].is_variable() && renaming.try_emplace(patterns[i], args[i]).second) continue;
      condition.push_back(Make("match", {args[i], Rename(terms_, patterns[i], renaming), call}));
    }
    AddCondition(delay.body, call, renaming, condition);
    return terms_.List(condition);
  }

  // The interpreter looks for them at the top of a condition.
  void AddConditionNotes(const Goal& root, Body& condition) {
    ForEachGoal(root, [&](const Goal& goal) { AddNote(goal, condition); });
  }

  void AddCondition(const Goal& goal, Term call, Substitution& renaming, Body& condition) {
    const std::span<const Term> args = terms_.Args(Rename(terms_, goal.term(), renaming));
    if (goal.kind() == GoalKind::kAnd) {
      for (const Goal& part : goal.parts()) AddCondition(part, call, renaming, condition);
    } else if (goal.kind() == GoalKind::kOr || goal.kind() == GoalKind::kFail) {
      std::vector<Term> alternatives;
      for (const Goal& part : goal.parts()) {
        Body alternative;
        AddCondition(part, call, renaming, alternative);
        alternatives.push_back(terms_.List(alternative));
      }
      condition.push_back(Either(alternatives));
    } else if (goal.kind() == GoalKind::kUnify) {
      condition.push_back(Make("match", {args[0], args[1], call}));
    } else if (goal.kind() == GoalKind::kTest) {
      condition.push_back(TestGoal(goal.test(), args));
    }
  }

  const Program& program_;
  const BuiltinTable& builtins_;
  TermStore& terms_;
  const std::vector<bool> reaches_delay_;
  const Predicate* current_ = nullptr;
  SearchProgram result_;
};

}  // namespace

SearchProgram MakeSearchProgram(const Program& program, const Query& query, Workspace& workspace) {
  return SearchBuilder(program, workspace).Build(query);
}

std::string FactsText(std::span<const SearchFact> facts, const TermStore& terms) {
  OutputBuffer out;
  TermWriter writer(terms, out, {.ascii_only = true});
  std::string name;
  for (const SearchFact& fact : facts) {
    absl::flat_hash_map<Term, size_t> numbers;
    writer.Write(fact.term, kArgumentPriority, [&](Term variable) -> std::string_view {
      name = Cat("V", numbers.try_emplace(variable, numbers.size()).first->second);
      return name;
    });
    writer.EndClause();
  }
  return std::string(out.text());
}

}  // namespace sft
