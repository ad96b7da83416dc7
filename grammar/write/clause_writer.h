// Clauses and directives, laid out as listing/1 does it.
#ifndef SFT_GRAMMAR_WRITE_CLAUSE_WRITER_H_
#define SFT_GRAMMAR_WRITE_CLAUSE_WRITER_H_

#include <algorithm>

#include "grammar/base/output_buffer.h"
#include "grammar/terms/terms.h"
#include "grammar/write/variable_names.h"
#include "grammar/write/writer.h"

namespace sft {

// Deeper goals are indented no further, which keeps the output's size linear.
inline constexpr int kMaxIndentDepth = 20;

inline void NewLine(int depth, OutputBuffer& out) {
  out.Put("\n    ");
  for (int i = 1; i < std::min(depth, kMaxIndentDepth + 1); ++i) out.Put("    ");
}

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
  void WriteConjunction(Term goals, int depth);
  void WriteGoal(Term goal, int depth);
  void WriteBranches(Term branches, int depth);

  const TermStore& terms_;
  OutputBuffer& out_;
  TermWriter writer_;
  VariableNames names_;
};

}  // namespace sft

#endif  // SFT_GRAMMAR_WRITE_CLAUSE_WRITER_H_
