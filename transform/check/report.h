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

enum class Outcome : uint8_t { kProved, kShown, kOpen };

struct PredicateVerdict {
  PredicateId predicate{};
  Verdict verdict = Verdict::kUnknown;
  WeakestModes safe_modes;
  std::vector<ArgumentModes> useful_modes;  // those of `safe_modes` that are worth telling a person
  bool has_no_answer = false;               // which is why it never flounders
  Basis basis;
  bool always_flounders = false;  // it has answers, and each leaves a call waiting
  std::vector<Mode> typed_modes;  // safe ones that need more than the four plain words
  bool is_entry = false;
  bool is_meant_to_wait = false;
  Outcome outcome = Outcome::kOpen;
  std::string witness;  // a goal in whose run a call of it flounders, or empty

  bool has_safe_mode() const {
    return verdict == Verdict::kNeverFlounders || verdict == Verdict::kConditional;
  }
};

inline constexpr DiagnosticName kDecidedEarly = "decided-early";
inline constexpr DiagnosticName kNeedsGround = "needs-ground";
inline constexpr DiagnosticName kMayFlounder = "may-flounder";
inline constexpr DiagnosticName kRestsOnUnknownGoal = "rests-on-unknown-goal";

// A predicate, or one mode of it, for which the proof has failed.
struct Unproved {
  PredicateId predicate{};
  // Has one of the names above. Its notes are named "waits", "unbound" and "approximation".
  Diagnostic finding;
  std::vector<PredicateId> affected;  // others that have no safe mode for the same cause
  std::string explore;                // a shell command, or empty

  Range stuck;                 // of the delay that is never met
  bool waits_in_body = false;  // that is a goal, and no declaration
  // The calls that may show it, the best first.
  std::vector<Mode> trials;
  std::string witness;      // a goal that has floundered in a real run, or empty
  Diagnostic left_waiting;  // by the witness: its message is the call
  std::string debug;        // a shell command, or empty

  bool only_unknown_goal() const { return finding.name == kRestsOnUnknownGoal; }
};

struct ModeVerdict {
  Mode mode;
  std::string text;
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

// Whether findings have been tried in a real run.
enum class Confirmation : uint8_t { kTried, kNotWanted, kNoEngine };

struct CheckReport {
  Domain domain;
  bool local = false;
  std::vector<PredicateVerdict> predicates;
  // Predicates without a verdict, which reach no delay only if an assumption holds.
  size_t assumed_without_delay = 0;
  // The confirmed ones come first, and those that rest only on an unknown goal last.
  std::vector<Unproved> findings;
  size_t ignored = 0;  // by comments
  std::vector<Unproved> decided_early;
  std::vector<Diagnostic> notes;  // on documented modes
  bool ran_short = false;         // the top-down analysis
  Confirmation confirmation = Confirmation::kTried;
  std::vector<ModeVerdict> modes;
  std::vector<Assumption> assumptions;  // that each Basis points into
  std::vector<FallbackPlace> fallbacks;
  std::optional<std::vector<ModelListing>> models;
};

// The report is the same for every format. It has no witnesses yet.
CheckReport BuildReport(Study& study, const CheckOptions& options, Domain domain);

struct TextOptions {
  bool all = false;
  bool colour = false;
};
void WriteCheckText(const CheckReport& report, const Program& program, const Workspace& workspace,
                    TextOptions options, OutputBuffer& out);
void WriteCheckJson(const CheckReport& report, const Program& program, const Workspace& workspace,
                    OutputBuffer& out);
void WriteCheckSarif(const CheckReport& report, const Program& program, const Workspace& workspace,
                     OutputBuffer& out);
void WriteCheckDot(const CheckReport& report, const Program& program, const Workspace& workspace,
                   OutputBuffer& out);

}  // namespace sft

#endif  // SFT_TRANSFORM_CHECK_REPORT_H_
