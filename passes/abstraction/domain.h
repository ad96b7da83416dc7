// Abstract domains: finite partitions of the encoded terms that respect function symbols. Each is
// plain data, which the exporter and the analyser both read.
#ifndef SFT_PASSES_ABSTRACTION_DOMAIN_H_
#define SFT_PASSES_ABSTRACTION_DOMAIN_H_

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "passes/model/mode.h"

namespace sft {

enum class DomainKind : uint8_t { kShape, kGround, kTypes };

// An index into Domain::elements.
using Element = uint8_t;
// Bit n stands for element n.
using ElementSet = uint32_t;
inline constexpr size_t kMostElements = 31;

constexpr ElementSet Only(Element element) { return ElementSet{1} << element; }
constexpr bool Has(ElementSet set, Element element) { return (set & Only(element)) != 0; }

struct Domain {
  using Table = std::vector<std::vector<Element>>;

  // A constant or a functor that a type names. It starts as `start`, and takes in each argument
  // by a table of its own: [so far][argument].
  struct Constructor {
    TermKind kind = TermKind::kAtom;
    Functor functor;
    Element start = 0;
    std::vector<Table> steps;
  };
  struct Type {
    Term written;
    ElementSet members = 0;  // those that hold some term of it
  };

  DomainKind kind = DomainKind::kShape;
  std::string_view name;
  std::vector<std::string> elements;

  // What each symbol makes of its arguments.
  Element variable = 0;  // 'VAR'(_)
  Element nil = 0;
  Element constant = 0;  // any other
  Table cons;            // [head][tail]
  // Any other compound starts as `constant` and takes in its arguments: [so far][argument].
  Table compound;
  std::vector<Constructor> constructors;

  // The elements that hold some term of each kind.
  ElementSet var = 0;
  ElementSet nonvar = 0;
  ElementSet ground = 0;
  ElementSet nonground = 0;
  ElementSet list = 0;
  ElementSet nonlist = 0;
  std::vector<Type> types;

  Element size() const { return static_cast<Element>(elements.size()); }
  ElementSet all() const { return Only(size()) - 1; }
};

// kTypes depends on the program: see passes/top_down/typed_domain.h.
const Domain& DomainOf(DomainKind kind);

// The elements that hold some instance of an argument in this mode.
ElementSet Fitting(const Domain& domain, ArgumentMode mode);
// The same for an argument of a mode, with its type if the domain has that.
ElementSet Fitting(const Domain& domain, const Mode& mode, size_t argument, const TermStore& terms);
// The elements that hold nothing else.
ElementSet FittingWholly(const Domain& domain, ArgumentMode mode);

}  // namespace sft

#endif  // SFT_PASSES_ABSTRACTION_DOMAIN_H_
