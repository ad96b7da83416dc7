// Abstract compilation into Datalog: flattens the program over a domain, splits it into short
// rules, and makes each rule range-restricted.
//
// Needs SF(P) or F(P), or what `magic` made of one.
// Leaves the same predicates over the domain's elements, then their helpers and the tables that are
// used. Each body is a conjunction of calls that holds every variable of its head. Ids change.
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "passes/abstraction/flatten.h"
#include "passes/export/export_passes.h"
#include "passes/export/program_edits.h"
#include "passes/model/call_graph.h"

namespace sft {
namespace {

void RestrictRange(Clause& clause, PredicateId any, Workspace& workspace) {
  TermStore& terms = workspace.terms;
  absl::flat_hash_set<Term> restricted;
  ForEachVariableIn(terms, clause.body, [&](Term variable) { restricted.insert(variable); });
  Goals body = {clause.body};
  for (const Term argument : terms.Args(clause.head)) {
    if (argument.is_variable() && restricted.insert(argument).second) {
      body.push_back(Goal::Call(any, terms.Compound(terms.Name(clause.head), {argument})));
    }
  }
  if (body.size() > 1) clause.body = workspace.goals.And(body);
}

}  // namespace

void MakeDatalog(Program& program, Workspace& workspace, const Domain& domain) {
  const Flattening flattening = Flatten(program, workspace, domain);
  const size_t first_table = Index(flattening.first_table);
  const size_t first_helper = program.predicates.size();
  SplitRules(program, workspace);
  RemoveEquations(program, workspace);
  for (Predicate& predicate : program.predicates) {
    for (Clause& clause : predicate.clauses) RestrictRange(clause, flattening.any, workspace);
  }

  std::vector<PredicateId> order;
  for (size_t index = 0; index < first_table; ++index) order.push_back(Program::IdAt(index));
  const std::vector<bool> used = CallGraph(program).ReachableFrom(order);
  const auto keep_used = [&](size_t begin, size_t end) {
    for (size_t index = begin; index < end; ++index) {
      if (used[index]) order.push_back(Program::IdAt(index));
    }
  };
  keep_used(first_helper, program.predicates.size());
  keep_used(first_table, first_helper);
  Rearrange(program, workspace.goals, order);
}

}  // namespace sft
