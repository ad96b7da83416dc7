#include "passes/load/conditional_compilation.h"

#include <algorithm>

#include "grammar/terms/term_walks.h"

namespace sft {
Truth Opposite(Truth truth) {
  if (truth == Truth::kMaybe) return truth;
  return truth == Truth::kYes ? Truth::kNo : Truth::kYes;
}

Truth EvidentTruth(Term condition, const TermContext& context, bool trust_guess) {
  const TermStore& terms = context.terms();
  if (condition.Is("true"_s) || condition.Is("otherwise"_s)) return Truth::kYes;
  if (condition.Is("fail"_s) || condition.Is("false"_s)) return Truth::kNo;
  if (terms.Is(condition, R"(\+)"_s, 1))
    return Opposite(EvidentTruth(terms.Arg(condition, 0), context, trust_guess));
  for (const Symbol op : {","_s, ";"_s}) {
    if (!terms.Is(condition, op, 2)) continue;
    Truth all = op == ","_s ? Truth::kYes : Truth::kNo;
    for (const Term part : Operands(terms, condition, op)) {
      if (terms.Is(part, "->"_s, 2) || terms.Is(part, "*->"_s, 2)) return Truth::kMaybe;
      const Truth truth = EvidentTruth(part, context, trust_guess);
      all = op == ","_s ? std::min(all, truth) : std::max(all, truth);
    }
    return all;
  }

  const SourceFile& file = context.program[context.file];
  if (terms.Is(condition, "current_prolog_flag"_s, 2) && terms.Arg(condition, 0).Is("dialect"_s) &&
      terms.Arg(condition, 1).is_atom() && (trust_guess || file.dialect_reason.empty()) &&
      file.dialect != Dialect::kIso) {
    return terms.Text(terms.Arg(condition, 1).symbol()) == DialectName(file.dialect) ? Truth::kYes
                                                                                     : Truth::kNo;
  }
  return Truth::kMaybe;
}

bool ConditionalCompilation::Read(Term directive, const TermContext& context) {
  const TermStore& terms = context.terms();
  const bool elif = terms.Is(directive, "elif"_s, 1);
  if (terms.Is(directive, "if"_s, 1)) {
    open_.push_back({.where = context.where, .remaining = active()});
    EnterBranch(terms.Arg(directive, 0), context);
  } else if (!elif && !directive.Is("else"_s) && !directive.Is("endif"_s)) {
    return false;
  } else if (open_.empty()) {
    context.Error("unbalanced-if", directive, "no `:- if` is open here");
  } else if (directive.Is("endif"_s)) {
    open_.pop_back();
  } else {
    EnterBranch(elif ? terms.Arg(directive, 0) : Term::Atom("true"_s), context);
  }
  return true;
}

void ConditionalCompilation::EnterBranch(Term condition, const TermContext& context) {
  Section& section = open_.back();
  const Truth truth = EvidentTruth(condition, context);
  if (truth == Truth::kMaybe && section.remaining != Truth::kNo) {
    context.Note(Caveat::kEitherCode, "this `:- if`");
  }
  section.active = std::min(section.remaining, truth);
  section.remaining = std::min(section.remaining, Opposite(truth));
}

void ConditionalCompilation::Finish(Diagnostics& diagnostics) const {
  for (const Section& section : open_)
    diagnostics.Error("unbalanced-if", section.where, "this `:- if` has no `:- endif`");
}

}  // namespace sft
