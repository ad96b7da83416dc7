#include "passes/resolve/name_resolver.h"

#include <algorithm>

namespace sft {

// A module that no file defines, as in lists:append/3, is one of the system's.
NameResolver::NameResolver(const SourceProgram& source)
    : source_(source), user_precedence_(source.modules.size(), Precedence::kSystem) {
  for (const SourceFile& file : source.files) {
    if (file.origin != Origin::kSource) continue;
    user_precedence_[Index(file.module)] =
        source[file.module].uses_unread_library ? Precedence::kEither : Precedence::kOwn;
  }
}

Resolution NameResolver::Resolve(QualifiedFunctor name) const {
  const std::optional<DefinitionId> own = FindCallable(name);
  return own ? Found(*own) : ResolveOutside(name);
}

Resolution NameResolver::ResolveOutside(QualifiedFunctor name) const {
  if (const auto imported = source_.FindImported(name)) return Found(*imported);
  if (name.module == ModuleId::kUser) return {};
  Resolution inherited = Resolve({ModuleId::kUser, name.functor});
  const size_t module = Index(name.module);
  inherited.precedence =
      std::max(inherited.precedence,
               module < user_precedence_.size() ? user_precedence_[module] : Precedence::kSystem);
  return inherited;
}

std::optional<DefinitionId> NameResolver::FindCallable(QualifiedFunctor name) const {
  const std::optional<DefinitionId> id = source_.Find(name);
  return id && source_[*id].is_callable() ? id : std::nullopt;
}

// A definition under an undecided `:- if` may not be loaded at all, as when it only stands in for a
// missing built-in.
Resolution NameResolver::Found(DefinitionId id) const {
  const Definition& definition = source_[id];
  return {id, definition.certain || !definition.exists() ? Precedence::kOwn : Precedence::kEither};
}

}  // namespace sft
