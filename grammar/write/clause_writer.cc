#include "grammar/write/clause_writer.h"

namespace sft {

ClauseWriter::ClauseWriter(const TermStore& terms, OutputBuffer& out, Naming naming,
                           WriteOptions options)
    : terms_(terms), out_(out), writer_(terms, out, options), names_(terms, naming) {}

void ClauseWriter::Write(Term clause) {
  names_.Prepare(clause);
  if (IsControl(clause, ":-"_s) || IsControl(clause, "-->"_s)) {
    WriteOperand(terms_.Arg(clause, 0), kMaxPriority - 1);
    out_.Put(terms_.Name(clause) == ":-"_s ? " :-" : " -->");
    NewLine(1, out_);
    WriteConjunction(terms_.Arg(clause, 1), 1);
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

void ClauseWriter::WriteConjunction(Term goals, int depth) {
  for (; IsControl(goals, ","_s); goals = terms_.Arg(goals, 1)) {
    WriteGoal(terms_.Arg(goals, 0), depth);
    out_.Put(',');
    NewLine(depth, out_);
  }
  WriteGoal(goals, depth);
}

void ClauseWriter::WriteGoal(Term goal, int depth) {
  Term negated = goal;
  int negations = 0;
  for (; terms_.Is(negated, R"(\+)"_s, 1); ++negations) negated = terms_.Arg(negated, 0);
  const bool block = IsBranching(negated) || (negations > 0 && IsControl(negated, ","_s));
  if (!block || depth > kMaxIndentDepth || !writer_.HasIsoMeaning(R"(\+)"_s)) {
    return WriteOperand(goal, kArgumentPriority);
  }
  for (int i = 0; i < negations; ++i, ++depth) out_.Put("\\+  ");
  goal = negated;
  out_.Put("(   ");
  WriteBranches(goal, depth);
  NewLine(depth, out_);
  out_.Put(')');
}

void ClauseWriter::WriteBranches(Term branches, int depth) {
  const auto write_branch = [&](Term branch) {
    if (IsControl(branch, "->"_s)) {
      WriteConjunction(terms_.Arg(branch, 0), depth + 1);
      NewLine(depth, out_);
      out_.Put("->  ");
      branch = terms_.Arg(branch, 1);
    }
    WriteConjunction(branch, depth + 1);
  };
  for (; IsControl(branches, ";"_s); branches = terms_.Arg(branches, 1)) {
    write_branch(terms_.Arg(branches, 0));
    NewLine(depth, out_);
    out_.Put(";   ");
  }
  write_branch(branches);
}

}  // namespace sft
