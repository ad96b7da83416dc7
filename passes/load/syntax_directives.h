// op/3, and the flags that change how text is read.
#ifndef SFT_PASSES_LOAD_SYNTAX_DIRECTIVES_H_
#define SFT_PASSES_LOAD_SYNTAX_DIRECTIVES_H_

#include <vector>

#include "absl/status/statusor.h"
#include "grammar/terms/syntax.h"

namespace sft {

struct OperatorDeclaration {
  std::vector<OperatorDefinition> definitions;
  std::optional<Symbol> module;  // if a name has the form Module:Name
};

// `term` is op/3.
absl::StatusOr<OperatorDeclaration> ReadOperatorDeclaration(const TermStore& terms, Term term);

// Returns whether `directive` sets a flag of the reader, or names an encoding.
bool ApplySyntaxFlag(const TermStore& terms, Term directive, TextFlags& flags);

}  // namespace sft

#endif  // SFT_PASSES_LOAD_SYNTAX_DIRECTIVES_H_
