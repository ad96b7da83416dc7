#include "passes/export/predicate_writer.h"

#include "grammar/terms/term_walks.h"
#include "grammar/write/body_layout.h"

namespace sft {

PredicateWriter::PredicateWriter(const Program& program, const Workspace& workspace,
                                 OutputBuffer& out, WriteOptions options)
    : program_(program),
      terms_(workspace.terms),
      builtins_(workspace.builtins),
      out_(out),
      writer_(terms_, out, options),
      names_(terms_, Naming::kWithoutWarnings) {
  callee_names_.reserve(program.predicates.size());
  for (const Predicate& predicate : program.predicates) callee_names_.push_back(predicate.name);
}

void PredicateWriter::Write(const Predicate& predicate) {
  for (const Clause& clause : predicate.clauses) WriteClause(predicate, clause);
  if (predicate.clauses.empty()) WriteEmpty(predicate);
  out_.Put('\n');
}

void PredicateWriter::WriteEmpty(const Predicate& predicate) {
  const std::vector<Term> args(predicate.arity, Term::Variable("_"_s));
  writer_.WriteCall(predicate.name, args, kMaxPriority - 1, [](Term) { return "_"; });
  out_.Put(" :-\n    fail.\n");
}

void PredicateWriter::WriteClause(const Predicate& predicate, const Clause& clause) {
  has_type_test_ = false;
  tracking_ = false;
  CutIntoPieces(predicate, clause);
  if (has_type_test_) {
    tracking_ = true;
    met_.clear();
    met_in_order_.clear();
    CutIntoPieces(predicate, clause);
  }
  names_.Start();
  for (const Piece& piece : pieces_) {
    if (piece.mark) {
      names_.Add(*piece.mark);
    } else {
      names_.Add(piece.args);
    }
  }
  names_.Choose();
  const auto name_of = [this](Term) { return names_.Next(); };
  writer_.WriteCall(predicate.name, pieces_[0].args, kMaxPriority - 1, name_of);
  if (pieces_.size() > 1) WriteBody(std::span(pieces_).subspan(1), name_of);
  writer_.EndClause();
}

void PredicateWriter::CutIntoPieces(const Predicate& predicate, const Clause& clause) {
  pieces_.clear();
  AddCall(predicate.name, clause.head);
  AddGoal(clause.body);
  if (clause.kind == ClauseKind::kDelay && predicate.role == Role::kPlain &&
      program_.sf_count == 0) {
    AddCall("waits"_s, Term());
  }
}

inline size_t PredicateWriter::AddCall(Symbol name, Term operands) {
  if (tracking_) ForEachVariable(terms_, operands, [this](Term variable) { Meet(variable); });
  Piece& piece = pieces_.emplace_back();
  piece.args = terms_.Args(operands);
  piece.name = name;
  return 1;
}

void PredicateWriter::Meet(Term variable) {
  if (met_.insert(variable).second) met_in_order_.push_back(variable);
}

size_t PredicateWriter::AddGoal(const Goal& goal) {
  switch (goal.kind()) {
    case GoalKind::kFail:
      return AddCall("fail"_s, Term());
    case GoalKind::kUnify:
      // GNU Prolog warns of an equation that cannot hold.
      if (Clash(terms_, terms_.Arg(goal.term(), 0), terms_.Arg(goal.term(), 1))) {
        return AddCall("fail"_s, Term());
      }
      return AddCall("="_s, goal.term());
    case GoalKind::kCall:
      return AddCall(callee_names_[Index(goal.predicate())], goal.term());
    case GoalKind::kTest:
      tests_.set(static_cast<size_t>(goal.test()));
      return AddCall(TestSymbol(goal.test()), goal.term());
    case GoalKind::kBuiltin:
      if (terms_.Arity(goal.term()) == 1) {
        has_type_test_ = true;
        // With nothing before it to bind its variable, a type test would always fail. On any other
        // term that is not a variable, compilers warn of it.
        if (!tracking_ || !met_.contains(terms_.Arg(goal.term(), 0))) return 0;
      }
      return AddCall(builtins_[goal.builtin()].functor.name, goal.term());
    case GoalKind::kOr:
      if (goal.parts().size() > 1) return AddChoice(goal.parts());
      [[fallthrough]];
    case GoalKind::kAnd: {
      size_t count = 0;
      for (const Goal& part : goal.parts()) count += AddGoal(part);
      return count;
    }
    case GoalKind::kWait:
      pieces_.emplace_back().mark = Branching::kOpen;
      AddGoal(goal.parts()[0]);
      AddCall("waits"_s, Term());
      pieces_.emplace_back().mark = Branching::kNext;
      if (AddGoal(goal.parts()[1]) == 0) AddCall("true"_s, Term());
      pieces_.emplace_back().mark = Branching::kClose;
      return 1;
    case GoalKind::kAside:
      return AddChoice(std::array{goal.parts()[0], Goal::True()});
    case GoalKind::kDif:
    case GoalKind::kMetaCall:
      return AddCall(terms_.Name(goal.term()), goal.term());
    default:
      return 0;
  }
}

size_t PredicateWriter::AddChoice(std::span<const Goal> branches) {
  const size_t known = met_in_order_.size();
  std::vector<Term> met_in_any;
  Branching mark = Branching::kOpen;
  for (const Goal& branch : branches) {
    pieces_.emplace_back().mark = std::exchange(mark, Branching::kNext);
    const auto start = static_cast<ptrdiff_t>(pieces_.size());
    const size_t conjuncts = AddGoal(branch);
    if (conjuncts == 0) AddCall("true"_s, Term());
    if (conjuncts == 1 && pieces_.back().mark) {
      // A choice that is a whole branch needs no brackets of its own.
      pieces_.pop_back();
      pieces_.erase(pieces_.begin() + start);
    }
    for (; met_in_order_.size() > known; met_in_order_.pop_back()) {
      met_.erase(met_in_order_.back());
      met_in_any.push_back(met_in_order_.back());
    }
  }
  for (const Term variable : met_in_any) Meet(variable);
  pieces_.emplace_back().mark = Branching::kClose;
  return 1;
}

void PredicateWriter::WriteBody(std::span<const Piece> pieces, TermWriter::VariableName name_of) {
  BodyLayout layout(" :-", out_);
  bool after_goal = false;
  for (const Piece& piece : pieces) {
    if (after_goal && (!piece.mark || piece.mark == Branching::kOpen)) layout.Comma();
    if (!piece.mark) {
      writer_.WriteCall(piece.name, piece.args, kArgumentPriority, name_of);
    } else if (piece.mark == Branching::kOpen) {
      layout.Open();
    } else if (piece.mark == Branching::kNext) {
      layout.Otherwise();
    } else {
      layout.Close();
    }
    after_goal = !piece.mark || piece.mark == Branching::kClose;
  }
}

}  // namespace sft
