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

// A leaf's operands are the arguments of its term(), whose own name means nothing.
enum class GoalKind : uint8_t {
  kTrue,     // no operands. With a caveat, it stands for a goal that was dropped
  kFail,     // no operands
  kUnify,    // two operands
  kCall,     // of predicate()
  kBuiltin,  // builtin(), which stays in the output
  kDropped,  // builtin(), written as `true`; analyses may use what the table says of its success
  kTest,     // test()
  kAnd,      // two or more parts(), none of them kAnd
  kOr,       // two or more parts()

  // Only in P, which SF replaces.
  kWait,  // parts() are a condition and a goal that waits while it holds; written() is the source
  kDif,   // two operands
  kMetaCall,  // term() is call/N or phrase/2,3 in module(), on a goal that is not known
  kAside,     // parts()[0] may flounder but binds nothing; its variables are its own

  // Only in SF(P) and F(P). No operands, and written as `true`: a derivation that comes here leaves
  // written() waiting at where(). It stands beside the delay condition.
  kStuck,
};

class Goal {
 public:
  Goal() = default;  // `true`
  static Goal True() { return {}; }
  static Goal Fail() { return {GoalKind::kFail, Term()}; }
  static Goal Unify(Term operands) { return {GoalKind::kUnify, operands}; }
  static Goal Dif(Term operands) { return {GoalKind::kDif, operands}; }
  static Goal Check(Test test, Term operands) {
    return {GoalKind::kTest, operands, static_cast<uint16_t>(test)};
  }
  static Goal Builtin(BuiltinId id, Term operands) {
    return {GoalKind::kBuiltin, operands, static_cast<uint16_t>(id)};
  }
  static Goal Dropped(BuiltinId id, Term operands) {
    return {GoalKind::kDropped, operands, static_cast<uint16_t>(id)};
  }
  static Goal MetaCall(Term call, ModuleId module) {
    return {GoalKind::kMetaCall, call, static_cast<uint16_t>(module)};
  }
  // `caller` is the module in which closures among the arguments are meant.
  static Goal Call(PredicateId callee, Term operands, ModuleId caller = ModuleId::kUser) {
    return Goal(GoalKind::kCall, operands, static_cast<uint16_t>(caller)).Calling(callee);
  }
  static Goal Stuck(Term written) { return Goal(GoalKind::kStuck, Term()).WrittenAs(written); }

  // Copies with one thing changed.
  Goal At(Position where) const { return With(&Goal::where_, where); }
  Goal Because(Caveat caveat) const { return With(&Goal::caveat_, caveat); }
  Goal On(Term operands) const { return With(&Goal::content_, Content{.term = operands}); }
  Goal WrittenAs(Term written) const { return With(&Goal::written_, written); }
  Goal Calling(PredicateId callee) const { return With(&Goal::link_, Link{.predicate = callee}); }

  GoalKind kind() const { return kind_; }
  Caveat caveat() const { return caveat_; }
  Position where() const { return where_; }
  bool is_leaf() const {
    return kind_ != GoalKind::kAnd && kind_ != GoalKind::kOr && kind_ != GoalKind::kWait &&
           kind_ != GoalKind::kAside;
  }
  Term term() const { return is_leaf() ? content_.term : Term(); }
  // The goal as the source has it, for messages. Passes that change term() leave this alone.
  Term written() const { return written_; }
  PredicateId predicate() const { return link_.predicate; }
  BuiltinId builtin() const { return BuiltinId{detail_}; }
  Test test() const { return static_cast<Test>(detail_); }
  ModuleId module() const { return ModuleId{detail_}; }
  std::span<const Goal> parts() const {
    return is_leaf() ? std::span<const Goal>() : std::span(link_.parts, content_.part_count);
  }
  // A kAnd made by F: its last part is a kOr whose n-th alternative is the `_f` form of its n-th
  // part. GoalStore::WithParts keeps this mark; And() and Or() do not give it.
  bool ends_in_witness() const { return kind_ == GoalKind::kAnd && detail_ != 0; }

 private:
  friend class GoalStore;
  union Content {
    Term term;
    uint32_t part_count;
  };
  union Link {
    PredicateId predicate;
    const Goal* parts;
  };

  Goal(GoalKind kind, Term term, uint16_t detail = 0)
      : kind_(kind), detail_(detail), written_(term), content_{.term = term} {}
  template <typename Field>
  Goal With(Field Goal::*field, Field value) const {
    Goal copy = *this;
    copy.*field = value;
    return copy;
  }

  GoalKind kind_ = GoalKind::kTrue;
  Caveat caveat_ = Caveat::kNone;  // only on leaves
  uint16_t detail_ = 0;
  Position where_ = Position::kNone;
  Term written_;
  Content content_{.term = Term()};
  Link link_{.parts = nullptr};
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
  Goal Aside(Goal goal);
  // See Goal::ends_in_witness().
  Goal Witnessed(std::span<const Goal> parts, std::span<const Goal> alternatives);
  // `node` with other parts, taken as they are.
  Goal WithParts(Goal node, std::span<const Goal> parts);

  // Rebuilds `goal` with each leaf replaced.
  Goal MapLeaves(const Goal& goal, absl::FunctionRef<Goal(const Goal&)> replace);
  // Rebuilds `goal` with every term() and written() replaced.
  Goal MapTerms(const Goal& goal, absl::FunctionRef<Term(Term)> replace);

 private:
  Goal Join(GoalKind kind, std::span<const Goal> parts);

  Arena<Goal> arena_;
};

// Visits `goal` and all below it, parents first, left to right.
template <typename Visit>
void ForEachGoal(const Goal& goal, Visit&& visit) {
  visit(goal);
  for (const Goal& part : goal.parts()) ForEachGoal(part, visit);
}

}  // namespace sft

#endif  // SFT_PASSES_MODEL_GOAL_H_
