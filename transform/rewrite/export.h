// The last stage of the main command: the passes and the writers that fit SF(P) or F(P) to other
// tools.
#ifndef SFT_TRANSFORM_REWRITE_EXPORT_H_
#define SFT_TRANSFORM_REWRITE_EXPORT_H_

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "grammar/base/output_buffer.h"
#include "passes/abstraction/domain.h"
#include "transform/session/session.h"

namespace sft {

enum class Target : uint8_t { kProlog, kTabled, kCiao, kAsp };

struct ExportOptions {
  bool magic = false;
  bool horn = false;
  std::optional<DomainKind> abstract;
  bool specialise = false;
  Target target = Target::kProlog;
  // Each as in "append(list,any,any)". Like goals, they become Ciao's entries.
  std::vector<std::string> modes;
};

struct ExportPass {
  std::string_view name;
  std::string_view description;
};

// In the order in which they run.
inline constexpr auto kExportPasses = std::to_array<ExportPass>({
    {"goals", "gives each goal a predicate, for --abstract and --target=ciao"},
    {"shorten", "moves the end of a long body of P to a helper, for --magic and --horn"},
    {"magic", "the magic-set transformation for the goals"},
    {"abstract", "abstract compilation into Datalog"},
    {"drop", "drops the built-ins that --horn or Ciao cannot have"},
    {"tests", "defines the tests on encoded terms by definite clauses"},
    {"disjunctions", "replaces each disjunction by clauses"},
    {"horn", "removes equations, which leaves definite clauses"},
});

// Says why, if the flags make no sense together.
absl::Status ValidateExport(const ExportOptions& options, const CommonOptions& common);

// Runs on P, before SF.
void PrepareExport(const ExportOptions& options, Session& session);

// Runs on SF(P) or F(P), and adds what it approximates to the session's ratings.
absl::Status RunExportPasses(const ExportOptions& options, Session& session);

// Writes the program for the target. Only `%` comments may come before it.
void WriteExport(const ExportOptions& options, Session& session, OutputBuffer& out);

}  // namespace sft

#endif  // SFT_TRANSFORM_REWRITE_EXPORT_H_
