// Works out the search paths that a program sets for itself, without running it. It follows only
// the goals that put a path together, as in
//
//     :- prolog_load_context(directory, Here), atom_concat(Here, '/parts', Parts),
//        assertz(user:file_search_path(parts, Parts)).
//
// Any other goal is taken to succeed and bind nothing. A wrong guess only finds no file.
#ifndef SFT_PASSES_LOAD_PATH_GOALS_H_
#define SFT_PASSES_LOAD_PATH_GOALS_H_

#include <vector>

#include "passes/load/context.h"
#include "passes/load/search_paths.h"

namespace sft {

class PathGoals {
 public:
  explicit PathGoals(SearchPaths& paths) : paths_(paths) {}

  void TakeDirective(Term goal, const TermContext& context);
  // Acts on the clauses of file_search_path/2 and library_directory/1.
  void TakeClause(Term clause, const TermContext& context);

 private:
  SearchPaths& paths_;
  std::vector<Term> asserted_;  // facts such as root(Folder), which later paths may start from
};

}  // namespace sft

#endif  // SFT_PASSES_LOAD_PATH_GOALS_H_
