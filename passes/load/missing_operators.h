// For a clause that cannot be read: finds who declares the operators that it lacks.
#ifndef SFT_PASSES_LOAD_MISSING_OPERATORS_H_
#define SFT_PASSES_LOAD_MISSING_OPERATORS_H_

#include <optional>
#include <string>
#include <vector>

#include "grammar/read/reader.h"
#include "grammar/source/diagnostics.h"

namespace sft {

class OperatorFinder {
 public:
  // A note that names a library, or another file near `file`, with whose operators the clause that
  // `reader` has just refused can be read.
  std::optional<Diagnostic> Suggest(const std::string& file, Reader& reader, const Syntax& syntax,
                                    TermStore& terms);

 private:
  struct Provider {
    std::string advice;
    std::vector<OperatorDefinition> operators;
  };

  void Search(const std::string& file, TermStore& terms);

  std::optional<std::string> searched_folder_;
  std::vector<Provider> providers_;
};

}  // namespace sft

#endif  // SFT_PASSES_LOAD_MISSING_OPERATORS_H_
