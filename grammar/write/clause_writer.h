// Clauses and directives, laid out as listing/1 does it.
#ifndef SFT_GRAMMAR_WRITE_CLAUSE_WRITER_H_
#define SFT_GRAMMAR_WRITE_CLAUSE_WRITER_H_

#include "grammar/base/output_buffer.h"
#include "grammar/terms/terms.h"
#include "grammar/write/body_layout.h"
#include "grammar/write/variable_names.h"
#include "grammar/write/writer.h"

namespace sft {

class ClauseWriter {
 public:
  ClauseWriter(const TermStore& terms, OutputBuffer& out, Naming naming = Naming::kWithoutWarnings,
               WriteOptions options = {});

  // Any term, with its full stop and a newline.
  void Write(Term clause);
  void set_reader_operators(const OperatorTable* table) { writer_.set_reader_operators(table); }

 private:
  bool IsControl(Term term, Symbol name);
  bool IsBranching(Term term);
  void WriteOperand(Term term, int max_priority);
  void WriteConjunction(Term goals, BodyLayout& layout);
  void WriteGoal(Term goal, BodyLayout& layout);
  void WriteBranches(Term branches, BodyLayout& layout);

  const TermStore& terms_;
  OutputBuffer& out_;
  TermWriter writer_;
  VariableNames names_;
};

}  // namespace sft

#endif  // SFT_GRAMMAR_WRITE_CLAUSE_WRITER_H_
