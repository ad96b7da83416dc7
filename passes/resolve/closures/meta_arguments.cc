#include "passes/resolve/closures/meta_arguments.h"

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "grammar/terms/term_walks.h"
#include "passes/model/call_graph.h"

namespace sft {

MetaArguments::MetaArguments(const Program& program, const Workspace& workspace)
    : program_(program),

      terms_(workspace.terms),
      called_(program.predicates.size()) {
  for (const Symbol name : {","_s, ";"_s, "->"_s, "*->"_s}) by_name_[name] = 0b11;
  for (const Symbol name : {":"_s, ">>"_s, "^"_s, "when"_s, "freeze"_s}) by_name_[name] = 0b10;
  for (const Symbol name : {"call"_s, "phrase"_s, R"(\)"_s}) by_name_[name] = 0b1;

  for (const Builtin& builtin : workspace.builtins.all()) {
    for (size_t i = 0; i < builtin.on_success.size(); ++i) {
      if (builtin.IsGoal(i)) by_name_[builtin.functor.name].set(i);
    }
  }

  const std::vector<std::vector<PredicateId>> components = CallGraph(program_).Components();
  // A closure such as maplist(G) calls what the graph does not show, which takes a second round.
  for (int round = 0; round < 2; ++round) {
    for (const std::vector<PredicateId>& component : components) {
      for (bool changed = true; changed;) {
        changed = false;
        for (const PredicateId id : component) changed = Update(id) || changed;
        for (size_t i = component.size(); i-- > 0;) changed = Update(component[i]) || changed;
      }
    }
  }
}

size_t MetaArguments::TakeNewPredicates() {
  const size_t first = called_.size();
  called_.resize(program_.predicates.size());
  for (bool changed = true; changed;) {
    changed = false;
    for (size_t i = called_.size(); i-- > first;) {
      if (program_.predicates[i].origin != Origin::kHelper)
        changed = Update(Program::IdAt(i)) || changed;
    }
  }
  return first;
}

bool MetaArguments::Update(PredicateId id) {
  const Predicate& predicate = program_[id];
  ArgumentSet found = called_[Index(id)];
  for (const Clause& clause : predicate.clauses) {
    const absl::flat_hash_set<Term> variables = CalledVariables(clause.body);
    for (uint32_t i = 0; !variables.empty() && i < predicate.arity && i < found.size(); ++i) {
      ForEachVariable(terms_, terms_.Arg(clause.head, i), [&](Term variable) {
        if (variables.contains(variable)) found.set(i);
      });
    }
  }
  if (found == called_[Index(id)]) return false;
  called_[Index(id)] = found;
  by_name_[predicate.source.name] |= found;
  return true;
}

absl::flat_hash_set<Term> MetaArguments::CalledVariables(const Goal& body) const {
  std::vector<Term> closures;
  const auto add = [&](Term goal, ArgumentSet positions) {
    for (uint32_t i = 0; positions.any() && i < terms_.Arity(goal); ++i, positions >>= 1) {
      if (positions[0]) closures.push_back(terms_.Arg(goal, i));
    }
  };
  ForEachGoal(body, [&](const Goal& goal) {
    if (goal.kind() == GoalKind::kMetaCall) add(goal.term(), 0b1);
    if (goal.kind() == GoalKind::kCall) add(goal.term(), called_[Index(goal.predicate())]);
  });
  absl::flat_hash_set<Term> variables;
  while (!closures.empty()) {
    const Term closure = closures.back();
    closures.pop_back();
    if (closure.is_variable()) {
      variables.insert(closure);
    } else if (const auto found = by_name_.find(terms_.Name(closure)); found != by_name_.end()) {
      add(closure, found->second);
    }
  }
  return variables;
}

}  // namespace sft
