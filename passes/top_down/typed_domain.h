// A bottom-up domain that also tells the program's own types apart: a determinised tree automaton
// (Gallagher and Henriksen, "Abstract domains based on regular types").
//
// An element is one of the shape domain, together with the set of the types that its terms belong
// to. Every term has one, so calls that are not well typed are covered too.
#ifndef SFT_PASSES_TOP_DOWN_TYPED_DOMAIN_H_
#define SFT_PASSES_TOP_DOWN_TYPED_DOMAIN_H_

#include <span>

#include "absl/status/statusor.h"
#include "passes/abstraction/domain.h"
#include "passes/model/mode.h"

namespace sft {

// For the declared types, with `any` for each parameter, and for those that the modes name. Inside
// them, a class of terms such as `integer` counts as `ground` or `nonvar`.
absl::StatusOr<Domain> TypedDomain(const Program& program, std::span<const Mode> modes,
                                   TermStore& terms);

}  // namespace sft

#endif  // SFT_PASSES_TOP_DOWN_TYPED_DOMAIN_H_
