#include "passes/model/goal.h"

#include <algorithm>
#include <array>

namespace sft {

Goal GoalStore::Join(GoalKind kind, std::span<const Goal> parts) {
  const Goal unit = kind == GoalKind::kAnd ? Goal::True() : Goal::Fail();
  const auto is_unit = [&](const Goal& part) {
    return part.kind() == unit.kind() && part.where() == Position::kNone &&
           part.caveat() == Caveat::kNone;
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
  return parts.size() == 1 ? parts[0] : WithParts(Goal(kind, Term()), parts);
}

Goal GoalStore::Wait(Goal condition, Goal goal, Term written) {
  return WithParts(Goal(GoalKind::kWait, written), std::array{condition, goal});
}

Goal GoalStore::Aside(Goal goal) { return WithParts(Goal(GoalKind::kAside, Term()), {&goal, 1}); }

Goal GoalStore::Witnessed(std::span<const Goal> parts, std::span<const Goal> alternatives) {
  Goals all(parts.begin(), parts.end());
  all.push_back(WithParts(Goal(GoalKind::kOr, Term()), alternatives));
  return WithParts(Goal(GoalKind::kAnd, Term(), 1), all);
}

Goal GoalStore::WithParts(Goal node, std::span<const Goal> parts) {
  node.content_ = {.part_count = static_cast<uint32_t>(parts.size())};
  node.link_.parts = arena_.Copy(parts).data();
  return node;
}

Goal GoalStore::MapLeaves(const Goal& goal, absl::FunctionRef<Goal(const Goal&)> replace) {
  if (goal.is_leaf()) return replace(goal);
  Goals parts;
  for (const Goal& part : goal.parts()) parts.push_back(MapLeaves(part, replace));
  if (goal.kind() == GoalKind::kAnd) return And(parts);
  return goal.kind() == GoalKind::kOr ? Or(parts) : WithParts(goal, parts);
}

Goal GoalStore::MapTerms(const Goal& goal, absl::FunctionRef<Term(Term)> replace) {
  const Goal rewritten = goal.WrittenAs(replace(goal.written()));
  if (goal.is_leaf()) {
    return rewritten.On(goal.term() == goal.written() ? rewritten.written() : replace(goal.term()));
  }
  Goals parts;
  for (const Goal& part : goal.parts()) parts.push_back(MapTerms(part, replace));
  return WithParts(rewritten, parts);
}

}  // namespace sft
