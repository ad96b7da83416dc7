// Where in a program a term was read.
#ifndef SFT_PASSES_LOAD_CONTEXT_H_
#define SFT_PASSES_LOAD_CONTEXT_H_

#include <string>
#include <utility>

#include "passes/load/source_program.h"
#include "passes/model/program.h"

namespace sft {

struct TermContext {
  Workspace& workspace;
  SourceProgram& program;
  FileId file{};
  ModuleId module = ModuleId::kUser;
  Range where;
  bool certain = true;  // no undecided `:- if` stands around it
  bool has_swi_data = false;

  TermStore& terms() const { return workspace.terms; }
  Range Where(Term part) const { return workspace.terms.Where(part, where); }
  void Error(DiagnosticName name, Term part, std::string message) const {
    workspace.diagnostics.Error(name, Where(part), std::move(message));
  }
  void Warn(DiagnosticName name, Term part, std::string message) const {
    workspace.diagnostics.Warn(name, Where(part), std::move(message));
  }
  void Note(Caveat caveat, std::string_view subject) const {
    if (program[file].origin != Origin::kSystem)
      return program.notes.push_back(NoteOn(caveat, where, subject));
    // What is in doubt in the system's library bears only on the calls of that module.
    if (caveat == Caveat::kExpansion || caveat == Caveat::kSkipped) program[module].expands = true;
  }

  // Takes each `Module:` off `term`, and returns the innermost module.
  ModuleId StripModule(Term& term, ModuleId outer) const {
    term = program.StripModule(terms(), term, outer);
    return outer;
  }

  // A predicate belongs to the source if any file of the source has a part of it.
  Definition& Define(ModuleId in, Functor functor) const {
    const size_t known = program.definitions.size();
    Definition& definition = program.Define({in, functor}, where);
    const Origin origin = program[file].origin;
    if (program.definitions.size() > known || origin == Origin::kSource) definition.origin = origin;
    definition.conditional = definition.conditional || !certain;
    return definition;
  }
};

}  // namespace sft

#endif  // SFT_PASSES_LOAD_CONTEXT_H_
