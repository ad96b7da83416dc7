// Abstract domains: finite partitions of the encoded terms that respect function symbols. Each is
// plain data, which the exporter and the analyser both read.
#ifndef SFT_PASSES_ABSTRACTION_DOMAIN_H_
#define SFT_PASSES_ABSTRACTION_DOMAIN_H_

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "passes/model/mode.h"

namespace sft {

enum class DomainKind : uint8_t { kShape, kGround };

// An index into Domain::elements.
using Element = uint8_t;
// Bit n stands for element n.
using ElementSet = uint32_t;

constexpr ElementSet Only(Element element) { return ElementSet{1} << element; }
constexpr bool Has(ElementSet set, Element element) { return (set & Only(element)) != 0; }

struct Domain {
  using Table = std::vector<std::vector<Element>>;

  DomainKind kind = DomainKind::kShape;
  std::string_view name;
  std::vector<std::string_view> elements;

  // What each symbol makes of its arguments.
  Element variable = 0;  // 'VAR'(_)
  Element nil = 0;
  Element constant = 0;  // any other
  Table cons;            // [head][tail]
  // Any other compound starts as `constant` and takes in its arguments: [so far][argument].
  Table compound;

  // The elements that hold some term of each kind.
  ElementSet var = 0;
  ElementSet nonvar = 0;
  ElementSet ground = 0;
  ElementSet nonground = 0;
  ElementSet list = 0;
  ElementSet nonlist = 0;

  Element size() const { return static_cast<Element>(elements.size()); }
  ElementSet all() const { return Only(size()) - 1; }
};

const Domain& DomainOf(DomainKind kind);

// The elements that hold some instance of an argument in this mode.
ElementSet Fitting(const Domain& domain, ArgumentMode mode);
// The elements that hold nothing else.
ElementSet FittingWholly(const Domain& domain, ArgumentMode mode);

}  // namespace sft

#endif  // SFT_PASSES_ABSTRACTION_DOMAIN_H_
