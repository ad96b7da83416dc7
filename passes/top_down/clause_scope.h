// The variables of a clause, numbered, and those that each of its goals shares with the rest.
#ifndef SFT_PASSES_TOP_DOWN_CLAUSE_SCOPE_H_
#define SFT_PASSES_TOP_DOWN_CLAUSE_SCOPE_H_

#include <optional>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/node_hash_map.h"
#include "passes/model/occurrences.h"
#include "passes/model/program.h"

namespace sft {

class ClauseScope {
 public:
  ClauseScope(const Clause& clause, const TermStore& terms)
      : terms_(terms), in_clause_(terms, clause) {
    for (const Term variable : in_clause_.variables()) numbers_.emplace(variable, numbers_.size());
    ForEachGoal(clause.body, [&](const Goal& goal) {
      has_stand_ins_ = has_stand_ins_ || goal.caveat() == Caveat::kSwiData;
    });
  }

  size_t size() const { return numbers_.size(); }
  size_t NumberOf(Term variable) const { return numbers_.at(variable); }
  Term VariableAt(size_t number) const { return in_clause_.variables()[number]; }
  // Whether some of its variables stand for terms that R cannot express, such as dicts.
  bool has_stand_ins() const { return has_stand_ins_; }

  // Those of a goal of the clause that also occur outside it.
  const std::vector<Term>& SharedBy(const Goal& goal) {
    const auto [entry, is_new] = shared_.try_emplace(&goal);
    if (!is_new) return entry->second;
    const Occurrences inside(terms_, goal);
    for (const Term variable : inside.variables()) {
      if (inside[variable] < in_clause_[variable]) entry->second.push_back(variable);
    }
    return entry->second;
  }

 private:
  const TermStore& terms_;
  Occurrences in_clause_;
  absl::flat_hash_map<Term, size_t> numbers_;
  absl::node_hash_map<const Goal*, std::vector<Term>> shared_;
  bool has_stand_ins_ = false;
};

}  // namespace sft

#endif  // SFT_PASSES_TOP_DOWN_CLAUSE_SCOPE_H_
