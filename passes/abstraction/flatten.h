// Abstract compilation: the function-free program that `check` solves and `--abstract` exports.
//
// Needs any program: P, SF(P), F(P), or what a later pass made of one.
// Leaves the same predicates under the same ids, and after them the tables: predicates of ground
// facts that spell out the domain. Every argument is a variable or the atom of an element.
// Structure, tests and built-ins have become calls of tables, so the only leaves are kCall, kUnify,
// kTrue, kFail and kStuck, and in P kMetaCall. Clauses keep their order and their variables, and
// goals their nesting, where(), written() and caveats. A variable that nothing constrains ranges
// over all elements: the result is not range-restricted.
#ifndef SFT_PASSES_ABSTRACTION_FLATTEN_H_
#define SFT_PASSES_ABSTRACTION_FLATTEN_H_

#include <vector>

#include "passes/abstraction/domain.h"
#include "passes/model/program.h"

namespace sft {

struct Flattening {
  std::vector<Term> atoms;  // by Element
  // This predicate and all after it are tables, of Origin::kHelper. Some may be unused.
  PredicateId first_table{};
  // The table that holds of every element.
  PredicateId any{};

  bool IsTable(PredicateId id) const { return id >= first_table; }
  // Of an argument that is not a variable.
  Element ElementOf(Term atom) const;
};

Flattening Flatten(Program& program, Workspace& workspace, const Domain& domain);

}  // namespace sft

#endif  // SFT_PASSES_ABSTRACTION_FLATTEN_H_
