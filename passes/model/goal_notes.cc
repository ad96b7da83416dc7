#include "passes/model/goal_notes.h"

#include "grammar/base/text.h"
#include "grammar/write/writer.h"

namespace sft {

std::string SubjectOf(const Goal& goal, const TermStore& terms) {
  const Term written = goal.written();
  if (goal.caveat() == Caveat::kSystemCode)
    return Cat("the library module ", TermText(terms, written));
  if (goal.caveat() == Caveat::kCut) return written.Is("=>"_s) ? "a `=>` rule" : "a cut";
  if (goal.caveat() == Caveat::kPruning && written.Is("->"_s)) return "an if-then-else";
  if (goal.caveat() == Caveat::kUnknownCondition && written.Is(kNil)) return "when/2";
  return written.is_callable() ? IndicatorText(terms, terms.FunctorOf(written)) : "this goal";
}

Diagnostic NoteOn(const Goal& goal, const TermStore& terms, std::string_view inside) {
  return NoteOn(goal.caveat(), goal.where(),
                Cat(SubjectOf(goal, terms), inside.empty() ? "" : " in ", inside));
}

}  // namespace sft
