#include "grammar/write/clause_writer.h"

namespace sft {

ClauseWriter::ClauseWriter(const TermStore& terms, OutputBuffer& out, Naming naming,
                           WriteOptions options)
    : terms_(terms), out_(out), writer_(terms, out, options), names_(terms, naming) {}

void ClauseWriter::Write(Term clause) {
  names_.Prepare(clause);
  if (IsControl(clause, ":-"_s) || IsControl(clause, "-->"_s)) {
    WriteOperand(terms_.Arg(clause, 0), kMaxPriority - 1);
    BodyLayout layout(terms_.Name(clause) == ":-"_s ? " :-" : " -->", out_);
    WriteConjunction(terms_.Arg(clause, 1), layout);
  } else if (terms_.Is(clause, ":-"_s, 1) && writer_.HasIsoMeaning(":-"_s)) {
    out_.Put(":- ");
    WriteOperand(terms_.Arg(clause, 0), kMaxPriority - 1);
  } else {
    WriteOperand(clause, kMaxPriority);
  }
  writer_.EndClause();
}

bool ClauseWriter::IsControl(Term term, Symbol name) {
  return terms_.Is(term, name, 2) && writer_.HasIsoMeaning(name);
}

bool ClauseWriter::IsBranching(Term term) {
  return IsControl(term, ";"_s) || IsControl(term, "->"_s);
}

void ClauseWriter::WriteOperand(Term term, int max_priority) {
  writer_.WriteOperand(term, max_priority, [this](Term) { return names_.Next(); });
}

void ClauseWriter::WriteConjunction(Term goals, BodyLayout& layout) {
  for (; IsControl(goals, ","_s); goals = terms_.Arg(goals, 1)) {
    WriteGoal(terms_.Arg(goals, 0), layout);
    layout.Comma();
  }
  WriteGoal(goals, layout);
}

void ClauseWriter::WriteGoal(Term goal, BodyLayout& layout) {
  Term negated = goal;
  int negations = 0;
  for (; terms_.Is(negated, R"(\+)"_s, 1); ++negations) negated = terms_.Arg(negated, 0);
  const bool block = IsBranching(negated) || (negations > 0 && IsControl(negated, ","_s));
  if (!block || layout.too_deep() || !writer_.HasIsoMeaning(R"(\+)"_s)) {
    return WriteOperand(goal, kArgumentPriority);
  }
  layout.Open(negations);
  WriteBranches(negated, layout);
  layout.Close(negations);
}

void ClauseWriter::WriteBranches(Term branches, BodyLayout& layout) {
  const auto write_branch = [&](Term branch) {
    if (IsControl(branch, "->"_s)) {
      WriteConjunction(terms_.Arg(branch, 0), layout);
      layout.Then();
      branch = terms_.Arg(branch, 1);
    }
    WriteConjunction(branch, layout);
  };
  for (; IsControl(branches, ";"_s); branches = terms_.Arg(branches, 1)) {
    write_branch(terms_.Arg(branches, 0));
    layout.Otherwise();
  }
  write_branch(branches);
}

}  // namespace sft
