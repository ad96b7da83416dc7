// Which definition a name means in a module.
#ifndef SFT_PASSES_RESOLVE_NAME_RESOLVER_H_
#define SFT_PASSES_RESOLVE_NAME_RESOLVER_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "passes/load/source_program.h"

namespace sft {

// Whether the program's own definition is the one that applies, if the system has one too.
enum class Precedence : uint8_t { kOwn, kEither, kSystem };

struct Resolution {
  absl::InlinedVector<DefinitionId, 1> own;    // any of these
  std::optional<QualifiedFunctor> in_library;  // if it is imported from the system's library
  std::optional<Symbol> system_name;  // if it is imported from the system under another name
  Precedence precedence = Precedence::kSystem;
};

class NameResolver {
 public:
  NameResolver(const SourceProgram& source, const Workspace& workspace);

  // Looks in the module, in its imports, and then in the module that it inherits from.
  Resolution Resolve(QualifiedFunctor name) const;
  // As if the module did not have the name itself.
  Resolution ResolveOutside(QualifiedFunctor name) const;

 private:
  Precedence RankOfInherited(QualifiedFunctor name) const;

  const SourceProgram& source_;
  const Workspace& workspace_;
  // By module, if a file defines it.
  absl::flat_hash_map<ModuleId, const SourceFile*> files_;
};

}  // namespace sft

#endif  // SFT_PASSES_RESOLVE_NAME_RESOLVER_H_
