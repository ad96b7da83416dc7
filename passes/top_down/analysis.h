// The top-down analysis of R: for each way in which a predicate is called, what holds on exit, how
// many answers there are, and whether a call is left waiting. docs/infer.md explains the method.
#ifndef SFT_PASSES_TOP_DOWN_ANALYSIS_H_
#define SFT_PASSES_TOP_DOWN_ANALYSIS_H_

#include <deque>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/container/node_hash_map.h"
#include "passes/model/mode.h"
#include "passes/model/program.h"
#include "passes/top_down/clause_scope.h"
#include "passes/top_down/counts.h"
#include "passes/top_down/fixpoint.h"
#include "passes/top_down/patterns.h"

namespace sft {

enum class Phase : uint8_t {
  kCall,
  kWoken,  // a call that has waited on its predicate's delay declaration, and now runs
  // A call that was made earlier, seen with the bindings of now. Its cuts and tests may have gone
  // either way. The question is whether it can still be waiting.
  kReview,
};

// What a call may do on its way, whether or not it succeeds.
struct Effects {
  bool suspends = false;
  bool wakes = false;
  bool copies_waiting_call = false;
  bool calls_unknown_goal = false;
  bool throws_stuck_call = false;  // a ball on which a call surely waits

  void Add(Effects more) {
    *this = {suspends || more.suspends, wakes || more.wakes,
             copies_waiting_call || more.copies_waiting_call,
             calls_unknown_goal || more.calls_unknown_goal,
             throws_stuck_call || more.throws_stuck_call};
  }
  friend bool operator==(Effects, Effects) = default;
};

struct Summary {
  std::optional<Heap> exit;  // none if there is no answer
  Count count;
  bool may_leave_waiting = false;  // a goal that the caller may yet wake
  bool may_lose_goal = false;      // one that is out of sight: a copy, or inside an unknown goal
  Effects effects;

  bool may_flounder() const { return exit && (may_leave_waiting || may_lose_goal); }
  friend bool operator==(const Summary&, const Summary&) = default;
};

struct SummaryDomain {
  using Value = Summary;
  static Summary Bottom() { return {}; }
  static Summary Join(const Summary& a, const Summary& b) { return Widen(a, b, 0); }
  static Summary Widen(const Summary& old, const Summary& next, int changes);
};

// A closure that a meta-call is found to run.
struct CallTarget {
  Label closure;
  int qualifiers = 0;  // how many `Module:` stand before it
  EntryId entry{};
};

// What is found at a goal that is reached.
struct GoalFacts {
  bool succeeds = false;
  // These three only under AnalysisOptions::for_moves.
  Count count;
  bool suspends = false;    // it, or a call below it, may wait
  bool is_watched = false;  // some goal may be waiting on its variables when it is called
  // Of a delay, a test in its condition, or the body of a delay clause: the call may wait on it.
  bool may_wait = false;
  bool copies_waiting_call = false;
  bool copies_stuck_call = false;  // one that surely waits, in some of the calls that get here
  // Of a cut, a condition, a negation or the like: a goal of it may still wait when it commits.
  const Goal* commits_before = nullptr;
  // Of a constraint `X #= Expression`: whether X may be anything but unbound or an integer.
  bool may_equate_expressions = false;
  bool is_unknown = false;  // a meta-call that has more than its `targets`
  absl::InlinedVector<EntryId, 2> callees;
  std::vector<CallTarget> targets;
  // Of a delay, or a built-in that copies, checks or asserts a term: its variables that are ground
  // before and after.
  std::optional<std::vector<Term>> ground_before;
  std::optional<std::vector<Term>> ground_after;
};

struct Entry {
  PredicateId predicate{};
  Phase phase = Phase::kCall;
  Heap call;
  // The budget ran out, so its clauses may do anything, and there are no facts.
  bool abandoned = false;
  // The body of a clause is here if its head may match.
  absl::flat_hash_map<const Goal*, GoalFacts> facts;
  std::optional<EntryId> woken;  // if the call may wait, this runs its clauses
  // The arguments that get smaller in each of its calls of itself, as a bit mask.
  uint64_t descending = UINT64_MAX;

