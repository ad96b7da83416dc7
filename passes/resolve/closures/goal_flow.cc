#include "passes/resolve/closures/goal_flow.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "grammar/terms/term_walks.h"
#include "passes/model/call_graph.h"

namespace sft {

namespace {

// What may be true of a class of terms, as a bit mask. Each further bit is a store that it may go
// to: the global variables, the ball of an exception, or some of the dynamic predicates.
using FlowFacts = uint64_t;
constexpr FlowFacts kNamed = 1;
constexpr FlowFacts kCalled = 2;
constexpr FlowFacts kGlobalStore = 4;
constexpr FlowFacts kBallStore = 8;
constexpr FlowFacts kAllStores = ~(kNamed | kCalled);

FlowFacts StoreOf(Symbol predicate) { return FlowFacts{16} << Index(predicate) % 60; }

class TermClasses {
 public:
  size_t Add(FlowFacts facts = 0) {
    parents_.push_back(parents_.size());
    facts_.push_back(facts);
    return parents_.size() - 1;
  }
  size_t Of(Term variable) {
    const auto [entry, is_new] = by_variable_.try_emplace(variable, parents_.size());
    return is_new ? Add() : entry->second;
  }
  size_t Root(size_t id) {
    while (parents_[id] != id) id = parents_[id] = parents_[parents_[id]];
    return id;
  }
  void Join(size_t a, size_t b) {
    facts(a) |= facts(b);
    parents_[Root(b)] = Root(a);
  }
  FlowFacts& facts(size_t id) { return facts_[Root(id)]; }
  const std::vector<FlowFacts>& all() const { return facts_; }

 private:
  std::vector<size_t> parents_;
  std::vector<FlowFacts> facts_;
  absl::flat_hash_map<Term, size_t> by_variable_;
};

struct ArgumentFlow {
  size_t first = 0;  // the first argument of its class
  FlowFacts facts = 0;
  bool is_given_name = false;  // by some caller

  friend bool operator==(const ArgumentFlow&, const ArgumentFlow&) = default;
};

class GoalFlow {
 public:
  GoalFlow(const Program& program, Workspace& workspace)
      : program_(program),
        builtins_(workspace.builtins),
        terms_(workspace.terms),
        goals_(workspace.goals),
        graph_(program),
        waits_(program.predicates.size()) {
    std::vector<PredicateId> own;
    std::vector<bool> calls_goal;
    for (const Predicate& predicate : program.predicates) {
      std::vector<ArgumentFlow>& arguments = summaries_.emplace_back(predicate.arity);
      for (size_t i = 0; i < arguments.size(); ++i) arguments[i].first = i;
      if (!predicate.runtime_clauses) own.push_back(Program::IdAt(summaries_.size() - 1));
      calls_goal.push_back(std::ranges::any_of(predicate.clauses, [](const Clause& clause) {
        return clause.body.Holds({GoalKind::kMetaCall});
      }));
    }
    calls_goal = graph_.Reaching(std::move(calls_goal));
    for (size_t i = 0; i < calls_goal.size(); ++i)
      may_call_goal_[program.predicates[i].source] |= calls_goal[i];
    const std::vector<bool> used = graph_.ReachableFrom(own);
    for (std::vector<PredicateId>& component : graph_.Components()) {
      if (used[Index(component.front())]) components_.push_back(std::move(component));
    }
  }

  Program Run(Program& by_caller) {
    do {
      for (const std::vector<PredicateId>& component : components_) UntilStable(component, false);
    } while (LearnNames());
    for (size_t i = components_.size(); i-- > 0;) UntilStable(components_[i], true);
    Program by_call = program_;
    for (const std::vector<PredicateId>& component : components_) {
      for (const PredicateId id : component) {
        for (size_t i = 0; i < program_[id].clauses.size(); ++i) {
          const Clause& clause = program_[id].clauses[i];
          if (!clause.body.Holds({GoalKind::kMetaCall, GoalKind::kCall})) continue;
          by_call[id].clauses[i].body = Marked(clause, id, true);
          by_caller[id].clauses[i].body = Marked(clause, id, false);
        }
      }
    }
    return by_call;
  }

 private:
  // A place where a class may be called, or passed to an argument.
  struct Use {
    const Goal* goal;
    size_t of_class;
    size_t argument = 0;
  };

