#include "passes/resolve/name_resolver.h"

#include <algorithm>

#include "passes/load/known_libraries.h"

namespace sft {

NameResolver::NameResolver(const SourceProgram& source, const Workspace& workspace)
    : source_(source), workspace_(workspace) {
  for (const SourceFile& file : source.files) {
    if (file.origin != Origin::kSystem) files_.emplace(file.module, &file);
  }
}

Resolution NameResolver::Resolve(QualifiedFunctor name) const {
  const std::optional<DefinitionId> own = source_.Find(name);
  if (!own || !source_[*own].is_callable()) return ResolveOutside(name);
  if (!source_[*own].in_doubt()) return {.own = {*own}, .precedence = Precedence::kOwn};
  Resolution either = ResolveOutside(name);
  if (std::ranges::count(either.own, *own) == 0) either.own.insert(either.own.begin(), *own);
  either.precedence = std::min(either.precedence, Precedence::kEither);
  return either;
}

Resolution NameResolver::ResolveOutside(QualifiedFunctor name) const {
  const Imported imported = source_.FindImported(name);
  Resolution found;
  if (!imported.certain && name.module != ModuleId::kUser && !source_[name.module].system_file) {
    found = Resolve({source_[name.module].base, name.functor});
    if (!found.own.empty()) found.precedence = std::max(found.precedence, RankOfInherited(name));
  }
  if (imported.in_library) found.in_library = imported.in_library;
  if (imported.system_name) found.system_name = imported.system_name;
  if (imported.definitions.empty()) return found;
  for (const DefinitionId id : imported.definitions) {
    if (std::ranges::count(found.own, id) == 0) found.own.push_back(id);
  }
  found.precedence = imported.certain && !imported.system_name && !imported.in_library
                         ? Precedence::kOwn
                         : Precedence::kEither;
  return found;
}

// How a definition that `name` would inherit ranks against the system's own.
Precedence NameResolver::RankOfInherited(QualifiedFunctor name) const {
  const Module& module = source_[name.module];
  const auto file = files_.find(name.module);
  if (file == files_.end()) {
    // As in lists:append/3. Any other module that no file defines starts empty, and inherits.
    const bool is_systems = module.name == "system"_s ||
                            FindKnownLibrary(workspace_.terms.Text(module.name)) != nullptr;
    return is_systems ? Precedence::kSystem : Precedence::kEither;
  }
  if (file->second->origin == Origin::kRuntime) return Precedence::kSystem;
  // Only SWI-Prolog's modules inherit, and only what they do not import.
  return file->second->dialect == Dialect::kSwi && !module.uses_unread_library
             ? Precedence::kOwn
             : Precedence::kEither;
}

}  // namespace sft
