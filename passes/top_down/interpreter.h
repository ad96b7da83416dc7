// Runs the clauses of one entry on heaps instead of terms. Each run_*.cc has one kind of goal.
//
// A goal that may wait is handled twice (after Cortesi, Le Charlier and Rossi, "Reexecution-based
// analysis of logic programs with delay declarations"):
//
//   - At once, it is run aside on what will surely hold whenever it wakes. That finds its calls,
//     and what waking it may do. The clause itself goes on without its bindings.
//   - It stays *pending*, and is *reviewed* whenever more is known of its variables. If it can no
//     longer be waiting, it has run, and its bindings are taken in.
//
// A review sees only the goals that this clause has left. Whatever they were woken by has finished,
// so it never relies on a goal that is woken and has not run yet.
#ifndef SFT_PASSES_TOP_DOWN_INTERPRETER_H_
#define SFT_PASSES_TOP_DOWN_INTERPRETER_H_

#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "passes/top_down/analysis.h"
#include "passes/top_down/exclusion.h"

namespace sft {

class Interpreter {
 public:
  Interpreter(Analysis& analysis, EntryId id, Entry& entry);

  // Nothing if it takes too much of the budget.
  std::optional<Summary> RunPredicate();

 private:
  struct Pending {
    const Goal* goal;
    bool surely_called = true;  // otherwise only in some branches
    bool counts = true;         // otherwise its parts are pending too, and it only adds bindings
    size_t reviewed_with = 0;   // a hash of what was known then
  };
  struct State {
    Heap heap;
    std::vector<Pending> pending;
    bool reachable = true;
    bool lost_goal = false;    // see Summary::may_lose_goal
    bool others_wait = false;  // goals may wait that are not among `pending`

    bool may_leave_waiting() const { return std::ranges::any_of(pending, &Pending::counts); }
  };
  // Whether a call waits on a condition.
  struct Waits {
    bool maybe = false;
    std::optional<Nodes> surely;  // for as long as this anchor holds
    Nodes triggers;
  };

  // One of the things that a meta-call may run, and the state in which it does.
  struct Closure {
    CallTarget target;
    PredicateId predicate;
    Nodes arguments;
    State state;
  };

  // run_clauses.cc
  Count RunCase(const Heap& call, Summary& summary);
  std::vector<Heap> Cases(const Heap& call) const;
  void Split(const Heap& call, size_t argument, std::vector<Heap>& cases) const;
  bool MayMatch(const Clause& clause, const Heap& call) const;
  Runs RunClause(const Clause& clause, State& state);
  State Enter(const Clause& clause, const Heap& call);
  std::vector<Comparison> ComparisonsOf(const Clause& clause, const Heap& call);
  void Leave(State& state, Summary& summary);

  // run_terms.cc
  NodeId& SlotOf(Term variable, Heap& heap) const {
    return heap.roots[first_slot_ + scope_->NumberOf(variable)];
  }
  NodeId Build(Term term, Heap& heap, int depth = 0);
  NodeId BuildValue(Term term, Heap& heap);
  Nodes BuildAll(std::span<const Term> terms, Heap& heap);
  Nodes SharedNodes(const Goal& goal, Heap& heap) { return BuildAll(scope_->SharedBy(goal), heap); }
  TypeId TypeOfLiteral(Term term, Heap& heap, int depth);
  bool Match(Term term, NodeId node, Heap& heap, int depth = 0);
  bool Unify(NodeId a, NodeId b, Heap& heap) const {
    return reviewing_ ? heap.Equate(a, b) : heap.Unify(a, b);
  }
  // The runs of a step that has just been taken on the heap, with the goals that it woke.
  Count Step(bool possible, State& state, Count own = Count::Exactly(1));

  // run_control.cc
  Runs Run(const Goal& goal, State& state);
  Runs RunAndMeasure(const Goal& goal, State& state);
  Runs Dispatch(const Goal& goal, State& state);
  Runs RunInTurn(std::span<const Goal> goals, State& state);
  Runs RunChoice(const Goal& choice, State& state);
  Runs RunGuarded(const Goal& branch, State& state, bool& may_refuse);
  bool Refute(const Goal& condition, Heap& heap);
  std::vector<Term> BoundVariables(const Goal& goal, Heap& heap, std::vector<TypeId>& types);
  Runs RunEither(const Goal& goal, State& state);
  void Join(State& into, State other);
  void AfterBranches(const Goal& goal, const std::vector<Pending>& before, State& state);
  void NoteCommit(const Goal& goal, std::span<const Pending> before, const State& state);
  GoalFacts& FactsAt(const Goal& goal) { return reviewing_ ? unrecorded_ : entry_.facts[&goal]; }
  bool OutOfBudget(const State& state);