  void UntilStable(const std::vector<PredicateId>& component, bool downwards) {
    const bool is_recursive =
        component.size() > 1 || std::ranges::count(graph_.Callees(component[0]), component[0]) > 0;
    do {
      changed_ = false;
      for (const PredicateId id : component) {
        for (const Clause& clause : program_[id].clauses) {
          Connect(clause, id, downwards);
          downwards ? PassNamesDown() : Summarise(id);
        }
      }
    } while (changed_ && is_recursive);
  }

  // Whether more is now known to wait, or to give something that does.
  bool LearnNames() {
    bool is_new = std::exchange(known_stores_, named_stores_) != named_stores_;
    const std::vector<bool> reaches = graph_.Reaching(waits_);
    for (size_t i = 0; i < reaches.size(); ++i) {
      const Predicate& predicate = program_.predicates[i];
      const bool gives_name = std::ranges::any_of(
          summaries_[i], [](const ArgumentFlow& flow) { return (flow.facts & kNamed) != 0; });
      if (predicate.origin >= Origin::kHelper || (!reaches[i] && !gives_name)) continue;
      if (reaches[i]) is_new = waiting_names_.insert(predicate.source.name).second || is_new;
      const auto [entry, added] = names_.try_emplace(predicate.source.name, predicate.arity);
      is_new = is_new || added || entry->second < predicate.arity;
      entry->second = std::max(entry->second, predicate.arity);
      if (added && reaches[i] && predicate.origin == Origin::kSource)
        own_names_.push_back(predicate.source.name);
    }
    return is_new;
  }

  size_t ClassOf(Term term) {
    if (term.is_variable()) return classes_.Of(term);
    const size_t id = classes_.Add();
    ForEachSubterm(terms_, term, [&](Term part) {
      if (part.is_variable()) return classes_.Join(id, classes_.Of(part));
      const auto found = part.is_callable() ? names_.find(terms_.Name(part)) : names_.end();
      if (found != names_.end() && terms_.Arity(part) <= found->second)
        classes_.facts(id) |= kNamed;
    });
    return id;
  }

  size_t JoinAll(std::span<const Term> terms) {
    const size_t id = classes_.Add();
    for (const Term term : terms) classes_.Join(id, ClassOf(term));
    return id;
  }

  void Connect(const Clause& clause, PredicateId owner, bool with_callers) {
    classes_ = {};
    calls_.clear();
    passes_.clear();
    head_.clear();
    const bool is_filled = clause.kind == ClauseKind::kOpen &&
                           (named_stores_ & StoreOf(program_[owner].source.name)) != 0;
    for (const Term argument : terms_.Args(clause.head)) {
      const bool is_given = with_callers && summaries_[Index(owner)][head_.size()].is_given_name;
      head_.push_back(ClassOf(argument));
      if (is_given || is_filled) classes_.facts(head_.back()) |= kNamed;
    }
    if (clause.kind == ClauseKind::kDelay) waits_[Index(owner)] = true;
    ForEachGoal(clause.body, [&](const Goal& goal) {
      if (goal.kind() == GoalKind::kWait || goal.kind() == GoalKind::kDif)
        waits_[Index(owner)] = true;
      ConnectGoal(goal);
    });
  }

  void ConnectGoal(const Goal& goal) {
    const std::span<const Term> arguments = terms_.Args(goal.term());
    switch (goal.kind()) {
      case GoalKind::kCall:
        return ConnectCall(goal);
      case GoalKind::kMetaCall: {
        // The closure may be a meta-predicate, and so call the other arguments.
        const size_t id = JoinAll(arguments);
        if (program_.system_modules.contains(goal.module())) return;
        if (NamesHarmlessGoal(arguments)) return calls_.push_back({&goal, classes_.Add()});
        classes_.facts(id) |= kCalled;
        return calls_.push_back({&goal, id});
      }
      case GoalKind::kBuiltin:
      case GoalKind::kMetaBuiltin:
        return ConnectBuiltin(goal);
      case GoalKind::kUnify:
      case GoalKind::kUndefined:
        JoinAll(arguments);
        return;
      default:
        return;
    }
  }

