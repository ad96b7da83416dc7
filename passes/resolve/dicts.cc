#include "passes/resolve/dicts.h"

#include <vector>

#include "absl/container/flat_hash_map.h"
#include "grammar/terms/term_walks.h"

namespace sft {
namespace {

class DictEraser {
 public:
  explicit DictEraser(Workspace& workspace) : terms_(workspace.terms), goals_(workspace.goals) {}

  void Erase(Clause& clause) {
    Goals parts;
    const auto mark_functions = [&](Term term) { MarkFunctions(term, clause.where, parts); };
    mark_functions(clause.head);
    ForEachGoal(clause.body, [&](const Goal& goal) { mark_functions(goal.term()); });
    parts.push_back(Goal::Marker(Caveat::kSwiData, Term(), clause.where));
    parts.push_back(goals_.MapTerms(clause.body, [&](Term term) { return Erased(term); }));

    std::vector<Term> args;
    for (const Term arg : terms_.Args(clause.head)) args.push_back(Erased(arg));
    clause = {terms_.Callable(terms_.Name(clause.head), args), clause.where, goals_.And(parts)};
  }

 private:
  // Dict.get(Key) and Dict.put(New) are built in. Any other function runs the user's code.
  void MarkFunctions(Term term, Range clause, Goals& markers) {
    ForEachSubterm(terms_, term, [&](Term part) {
      if (!terms_.Is(part, "."_s, 2) || !terms_.Arg(part, 1).is_compound()) return;
      const Term function = terms_.Arg(part, 1);
      const std::string_view name = terms_.Text(terms_.Name(function));
      if (name == "get" || name == "put") return;
      markers.push_back(Goal::Marker(Caveat::kOpaque, function, terms_.Where(function, clause)));
    });
  }

  Term Erased(Term term) {
    return Rewrite(terms_, term, [&](Term part) -> std::optional<Term> {
      if (!StandsForAnyTerm(terms_, part)) return std::nullopt;
      const auto [entry, is_new] = variables_.try_emplace(part);
      if (is_new) entry->second = terms_.FreshVariable();
      return entry->second;
    });
  }

  TermStore& terms_;
  GoalStore& goals_;
  // One place in the source can stand in several goals, such as a delay and its condition.
  absl::flat_hash_map<Term, Term> variables_;
};

}  // namespace

bool StandsForAnyTerm(const TermStore& terms, Term term) {
  return term.is_compound() && (terms.Name(term) == kDict || terms.Name(term) == kQuasiQuotation ||
                                terms.Is(term, "."_s, 2));
}

void EraseDicts(Clause& clause, Workspace& workspace) {
  if (clause.has_swi_data) DictEraser(workspace).Erase(clause);
}

void EraseDicts(Program& program, Workspace& workspace) {
  for (Predicate& predicate : program.predicates) {
    for (Clause& clause : predicate.clauses) EraseDicts(clause, workspace);
  }
}

}  // namespace sft
