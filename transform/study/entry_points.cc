#include "transform/study/entry_points.h"

#include <algorithm>
#include <array>

#include "absl/container/flat_hash_set.h"
#include "grammar/terms/term_walks.h"
#include "passes/load/files.h"
#include "passes/model/call_graph.h"

namespace sft {

namespace {

// The modules whose exports the named files offer.
std::vector<ModuleId> OfferedModules(const SourceProgram& source) {
  absl::flat_hash_set<std::string> named;
  for (const std::string& path : source.named_paths) named.insert(FileIdentity(path));
  std::vector<ModuleId> modules;
  for (const SourceFile& file : source.files) {
    if (file.origin == Origin::kSource &&
        (file.path.empty() || named.contains(FileIdentity(file.path))))
      modules.push_back(file.module);
  }
  for (size_t done = 0; done < modules.size(); ++done) {
    const Module& module = source[modules[done]];
    for (const Import& import : module.imports) {
      // A file without a module passes on all that it imports.
      const bool passes_on = import.reexported || modules[done] == ModuleId::kUser;
      if (passes_on && std::ranges::count(modules, import.from) == 0)
        modules.push_back(import.from);
    }
  }
  return modules;
}

// By predicate: whether one outside its own recursive group calls it, or a copy of it.
std::vector<bool> CalledByOthers(const Program& program, const SourceProgram& source) {
  const CallGraph graph(program);
  const std::vector<std::vector<PredicateId>> components = graph.Components();
  std::vector<size_t> component_of(program.predicates.size());
  for (size_t i = 0; i < components.size(); ++i) {
    for (const PredicateId id : components[i]) component_of[Index(id)] = i;
  }
  std::vector<bool> component_is_called(components.size());
  for (size_t caller = 0; caller < component_of.size(); ++caller) {
    if (program.predicates[caller].origin == Origin::kQuery) continue;
    for (PredicateId callee : graph.Callees(Program::IdAt(caller))) {
      if (component_of[Index(callee)] == component_of[caller]) continue;
      if (const auto original = source.Find({program[callee].module, program[callee].source}))
        callee = source[*original].predicate.value_or(callee);
      component_is_called[component_of[Index(callee)]] = true;
    }
  }
  std::vector<bool> called(component_of.size());
  for (size_t i = 0; i < called.size(); ++i) called[i] = component_is_called[component_of[i]];
  return called;
}

void AddNamesInArguments(Term goal, const TermStore& terms, absl::flat_hash_set<Symbol>& names) {
  for (const Term argument : terms.Args(goal)) {
    ForEachSubterm(terms, argument, [&](Term part) {
      if (part.is_callable()) names.insert(terms.Name(part));
    });
  }
}

bool RunsUnseenCode(const Goal& goal, const Program& program, const BuiltinTable& builtins) {
  if (goal.kind() == GoalKind::kCall) return program[goal.predicate()].origin == Origin::kSystem;
  return goal.kind() == GoalKind::kUndefined || goal.kind() == GoalKind::kMetaCall ||
         (goal.kind() == GoalKind::kBuiltin &&
          builtins[goal.builtin()].treatment == Treatment::kOpaque &&
          !builtins[goal.builtin()].IsPure());
}

}  // namespace

absl::flat_hash_set<Symbol> NamesHandedOver(const Program& resolved, const Workspace& workspace) {
  absl::flat_hash_set<Symbol> in_data;
  absl::flat_hash_set<Symbol> handed_over;
  bool may_hand_over_any = false;
  for (const Predicate& predicate : resolved.predicates) {
    if (predicate.runtime_clauses) continue;
    for (const Clause& clause : predicate.clauses) {
      AddNamesInArguments(clause.head, workspace.terms, in_data);
      ForEachGoal(clause.body, [&](const Goal& goal) {
        const bool is_unseen = RunsUnseenCode(goal, resolved, workspace.builtins);
        may_hand_over_any = may_hand_over_any || (is_unseen && goal.kind() != GoalKind::kCall &&
                                                  !IsGround(workspace.terms, goal.term()));
        AddNamesInArguments(goal.term(), workspace.terms, is_unseen ? handed_over : in_data);
      });
    }
  }
  if (may_hand_over_any) handed_over.insert(in_data.begin(), in_data.end());
  return handed_over;
}

std::vector<PredicateId> FindEntryPoints(const Program& resolved, const SourceProgram& source,
                                         const Workspace& workspace) {
  const TermStore& terms = workspace.terms;
  constexpr auto kHooks = std::to_array<std::string_view>(
      {"attr_unify_hook", "attribute_goals", "verify_attributes", "project_attributes", "test"});
  std::vector<bool> is_entry(resolved.predicates.size());
  const auto enter = [&](DefinitionId id) {
    if (const std::optional<PredicateId> predicate = source[id].predicate)
      is_entry[Index(*predicate)] = true;
  };
  for (const ModuleId module : OfferedModules(source)) {
    for (const Functor name : source[module].exports) {
      if (const std::optional<DefinitionId> own = source.Find({module, name})) enter(*own);
      std::ranges::for_each(source.FindImported({module, name}).definitions, enter);
    }
  }
  // P has no clause for `:- main`.
  for (const Clause& clause : resolved[resolved.directives].clauses) {
    if (clause.body.kind() == GoalKind::kCall && clause.body.term().is_atom())
      is_entry[Index(clause.body.predicate())] = true;
  }
  absl::flat_hash_set<ModuleId> closed;
  for (const SourceFile& file : source.files) {
    if (file.module != ModuleId::kUser && !source[file.module].exports_all)
      closed.insert(file.module);
  }
  const std::vector<bool> called = CalledByOthers(resolved, source);
  const absl::flat_hash_set<Symbol> named =
      closed.empty() ? absl::flat_hash_set<Symbol>() : NamesHandedOver(resolved, workspace);
  std::vector<PredicateId> entries;
  for (size_t i = 0; i < is_entry.size(); ++i) {
    const Predicate& predicate = resolved.predicates[i];
    const bool is_open = !closed.contains(predicate.module) ||
                         named.contains(predicate.source.name) ||
                         std::ranges::count(kHooks, terms.Text(predicate.source.name)) > 0;
    if (predicate.origin == Origin::kSource && (is_entry[i] || (is_open && !called[i])))
      entries.push_back(Program::IdAt(i));
  }
  if (!resolved[resolved.directives].clauses.empty()) entries.push_back(resolved.directives);
  return entries;
}

}  // namespace sft
