// op/3, and the flags that change how text is read.
#ifndef SFT_PASSES_LOAD_SYNTAX_DIRECTIVES_H_
#define SFT_PASSES_LOAD_SYNTAX_DIRECTIVES_H_

#include <vector>

#include "absl/status/statusor.h"
#include "grammar/terms/syntax.h"

namespace sft {

struct OperatorDeclaration {
  std::vector<OperatorDefinition> definitions;
  bool global = false;  // a name has the form user:Name
};

// `term` is op/3.
absl::StatusOr<OperatorDeclaration> ReadOperatorDeclaration(const TermStore& terms, Term term);

// Returns whether `directive` sets a flag of the reader, or names an encoding or a dialect.
bool ApplySyntaxFlag(const TermStore& terms, Term directive, Syntax& syntax);

}  // namespace sft

#endif  // SFT_PASSES_LOAD_SYNTAX_DIRECTIVES_H_
