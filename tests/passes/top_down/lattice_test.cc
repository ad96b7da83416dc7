#include <gtest/gtest.h>

#include <array>
#include <vector>

#include "passes/top_down/analysis.h"
#include "tests/support/dice.h"

namespace sft::test {

namespace {

// Random values of each domain.
class LatticeSamples {
 public:
  TypeId Type(int depth = 2) {
    Types& types = context_.types;
    switch (dice_.Below(depth == 0 ? 3 : 7)) {
      case 0:
        return dice_.Pick(
            std::array{TypeId::kAny, TypeId::kGround, TypeId::kNonvar, TypeId::kFinite});
      case 1:
        return types.Structure({.name = dice_.Pick(std::array{kNil, "true"_s, "fail"_s})});
      case 2:
        return types.OfClasses(dice_.Pick(std::array{kAtoms, kIntegers, kConstants}));
      case 3:
        return types.ListOf(Type(depth - 1));
      case 4: {
        const TypeId first = Type(depth - 1);
        return types.Join(first, Type(depth - 1));
      }
      default:
        return types.Structure({TermKind::kCompound, "-"_s, 2},
                               std::array{Type(depth - 1), Type(depth - 1)});
    }
  }

  Count Runs() {
    const auto least = static_cast<uint32_t>(dice_.Below(3));
    return {least, dice_.Percent(20) ? Count::kMany : least + static_cast<uint32_t>(dice_.Below(3)),
            true, dice_.Percent(30), dice_.Percent(30)};
  }

  std::optional<Heap> Pattern() {
    Heap heap(context_);
    for (int i = 0; i < 3; ++i)
      heap.roots.push_back(dice_.Percent(60) ? heap.NewVariable() : heap.NewLeaf(Type(1)));
    const NodeId first = dice_.Pick(heap.roots);
    const NodeId second = dice_.Pick(heap.roots);
    if (dice_.Percent(30)) heap.Suspend(std::array{first, second}, {&first, 1});
    if (dice_.Percent(30))
      heap.roots[0] = heap.NewStructure(Label::Cons(), std::array{first, second});
    if (dice_.Percent(40) && !heap.Unify(first, second)) return std::nullopt;
    return PatternOf(heap, heap.roots, {});
  }

  TypeDomain Domain(const TypeDomain* /*tag*/) { return {&context_.types}; }
  template <typename D>
  D Domain(const D* /*tag*/) {
    return {};
  }
  TypeId Of(const TypeDomain& /*domain*/) { return Type(); }
  Count Of(const CountDomain& /*domain*/) { return Runs(); }
  std::optional<Heap> Of(const PatternDomain& /*domain*/) { return Pattern(); }
  Summary Of(const SummaryDomain& /*domain*/) {
    return {
        Pattern(), Runs(), dice_.Percent(50), dice_.Percent(20), {.suspends = dice_.Percent(50)}};
  }

 private:
  Dice dice_{1};
  HeapContext context_;
};

template <Lattice D>
class LatticeLaws : public testing::Test {
 protected:
  static constexpr int kRounds = 300;
  using Value = typename D::Value;

  Value Any() { return samples.Of(domain); }
  bool IsWithin(const Value& narrow, const Value& wide) {
    return domain.Join(wide, narrow) == wide;
  }

  LatticeSamples samples;
  D domain = samples.Domain(static_cast<const D*>(nullptr));
};

using AllDomains = testing::Types<TypeDomain, CountDomain, PatternDomain, SummaryDomain>;
TYPED_TEST_SUITE(LatticeLaws, AllDomains, );

TYPED_TEST(LatticeLaws, BottomAndItselfAddNothing) {
  for (int round = 0; round < this->kRounds; ++round) {
    const auto a = this->Any();
    EXPECT_TRUE(this->domain.Join(a, a) == a) << round;
    EXPECT_TRUE(this->domain.Join(this->domain.Bottom(), a) == a) << round;
    EXPECT_TRUE(this->domain.Join(a, this->domain.Bottom()) == a) << round;
  }
}

TYPED_TEST(LatticeLaws, JoinIsACommutativeUpperBound) {
  for (int round = 0; round < this->kRounds; ++round) {
    const auto a = this->Any();
    const auto b = this->Any();
    const auto both = this->domain.Join(a, b);
    EXPECT_TRUE(both == this->domain.Join(b, a)) << round;
    EXPECT_TRUE(this->IsWithin(a, both) && this->IsWithin(b, both)) << round;
  }
}

TYPED_TEST(LatticeLaws, WideningCoversBothAndComesToRest) {
  for (int chain = 0; chain < 10; ++chain) {
    auto value = this->domain.Bottom();
    int changes = 0;
    for (int round = 0; round < this->kRounds; ++round) {
      const auto next = this->Any();
      const auto wider = this->domain.Widen(value, next, changes);
      EXPECT_TRUE(this->IsWithin(value, wider) && this->IsWithin(next, wider))
          << chain << " " << round;
      if (wider != value) ++changes;
      value = wider;
    }
    EXPECT_LT(changes, 30);
  }
}

}  // namespace

}  // namespace sft::test
