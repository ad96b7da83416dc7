// What `check` has to say, before it is put into a format. All ids are those of P.
#ifndef SFT_TRANSFORM_CHECK_REPORT_H_
#define SFT_TRANSFORM_CHECK_REPORT_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "passes/bottom_up/relations.h"
#include "passes/bottom_up/solver.h"
#include "passes/bottom_up/weakest_modes.h"
#include "passes/model/mode.h"
#include "passes/model/program.h"
#include "passes/purify/assumptions.h"
#include "transform/check/check.h"

namespace sft {

enum class Verdict : uint8_t {
  kNeverFlounders,
  kConditional,
  kNoSafeMode,   // it may flounder even with ground arguments
  kUnknownGoal,  // so too, but only because of an unknown meta-call
  kUnknown,      // the node budget ran out
};

struct PredicateVerdict {
  PredicateId predicate{};
  Verdict verdict = Verdict::kUnknown;
  WeakestModes safe_modes;
  std::vector<ArgumentModes> useful_modes;  // those of `safe_modes` that are worth telling a person
  bool has_no_answer = false;               // which is why it never flounders
  Basis basis;
};

inline constexpr DiagnosticName kMayFlounder = "may-flounder";
inline constexpr DiagnosticName kRestsOnUnknownGoal = "rests-on-unknown-goal";

// A predicate, or one mode of it, for which the proof has failed.
struct Unproved {
  PredicateId predicate{};
  // Has one of the two names above. Its notes are named "waits", "unbound" and "approximation".
  Diagnostic finding;
  std::vector<PredicateId> affected;  // others that have no safe mode for the same cause
  std::string explore;                // a shell command, or empty

  bool only_unknown_goal() const { return finding.name == kRestsOnUnknownGoal; }
};

struct ModeVerdict {
  Mode mode;
  Basis basis;
  std::optional<Unproved> reason;  // unless it is safe
};

struct RelationListing {
  std::string name;
  std::vector<Row> rows;
  bool truncated = false;
};

struct Dependency {
  std::vector<uint32_t> if_ground;  // arguments, from 1
  uint32_t then_ground = 0;
};

struct ModelListing {
  PredicateId predicate{};
  RelationListing sf;
  RelationListing f;
  std::vector<Dependency> dependencies;
};

struct FallbackPlace {
  std::string predicate;
  Range where;
  Precision precision = Precision::kUnknown;
};

struct CheckReport {
  DomainKind domain = DomainKind::kShape;
  bool local = false;
  std::vector<PredicateVerdict> predicates;
  // Predicates without a verdict, which reach no delay only if an assumption holds.
  size_t assumed_without_delay = 0;
  std::vector<Unproved> findings;  // those that rest only on an unknown goal come last
  std::vector<ModeVerdict> modes;
  std::vector<Assumption> assumptions;  // that each Basis points into
  std::vector<FallbackPlace> fallbacks;
  std::optional<std::vector<ModelListing>> models;
};

struct Questions {
  std::vector<Mode> modes;
  bool all_predicates = false;  // a verdict on each that can reach a delay
};

// `session` holds P, which stays as it is. The report is the same for every format.
CheckReport BuildReport(Session& session, const CommonOptions& common, const CheckOptions& options,
                        const Questions& questions, const std::vector<AssumedMode>& assumed,
                        const Console& console);

void WriteCheckText(const CheckReport& report, const Program& program, const Workspace& workspace,
                    OutputBuffer& out);
void WriteCheckJson(const CheckReport& report, const Program& program, const Workspace& workspace,
                    OutputBuffer& out);
void WriteCheckDot(const CheckReport& report, const Program& program, const Workspace& workspace,
                   OutputBuffer& out);

}  // namespace sft

#endif  // SFT_TRANSFORM_CHECK_REPORT_H_
