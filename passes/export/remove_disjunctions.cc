// Replaces each disjunction by clauses: of its own predicate if it is the whole body, and else of a
// helper over the variables that it shares with the rest of the clause.
//
// Needs SF(P), F(P), or what a later pass made of one.
// Leaves bodies that are conjunctions of leaves, none of them `true` or `fail`. Helpers come last.
#include <algorithm>
#include <utility>
#include <vector>

#include "passes/export/export_passes.h"
#include "passes/export/program_edits.h"
#include "passes/model/occurrences.h"

namespace sft {
namespace {

class DisjunctionRemover {
 public:
  DisjunctionRemover(Program& program, Workspace& workspace)
      : program_(program),
        terms_(workspace.terms),
        goals_(workspace.goals),
        maker_(program, workspace.terms) {}

  // False if the helpers would be too large.
  bool Redefine(PredicateId id) {
    owner_ = id;
    for (const Clause& clause : std::exchange(program_[id].clauses, {})) {
      where_ = clause.where;
      const Goal head = Goal::Call(id, clause.head);
      const Goal body = goals_.MapLeaves(
          clause.body, [](const Goal& leaf) { return LeavesNoTrace(leaf) ? Goal::True() : leaf; });
      if (body.kind() == GoalKind::kOr &&
          IsCheapToRepeat(TermSize(terms_, clause.head), body.parts().size())) {
        for (const Goal& branch : body.parts()) Define(head, branch);
      } else {
        Define(head, body);
      }
      if (room_ < 0) return false;
    }
    return true;
  }

  Range where() const { return where_; }

 private:
  static bool IsCheapToRepeat(size_t head_size, size_t branches) {
    constexpr size_t kFew = 32;
    return head_size <= kFew || branches <= kFew;
  }

  void Define(const Goal& head, const Goal& body) {
    const std::span<const Goal> parts = PartsOf(body, GoalKind::kAnd);
    if (std::ranges::count(parts, GoalKind::kFail, &Goal::kind) > 0) return;
    Occurrences in_clause(terms_, head);
    in_clause.Add(terms_, body);
    Goals leaves;
    for (const Goal& part : parts) {
      leaves.push_back(part.kind() == GoalKind::kOr ? Helper(part.parts(), in_clause) : part);
    }
    program_[head.predicate()].clauses.push_back(
        {.head = head.term(), .where = where_, .body = goals_.And(leaves)});
  }

  // The call of a new predicate that holds if one of `branches` does.
  Goal Helper(std::span<const Goal> branches, const Occurrences& in_clause) {
    if (room_ < 0) return Goal::Fail();
    Occurrences inside;
    for (const Goal& branch : branches) inside.Add(terms_, branch);
    std::vector<Term> shared = inside.variables();
    std::erase_if(shared, [&](Term variable) { return inside[variable] == in_clause[variable]; });
    // Each level of a nest passes on the variables of all the levels around it.
    constexpr int64_t kUsualArity = 64;
    room_ -= std::max<int64_t>(std::ssize(shared) - kUsualArity, 0);
    const Goal head = maker_.PartOf(owner_, "_or", shared);
    if (IsCheapToRepeat(shared.size(), branches.size())) {
      for (const Goal& branch : branches) Define(head, branch);
    } else {
      Define(head, Helper(branches.first(branches.size() / 2), in_clause));
      Define(head, Helper(branches.subspan(branches.size() / 2), in_clause));
    }
    return head;
  }

  Program& program_;
  const TermStore& terms_;
  GoalStore& goals_;
  PredicateMaker maker_;
  PredicateId owner_{};
  Range where_;
  int64_t room_ = 500'000;  // for the arguments of unusually wide helpers
};

}  // namespace

std::optional<Diagnostic> RemoveDisjunctions(Program& program, Workspace& workspace) {
  DisjunctionRemover remover(program, workspace);
  const size_t count = program.predicates.size();
  for (size_t index = 0; index < count; ++index) {
    if (remover.Redefine(Program::IdAt(index))) continue;
    return Diagnostic{Severity::kError, "too-large", remover.where(),
                      "the disjunctions of this clause share too many variables to be written as "
                      "definite clauses; split the clause, or leave out --horn"};
  }
  return std::nullopt;
}

}  // namespace sft
