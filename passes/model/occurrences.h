// How often each variable occurs in a clause or a goal.
#ifndef SFT_PASSES_MODEL_OCCURRENCES_H_
#define SFT_PASSES_MODEL_OCCURRENCES_H_

#include <vector>

#include "absl/container/flat_hash_map.h"
#include "grammar/terms/term_walks.h"
#include "passes/model/program.h"

namespace sft {

class Occurrences {
 public:
  Occurrences() = default;
  Occurrences(const TermStore& terms, Term term) { Add(terms, term); }
  Occurrences(const TermStore& terms, const Goal& goal) { Add(terms, goal); }
  Occurrences(const TermStore& terms, const Clause& clause) {
    Add(terms, clause.head);
    Add(terms, clause.body);
  }

  void Add(const TermStore& terms, Term term) {
    ForEachVariable(terms, term, [this](Term variable) { Add(variable, 1); });
  }
  void Add(const TermStore& terms, const Goal& goal) {
    ForEachGoal(goal, [&](const Goal& part) { Add(terms, part.term()); });
  }
  void Add(Term variable, int count) {
    const auto [entry, added] = counts_.try_emplace(variable, 0);
    if (added) variables_.push_back(variable);
    entry->second += count;
  }

  int operator[](Term variable) const {
    const auto found = counts_.find(variable);
    return found == counts_.end() ? 0 : found->second;
  }
  // In order of first occurrence.
  const std::vector<Term>& variables() const { return variables_; }

 private:
  absl::flat_hash_map<Term, int> counts_;
  std::vector<Term> variables_;
};

}  // namespace sft

#endif  // SFT_PASSES_MODEL_OCCURRENCES_H_
