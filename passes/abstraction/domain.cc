#include "passes/abstraction/domain.h"

#include "grammar/terms/term_walks.h"

namespace sft {
namespace {

Domain ShapeDomain() {
  constexpr Element kVar = 0;
  constexpr Element kPartial = 1;
  constexpr Element kGList = 2;
  constexpr Element kNList = 3;
  constexpr Element kGOther = 4;
  constexpr Element kNOther = 5;
  const std::vector<Element> ground_head{kPartial, kPartial, kGList, kNList, kGOther, kNOther};
  const std::vector<Element> open_head{kPartial, kPartial, kNList, kNList, kNOther, kNOther};
  const std::vector<Element> ground_so_far{kNOther, kNOther, kGOther, kNOther, kGOther, kNOther};
  const std::vector<Element> open_so_far{kNOther, kNOther, kNOther, kNOther, kNOther, kNOther};
  constexpr ElementSet kGroundSet = Only(kGList) | Only(kGOther);
  constexpr ElementSet kOpenNonvar = Only(kPartial) | Only(kNList) | Only(kNOther);
  return {
      .kind = DomainKind::kShape,
      .name = "shape",
      .elements = {"var", "partial_list", "ground_list", "nonground_list", "ground_other",
                   "nonground_other"},
      .variable = kVar,
      .nil = kGList,
      .constant = kGOther,
      .cons = {open_head, open_head, ground_head, open_head, ground_head, open_head},
      .compound = {open_so_far, open_so_far, ground_so_far, open_so_far, ground_so_far,
                   open_so_far},
      .var = Only(kVar),
      .nonvar = kGroundSet | kOpenNonvar,
      .ground = kGroundSet,
      .nonground = Only(kVar) | kOpenNonvar,
      .list = Only(kGList) | Only(kNList),
      .nonlist = Only(kVar) | Only(kPartial) | Only(kGOther) | Only(kNOther),
  };
}

Domain GroundDomain() {
  constexpr Element kClosed = 0;
  constexpr Element kOpen = 1;
  const Domain::Table both{{kClosed, kOpen}, {kOpen, kOpen}};
  return {
      .kind = DomainKind::kGround,
      .name = "ground",
      .elements = {"ground", "nonground"},
      .variable = kOpen,
      .nil = kClosed,
      .constant = kClosed,
      .cons = both,
      .compound = both,
      .var = Only(kOpen),
      .nonvar = Only(kClosed) | Only(kOpen),
      .ground = Only(kClosed),
      .nonground = Only(kOpen),
      .list = Only(kClosed) | Only(kOpen),
      .nonlist = Only(kClosed) | Only(kOpen),
  };
}

}  // namespace

const Domain& DomainOf(DomainKind kind) {
  static const Domain kShapes = ShapeDomain();
  static const Domain kGroundness = GroundDomain();
  return kind == DomainKind::kGround ? kGroundness : kShapes;
}

ElementSet Fitting(const Domain& domain, ArgumentMode mode) {
  switch (mode) {
    case ArgumentMode::kNonvar:
      return domain.nonvar;
    case ArgumentMode::kList:
      return domain.list;
    case ArgumentMode::kGround:
      return domain.ground;
    case ArgumentMode::kAny:
      break;
  }
  return domain.all();
}

ElementSet Fitting(const Domain& domain, const Mode& mode, size_t argument,
                   const TermStore& terms) {
  ElementSet elements = Fitting(domain, mode.arguments[argument]);
  const std::optional<Term> finer = mode.FinerAt(argument);
  for (const auto& [written, members] : domain.types) {
    if (finer && Identical(terms, *finer, written)) elements &= members;
  }
  return elements;
}

ElementSet FittingWholly(const Domain& domain, ArgumentMode mode) {
  switch (mode) {
    case ArgumentMode::kNonvar:
      return domain.nonvar & ~domain.var;
    case ArgumentMode::kList:
      return domain.list & ~domain.nonlist;
    case ArgumentMode::kGround:
      return domain.ground & ~domain.nonground;
    case ArgumentMode::kAny:
      break;
  }
  return domain.all();
}

}  // namespace sft
