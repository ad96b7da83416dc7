#include "passes/model/outline.h"

#include <algorithm>
#include <optional>

#include "grammar/base/text.h"
#include "passes/model/occurrences.h"

namespace sft {
namespace {

// Further variables travel in a list, since GNU Prolog allows 255 arguments.
constexpr size_t kMaxHelperArity = 200;

bool NeedsOutlining(const Goal& goal, int depth, size_t max_conjuncts) {
  if (goal.is_leaf()) return false;
  if (depth == kMaxGoalDepth) return true;
  if (goal.kind() == GoalKind::kAnd && goal.parts().size() > max_conjuncts) return true;
  return std::ranges::any_of(goal.parts(), [&](const Goal& part) {
    return NeedsOutlining(part, depth + 1, max_conjuncts);
  });
}

class ClauseOutliner {
 public:
  ClauseOutliner(Program& program, Workspace& workspace, NameSupply& names, const Predicate& owner,
                 const Clause& clause, size_t max_conjuncts)
      : program_(program),
        terms_(workspace.terms),
        goals_(workspace.goals),
        names_(names),
        owner_(owner),
        where_(clause.where),
        max_conjuncts_(std::max<size_t>(max_conjuncts, 2)),
        in_clause_(terms_, clause) {}

  // Sets `height` to that of the result.
  Goal Outlined(const Goal& goal, int& height) {
    height = 0;
    if (goal.is_leaf()) return goal;
    Goals parts(goal.parts().begin(), goal.parts().end());
    // A condition holds only tests, and F does not repeat its levels.
    for (size_t i = goal.kind() == GoalKind::kWait ? 1 : 0; i < parts.size(); ++i) {
      int below = 0;
      parts[i] = Outlined(parts[i], below);
      if (below + 1 == kMaxGoalDepth) {
        parts[i] = HelperCall(parts[i]);
      } else {
        height = std::max(height, below);
      }
    }
    ++height;
    while (goal.kind() == GoalKind::kAnd && parts.size() > max_conjuncts_) parts = Grouped(parts);
    return goals_.WithParts(goal, parts);
  }

 private:
  Goals Grouped(std::span<const Goal> conjuncts) {
    Goals groups;
    while (!conjuncts.empty()) {
      const std::span<const Goal> group =
          conjuncts.first(std::min(conjuncts.size(), max_conjuncts_));
      groups.push_back(group.size() == 1 ? group[0] : HelperCall(goals_.And(group)));
      conjuncts = conjuncts.subspan(group.size());
    }
    return groups;
  }

  Goal HelperCall(const Goal& goal) {
    const Occurrences inside(terms_, goal);
    std::vector<Term> args;
    for (const Term variable : inside.variables()) {
      if (inside[variable] == in_clause_[variable]) continue;
      args.push_back(variable);
      in_clause_.Add(variable, 1 - inside[variable]);
    }
    if (args.size() > kMaxHelperArity) {
      args[kMaxHelperArity - 1] = terms_.List(std::span(args).subspan(kMaxHelperArity - 1));
      args.resize(kMaxHelperArity);
    }
    Range where;
    Caveat caveat = Caveat::kNone;
    ForEachGoal(goal, [&](const Goal& part) {
      if (!where.known()) where = part.where();
      // A cut still bears on the clause that it came from.
      if (part.caveat() == Caveat::kCut) caveat = Caveat::kCut;
    });
    if (!where.known()) where = where_;
    const auto arity = static_cast<uint32_t>(args.size());
    const Symbol name = names_.Take(Cat(terms_.Text(owner_.name), "_part"), arity);
    const Term head = terms_.Callable(name, args);
    const PredicateId id = program_.Add({.name = name,
                                         .arity = arity,
                                         .origin = Origin::kHelper,
                                         .runtime_clauses = owner_.runtime_clauses,
                                         .module = owner_.module,
                                         .source = owner_.source,
                                         .where = where_,
                                         .clauses = {{head, where_, goal}}});
    return Goal::Call(id, head).At(where).Because(caveat);
  }

  Program& program_;
  TermStore& terms_;
  GoalStore& goals_;
  NameSupply& names_;
  const Predicate& owner_;
  Range where_;
  size_t max_conjuncts_;
  Occurrences in_clause_;
};

}  // namespace

void Outline(Program& program, Workspace& workspace, size_t max_conjuncts) {
  std::optional<NameSupply> names;
  const size_t count = program.predicates.size();
  for (size_t i = 0; i < count; ++i) {
    Predicate& predicate = program.predicates[i];
    for (Clause& clause : predicate.clauses) {
      if (clause.kind == ClauseKind::kDelay || !NeedsOutlining(clause.body, 0, max_conjuncts))
        continue;
      if (!names) names.emplace(program, workspace.terms);
      int height = 0;
      clause.body = ClauseOutliner(program, workspace, *names, predicate, clause, max_conjuncts)
                        .Outlined(clause.body, height);
    }
  }
}

}  // namespace sft
