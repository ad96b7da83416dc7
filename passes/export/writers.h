// A delay-free program as text for other tools. All of it is ASCII.
#ifndef SFT_PASSES_EXPORT_WRITERS_H_
#define SFT_PASSES_EXPORT_WRITERS_H_

#include <cstdint>
#include <span>

#include "grammar/base/output_buffer.h"
#include "passes/model/mode.h"
#include "passes/model/program.h"

namespace sft {

// Where the tests on encoded terms are defined.
enum class Encoding : uint8_t {
  kRuntime,    // in encoding.pl, which the writer has to add
  kInProgram,  // `horn` or `abstract` has replaced them
};

enum class Evaluation : uint8_t {
  kTopDown,
  kBottomUp,  // for a magic program: run from the top, its `call_` rules build ever larger calls
};

// For SWI-Prolog, with a table for each predicate.
void WriteTabled(const Program& program, Encoding encoding, Evaluation evaluation,
                 Workspace& workspace, OutputBuffer& out);

// A Ciao module, with an entry for each query and each of `modes`.
void WriteCiao(const Program& program, std::span<const Mode> modes, Encoding encoding,
               Workspace& workspace, OutputBuffer& out);

// For clingo. Needs what MakeDatalog leaves.
void WriteAsp(const Program& program, const TermStore& terms, OutputBuffer& out);

// name/arity as a term.
inline Term IndicatorTerm(const Predicate& predicate, TermStore& terms) {
  return terms.Compound("/"_s, {Term::Atom(predicate.name), terms.Integer(predicate.arity)});
}

}  // namespace sft

#endif  // SFT_PASSES_EXPORT_WRITERS_H_
