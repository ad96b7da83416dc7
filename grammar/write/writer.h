// Terms as text that SWI-Prolog and GNU Prolog read back as the same terms. Only ISO operators are
// written as operators.
#ifndef SFT_GRAMMAR_WRITE_WRITER_H_
#define SFT_GRAMMAR_WRITE_WRITER_H_

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/functional/function_ref.h"
#include "grammar/base/output_buffer.h"
#include "grammar/terms/operators.h"
#include "grammar/terms/terms.h"

namespace sft {

struct WriteOptions {
  // Writes characters outside ASCII as escapes, so that the reader's encoding does not matter.
  bool ascii_only = false;
  // The operators that will be in force when the text is read, if it declares any.
  const OperatorTable* reader_operators = nullptr;
  // Writes Module:Goal as people do, though that operator is not ISO's.
  bool infix_colon = false;
};

class TermWriter {
 public:
  using VariableName = absl::FunctionRef<std::string_view(Term)>;

  TermWriter(const TermStore& terms, OutputBuffer& out, WriteOptions options = {});

  // In brackets if its priority is above `max_priority`. `name_of` is asked once for each
  // occurrence of a variable, left to right.
  void Write(Term term, int max_priority, VariableName name_of);
  // As Write(), but an atom that is an operator gets brackets too.
  void WriteOperand(Term term, int max_priority, VariableName name_of);
  // As WriteOperand() on the atom or compound that has this name and these arguments.
  void WriteCall(Symbol name, std::span<const Term> args, int max_priority, VariableName name_of);
  // The full stop and a newline.
  void EndClause();

  // Whether `name`, as an infix or prefix operator, will be read as ISO defines it.
  bool HasIsoMeaning(Symbol name);
  void set_reader_operators(const OperatorTable* table) { options_.reader_operators = table; }

 private:
  bool IsOperatorAtom(Term term);
  void WriteLeaf(Term term, VariableName name_of);
  void WriteAtom(Symbol name);
  void WriteQuoted(std::string_view text, char quote);
  void WriteToken(std::string_view text);
  // Each Open...() writes a compound up to its last argument and returns that. Closing brackets
  // wait in closers_. A Rest is kept to eight bytes, so that it is returned in a register.
  struct Rest {
    enum class Is : uint16_t { kArgument, kOperand, kNothing };
    Rest() = default;
    Rest(Term last, int priority, Is role = Is::kArgument)
        : term(last), max_priority(static_cast<int16_t>(priority)), is(role) {}

    Term term;
    int16_t max_priority = 0;
    Is is = Is::kNothing;
  };
  Rest OpenCompound(Symbol name, std::span<const Term> args, int max_priority,
                    VariableName name_of);
  Rest OpenArguments(Symbol name, std::span<const Term> args, VariableName name_of);
  Rest OpenList(std::span<const Term> cell, VariableName name_of);
  Rest OpenDict(std::span<const Term> args, VariableName name_of);
  Rest OpenInfix(Symbol name, std::span<const Term> args, Operator op, int max_priority,
                 VariableName name_of);
  Rest OpenPrefix(Symbol name, Term operand, Operator op, int max_priority);
  void Open(char opener, char closer);
  // Also closes what has been opened since closers_ had the size `base`.
  void WriteRest(Rest rest, size_t base, VariableName name_of);
  bool SuitsPrefixNotation(Term operand, Operator op);

  const TermStore& terms_;
  OutputBuffer& out_;
  WriteOptions options_;
  const OperatorTable& iso_operators_;
  const OperatorTable& any_operators_;  // of any system
  std::vector<char> closers_;
};

// One line for a message, with the source's variable names and `_` for each fresh variable.
std::string TermText(const TermStore& terms, Term term, int max_priority = kMaxPriority);
// As TermText(), cut to a length that suits a message.
std::string BriefTermText(const TermStore& terms, Term term);
// "name/arity"
std::string IndicatorText(const TermStore& terms, Functor functor);

}  // namespace sft

#endif  // SFT_GRAMMAR_WRITE_WRITER_H_