  const GoalFacts* FactsAt(const Goal& goal) const {
    const auto found = facts.find(&goal);
    return found == facts.end() ? nullptr : &found->second;
  }
};

// The work allowed, in steps of some twenty nanoseconds: so much, and more for each goal.
struct WorkBudget {
  size_t least = 20'000'000;
  size_t per_goal = 2000;
};

struct AnalysisOptions {
  DifMeaning dif = DifMeaning::kDelay;
  WorkBudget budget;
  bool for_moves = false;     // notes what it takes to decide whether a goal may move
  std::vector<Mode> assumed;  // to be safe
  // A predicate that does what `call` does on such a closure in this module. Its arguments are the
  // closure's and then the call's others. It may be added to the program.
  std::function<std::optional<PredicateId>(const Goal& call, Symbol module, Functor closure)>
      resolve_closure;
};

// The clauses of the program must stay where they are for as long as it is in use.
class Analysis {
 public:
  Analysis(const Program& program, Workspace& workspace, AnalysisOptions options);
  Analysis(const Analysis&) = delete;
  Analysis& operator=(const Analysis&) = delete;
  ~Analysis() = default;

  // Analyses the calls that fit a pattern, which was made in context().
  EntryId Solve(PredicateId predicate, const Heap& call);

  const Entry& operator[](EntryId id) const { return entries_[Index(id)]; }
  const Summary& SummaryOf(EntryId id) { return table_.Read(id); }
  // The roots and all that they call, each once, callers first.
  std::vector<EntryId> Reached(std::span<const EntryId> roots) const;
  // Whether the budget has cost any precision.
  bool ran_short() const { return ran_short_; }
  // So far, in the units of the budget.
  size_t work() const { return context_.work + context_.types.work(); }
  // Whether some goal that waits may loop, or have several answers, when it wakes.
  bool has_wild_goals() const { return has_wild_goals_; }
  bool sees_all_bindings() const { return sees_all_bindings_; }

  const Program& program() const { return program_; }
  Workspace& workspace() const { return workspace_; }
  HeapContext& context() { return context_; }

 private:
  friend class Interpreter;
  struct Variants {
    absl::flat_hash_map<Heap, EntryId> by_pattern;
    size_t count = 0;
    size_t work = 0;  // in the clauses of all of them
    std::vector<EntryId> running;
  };

  // Predicates that call each other.
  struct Group {
    size_t size = 0;
    uint64_t descending = UINT64_MAX;  // as in Entry, for all calls within the group
    bool is_relied_on = false;         // some cycle has been taken to end because of that
  };

  // An entry whose pattern covers `call`.
  EntryId EntryFor(PredicateId predicate, Phase phase, const Heap& call);
  EntryId Intern(PredicateId predicate, Phase phase, Heap call);
  Heap Generalised(const Predicate& predicate, Phase phase, const Variants& variants, Heap call);
  Summary Evaluate(EntryId id);
  // Charges the work so far, and makes `next` pay from now on. Returns the one that paid before.
  Variants* ChargeTo(Variants* next);
  bool HasHadItsShare(const Predicate& predicate) const;
  Summary Abandon(Entry& entry);
  bool IsAssumedSafe(const Entry& entry);
  // Null if the two are not in one.
  Group* CommonGroup(PredicateId a, PredicateId b);
  ClauseScope& ScopeOf(const Clause& clause);
  TypeId TypeOfWord(Term written);

  const Program& program_;
  Workspace& workspace_;
  AnalysisOptions options_;
  HeapContext context_;
  size_t budget_ = 0;
  // The predicate whose clauses are being run, and the work up to which it has been charged.
  Variants* charged_ = nullptr;
  size_t charged_until_ = 0;
  bool ran_short_ = false;
  bool has_wild_goals_ = false;
  // Whether a variable can be bound only through a term that holds it, and only by the goal at hand
  // or those that it wakes.
  bool sees_all_bindings_ = true;
  absl::flat_hash_set<ModuleId> updating_modules_;  // that may change a term in place
  std::vector<bool> can_reach_delay_;
  std::vector<Group> groups_;
  std::vector<size_t> group_of_;  // by predicate
  std::deque<Entry> entries_;
  std::vector<int> evaluations_;
  Fixpoint<SummaryDomain> table_;
  absl::node_hash_map<std::pair<PredicateId, Phase>, Variants> variants_;
  absl::node_hash_map<const Clause*, ClauseScope> scopes_;
  absl::flat_hash_map<Term, TypeId> type_words_;
};

}  // namespace sft

#endif  // SFT_PASSES_TOP_DOWN_ANALYSIS_H_
