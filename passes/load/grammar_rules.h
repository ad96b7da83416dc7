// Translates DCG rules to clauses.
#ifndef SFT_PASSES_LOAD_GRAMMAR_RULES_H_
#define SFT_PASSES_LOAD_GRAMMAR_RULES_H_

#include <optional>

#include "grammar/terms/terms.h"

namespace sft {

// The goal that parses `body` from `before` up to `after`. Nothing if it is nested too deep.
std::optional<Term> TranslateGrammarBody(TermStore& terms, Term body, Term before, Term after,
                                         Range where);

// `Head :- Body` for `rule`, whose two arguments are a head, perhaps with pushback, and a body.
std::optional<Term> TranslateGrammarRule(TermStore& terms, Term rule, Range where);

}  // namespace sft

#endif  // SFT_PASSES_LOAD_GRAMMAR_RULES_H_
