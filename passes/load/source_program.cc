#include "passes/load/source_program.h"

#include <algorithm>

#include "absl/container/flat_hash_set.h"

namespace sft {
namespace {

bool Lists(const std::vector<Functor>& functors, Functor functor) {
  return std::find(functors.begin(), functors.end(), functor) != functors.end();
}

// A name to look for in a module: among its exports only, or among all that it can see.
struct Lead {
  QualifiedFunctor name;
  bool exports_only = false;
  bool certain = true;
};

void AddLeads(const Import& import, Functor functor, bool certain, std::vector<Lead>& leads) {
  certain = certain && import.certain;
  for (const auto& [there, here] : import.named) {
    if (Functor{here, there.arity} == functor)
      leads.push_back({{import.from, there}, false, certain});
  }
  if (import.all && !Lists(import.except, functor))
    leads.push_back({{import.from, functor}, true, certain});
}

}  // namespace

ModuleId SourceProgram::ModuleNamed(Symbol name) {
  if (const std::optional<ModuleId> known = FindModule(name)) return *known;
  if (modules.size() <= UINT16_MAX) modules.push_back({.name = name});
  return module_ids[name] = ModuleId{static_cast<uint16_t>(modules.size() - 1)};
}

Term SourceProgram::StripModule(const TermStore& terms, Term term, ModuleId& module) {
  for (; terms.Is(term, ":"_s, 2) && terms.Arg(term, 0).is_atom(); term = terms.Arg(term, 1)) {
    module = ModuleNamed(terms.Arg(term, 0).symbol());
  }
  return term;
}

Definition& SourceProgram::Define(QualifiedFunctor name, Range where) {
  if (const std::optional<DefinitionId> known = Find(name)) return (*this)[*known];
  const DefinitionId id{static_cast<uint32_t>(definitions.size())};
  const size_t symbol = Index(name.functor.name);
  if (symbol >= first_of_name.size()) first_of_name.resize(symbol + 1);
  if (first_of_name[symbol].id) {
    later_namesakes.emplace(name, id);
  } else {
    first_of_name[symbol] = {name.module, name.functor.arity, id};
  }
  return definitions.emplace_back(
      Definition{.module = name.module, .functor = name.functor, .where = where});
}

std::optional<ModuleId> SourceProgram::FindModule(Symbol name) const {
  const auto found = module_ids.find(name);
  if (found == module_ids.end()) return std::nullopt;
  return found->second;
}

std::optional<DefinitionId> SourceProgram::Find(QualifiedFunctor name) const {
  if (Index(name.functor.name) >= first_of_name.size()) return std::nullopt;
  const FirstOfName& first = first_of_name[Index(name.functor.name)];
  if (!first.id || (first.module == name.module && first.arity == name.functor.arity))
    return first.id;
  const auto found = later_namesakes.find(name);
  if (found == later_namesakes.end()) return std::nullopt;
  return found->second;
}

Imported SourceProgram::FindImported(QualifiedFunctor name) const {
  Imported found;
  std::vector<Lead> leads;
  for (const Import& import : (*this)[name.module].imports)
    AddLeads(import, name.functor, true, leads);
  absl::flat_hash_set<std::pair<QualifiedFunctor, bool>> seen;
  for (size_t i = 0; i < leads.size(); ++i) {
    const Lead lead = leads[i];
    const Module& module = (*this)[lead.name.module];
    const bool visible =
        !lead.exports_only || module.exports_all || Lists(module.exports, lead.name.functor);
    if (!seen.insert({lead.name, visible}).second) continue;
    if (visible && (module.name == "system"_s || module.system_file)) {
      if (module.name == "system"_s) {
        found.system_name = lead.name.functor.name;
      } else {
        found.in_library = found.in_library.value_or(lead.name);
      }
      found.certain |= lead.certain;
      continue;
    }
    const std::optional<DefinitionId> own = Find(lead.name);
    if (visible && own && (*this)[*own].is_callable()) {
      if (std::ranges::count(found.definitions, *own) == 0) found.definitions.push_back(*own);
      if (!(*this)[*own].in_doubt()) {
        found.certain |= lead.certain;
        continue;
      }
    }
    for (const Import& import : module.imports) {
      if (visible || import.reexported) AddLeads(import, lead.name.functor, lead.certain, leads);
    }
  }
  return found;
}

}  // namespace sft
