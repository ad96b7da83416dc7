#include "passes/bottom_up/formula.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "passes/abstraction/schedule.h"

namespace sft {
namespace {

// A BDD stays small if related variables lie close together. So each variable of the body joins the
// group of a head argument that it is related to, and takes a place there for as long as it lives.
class ClauseCompiler {
 public:
  ClauseCompiler(const Flattening& flattening, const ArgumentOrders& orders, Workspace& workspace)
      : flattening_(flattening), orders_(orders), workspace_(workspace), terms_(workspace.terms) {}

  CompiledClause Compile(std::span<const Term> args, Goal body) && {
    groups_.resize(std::max<size_t>(args.size(), 1));
    Variables distinct;
    Goals parts;
    for (uint32_t group = 0; group < args.size(); ++group) {
      Term variable = args[group];
      if (!variable.is_variable() || variables_.contains(variable)) {
        variable = terms_.FreshVariable();
        parts.push_back(Goal::Unify(terms_.Compound("="_s, {variable, args[group]})));
      }
      variables_[variable].group = group;
      Place(variable);
      distinct.push_back(variable);
    }
    if (!parts.empty()) {
      parts.push_back(body);
      body = workspace_.goals.And(parts);
    }
    if (groups_.size() > 1) ChooseGroups(body);
    CompiledClause clause{.body = Conjunction(body, distinct)};

    std::vector<Slot> slots(place_count_);  // by place
    for (const Group& group : groups_) {
      for (const uint32_t place : group.all) {
        slots[place] = static_cast<Slot>(clause.to_head.size());
        clause.to_head.push_back(place < args.size() ? Operand{Operand::Kind::kSlot, place}
                                                     : Operand{Operand::Kind::kElement, 0});
      }
    }
    Renumber(clause.body, slots);
    return clause;
  }

 private:
  struct Placement {
    uint32_t group = 0;
    std::optional<uint32_t> place;
  };
  struct Group {
    Slots all;
    Slots vacant;
  };

  // In the order of the callee's slots.
  Variables ArgumentsOf(const Goal& leaf) const {
    const std::span<const Term> written = terms_.Args(leaf.term());
    Variables args(written.begin(), written.end());
    if (leaf.kind() != GoalKind::kCall) return args;
    return orders_.InSlots(leaf.predicate(), std::move(args));
  }

  // Each variable without a group joins that of the nearest one before it, or else after it.
  void ShareGroups(const Goal& leaf) {
    const Variables args = ArgumentsOf(leaf);
    const auto* const first =
        std::ranges::find_if(args, [&](Term argument) { return variables_.contains(argument); });
    if (first == args.end()) return;
    uint32_t group = variables_[*first].group;
    for (const Term argument : args) {
      if (!argument.is_variable()) continue;
      group = variables_.try_emplace(argument, Placement{.group = group}).first->second.group;
    }
  }

  void ChooseGroups(const Goal& body) {
    absl::InlinedVector<const Goal*, 32> leaves;
    ForEachGoal(body, [&](const Goal& goal) {
      if (goal.term().is_compound()) leaves.push_back(&goal);
    });
    // A term and its arguments depend on each other most, so they are grouped first. Flattening
    // puts the goal for a term after those for its parts.
    for (auto leaf = leaves.rbegin(); leaf != leaves.rend(); ++leaf) {
      if ((*leaf)->kind() != GoalKind::kCall || flattening_.IsTable((*leaf)->predicate())) {
        ShareGroups(**leaf);
      }
    }
    for (const Goal* leaf : leaves) ShareGroups(*leaf);
    for (auto leaf = leaves.rbegin(); leaf != leaves.rend(); ++leaf) ShareGroups(**leaf);
  }

  uint32_t Place(Term variable) {
    Placement& placement = variables_[variable];
    if (placement.place) return *placement.place;
    Group& group = groups_[placement.group];
    if (group.vacant.empty()) {
      placement.place = place_count_++;
      group.all.push_back(*placement.place);
    } else {
      placement.place = group.vacant.back();
      group.vacant.pop_back();
    }
    return *placement.place;
  }

