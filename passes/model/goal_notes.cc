#include "passes/model/goal_notes.h"

#include "grammar/base/text.h"
#include "grammar/terms/term_walks.h"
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

bool FormatsGoal(Term format, TermStore& terms) {
  bool found = false;
  const Term tilde = terms.Integer('~');
  const Term at = terms.Integer('@');
  ForEachSubterm(terms, format, [&](Term part) {
    if (part.is_atom() || part.kind() == TermKind::kString) {
      found = found || terms.Text(part.symbol()).find("~@") != std::string_view::npos;
    } else if (terms.Is(part, kCons, 2) && terms.Is(terms.Arg(part, 1), kCons, 2)) {
      found = found || (terms.Arg(part, 0) == tilde && terms.Arg(terms.Arg(part, 1), 0) == at);
    }
  });
  return found;
}

}  // namespace sft
