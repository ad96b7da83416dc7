// Binary decision diagrams: the few operations of BuDDy that the analyses need.
//
// BuDDy has one node table for the whole process, so none of this is for more than one thread.
// Every operation that makes nodes must run inside WithinBudget().
#ifndef SFT_PASSES_BOTTOM_UP_BDD_H_
#define SFT_PASSES_BOTTOM_UP_BDD_H_

#include <cstddef>
#include <span>
#include <utility>

#include "absl/functional/function_ref.h"

namespace sft {

// A Boolean function of the variables 0 to kVariables - 1, which are ordered by number.
class Bdd {
 public:
  static constexpr int kVariables = 3840;

  Bdd() = default;  // false
  Bdd(const Bdd& other) : Bdd(other.root_) {}
  Bdd(Bdd&& other) noexcept : root_(std::exchange(other.root_, 0)) {}
  Bdd& operator=(Bdd other) noexcept {
    std::swap(root_, other.root_);
    return *this;
  }
  ~Bdd() {
    if (!is_constant()) Release();
  }

  static Bdd Constant(bool value) { return Bdd(value ? 1 : 0); }
  static Bdd Variable(int variable);

  bool is_false() const { return root_ == 0; }
  bool is_true() const { return root_ == 1; }
  bool is_constant() const { return root_ < 2; }
  // The first variable that it depends on; kVariables for a constant.
  int top() const;
  // The function once `variable`, which must not be after top(), has `value`. Makes no nodes.
  Bdd Given(int variable, bool value) const;

  Bdd operator&(const Bdd& other) const;
  Bdd operator|(const Bdd& other) const;
  Bdd operator~() const;
  // `variables` is a conjunction of variables.
  Bdd Exists(const Bdd& variables) const;
  Bdd AndExists(const Bdd& other, const Bdd& variables) const;
  // Puts replacements[n] in the place of each variable n, of which it must have no others.
  Bdd Compose(std::span<const Bdd> replacements) const;

  friend bool operator==(const Bdd&, const Bdd&) = default;
  template <typename H>
  friend H AbslHashValue(H state, const Bdd& bdd) {
    return H::combine(std::move(state), bdd.root_);
  }

 private:
  explicit Bdd(int root) : root_(root) {
    if (!is_constant()) Hold();
  }
  void Hold() const;
  void Release() const;

  int root_ = 0;
};

// Runs `work`. False if that made more than `nodes` nodes or filled the node table: from then on
// every operation gave `true` at once, and the caller must drop whatever `work` computed.
[[nodiscard]] bool WithinBudget(size_t nodes, absl::FunctionRef<void()> work);
// By all work so far.
size_t NodesMade();
// Whether the current work has run out, so that its results must not be remembered.
bool OverBudget();
// Ends the current work as if it had run out.
void GiveUpOnBudget();

// The most nodes that the table may grow to. It never shrinks.
inline constexpr int kDefaultBddTableLimit = 1 << 23;
void SetBddTableLimit(int nodes);

}  // namespace sft

#endif  // SFT_PASSES_BOTTOM_UP_BDD_H_
