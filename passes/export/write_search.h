// SF(P) for one query, in the form that the fair interpreter runs: see
// runtime-prolog/fair/program.pl. Needs P, purified from R with `for_search`. Each delay clause
// moves to the calls of its predicate, so that a derivation knows which call is stuck. Each step
// that is not exact leaves a note.
#ifndef SFT_PASSES_EXPORT_WRITE_SEARCH_H_
#define SFT_PASSES_EXPORT_WRITE_SEARCH_H_

#include <span>
#include <string>
#include <vector>

#include "passes/model/program.h"

namespace sft {

// A goal of P that may be stuck, or lead to one that is.
struct SearchSite {
  Term written;
  Range where;
  bool in_runtime = false;  // no message should point here
  // The rest is only for a goal that may be stuck.
  Range declared;
  Term call;                    // `written`, with its closure put in where that is known
  std::vector<Term> variables;  // those whose values the interpreter reports
  // In a real run, of a when/2 or freeze/2 whose goal is one call: its predicate.
  std::optional<PredicateId> held_back;
};

struct SearchFact {
  Term term;
  Range where;
};

struct SearchProgram {
  std::vector<SearchFact> facts;
  std::vector<Term> variables;    // of the query, in the order of an answer's values
  std::vector<SearchSite> sites;  // site N is sites[N - 1]
  std::vector<Diagnostic> notes;  // note N is notes[N]
  // What must hold for the search to miss nothing.
  std::vector<Diagnostic> assumptions;
};

SearchProgram MakeSearchProgram(const Program& program, const Query& query, Workspace& workspace);

// One line of ASCII for each fact, whatever its variables are called.
std::string FactsText(std::span<const SearchFact> facts, const TermStore& terms);

}  // namespace sft

#endif  // SFT_PASSES_EXPORT_WRITE_SEARCH_H_
