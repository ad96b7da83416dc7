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
  std::optional<DefinitionId> own;
  Precedence precedence = Precedence::kSystem;
};

class NameResolver {
 public:
  explicit NameResolver(const SourceProgram& source);

  // Looks in the module, in its imports, and then in `user`.
  Resolution Resolve(QualifiedFunctor name) const;
  // As if the module did not have the name itself.
  Resolution ResolveOutside(QualifiedFunctor name) const;

 private:
  std::optional<DefinitionId> FindCallable(QualifiedFunctor name) const;
  Resolution Found(DefinitionId id) const;

  const SourceProgram& source_;
  // By module: how a definition in `user` ranks there.
  std::vector<Precedence> user_precedence_;
};

}  // namespace sft

#endif  // SFT_PASSES_RESOLVE_NAME_RESOLVER_H_
