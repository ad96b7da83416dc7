#include "passes/purify/purify.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "grammar/terms/term_walks.h"
#include "passes/model/goal_notes.h"

namespace sft {
namespace {

constexpr GoalKinds kImpureKinds = {GoalKind::kBuiltin,     GoalKind::kWait,   GoalKind::kDif,
                                    GoalKind::kCut,         GoalKind::kChoice, GoalKind::kCommit,
                                    GoalKind::kMetaBuiltin, GoalKind::kEither, GoalKind::kUndefined,
                                    GoalKind::kMetaCall};

class Purifier {
 public:
  Purifier(Program& program, const PurifyOptions& options, Workspace& workspace)
      : program_(program),
        options_(options),
        builtins_(workspace.builtins),
        terms_(workspace.terms),
        goals_(workspace.goals) {}

  void Run() {
    size_t index = 0;
    for (Predicate& predicate : program_.predicates) {
      in_runtime_ = predicate.origin == Origin::kRuntime;
      const PredicateId id = Program::IdAt(index++);
      for (Clause& clause : predicate.clauses)
        clause.body =
            Pure(options_.for_search ? WithoutRetries(clause.body, id, clause.head) : clause.body);
    }
  }

 private:
  static Goal Marker(Caveat caveat, Term written, const Goal& at) {
    return Goal::Builtin(at.builtin(), Term())
        .As(GoalKind::kTrue)
        .Because(caveat)
        .WrittenAs(written)
        .At(at.where())
        .In(at.module())
        .Numbered(at.id());
  }

  bool OnlyTests(const Goal& root) const {
    bool only = true;
    ForEachGoal(root, [&](const Goal& goal) {
      const bool is_test = goal.kind() == GoalKind::kBuiltin &&
                           (builtins_[goal.builtin()].Has(Trait::kInspects) ||
                            builtins_[goal.builtin()].meaning == Meaning::kIsUnbound);
      only = only && (is_test || goal.kind() == GoalKind::kCut || !goal.is_leaf());
    });
    return only;
  }

  // In `p(X) :- var(X), !, freeze(X, p(X))`, waking leads back to the very same call. That gives no
  // answer which the other clauses do not, and a search would find each of them again and again.
  Goal WithoutRetries(const Goal& goal, PredicateId owner, Term head) {
    if (!goal.Holds({GoalKind::kWait})) return goal;
    if (goal.kind() == GoalKind::kWait) {
      const Goal& body = goal.parts()[1];
      const bool retries =
          body.kind() == GoalKind::kCall && body.predicate() == owner &&
          std::ranges::equal(terms_.Args(body.term()), terms_.Args(head),
                             [&](Term a, Term b) { return Identical(terms_, a, b); });
      return retries ? goals_.WithParts(goal, {goal.parts()[0], Goal::Fail()}) : goal;
    }
    const bool is_choice = goal.kind() == GoalKind::kOr || goal.kind() == GoalKind::kChoice;
    const bool is_guarded = (goal.kind() == GoalKind::kAnd || goal.kind() == GoalKind::kIfThen ||
                             goal.kind() == GoalKind::kCommit) &&
                            std::ranges::all_of(goal.parts().first(goal.parts().size() - 1),
                                                [&](const Goal& part) { return OnlyTests(part); });
    if (!is_choice && !is_guarded) return goal;
    Goals parts;
    for (const Goal& part : goal.parts()) parts.push_back(WithoutRetries(part, owner, head));
    return goals_.WithParts(goal, parts);
  }

  Goal Pure(const Goal& goal) {
    if (!goal.Holds(kImpureKinds)) return goal;
    Goals conjuncts;
    Add(goal, conjuncts);
    return goals_.And(conjuncts);
  }

  Goal AnyOf(std::span<const Goal> alternatives) {
    Goals pure;
    for (const Goal& alternative : alternatives) pure.push_back(Pure(alternative));
    return goals_.Or(pure);
  }

  void AddParts(const Goal& node, Goals& out) {
    for (const Goal& part : node.parts()) Add(part, out);
  }