  // As in `Module:fact(X)`: only the module is unknown, and nothing of that name waits or calls a
  // goal.
  bool NamesHarmlessGoal(std::span<const Term> operands) const {
    Term closure = operands[0];
    while (terms_.Is(closure, ":"_s, 2)) closure = terms_.Arg(closure, 1);
    if (closure == operands[0] || !closure.is_callable()) return false;
    const Symbol name = terms_.Name(closure);
    const auto arity = static_cast<uint32_t>(terms_.Arity(closure) + operands.size() - 1);
    const auto namesakes = may_call_goal_.find({name, arity});
    if (waiting_names_.contains(name) || builtins_.Find({name, arity})) return false;
    // Any other name that the program does not define may be that of a library's meta-predicate.
    if (namesakes == may_call_goal_.end()) return terms_.Text(name).starts_with('$');
    return !namesakes->second;
  }

  void ConnectCall(const Goal& call) {
    const size_t first = passes_.size();
    const std::vector<ArgumentFlow>& summary = summaries_[Index(call.predicate())];
    for (uint32_t i = 0; i < summary.size(); ++i) {
      const size_t id = ClassOf(terms_.Arg(call.term(), i));
      passes_.push_back({&call, id, i});
      classes_.Join(passes_[first + summary[i].first].of_class, id);
      classes_.facts(id) |= summary[i].facts;
      // If the two meet in the callee, the unknown goal stands there.
      const bool meets_inside =
          (summary[i].facts & kNamed) != 0 && meets_.contains(call.predicate());
      if ((summary[i].facts & kCalled) != 0 && !meets_inside) calls_.push_back({&call, id});
    }
  }

  // The store of the predicate whose clause this is.
  FlowFacts StoreOfClause(Term clause) const {
    while (terms_.Is(clause, ":"_s, 2) || terms_.Is(clause, ":-"_s, 2))
      clause = terms_.Arg(clause, terms_.Name(clause) == ":"_s ? 1 : 0);
    return clause.is_callable() ? StoreOf(terms_.Name(clause)) : kAllStores;
  }

  // Whether some predicate that can wait has all the goal's pieces of text in its name, or its name
  // in one of them.
  bool MayMakeName(const Goal& goal) const {
    std::vector<std::string_view> pieces;
    ForEachSubterm(terms_, goal.term(), [&](Term part) {
      if (part.is_atom() && !part.Is(kNil)) pieces.push_back(terms_.Text(part.symbol()));
    });
    if (builtins_[goal.builtin()].treatment == Treatment::kEffect) pieces.clear();
    return std::ranges::any_of(own_names_, [&](Symbol name) {
      const std::string_view text = terms_.Text(name);
      const auto holds = [](std::string_view whole, std::string_view part) {
        return whole.find(part) != std::string_view::npos;
      };
      return std::ranges::all_of(pieces,
                                 [&](std::string_view piece) { return holds(text, piece); }) ||
             std::ranges::any_of(pieces,
                                 [&](std::string_view piece) { return holds(piece, text); });
    });
  }

  void ConnectBuiltin(const Goal& goal) {
    const Builtin& builtin = builtins_[goal.builtin()];
    const std::span<const Term> arguments = terms_.Args(goal.term());
    FlowFacts writes = builtin.treatment == Treatment::kStops ? kBallStore : 0;
    FlowFacts reads = builtin.treatment == Treatment::kCatches ? kBallStore : 0;
    if (builtin.Has(Trait::kAddsClause)) writes = StoreOfClause(arguments[0]);
    if (builtin.Has(Trait::kRemovesClauses)) reads = StoreOfClause(arguments[0]);
    if (builtin.Has(Trait::kSharesTerm) ||
        std::ranges::count(builtin.on_success, ArgumentFact::kStored) > 0)
      writes = kGlobalStore;
    if (builtin.Has(Trait::kReadsStore)) reads = kGlobalStore;
    const bool is_plain = builtin.Has(Trait::kInspects) || builtin.Has(Trait::kEvaluates) ||
                          builtin.Has(Trait::kWrites) || builtin.meaning == Meaning::kIsUnbound ||
                          builtin.meaning == Meaning::kNotIdentical ||
                          builtin.meaning == Meaning::kNotUnifiable;
    if (is_plain && writes == 0) return;
    // As in format(atom(Name), "on_~w", [Event]).
    if (builtin.meaning == Meaning::kFillsSink && arguments[0].is_compound()) {
      if (!own_names_.empty()) classes_.facts(ClassOf(arguments[0])) |= kNamed;
      return;
    }
    const size_t id = JoinAll(arguments);
    classes_.facts(id) |= writes;
    const bool makes_name = builtin.Has(Trait::kMakesName) && MayMakeName(goal);
    if (makes_name || (reads & named_stores_) != 0) classes_.facts(id) |= kNamed;
  }

