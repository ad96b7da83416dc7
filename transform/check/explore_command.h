// The `explore` command that would look for a witness to a finding.
#ifndef SFT_TRANSFORM_CHECK_EXPLORE_COMMAND_H_
#define SFT_TRANSFORM_CHECK_EXPLORE_COMMAND_H_

#include <string>

#include "passes/explain/causes.h"
#include "passes/model/mode.h"
#include "transform/session/session.h"

namespace sft {

// For a shell. The goal keeps to `mode`. Empty for a directive, and for an unknown meta-call, which
// has no witness.
std::string ExploreCommand(const Cause& cause, const Mode& mode, const Program& p,
                           Session& session);

// `sf-transform COMMAND FILE... --goal=GOAL`, for a shell.
std::string GoalCommand(std::string_view command, const std::string& goal, const LoadOptions& load);

}  // namespace sft

#endif  // SFT_TRANSFORM_CHECK_EXPLORE_COMMAND_H_