  // Appends the conjuncts that stand for `goal` in P.
  void Add(const Goal& goal, Goals& out) {
    switch (goal.kind()) {
      case GoalKind::kAnd:
        return AddParts(goal, out);
      case GoalKind::kOr:
        return out.push_back(AnyOf(goal.parts()));
      case GoalKind::kCut:
        return out.push_back(Marker(Caveat::kCut, goal.written(), goal));
      case GoalKind::kCommit:
        out.push_back(Marker(Caveat::kCut, Term::Atom("=>"_s), goal));
        return AddParts(goal, out);
      case GoalKind::kChoice:
        return out.push_back(AllBranches(goal));
      case GoalKind::kEither:
        out.push_back(Marker(Caveat::kEitherCode, goal.written(), goal));
        return out.push_back(AnyOf(goal.parts()));
      case GoalKind::kUndefined:
        return out.push_back(Marker(Caveat::kUndefined, goal.written(), goal));
      case GoalKind::kMetaCall:
        if (goal.caveat() == Caveat::kGivenGoal)
          return out.push_back(Marker(Caveat::kGivenGoal, goal.written(), goal).On(goal.term()));
        // The system's library keeps goals in its own data. Those that the program passes to it
        // have been followed, or are unknown goals where it passes them.
        return out.push_back(program_.system_modules.contains(goal.module())
                                 ? Marker(Caveat::kOpaque, goal.written(), goal)
                                 : goal);
      case GoalKind::kWait:
        return out.push_back(PureWait(goal));
      case GoalKind::kDif:
        if (options_.dif == DifMeaning::kDelay) return out.push_back(goal);
        return out.push_back(AsTest(Test::kDifferent, goal));
      case GoalKind::kBuiltin:
        return out.push_back(PureBuiltin(goal));
      case GoalKind::kMetaBuiltin:
        return AddMetaBuiltin(goal, out);
      default:
        return out.push_back(goal);
    }
  }

  static Goal AsTest(Test test, const Goal& goal) {
    return Goal::Check(test, goal.term())
        .At(goal.where())
        .Numbered(goal.id())
        .Because(goal.caveat())
        .WrittenAs(goal.written());
  }

  // A condition gets a marker, and so does each later branch that it could prune.
  Goal AllBranches(const Goal& choice) {
    constexpr size_t kMostGuards = 8;  // so that a long ladder stays linear
    Goals branches;
    Goals guards;
    std::optional<Goal> pruning;
    for (const Goal& branch : choice.parts()) {
      Goals conjuncts = guards;
      if (pruning) conjuncts.push_back(*pruning);
      if (branch.kind() == GoalKind::kIfThen || branch.kind() == GoalKind::kSoftIfThen) {
        pruning = Marker(Caveat::kPruning, Term::Atom("->"_s), branch);
        conjuncts.push_back(*pruning);
        AddParts(branch, conjuncts);
        if (const std::optional<Goal> guard = Opposite(branch.parts()[0])) guards.push_back(*guard);
        if (guards.size() > kMostGuards) guards.erase(guards.begin());
      } else {
        Add(branch, conjuncts);
      }
      branches.push_back(goals_.And(conjuncts));
    }
    return goals_.Or(branches);
  }

  // A comparison that did not raise an error had ground arguments, so its outcome is final.
  std::optional<Goal> Opposite(const Goal& condition) const {
    if (!options_.for_search || condition.kind() != GoalKind::kBuiltin) return std::nullopt;
    const std::optional<BuiltinId> opposite = builtins_[condition.builtin()].opposite;
    if (!opposite || !IsRepeatable(condition.term())) return std::nullopt;
    return Goal::Builtin(*opposite, condition.term());
  }

  Goal PureWait(const Goal& wait) {
    const Goal& condition = wait.parts()[0];
    const Goal body = Pure(wait.parts()[1]);
    const auto waiting_while = [&](const Goal& test) {
      return goals_.WithParts(wait.On(Term()), {test, body});
    };
    if (options_.dif == DifMeaning::kDelay) return waiting_while(condition);
    bool compares = false;
    const Goal without_comparisons = goals_.MapLeaves(condition, [&](const Goal& test) {
      const bool comparison = test.kind() == GoalKind::kTest && test.test() == Test::kUndecided;
      compares = compares || comparison;
      return comparison ? Goal::Fail() : test;
    });
    // The goal may be left waiting on ?=/2, and that does not count.
    return compares ? goals_.Or({condition, waiting_while(without_comparisons)})
                    : waiting_while(condition);
  }