  bool IsNamed(const Use& use) { return (classes_.facts(use.of_class) & kNamed) != 0; }

  void Summarise(PredicateId id) {
    for (const FlowFacts facts : classes_.all()) {
      if ((facts & kNamed) != 0) named_stores_ |= facts & kAllStores;
    }
    if (std::ranges::any_of(calls_, [&](const Use& use) { return IsNamed(use); })) {
      waits_[Index(id)] = true;
      meets_.insert(id);
    }
    std::vector<ArgumentFlow>& summary = summaries_[Index(id)];
    for (size_t i = 0; i < summary.size(); ++i) {
      classes_.Join(head_[summary[i].first], head_[i]);
      classes_.facts(head_[i]) |= summary[i].facts;
    }
    absl::flat_hash_map<size_t, size_t> firsts;
    for (size_t i = 0; i < summary.size(); ++i) {
      const ArgumentFlow flow = {firsts.try_emplace(classes_.Root(head_[i]), i).first->second,
                                 classes_.facts(head_[i])};
      changed_ = std::exchange(summary[i], flow) != flow || changed_;
    }
  }

  void PassNamesDown() {
    for (const Use& use : passes_) {
      bool& is_given = summaries_[Index(use.goal->predicate())][use.argument].is_given_name;
      if (!is_given && IsNamed(use)) is_given = changed_ = true;
    }
  }

  Goal Marked(const Clause& clause, PredicateId owner, bool with_callers) {
    Connect(clause, owner, with_callers);
    if (calls_.empty()) return clause.body;
    absl::flat_hash_set<const Goal*> named;
    for (const Use& use : calls_) {
      if (IsNamed(use)) named.insert(use.goal);
    }
    return goals_.MapLeaves(clause.body, [&](const Goal& goal) {
      if (goal.kind() == GoalKind::kMetaCall && !program_.system_modules.contains(goal.module()))
        return named.contains(&goal) ? goal : goal.Because(Caveat::kGivenGoal);
      if (with_callers || !named.contains(&goal)) return goal;
      const Term unknown = terms_.Compound("call"_s, {terms_.FreshVariable()});
      return goals_.And(
          {goal.As(GoalKind::kMetaCall).On(unknown).Because(Caveat::kUnknownGoal), goal});
    });
  }

  const Program& program_;
  const BuiltinTable& builtins_;
  TermStore& terms_;
  GoalStore& goals_;
  CallGraph graph_;
  std::vector<std::vector<PredicateId>> components_;  // callees first
  std::vector<std::vector<ArgumentFlow>> summaries_;  // by predicate
  std::vector<bool> waits_;                           // by predicate, through a goal of its own
  absl::flat_hash_map<Functor, bool> may_call_goal_;  // any predicate of that name
  absl::flat_hash_set<PredicateId> meets_;
  // Each with the most arguments that a closure of that name can have.
  absl::flat_hash_map<Symbol, uint32_t> names_ = {
      {"freeze"_s, 2}, {"when"_s, 2}, {"dif"_s, 2}, {"~="_s, 2}, {"suspend"_s, 4}};
  absl::flat_hash_set<Symbol> waiting_names_;  // of `names_`: the others only give such a name
  std::vector<Symbol> own_names_;
  FlowFacts named_stores_ = 0;
  FlowFacts known_stores_ = 0;
  bool changed_ = false;

  // Of the clause at hand.
  TermClasses classes_;
  std::vector<size_t> head_;
  std::vector<Use> calls_;
  std::vector<Use> passes_;
};

}  // namespace

Program FollowGoals(Program& program, Workspace& workspace) {
  bool calls_goals = false;
  std::vector<PredicateId> own;
  for (size_t i = 0; i < program.predicates.size(); ++i) {
    if (!program.predicates[i].runtime_clauses) own.push_back(Program::IdAt(i));
  }
  const std::vector<bool> used = CallGraph(program).ReachableFrom(own);
  for (size_t i = 0; i < used.size(); ++i) {
    for (const Clause& clause : program.predicates[i].clauses)
      calls_goals = calls_goals || (used[i] && clause.body.Holds({GoalKind::kMetaCall}));
  }
  if (!calls_goals) return program;
  const Program before = program;
  return GoalFlow(before, workspace).Run(program);
}

}  // namespace sft
