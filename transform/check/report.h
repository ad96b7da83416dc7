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
  bool has_no_answer = false;  // which is why it never flounders
  Basis basis;
};

struct FindingNote {
  enum class Kind : uint8_t { kWaits, kUnbound, kApproximation };
  Kind kind = Kind::kWaits;
  Position where = Position::kNone;
  std::string message;
};

struct Finding {
  PredicateId predicate{};
  Position where = Position::kNone;
  std::string message;
  bool only_unknown_goal = false;
  std::vector<FindingNote> notes;
  std::vector<PredicateId> affected;
  std::string explore;  // a shell command, or empty
};

struct ModeVerdict {
  Mode mode;
  Basis basis;
  std::optional<Finding> reason;  // unless it is safe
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
  Position where = Position::kNone;
  Precision precision = Precision::kUnknown;
};

struct CheckReport {
  DomainKind domain = DomainKind::kShape;
  bool local = false;
  std::vector<PredicateVerdict> predicates;
  // Predicates without a verdict, which reach no delay only if an assumption holds.
  size_t assumed_without_delay = 0;
  std::vector<Finding> findings;  // those that rest only on an unknown goal come last
  std::vector<ModeVerdict> modes;
  std::vector<Assumption> assumptions;  // that each Basis points into
  std::vector<FallbackPlace> fallbacks;
  std::optional<std::vector<ModelListing>> models;
};

// `session` holds P, which stays as it is.
CheckReport BuildReport(Session& session, const CommonOptions& common, const CheckOptions& options,
                        const std::vector<Mode>& asked, const std::vector<AssumedMode>& assumed,
                        const Console& console);

void WriteCheckText(const CheckReport& report, const Program& program, const Workspace& workspace,
                    OutputBuffer& out);
void WriteCheckJson(const CheckReport& report, const Program& program, const Workspace& workspace,
                    OutputBuffer& out);
void WriteCheckDot(const CheckReport& report, const Program& program, const Workspace& workspace,
                   OutputBuffer& out);

}  // namespace sft

#endif  // SFT_TRANSFORM_CHECK_REPORT_H_