  Goal PureBuiltin(const Goal& goal) {
    const Builtin& builtin = builtins_[goal.builtin()];
    const Goal dropped = goal.As(GoalKind::kDropped);
    switch (builtin.treatment) {
      case Treatment::kKept:
        if (!IsRepeatable(goal.term())) return dropped.Because(Caveat::kSideEffect);
        // The runtime's library counts with succ/2, on integers that it knows.
        if (in_runtime_ && builtin.functor.name == "succ"_s) return goal;
        return goal.Because(Caveat::kMayRaise);
      case Treatment::kChecks:
        return AsTest(
                   builtin.on_success[0] == ArgumentFact::kGround ? Test::kGround : Test::kNonvar,
                   goal)
            .Because(Caveat::kLateTest);
      case Treatment::kCompares:
        return goal.As(GoalKind::kUnify).Because(Caveat::kLateTest);
      case Treatment::kUnifies:
        return goal.As(GoalKind::kUnify).Because(Caveat::kTest);
      case Treatment::kEffect:
        return dropped.Because(builtin.Has(Trait::kFormats) && FormatsGoal(goal.term(), terms_)
                                   ? Caveat::kOpaque
                                   : Caveat::kSideEffect);
      case Treatment::kOpaque:
        // `specialise` may have found that there is nothing to assume.
        return goal.caveat() == Caveat::kNone ? dropped.Because(Caveat::kOpaque) : dropped;
      case Treatment::kStops:
        return Goal::Fail().At(goal.where()).Numbered(goal.id());
      default:
        return dropped.Because(Caveat::kTest);
    }
  }

  void AddMetaBuiltin(const Goal& goal, Goals& out) {
    const Builtin& builtin = builtins_[goal.builtin()];
    switch (builtin.treatment) {
      case Treatment::kUndoes: {
        out.push_back(Goal::Dropped(goal.builtin(), goal.written())
                          .At(goal.where())
                          .Numbered(goal.id())
                          .Because(Caveat::kTest));
        Goals parts;
        for (const Goal& part : goal.parts()) parts.push_back(Pure(part));
        return out.push_back(goals_.WithParts(Goal(GoalKind::kUndone).At(goal.where()), parts));
      }
      case Treatment::kCatches:
        out.push_back(Marker(Caveat::kPruning, goal.term(), goal));
        return out.push_back(AnyOf(goal.parts()));
      case Treatment::kCollects:
        return AddCollection(builtin, goal, out);
      case Treatment::kMayRun:
        out.push_back(Marker(Caveat::kPruning, goal.written(), goal));
        for (const Goal& part : goal.parts()) out.push_back(goals_.Or({Pure(part), Goal::True()}));
        return;
      case Treatment::kPrunes:
        out.push_back(Marker(Caveat::kPruning, goal.written(), goal));
        return AddParts(goal, out);
      default:
        if (MayRefuseItsLists(goal.written()))
          out.push_back(Marker(Caveat::kMayRaise, goal.written(), goal));
        return AddParts(goal, out);
    }
  }

  // phrase/2,3 raises an error unless it is given lists. A grammar makes a list of a variable, but
  // may pass the rest on as it is, which matters where an answer is to be called exact.
  bool MayRefuseItsLists(Term call) const {
    if (terms_.Name(call) != "phrase"_s) return false;
    return std::ranges::any_of(terms_.Args(call).subspan(1), [&](Term list) {
      if (list.is_variable()) return options_.for_search && terms_.Arity(call) == 3;
      return !list.Is(kNil) && !terms_.Is(list, kCons, 2);
    });
  }

  void AddCollection(const Builtin& builtin, const Goal& goal, Goals& out) {
    out.push_back(Marker(Caveat::kCopiedGoal, goal.written(), goal));
    for (const Goal& part : goal.parts())
      out.push_back(goals_.WithParts(Goal(GoalKind::kAside), {Pure(part)}));
    for (uint32_t i = 0; i < builtin.functor.arity; ++i) {
      if (builtin.on_success[i] != ArgumentFact::kList) continue;
      out.push_back(CheckOn(Test::kList, {terms_.Arg(goal.term(), i)}, terms_));
    }
  }

  // Arithmetic on a clock or on chance would not give the program's result again.
  bool IsRepeatable(Term goal) const {
    bool repeatable = true;
    ForEachSubterm(terms_, goal, [&](Term part) {
      if (part.is_callable() && terms_.Arity(part) <= 1 &&
          builtins_.IsIn(NameSet::kVaryingFunctions, terms_.FunctorOf(part))) {
        repeatable = false;
      }
    });
    return repeatable;
  }

  Program& program_;
  const PurifyOptions& options_;
  const BuiltinTable& builtins_;
  TermStore& terms_;
  GoalStore& goals_;
  bool in_runtime_ = false;
};

}  // namespace

void Purify(Program& program, const PurifyOptions& options, Workspace& workspace) {
  Purifier(program, options, workspace).Run();
}

}  // namespace sft
