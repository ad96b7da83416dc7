// Predicates of the program model as Prolog text, laid out as ClauseWriter lays out terms. It makes
// no terms and changes nothing, so several can work at once.
#ifndef SFT_PASSES_EXPORT_PREDICATE_WRITER_H_
#define SFT_PASSES_EXPORT_PREDICATE_WRITER_H_

#include <optional>
#include <span>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "grammar/base/output_buffer.h"
#include "grammar/write/variable_names.h"
#include "grammar/write/writer.h"
#include "passes/model/program.h"

namespace sft {

class PredicateWriter {
 public:
  PredicateWriter(const Program& program, const Workspace& workspace, OutputBuffer& out,
                  WriteOptions options = {});

  // Its clauses and a blank line. One without clauses gets `p(_) :- fail`, so that it can be
  // called. kTrue, kDropped and kStuck goals leave no trace. P can be written too, for reading
  // only: the goal `waits` then stands where a call does.
  void Write(const Predicate& predicate);
  // Those in what has been written.
  TestSet tests() const { return tests_; }

 private:
  // A goal, or else punctuation.
  struct Piece {
    std::span<const Term> args;
    Symbol name = kNil;
    std::optional<Branching> mark;
  };

  void WriteClause(const Predicate& predicate, const Clause& clause);
  void WriteEmpty(const Predicate& predicate);
  void CutIntoPieces(const Predicate& predicate, const Clause& clause);
  // These return the number of conjuncts that they have added.
  size_t AddGoal(const Goal& goal);
  size_t AddCall(Symbol name, Term operands);
  size_t AddChoice(std::span<const Goal> branches);
  void Meet(Term variable);
  void WriteBody(std::span<const Piece> pieces, TermWriter::VariableName name_of);

  const Program& program_;
  // By predicate. Looking a callee up in the program itself would miss the processor's cache.
  std::vector<Symbol> callee_names_;
  const TermStore& terms_;
  const BuiltinTable& builtins_;
  OutputBuffer& out_;
  TermWriter writer_;
  VariableNames names_;
  TestSet tests_;
  std::vector<Piece> pieces_;  // the head, then the body
  // The variables that may have been met on the way here. Only type tests ask.
  bool has_type_test_ = false;
  bool tracking_ = false;
  absl::flat_hash_set<Term> met_;
  std::vector<Term> met_in_order_;
};

}  // namespace sft

#endif  // SFT_PASSES_EXPORT_PREDICATE_WRITER_H_
