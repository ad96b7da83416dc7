// Turns an answer of the fair interpreter into the user's own names and source text.
#ifndef SFT_TRANSFORM_EXPLORE_DECODE_H_
#define SFT_TRANSFORM_EXPLORE_DECODE_H_

#include <span>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "passes/export/write_search.h"
#include "transform/explore/answer.h"

namespace sft {

struct DecodedAnswer {
  FlounderedAnswer answer;
  // For a replay: the goal's instance, those of its variables that may be anything, and the
  // conditions.
  Term instance;
  std::vector<Term> values;  // of the variables of the goal
  std::vector<Term> open_variables;
  std::vector<Term> conditions;
};

// `event` is a line event(answer(...)) from runtime-prolog/fair/command.pl.
absl::StatusOr<DecodedAnswer> DecodeAnswer(std::string_view event, Term goal,
                                           const SearchProgram& search, Symbol var_name,
                                           Workspace& workspace);

// The same of the term answer(...), whose variables are fresh.
DecodedAnswer DecodeAnswer(Term answer, Term goal, const SearchProgram& search, Symbol var_name,
                           Workspace& workspace);

// In source order, each once.
std::vector<Diagnostic> ExplainNotes(std::vector<Diagnostic> notes, const Sources& sources);

}  // namespace sft

#endif  // SFT_TRANSFORM_EXPLORE_DECODE_H_
