// Clause bodies and delay conditions, as trees of small values.
#ifndef SFT_PASSES_MODEL_GOAL_H_
#define SFT_PASSES_MODEL_GOAL_H_

#include <array>
#include <bitset>
#include <cstdint>
#include <initializer_list>
#include <span>

#include "absl/container/inlined_vector.h"
#include "absl/functional/function_ref.h"
#include "grammar/base/arena.h"
#include "grammar/terms/terms.h"
#include "passes/model/caveat.h"

namespace sft {

enum class PredicateId : uint32_t {};
// Numbers the goals of R. A copy of a goal keeps its id, as it keeps its range.
enum class GoalId : uint32_t { kNone = 0 };
enum class BuiltinId : uint16_t {};
enum class ModuleId : uint16_t { kUser = 0 };

constexpr size_t Index(PredicateId id) { return static_cast<size_t>(id); }
constexpr size_t Index(ModuleId id) { return static_cast<size_t>(id); }

// Tests on encoded terms. runtime-prolog/output/encoding.pl defines them under these names.
enum class Test : uint8_t {
  kVar,        // evar(X)
  kNonground,  // enonground(X)
  kNonvar,     // enonvar(X)
  kGround,     // eground(X)
  kList,       // elist(X): a complete list
  kDifferent,  // edif(X, Y): not identical
  kUndecided,  // eundecided(X, Y): once decoded, they unify and are not identical
  kUnmatched,  // eunmatched(X, Pattern): no instance of Pattern, whose variables are its own
};
inline constexpr size_t kTestCount = 8;
using TestSet = std::bitset<kTestCount>;

constexpr Symbol TestSymbol(Test test) {
  constexpr std::array<Symbol, kTestCount> kSymbols = {"evar"_s,       "enonground"_s, "enonvar"_s,
                                                       "eground"_s,    "elist"_s,      "edif"_s,
                                                       "eundecided"_s, "eunmatched"_s};
  return kSymbols[static_cast<size_t>(test)];
}

// A goal's operands are the arguments of its term(). Outside R, that term's own name means nothing.
enum class GoalKind : uint8_t {
  // In every program.
  kTrue,  // With a caveat it is a marker: it stands for something that the program leaves out
  kFail,
  kUnify,    // two operands
  kCall,     // of predicate()
  kBuiltin,  // builtin(), with no goal among its arguments
  kTest,     // test(). In R, outside a delay's condition: code that makes it hold
  kAnd,      // two or more parts(), none of them kAnd
  kOr,       // two or more parts()

  // In R and P.
  kWait,      // parts() are a condition, and a goal that waits while it holds. In R, term() is the
              // when/2 or freeze/2 goal that says the same
  kDif,       // two operands
  kMetaCall,  // term() is call/N or phrase/2,3, on a goal that is not known

  // Only in R.
  kCut,          // reaches up to the clause, a condition, or the nearest kWait or kMetaBuiltin
  kChoice,       // `( A -> B ; C ; ... )`: as kOr, but some of its one or more parts() are guarded
  kIfThen,       // a part of kChoice. If parts()[0] succeeds, its first answer goes on to
                 // parts()[1], and the later alternatives are not tried
  kSoftIfThen,   // as kIfThen, but with every answer of the condition
  kCommit,       // the guard and the body of a `=>` rule, whose head only matches
  kMetaBuiltin,  // builtin() such as \+/1, findall/3, catch/3 or call/1. parts() are its goals,
                 // and term() has [] in their places
  kEither,       // one of parts() is what the name means, and it is not evident which
  kUndefined,    // term() is a call of a predicate that nothing defines
  kUnresolved,   // term() is a meta-call whose closure has become known; gone after `closures`

  // Only in P.
  kAside,   // parts()[0] may flounder but binds nothing; its variables are its own
  kUndone,  // parts() are goals under negation, kept until what outlives them is known

  // In P and after.
  kDropped,  // builtin(), written as `true`; analyses may use what the table says of its success

  // In SF(P) and F(P). Written as `true`: a derivation that comes here leaves written() waiting at
  // where(). It stands beside the delay condition.
  kStuck,
};

class GoalKinds {
 public:
  constexpr GoalKinds() = default;
  constexpr GoalKinds(std::initializer_list<GoalKind> kinds) {
    for (const GoalKind kind : kinds) bits_ |= 1U << static_cast<uint32_t>(kind);
  }

  constexpr bool Meets(GoalKinds other) const { return (bits_ & other.bits_) != 0; }
  constexpr void Add(GoalKinds other) { bits_ |= other.bits_; }

 private:
  uint32_t bits_ = 0;
};

// Each field means one thing, and keeps its default in the kinds that have no use for it.
class Goal {
 public:
  Goal() = default;  // `true`
  explicit Goal(GoalKind kind, Term term = Term()) : kind_(kind), written_(term), term_(term) {}

  static Goal True() { return {}; }
  static Goal Fail() { return Goal(GoalKind::kFail); }
  static Goal Marker(Caveat caveat, Term written, Range where) {
    return True().Because(caveat).WrittenAs(written).At(where);
  }
  static Goal Unify(Term operands) { return Goal(GoalKind::kUnify, operands); }
  static Goal Check(Test test, Term operands) {
    return Goal(GoalKind::kTest, operands).With(&Goal::test_, test);
  }
  static Goal Builtin(BuiltinId id, Term operands) {
    return Goal(GoalKind::kBuiltin, operands).With(&Goal::builtin_, id);
  }
  static Goal Dropped(BuiltinId id, Term operands) {
    return Builtin(id, operands).As(GoalKind::kDropped);
  }
  static Goal Call(PredicateId callee, Term operands) {
    return Goal(GoalKind::kCall, operands).Calling(callee);
  }
  static Goal Stuck(Term written) { return Goal(GoalKind::kStuck).WrittenAs(written); }