  uint32_t Vacate(Term variable) {
    const uint32_t place = Place(variable);
    Placement& placement = variables_[variable];
    groups_[placement.group].vacant.push_back(place);
    placement.place.reset();
    return place;
  }

  Formula Leaf(const Goal& goal, std::span<const Term> shared) {
    switch (goal.kind()) {
      case GoalKind::kFail:
        return {.kind = Formula::Kind::kFalse};
      case GoalKind::kStuck:
        return {.kind = Formula::Kind::kStuck};
      case GoalKind::kCall:
      case GoalKind::kUnify:
        break;
      default:
        return {};
    }
    Formula leaf{.kind = Formula::Kind::kEqual};
    if (goal.kind() == GoalKind::kCall) leaf = {Formula::Kind::kCall, goal.predicate()};
    const Variables args = ArgumentsOf(goal);
    Variables repeated;  // they occur several times in this goal, and in no other
    for (const Term argument : args) {
      const bool is_shared = std::ranges::find(shared, argument) != shared.end();
      if (!argument.is_variable()) {
        leaf.operands.push_back({Operand::Kind::kElement, flattening_.ElementOf(argument)});
      } else if (is_shared || std::ranges::count(args, argument) > 1) {
        leaf.operands.push_back({Operand::Kind::kSlot, Place(argument)});
        if (!is_shared && std::ranges::count(repeated, argument) == 0) repeated.push_back(argument);
      } else {
        leaf.operands.push_back({Operand::Kind::kAnything});
      }
    }
    if (repeated.empty()) return leaf;
    for (const Term variable : repeated) leaf.dying.push_back(Vacate(variable));
    Formula alone{.kind = Formula::Kind::kAnd};
    alone.parts.push_back(std::move(leaf));
    return alone;
  }

  // Each variable in `shared` must have been given a place already.
  Formula Conjunction(const Goal& goal, std::span<const Term> shared) {
    if (goal.is_leaf()) return Leaf(goal, shared);
    Formula formula{.kind =
                        goal.kind() == GoalKind::kOr ? Formula::Kind::kOr : Formula::Kind::kAnd};
    if (goal.kind() == GoalKind::kOr) {
      formula.parts.reserve(goal.parts().size());
      for (const Goal& part : goal.parts()) formula.parts.push_back(Conjunction(part, shared));
      return formula;
    }
    const std::vector<Step> steps = Schedule(goal, shared, terms_);
    formula.parts.reserve(steps.size());
    for (const Step& step : steps) {
      for (const Term variable : step.shared) Place(variable);
      Formula& part = formula.parts.emplace_back(Conjunction(step.goal, step.shared));
      part.is_witness = step.is_witness;
      for (const Term variable : step.dying) part.dying.push_back(Vacate(variable));
    }
    return formula;
  }

  static void Renumber(Formula& formula, const std::vector<Slot>& slots) {
    for (Operand& operand : formula.operands) {
      if (operand.kind == Operand::Kind::kSlot) operand.value = slots[operand.value];
    }
    for (Slot& slot : formula.dying) slot = slots[slot];
    for (Formula& part : formula.parts) Renumber(part, slots);
  }

  const Flattening& flattening_;
  const ArgumentOrders& orders_;
  Workspace& workspace_;
  TermStore& terms_;
  absl::flat_hash_map<Term, Placement> variables_;
  std::vector<Group> groups_;
  uint32_t place_count_ = 0;  // the head's arguments have the first places
};

}  // namespace

CompiledClause CompileClause(std::span<const Term> head, const Goal& body,
                             const Flattening& flattening, const ArgumentOrders& orders,
                             Workspace& workspace) {
  const TermStore::Scratch scratch(workspace.terms);
  return ClauseCompiler(flattening, orders, workspace).Compile(head, body);
}

}  // namespace sft
