#include "passes/bottom_up/bdd.h"

#include <bdd.h>

#include <algorithm>
#include <csetjmp>
#include <cstdint>

// These would turn BuDDy's C functions, which are used here, into its C++ ones.
#undef bdd_init
#undef bdd_ithvar

namespace sft {
namespace {

struct BuddyState {
  bool started = false;
  bool broken = false;  // it ran out of memory, after which its tables cannot be trusted
  bool over_budget = true;
  bool operating = false;  // an operation is running, so a hook may jump to `escape`
  size_t deadline = 0;     // in nodes made since the start
  bddPair* replacements = nullptr;
  std::jmp_buf escape{};
};

BuddyState buddy;

bool PastNodeDeadline() { return NodesMade() > buddy.deadline; }

// Left to itself after an error, BuDDy would carry on and give `false` for every new node.
void OnBuddyError(int error) {
  buddy.over_budget = true;
  buddy.broken |= error != BDD_NODENUM;
  if (buddy.operating) std::longjmp(buddy.escape, 1);
}

// The only moment at which a long operation can be stopped. The table is whole again by then.
void OnBuddyCollection(int starting, bddGbcStat*) {
  if (starting == 0 && buddy.operating && PastNodeDeadline()) std::longjmp(buddy.escape, 1);
}

// The collector reads slots of BuDDy's operand stack that are reserved but not yet written, and
// crashes on what malloc left there. Negating a chain through all the variables writes them all.
void FillBuddyStack(int variables) {
  BDD chain = 1;
  for (int variable = variables - 1; variable >= 0; --variable) {
    chain = bdd_apply(bdd_ithvar(variable), chain, bddop_and);
  }
  bdd_not(chain);
}

// This runs once in a process, since BuDDy can crash when it is started a second time.
void StartBuddy() {
  if (std::exchange(buddy.started, true)) return;
  // The operand stack is sized by the number of variables, and composing needs twice as much.
  constexpr int kDeclared = 2 * Bdd::kVariables;
  constexpr int kInitialNodes = 1 << 16;  // enough that starting needs no collection
  constexpr int kNodesPerCacheEntry = 8;
  constexpr int kFreePercent = 40;
  bdd_error_hook(OnBuddyError);
  if (bdd_init(kInitialNodes, kInitialNodes / kNodesPerCacheEntry) != 0) {
    buddy.broken = true;
    return;
  }
  bdd_error_hook(OnBuddyError);  // bdd_init() has put back the handler that exits
  bdd_gbc_hook(OnBuddyCollection);
  bdd_setcacheratio(kNodesPerCacheEntry);
  bdd_setminfreenodes(kFreePercent);
  bdd_setmaxincrease(kDefaultBddTableLimit);
  bdd_setmaxnodenum(kDefaultBddTableLimit);
  bdd_setvarnum(kDeclared);
  if (buddy.broken) return;
  FillBuddyStack(kDeclared);
  buddy.replacements = bdd_newpair();
}

// Only C frames lie between here and the hooks that jump back.
template <typename Operation>
BDD RunBuddy(Operation operation) {
  if (buddy.over_budget) return 1;
  if (setjmp(buddy.escape) == 0) {
    buddy.operating = true;
    const BDD result = operation();
    buddy.operating = false;
    if (!PastNodeDeadline()) return result;
  }
  buddy.operating = false;
  buddy.over_budget = true;
  return 1;
}

}  // namespace

void Bdd::Hold() const { bdd_addref(root_); }
void Bdd::Release() const { bdd_delref(root_); }

Bdd Bdd::Variable(int variable) {
  if (variable >= kVariables) GiveUpOnBudget();
  return Bdd(buddy.over_budget ? 1 : bdd_ithvar(variable));
}

int Bdd::top() const { return is_constant() ? kVariables : bdd_var(root_); }

Bdd Bdd::Given(int variable, bool value) const {
  if (is_constant() || top() != variable) return *this;
  return Bdd(value ? bdd_high(root_) : bdd_low(root_));
}

Bdd Bdd::operator&(const Bdd& other) const {
  return Bdd(RunBuddy([&] { return bdd_apply(root_, other.root_, bddop_and); }));
}

Bdd Bdd::operator|(const Bdd& other) const {
  return Bdd(RunBuddy([&] { return bdd_apply(root_, other.root_, bddop_or); }));
}

Bdd Bdd::operator~() const {
  return Bdd(RunBuddy([&] { return bdd_not(root_); }));
}

Bdd Bdd::Exists(const Bdd& variables) const {
  if (is_constant() || variables.is_constant()) return *this;
  return Bdd(RunBuddy([&] { return bdd_exist(root_, variables.root_); }));
}

Bdd Bdd::AndExists(const Bdd& other, const Bdd& variables) const {
  if (is_false() || other.is_true()) return Exists(variables);
  if (is_true() || other.is_false()) return other.Exists(variables);
  return Bdd(RunBuddy([&] { return bdd_appex(root_, other.root_, bddop_and, variables.root_); }));
}

Bdd Bdd::Compose(std::span<const Bdd> replacements) const {
  if (is_constant()) return *this;
  return Bdd(RunBuddy([&] {
    for (size_t variable = 0; variable < replacements.size(); ++variable) {
      bdd_setbddpair(buddy.replacements, static_cast<int>(variable), replacements[variable].root_);
    }
    return bdd_veccompose(root_, buddy.replacements);
  }));
}

bool WithinBudget(size_t nodes, absl::FunctionRef<void()> work) {
  StartBuddy();
  if (buddy.broken) return false;

  const size_t outer_deadline =
      std::exchange(buddy.deadline, NodesMade() + std::min(nodes, SIZE_MAX / 2));
  const bool outer_over_budget = std::exchange(buddy.over_budget, false);
  work();
  buddy.deadline = outer_deadline;
  return !std::exchange(buddy.over_budget, outer_over_budget || buddy.broken);
}

size_t NodesMade() {
  bddStat statistics;
  bdd_stats(&statistics);
  return static_cast<size_t>(statistics.produced);
}

bool OverBudget() { return buddy.over_budget; }

void GiveUpOnBudget() { buddy.over_budget = true; }

void SetBddTableLimit(int nodes) {
  StartBuddy();
  if (!buddy.broken) bdd_setmaxnodenum(std::max(nodes, bdd_getallocnum() + 1));
}

}  // namespace sft
