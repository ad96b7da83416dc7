// The goals and clauses of R as Prolog terms, which mean the same on plain when/2.
#ifndef SFT_PASSES_EXPORT_RESOLVED_TERMS_H_
#define SFT_PASSES_EXPORT_RESOLVED_TERMS_H_

#include <cstdint>

#include "grammar/base/output_buffer.h"
#include "passes/model/program.h"

namespace sft {

// Whether we have defined it for one system, so that SWI-Prolog has none that means the same.
inline bool IsInDialectLibrary(const Predicate& predicate, const Program& program) {
  return predicate.origin == Origin::kRuntime && predicate.module != program.runtime_library;
}

class ResolvedTerms {
 public:
  enum class Names : uint8_t {
    kAsWritten,  // to be run beside the source's imports. Closures must not be specialised yet
    kOfCallees,  // to be read: a call shows the predicate or copy that it goes to
  };

  ResolvedTerms(const Program& program, Names names, Workspace& workspace)
      : program_(program), names_(names), builtins_(workspace.builtins), terms_(workspace.terms) {}

  // To be called in module `context`.
  Term GoalTerm(const Goal& goal, ModuleId context);
  // To be added to the module of `predicate`. A delay clause ends in the goal `waits`.
  Term ClauseTerm(const Clause& clause, const Predicate& predicate);

 private:
  Term Unqualified(const Goal& goal);
  Term Joined(Symbol op, const Goal& node, ModuleId context);
  Term WithGoals(const Goal& node);

  const Program& program_;
  Names names_;
  const BuiltinTable& builtins_;
  TermStore& terms_;
};

// The predicates of R that the user's own lead to, for reading.
void ListResolved(Program program, Workspace& workspace, OutputBuffer& out);

}  // namespace sft

#endif  // SFT_PASSES_EXPORT_RESOLVED_TERMS_H_
