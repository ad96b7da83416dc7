// `sf-transform check`: proves which calls can never flounder, and points at the cause where no
// call can be proved safe.
#ifndef SFT_TRANSFORM_CHECK_CHECK_H_
#define SFT_TRANSFORM_CHECK_CHECK_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "passes/abstraction/domain.h"
#include "transform/session/console.h"
#include "transform/session/session.h"
#include "transform/study/refined_model.h"

namespace sft {

enum class CheckFormat : uint8_t { kText, kJson, kDot, kSarif };

struct CheckOptions {
  std::vector<std::string> modes;
  std::vector<std::string> assumptions;
  std::optional<DomainKind> domain;
  bool local = false;
  bool model = false;
  bool all = false;
  bool no_confirm = false;
  bool confirmed_only = false;
  CheckFormat format = CheckFormat::kText;
  // The BDD nodes that one group of mutually recursive predicates may take, in each domain.
  size_t node_budget = kDefaultNodeBudget;

  // Otherwise one bottom-up analysis has been asked for, alone.
  bool uses_all_analyses() const { return !domain && !local; }
};

ExitStatus RunCheck(const CommonOptions& common, const CheckOptions& options,
                    const Console& console);

}  // namespace sft

#endif  // SFT_TRANSFORM_CHECK_CHECK_H_
