#include "passes/export/program_edits.h"

#include <deque>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "grammar/base/text.h"

namespace sft {

PredicateMaker::PredicateMaker(Program& program, TermStore& terms)
    : program_(program), terms_(terms), names_(program, terms) {}

PredicateId PredicateMaker::Support(std::string_view name, uint32_t arity) {
  const Symbol symbol = names_.Take(name, arity);
  return program_.Add({.name = symbol,
                       .arity = arity,
                       .origin = Origin::kHelper,
                       .runtime_clauses = true,
                       .source = {symbol, arity}});
}

Goal PredicateMaker::PartOf(PredicateId whole, std::string_view suffix,
                            std::span<const Term> variables, Arity limit) {
  constexpr size_t kMaxPortableArity = 255;  // GNU Prolog's
  Term list;
  if (limit == Arity::kPortable && variables.size() > kMaxPortableArity) {
    list = terms_.List(variables);
    variables = std::span(&list, 1);
  }
  const Predicate& parent = program_[whole];
  const auto arity = static_cast<uint32_t>(variables.size());
  const Symbol name =
      names_.Take(Cat(terms_.Text(parent.name), suffix, ++part_counts_[whole]), arity);
  const PredicateId id = program_.Add({.name = name,
                                       .arity = arity,
                                       .origin = Origin::kHelper,
                                       .runtime_clauses = parent.runtime_clauses,
                                       .source = parent.source,
                                       .where = parent.where});
  return Goal::Call(id, terms_.Callable(name, variables));
}

PredicateId PredicateMaker::About(PredicateId subject, std::string_view prefix) {
  const Predicate& original = program_[subject];
  const Symbol name = names_.Take(Cat(prefix, terms_.Text(original.name)), original.arity);
  return program_.Add({.name = name,
                       .arity = original.arity,
                       .role = original.role,
                       .origin = original.origin,
                       .source = original.source,
                       .where = original.where});
}

void Rearrange(Program& program, GoalStore& goals, std::span<const PredicateId> order) {
  std::vector<PredicateId> new_ids(program.predicates.size());
  std::deque<Predicate> kept;
  for (const PredicateId id : order) {
    new_ids[Index(id)] = Program::IdAt(kept.size());
    kept.push_back(std::move(program[id]));
  }
  for (Predicate& predicate : kept) {
    for (Clause& clause : predicate.clauses) {
      clause.body = goals.MapLeaves(clause.body, [&](const Goal& leaf) {
        return leaf.kind() == GoalKind::kCall ? leaf.Calling(new_ids[Index(leaf.predicate())])
                                              : leaf;
      });
    }
  }
  for (Query& query : program.queries) {
    query.predicate = new_ids[Index(query.predicate)];
    query.callee = new_ids[Index(query.callee)];
  }
  program.predicates = std::move(kept);
  program.sf_count = 0;
}

std::vector<Functor> DataSymbols(const Program& program, const TermStore& terms) {
  std::vector<Functor> symbols;
  absl::flat_hash_set<Functor> seen = {{program.var_name, 1}};
  const auto add_arguments_of = [&](Term operands) {
    for (const Term argument : terms.Args(operands)) {
      ForEachSubterm(terms, argument, [&](Term term) {
        if (terms.Arity(term) > 0 && seen.insert(terms.FunctorOf(term)).second) {
          symbols.push_back(terms.FunctorOf(term));
        }
      });
    }
  };
  for (const Predicate& predicate : program.predicates) {
    for (const Clause& clause : predicate.clauses) {
      add_arguments_of(clause.head);
      ForEachGoal(clause.body, [&](const Goal& goal) { add_arguments_of(goal.term()); });
    }
  }
  for (const Query& query : program.queries) add_arguments_of(query.call);
  return symbols;
}

size_t TermSize(const TermStore& terms, Term term) {
  size_t size = 0;
  ForEachSubterm(terms, term, [&size](Term) { ++size; });
  return size;
}

}  // namespace sft
