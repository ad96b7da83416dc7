#include "passes/purify/finish.h"

#include <algorithm>

#include "grammar/base/text.h"
#include "grammar/terms/term_walks.h"
#include "passes/model/call_graph.h"
#include "passes/model/remove_unused.h"

namespace sft {
namespace {

bool IsMadeUp(const Predicate& predicate) { return predicate.origin >= Origin::kHelper; }

// The user has no use for the details of what is assumed inside the system's library.
void SumUpSystemAssumptions(Program& program, GoalStore& goals) {
  if (program.system_modules.empty()) return;
  for (Predicate& predicate : program.predicates) {
    if (!program.system_modules.contains(predicate.module) || !predicate.runtime_clauses) continue;
    const Term module = Term::Atom(program.modules[Index(predicate.module)]);
    for (Clause& clause : predicate.clauses) {
      clause.body = goals.MapLeaves(clause.body, [&](const Goal& goal) {
        const bool its_own =
            clause.kind == ClauseKind::kOpen || program.system_modules.contains(goal.module());
        if (RatingOf(goal.caveat()) != Rating::kAssumed || !its_own) return goal;
        return goals.And(
            {Goal::Marker(Caveat::kSystemCode, module, goal.where()), goal.Because(Caveat::kNone)});
      });
    }
  }
}

// Of the predicates that share a name, one that alone has the best claim keeps it.
int ClaimOnName(const Predicate& predicate) {
  return predicate.module == ModuleId::kUser ? -1 : static_cast<int>(predicate.origin);
}

void QualifySharedNames(Program& program) {
  absl::flat_hash_map<Functor, Predicate*> best;
  best.reserve(program.predicates.size());
  for (Predicate& predicate : program.predicates) {
    // These always show their module, so that they take no name from another predicate.
    if (predicate.origin == Origin::kSystem) predicate.qualified = true;
    if (IsMadeUp(predicate) || predicate.qualified) continue;
    const auto [entry, added] = best.emplace(predicate.source, &predicate);
    if (added) continue;
    Predicate& holder = *entry->second;
    if (ClaimOnName(holder) <= ClaimOnName(predicate)) predicate.qualified = true;
    if (ClaimOnName(holder) >= ClaimOnName(predicate)) holder.qualified = true;
    if (ClaimOnName(holder) > ClaimOnName(predicate)) entry->second = &predicate;
  }
}

// An atom counts too, since functor/3 and =../2 can make a term of it.
bool UsesName(const Program& program, const TermStore& terms, Symbol name) {
  bool used = false;
  const auto scan = [&](Term term) {
    for (const Term arg : terms.Args(term)) {
      ForEachSubterm(terms, arg,
                     [&](Term part) { used = used || part.Is(name) || terms.Is(part, name, 1); });
    }
  };
  for (const Predicate& predicate : program.predicates) {
    for (const Clause& clause : predicate.clauses) {
      scan(clause.head);
      ForEachGoal(clause.body, [&](const Goal& goal) { scan(goal.term()); });
    }
  }
  return used;
}

Symbol EncodingName(const Program& program, TermStore& terms) {
  for (int number = 0;; ++number) {
    const uint32_t known = terms.symbols().size();
    const Symbol name = terms.Intern(number == 0 ? "VAR" : Cat("VAR", number));
    if (Index(name) >= known || (number == 0 && !UsesName(program, terms, name))) return name;
  }
}

void ChooseNames(Program& program, TermStore& terms) {
  QualifySharedNames(program);
  NameSupply names(Program(), terms);
  for (Predicate& predicate : program.predicates) {
    if (!IsMadeUp(predicate) && !predicate.qualified) {
      predicate.name = names.Take(predicate.name, predicate.arity);
    }
  }
  for (Predicate& predicate : program.predicates) {
    const std::string_view name = terms.Text(predicate.name);
    if (predicate.qualified) {
      const std::string_view module = terms.Text(program.modules[Index(predicate.module)]);
      predicate.name = names.Take(Cat(module, ":", name), predicate.arity);
    } else if (IsMadeUp(predicate)) {
      predicate.name = names.Take(name, predicate.arity);
    }
  }
  program.var_name = EncodingName(program, terms);
}

}  // namespace

void FinishProgram(Program& program, Workspace& workspace) {
  for (Query& query : program.queries) {
    if (program[query.predicate].origin != Origin::kQuery) continue;
    const Goal& body = program[query.predicate].clauses.front().body;
    if (body.kind() != GoalKind::kCall) continue;
    query.callee = body.predicate();
    query.call = body.term();
  }
  Predicate& directives = program[program.directives];
  // main_f already says all about `:- main`.
  std::erase_if(directives.clauses, [](const Clause& clause) {
    return clause.body.kind() == GoalKind::kCall && clause.body.term().is_atom();
  });
  if (!directives.clauses.empty() && CanReachDelay(program)[Index(program.directives)]) {
    directives.where = directives.clauses.front().where;
    directives.origin = Origin::kSource;
  }
  for (const Predicate& predicate : program.predicates) {
    if (predicate.origin == Origin::kRuntime)
      program.modules[Index(predicate.module)] = "library"_s;
  }
  RemoveUnused(program, workspace);
  SumUpSystemAssumptions(program, workspace.goals);
  ChooseNames(program, workspace.terms);
}

}  // namespace sft
