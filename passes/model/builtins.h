// What is known about built-ins: runtime-prolog/systems/builtins.pl, which explains each field.
#ifndef SFT_PASSES_MODEL_BUILTINS_H_
#define SFT_PASSES_MODEL_BUILTINS_H_

#include <array>
#include <bitset>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/status/status.h"
#include "grammar/terms/syntax.h"
#include "grammar/terms/terms.h"
#include "passes/model/goal.h"

namespace sft {

enum class Treatment : uint8_t {
  kKept,
  kChecks,
  kCompares,
  kUnifies,
  kTest,
  kEffect,
  kOpaque,
  kStops,
  kRuns,
  kPrunes,
  kMayRun,
  kCatches,
  kCollects,
  kUndoes,
};

enum class ArgumentFact : uint8_t { kAny, kNonvar, kList, kGround, kGoal, kStored };

enum class Trait : uint8_t {
  kEvaluates,
  kTakesAnyText,
  kInCiao,
  kWaitsInNu,
  kCopiesAnswers,
  kRemembersAnswers,
  kReadsStore,
  kOutlivesBacktracking,
  kAddsClause,
  kRemovesClauses,
  kChangesProgram,
  kChangesSyntax,
  kSetsFlag,
  kCreatesFlag,
  kFormats,
  kInspects,
  kNeverRaises,
  kTestsType,
  kSharesTerm,
  kMakesName,
  kPure,
  kSeesSystem,
  kWrites,
};

enum class Determinacy : uint8_t { kUnknown, kDet, kSemidet };

enum class Meaning : uint8_t {
  kNone,
  kIsUnbound,
  kNotIdentical,
  kNotUnifiable,
  kNegation,
  kForall,
  kOnce,
  kIgnore,
  kFindall,
  kBag,
  kCopy,
  kLength,
  kChecksType,
  kEquation,
  kArgument,
  kFunctor,
  kParts,
  kRearranges,
  kFillsSink,
  kOption,
  kAggregate
};

// The outcomes of a comparison, as a bit mask.
using Orders = uint8_t;
inline constexpr Orders kBelow = 1;
inline constexpr Orders kLevel = 2;
inline constexpr Orders kAbove = 4;

struct Builtin {
  Functor functor;
  Treatment treatment = Treatment::kKept;
  // What holds of each argument once the call has succeeded.
  std::vector<ArgumentFact> on_success;
  // If the arguments that a pair lists are ground, so is its second. From 0.
  std::vector<std::pair<std::vector<uint32_t>, uint32_t>> grounds;
  // For kKept: the call can run once its arguments fit one of these.
  std::vector<std::vector<ArgumentFact>> ready_when;
  // The comparison that succeeds where this one fails.
  std::optional<BuiltinId> opposite;
  // Each is Head-(Module:Hook): a call that matches Head may call Hook, if the program defines it.
  std::vector<Term> hooks;
  Determinacy determinacy = Determinacy::kUnknown;
  Meaning meaning = Meaning::kNone;
  Orders succeeds_on = 0;  // if it compares its two arguments
  Term types;              // a head whose arguments are types in the language of modes, or []
  std::bitset<32> traits;  // by Trait

  bool Has(Trait trait) const { return traits[static_cast<size_t>(trait)]; }
  bool IsGoal(size_t argument) const { return on_success[argument] == ArgumentFact::kGoal; }
  bool IsPure() const {
    return Has(Trait::kPure) || (treatment <= Treatment::kTest && !Has(Trait::kSeesSystem));
  }
};

// Sets of names that are no predicates.
enum class NameSet : uint8_t {
  kVaryingFunctions,
  kCiaoFunctions,
  kStandardFunctions,
  kMeaningfulFlags,
  kHarmlessFlags,
  kProtected,
  kExpansionHooks,
  kIdleDeclarations,
  kIntegerFunctions,
  kExactLibrary
};

class BuiltinTable {
 public:
  BuiltinTable(std::string_view text, TermStore& terms);

  // Not OK if the text is malformed.
  const absl::Status& status() const { return status_; }

  std::optional<BuiltinId> Find(Functor functor, Dialect dialect = Dialect::kSwi) const;
  const Builtin& operator[](BuiltinId id) const { return builtins_[static_cast<size_t>(id)]; }
  const std::vector<Builtin>& all() const { return builtins_; }
  bool IsIn(NameSet set, Functor name) const { return named_.contains({set, name}); }
  // In no fixed order.
  std::vector<Functor> NamesIn(NameSet set) const;

  // Whether the goal changes the program, or sets a flag that is not known to be harmless.
  bool ChangesMeaning(Term goal, const TermStore& terms) const;

 private:
  friend class BuiltinTableReader;
  using ByDialect = std::array<std::optional<BuiltinId>, kDialectNames.size()>;

  std::vector<Builtin> builtins_;
  absl::flat_hash_map<Functor, ByDialect> ids_;
  absl::flat_hash_set<std::pair<NameSet, Functor>> named_;
  absl::Status status_;
};

}  // namespace sft

#endif  // SFT_PASSES_MODEL_BUILTINS_H_
