// What the top-down engine asks of a domain. tests/passes/top_down/ runs one suite of laws on each.
#ifndef SFT_PASSES_TOP_DOWN_LATTICE_H_
#define SFT_PASSES_TOP_DOWN_LATTICE_H_

#include <concepts>

namespace sft {

// A value stands for a set of things that may happen at run time.
//
//   Bottom()         the empty set
//   Join(a, b)       holds all that `a` or `b` does
//   Widen(a, b, n)   the same, for the n-th change of a value. It may hold more, so that a value
//                    can change only so often
//
// So `a` is within `b` if joining it to `b` changes nothing.
template <typename D>
concept Lattice = std::equality_comparable<typename D::Value> &&
    requires(D domain, const typename D::Value& value, int changes) {
  { domain.Bottom() } -> std::convertible_to<typename D::Value>;
  { domain.Join(value, value) } -> std::convertible_to<typename D::Value>;
  { domain.Widen(value, value, changes) } -> std::convertible_to<typename D::Value>;
};

}  // namespace sft

#endif  // SFT_PASSES_TOP_DOWN_LATTICE_H_
