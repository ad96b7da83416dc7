#include "passes/load/refused_definitions.h"

#include "grammar/base/text.h"
#include "grammar/write/writer.h"

namespace sft {
namespace {

// Older systems, and ECLiPSe, let a program have its own. SICStus has more built-ins than ISO.
bool IsProtected(Functor functor, Dialect dialect, const BuiltinTable& builtins) {
  if (dialect == Dialect::kNu || dialect == Dialect::kEclipse) return false;
  const bool waits = functor.arity == 2 && (functor.name == "when"_s ||
                                            functor.name == "freeze"_s || functor.name == "dif"_s);
  return builtins.IsIn(NameSet::kProtected, functor) || (waits && dialect == Dialect::kSicstus);
}

}  // namespace

void FindRefusedDefinitions(SourceProgram& program, Workspace& workspace) {
  for (Definition& definition : program.definitions) {
    if (definition.clauses.empty() || definition.redefines_system ||
        !IsProtected(definition.functor, program[definition.clauses.front().file].dialect,
                     workspace.builtins)) {
      continue;
    }
    definition.contested = true;
    if (definition.origin != Origin::kSource || !definition.certain) continue;
    workspace.diagnostics.Warn(
        "redefined-builtin", definition.where,
        Cat("most systems refuse to redefine ", IndicatorText(workspace.terms, definition.functor),
            ", so a call may mean either this or the built-in"));
  }
  // An import by name goes before a definition of the module's own.
  for (size_t i = 0; i < program.modules.size(); ++i) {
    for (const Import& import : program.modules[i].imports) {
      for (const auto& [there, here] : import.named) {
        const std::optional<DefinitionId> own =
            program.Find({ModuleId{static_cast<uint16_t>(i)}, {here, there.arity}});
        if (own && !program[*own].clauses.empty()) program[*own].contested = true;
      }
    }
  }
}

}  // namespace sft
