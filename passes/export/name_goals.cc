// Gives each goal a predicate of its own, `goal(Variables) :- Goal`. In a model that picks out the
// goal's answers, and an entry assertion can name no other kind of call.
//
// Needs P.
// Leaves P, in which the predicate of each query is of Origin::kQuery.
#include "grammar/terms/term_walks.h"
#include "passes/export/export_passes.h"

namespace sft {

void NameGoals(Program& program, Workspace& workspace) {
  TermStore& terms = workspace.terms;
  NameSupply names(program, terms);
  for (Query& query : program.queries) {
    if (program[query.predicate].origin == Origin::kQuery) continue;
    const std::vector<Term> variables = VariablesOf(terms, query.call);
    const auto arity = static_cast<uint32_t>(variables.size());
    const Symbol name = names.Take("goal", arity);
    const Clause clause{.head = terms.Callable(name, variables),
                        .body = Goal::Call(query.callee, query.call)};
    query.predicate = program.Add({.name = name,
                                   .arity = arity,
                                   .origin = Origin::kQuery,
                                   .source = {name, arity},
                                   .clauses = {clause}});
  }
}

}  // namespace sft