  // run_calls.cc
  Count RunCall(const Goal& goal, State& state);
  Count CallWith(const Goal& goal, PredicateId callee, Nodes arguments, State& state,
                 EntryId& entry);
  NodeId Qualified(NodeId closure, ModuleId module, Heap& heap) const;
  bool MayLoop(EntryId callee, const Nodes& arguments, const Heap& heap);
  uint64_t SmallerArguments(const Nodes& arguments, const Heap& heap, bool or_same);
  Count RunMetaCall(const Goal& goal, State& state);
  bool FindClosures(const Goal& goal, NodeId closure, Symbol module, int qualifiers,
                    const State& state, std::vector<Closure>& found);
  Count RunUnknownGoal(const Goal& goal, State& state);
  Count RunStated(const Goal& test, State& state);
  Count RunUnseen(const Nodes& terms, Watchers left, State& state);

  // run_waits.cc
  Waits Check(const Goal& condition, Heap& heap);
  Waits CheckAlternative(const Goal& part, Heap& heap);
  Waits CheckTest(const Goal& test, Heap& heap);
  Waits CheckDifference(NodeId a, NodeId b, const Heap& heap) const;
  bool AssumeWoken(const Goal& condition, Heap& heap);
  std::optional<Summary> RunDelayClauses();
  Runs RunWait(const Goal& goal, State& state);
  State Awake(const Nodes& terms, const Heap& heap) const;
  Count Suspend(const Nodes& terms, const Waits& waits, Count when_woken, const State& woken,
                State& state);
  Count RunDif(const Goal& goal, State& state);
  void AddPending(const Goal& goal, State& state) const;
  void Review(State& state);
  bool ReviewOnce(Pending item, State& state);

  // run_builtins.cc
  Count RunBuiltin(const Goal& goal, State& state);
  std::optional<Count> RunByMeaning(const Goal& goal, const Nodes& arguments, State& state);
  Count RunByTable(const Goal& goal, const Nodes& arguments, Count own, State& state);
  bool ApplyTable(const Builtin& builtin, const Nodes& arguments, Heap& heap);
  Count RunVarTest(NodeId term, State& state) const;
  Count RunIdentity(const Nodes& sides, bool wanted, State& state);
  std::optional<Count> RunEquation(const Goal& goal, const Nodes& sides, State& state);
  std::optional<Count> RunOnIntegers(const Goal& goal, const Nodes& arguments, State& state);
  NodeId CopyOf(const Goal& goal, TypeId type, bool watched, State& state);
  void NoteCopy(const Goal& goal, State& state);
  void NoteGround(const Goal& goal, Heap& heap, std::optional<std::vector<Term>> GoalFacts::*when);

  // run_term_builtins.cc
  std::optional<Count> RunOnKnownTerm(Meaning meaning, const Nodes& arguments, State& state);
  std::optional<int> IntegerAt(NodeId id, const Heap& heap) const;
  bool ApplyMeaning(Meaning meaning, const Nodes& arguments, Heap& heap);

  // run_meta_builtins.cc
  Count RunMetaBuiltin(const Goal& goal, State& state);
  bool TakesLists(const Goal& phrase) const;
  static State Aside(const State& state);
  Count RunNegation(const Goal& goal, State& state);
  Count RunCatch(const Goal& goal, State& state);
  Count RunOptional(const Goal& goal, State& state);
  Count GiveAnswers(Count answers, TypeId list, bool watched, NodeId result, State& state);
  Count RunCollection(const Goal& goal, State& state);
  Nodes DataOf(const Goal& goal, Heap& heap) { return BuildAll(terms_.Args(goal.term()), heap); }

  Analysis& analysis_;
  const EntryId id_;
  Entry& entry_;
  const Program& program_;
  const Predicate& predicate_;
  const BuiltinTable& builtins_;
  TermStore& terms_;
  Types& types_;
  bool gave_up_ = false;
  bool reviewing_;
  Effects effects_;
  GoalFacts unrecorded_;
  // Of the clause at hand. Its variables follow the call's own roots.
  ClauseScope* scope_ = nullptr;
  size_t first_slot_ = 0;
  bool new_variables_are_free_ = true;
  bool has_alternatives_ = false;  // that a cut would take away
};

}  // namespace sft

#endif  // SFT_PASSES_TOP_DOWN_INTERPRETER_H_
