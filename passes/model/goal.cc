#include "passes/model/goal.h"

#include <algorithm>
#include <array>

namespace sft {

Goal CheckOn(Test test, std::initializer_list<Term> operands, TermStore& terms) {
  return Goal::Check(test, terms.Compound("?"_s, operands));
}

Goal GoalStore::Join(GoalKind kind, std::span<const Goal> parts) {
  const Goal unit = kind == GoalKind::kAnd ? Goal::True() : Goal::Fail();
  const auto is_unit = [&](const Goal& part) {
    return part.kind() == unit.kind() && !part.where().known() && part.caveat() == Caveat::kNone;
  };
  Goals flat;
  if (std::any_of(parts.begin(), parts.end(),
                  [&](const Goal& part) { return part.kind() == kind || is_unit(part); })) {
    for (const Goal& part : parts) {
      if (part.kind() == kind) {
        flat.insert(flat.end(), part.parts().begin(), part.parts().end());
      } else if (!is_unit(part)) {
        flat.push_back(part);
      }
    }
    parts = flat;
  }
  if (parts.empty()) return unit;
  return parts.size() == 1 ? parts[0] : WithParts(Goal(kind), parts);
}

Goal GoalStore::Wait(Goal condition, Goal goal, Term written) {
  return WithParts(Goal(GoalKind::kWait).WrittenAs(written), {condition, goal});
}

Goal GoalStore::Witnessed(std::span<const Goal> parts, std::span<const Goal> alternatives) {
  Goals all(parts.begin(), parts.end());
  all.push_back(WithParts(Goal(GoalKind::kOr), alternatives));
  return WithParts(Goal(GoalKind::kAnd).With(&Goal::ends_in_witness_, true), all);
}

Goal GoalStore::WithParts(Goal node, std::span<const Goal> parts) {
  Goal::Parts list = {goals_.Copy(parts).data(), static_cast<uint32_t>(parts.size()), {}};
  for (const Goal& part : parts) list.kinds.Add(part.all_kinds());
  node.parts_ = part_lists_.Copy({&list, 1}).data();
  return node;
}

Goal GoalStore::Rebuilt(const Goal& node, std::span<const Goal> parts) {
  const bool joins = node.kind() == GoalKind::kAnd || node.kind() == GoalKind::kOr;
  return joins ? Join(node.kind(), parts) : WithParts(node, parts);
}

Goal GoalStore::MapLeaves(const Goal& goal, absl::FunctionRef<Goal(const Goal&)> replace) {
  if (goal.is_leaf()) return replace(goal);
  Goals parts;
  for (const Goal& part : goal.parts()) parts.push_back(MapLeaves(part, replace));
  return Rebuilt(goal, parts);
}

Goal GoalStore::MapTerms(const Goal& goal, absl::FunctionRef<Term(Term)> replace) {
  const Term written = replace(goal.written());
  const Goal rewritten =
      goal.WrittenAs(written).On(goal.term() == goal.written() ? written : replace(goal.term()));
  if (goal.is_leaf()) return rewritten;
  Goals parts;
  for (const Goal& part : goal.parts()) parts.push_back(MapTerms(part, replace));
  return WithParts(rewritten, parts);
}

}  // namespace sft
