// The note on a goal that is not exact.
#ifndef SFT_PASSES_MODEL_GOAL_NOTES_H_
#define SFT_PASSES_MODEL_GOAL_NOTES_H_

#include <string>
#include <string_view>

#include "grammar/source/diagnostics.h"
#include "passes/model/goal.h"

namespace sft {

// What such a note is about, as in "a cut" or "foo/2".
std::string SubjectOf(const Goal& goal, const TermStore& terms);

// `inside` is the predicate of our own library that holds the goal, if the user cannot see it.
Diagnostic NoteOn(const Goal& goal, const TermStore& terms, std::string_view inside = "");

// Whether a text among the arguments has the directive `~@`, which calls a goal.
bool FormatsGoal(Term format, TermStore& terms);

}  // namespace sft

#endif  // SFT_PASSES_MODEL_GOAL_NOTES_H_
