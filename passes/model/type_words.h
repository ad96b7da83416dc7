// The types that a mode can name: those of must_be/2, structures of types, and declared ones.
#ifndef SFT_PASSES_MODEL_TYPE_WORDS_H_
#define SFT_PASSES_MODEL_TYPE_WORDS_H_

#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "passes/model/program.h"

namespace sft {

// A built-in type. All empty for any other term.
struct TypeWord {
  // "any", "nonvar", "ground", "pair", or a class of terms such as "integer". A narrower type, such
  // as nonneg, has that of its class.
  std::string_view base;
  bool is_list = false;  // of `base`, or of its argument if it has one
  std::vector<Term> constants;
};
TypeWord ReadTypeWord(Term written, const TermStore& terms);

// Whether must_be/2 gives it the same meaning, or a narrower one.
bool IsTypeOfMustBe(Term written, const TermStore& terms);
// Says which part of it is no type, if one is not.
absl::Status CheckType(Term written, const Program& program, const TermStore& terms);
// Whether its terms are all ground.
bool IsGroundType(Term written, const Program& program, const TermStore& terms);

}  // namespace sft

#endif  // SFT_PASSES_MODEL_TYPE_WORDS_H_