  // Copies with one thing changed.
  Goal As(GoalKind kind) const { return With(&Goal::kind_, kind); }
  Goal At(Range where) const { return With(&Goal::where_, where); }
  Goal In(ModuleId module) const { return With(&Goal::module_, module); }
  Goal Numbered(GoalId id) const { return With(&Goal::id_, id); }
  Goal Because(Caveat caveat) const { return With(&Goal::caveat_, caveat); }
  Goal On(Term operands) const { return With(&Goal::term_, operands); }
  Goal WrittenAs(Term written) const { return With(&Goal::written_, written); }
  Goal Calling(PredicateId callee) const { return With(&Goal::predicate_, callee); }

  GoalKind kind() const { return kind_; }
  GoalId id() const { return id_; }
  Caveat caveat() const { return caveat_; }
  Range where() const { return where_; }
  // The module in which its name, and the closures among its operands, are meant.
  ModuleId module() const { return module_; }
  Term term() const { return term_; }
  // The goal as the source has it, for messages. Passes that change term() leave this alone.
  Term written() const { return written_; }
  PredicateId predicate() const { return predicate_; }
  BuiltinId builtin() const { return builtin_; }
  Test test() const { return test_; }

  bool is_leaf() const { return parts_ == nullptr; }
  std::span<const Goal> parts() const {
    return is_leaf() ? std::span<const Goal>() : std::span(parts_->first, parts_->count);
  }
  // Whether it, or a goal at any depth inside it, is of one of these kinds. Takes constant time.
  bool Holds(GoalKinds kinds) const { return kinds.Meets(all_kinds()); }
  // A kAnd made by F: its last part is a kOr whose n-th alternative is the `_f` form of its n-th
  // part. GoalStore::WithParts keeps this mark; And() and Or() do not give it.
  bool ends_in_witness() const { return ends_in_witness_; }

 private:
  friend class GoalStore;
  struct Parts {
    const Goal* first;
    uint32_t count;
    GoalKinds kinds;  // of all the goals in them
  };

  template <typename Field>
  Goal With(Field Goal::*field, Field value) const {
    Goal copy = *this;
    copy.*field = value;
    return copy;
  }
  GoalKinds all_kinds() const {
    GoalKinds kinds = {kind_};
    if (!is_leaf()) kinds.Add(parts_->kinds);
    return kinds;
  }

  GoalKind kind_ = GoalKind::kTrue;
  Caveat caveat_ = Caveat::kNone;  // only on leaves
  Test test_ = Test::kVar;
  bool ends_in_witness_ = false;
  BuiltinId builtin_{};
  ModuleId module_ = ModuleId::kUser;
  PredicateId predicate_{};
  GoalId id_ = GoalId::kNone;
  Range where_;
  Term written_;
  Term term_;
  const Parts* parts_ = nullptr;
};

using Goals = absl::InlinedVector<Goal, 8>;

// Owns the parts of goals, which stay where they are for as long as it lives.
class GoalStore {
 public:
  // Both flatten a nest of their own kind, leave out bare units (`true` or `fail` that stand for
  // nothing in the source), and return a lone part as it is.
  Goal And(std::span<const Goal> parts) { return Join(GoalKind::kAnd, parts); }
  Goal Or(std::span<const Goal> parts) { return Join(GoalKind::kOr, parts); }
  Goal And(std::initializer_list<Goal> parts) { return And({parts.begin(), parts.size()}); }
  Goal Or(std::initializer_list<Goal> parts) { return Or({parts.begin(), parts.size()}); }
  Goal Wait(Goal condition, Goal goal, Term written);

  GoalId NewId() { return GoalId{++last_id_}; }
  // See Goal::ends_in_witness().
  Goal Witnessed(std::span<const Goal> parts, std::span<const Goal> alternatives);
  // `node` with other parts, taken as they are.
  Goal WithParts(Goal node, std::span<const Goal> parts);
  Goal WithParts(Goal node, std::initializer_list<Goal> parts) {
    return WithParts(node, {parts.begin(), parts.size()});
  }
  // The same, but a kAnd or a kOr is flattened as by And() and Or().
  Goal Rebuilt(const Goal& node, std::span<const Goal> parts);

  // Rebuilds `goal` with each leaf replaced.
  Goal MapLeaves(const Goal& goal, absl::FunctionRef<Goal(const Goal&)> replace);
  // Rebuilds `goal` with every term() and written() replaced.
  Goal MapTerms(const Goal& goal, absl::FunctionRef<Term(Term)> replace);

 private:
  Goal Join(GoalKind kind, std::span<const Goal> parts);

  Arena<Goal> goals_;
  Arena<Goal::Parts> part_lists_;
  uint32_t last_id_ = 0;
};

// `test` of one term, or of two.
Goal CheckOn(Test test, std::initializer_list<Term> operands, TermStore& terms);

// Visits `goal` and all below it, parents first, left to right.
template <typename Visit>
void ForEachGoal(const Goal& goal, Visit&& visit) {
  visit(goal);
  for (const Goal& part : goal.parts()) ForEachGoal(part, visit);
}

}  // namespace sft

#endif  // SFT_PASSES_MODEL_GOAL_H_
