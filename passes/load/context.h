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
  Position where = Position::kNone;
  bool certain = true;  // no undecided `:- if` stands around it
  bool has_swi_data = false;

  TermStore& terms() const { return workspace.terms; }
  Position Where(Term part) const { return workspace.terms.Where(part, where); }
  void Error(Term part, std::string message) const {
    workspace.diagnostics.Error(Where(part), std::move(message));
  }
  void Warn(Term part, std::string message) const {
    workspace.diagnostics.Warn(Where(part), std::move(message));
  }
  void Note(Caveat caveat, std::string subject) const {
    program.notes.push_back({where, caveat, std::move(subject)});
  }

  // Takes each `Module:` off `term`, and returns the innermost module.
  ModuleId StripModule(Term& term, ModuleId outer) const {
    for (; terms().Is(term, ":"_s, 2) && terms().Arg(term, 0).is_atom();
         term = terms().Arg(term, 1)) {
      outer = program.ModuleNamed(terms().Arg(term, 0).symbol());
    }
    return outer;
  }

  // A predicate belongs to the source if any file of the source has a part of it.
  Definition& Define(ModuleId in, Functor functor) const {
    const size_t known = program.definitions.size();
    Definition& definition = program.Define({in, functor}, where);
    const Origin origin = program[file].origin;
    if (program.definitions.size() > known || origin == Origin::kSource) definition.origin = origin;
    return definition;
  }
};

}  // namespace sft

#endif  // SFT_PASSES_LOAD_CONTEXT_H_
