#include "passes/export/resolved_terms.h"

#include <vector>

#include "grammar/write/clause_writer.h"
#include "passes/model/remove_unused.h"

namespace sft {

Term ResolvedTerms::GoalTerm(const Goal& goal, ModuleId context) {
  switch (goal.kind()) {
    case GoalKind::kTrue:
      return Term::Atom("true"_s);
    case GoalKind::kFail:
      // A goal such as `1` has become this too.
      return goal.written().Is(kNil) ? Term::Atom("fail"_s) : goal.written();
    case GoalKind::kCut:
      return Term::Atom("!"_s);
    case GoalKind::kUnify:
      return terms_.Compound("="_s, terms_.Args(goal.term()));
    case GoalKind::kTest:
      return terms_.Compound(TestSymbol(goal.test()), terms_.Args(goal.term()));
    case GoalKind::kAnd:
    case GoalKind::kCommit:
      return Joined(","_s, goal, context);
    case GoalKind::kOr:
    case GoalKind::kChoice:
      return Joined(";"_s, goal, context);
    case GoalKind::kIfThen:
      return Joined("->"_s, goal, context);
    case GoalKind::kSoftIfThen:
      return Joined("*->"_s, goal, context);
    default:
      break;
  }
  const Term term = Unqualified(goal);
  const bool in_dialect_library =
      goal.kind() == GoalKind::kCall && IsInDialectLibrary(program_[goal.predicate()], program_);
  const ModuleId module = in_dialect_library ? program_[goal.predicate()].module : goal.module();
  if (module == context) return term;
  return terms_.Compound(":"_s, {Term::Atom(program_.modules[Index(module)]), term});
}

Term ResolvedTerms::Joined(Symbol op, const Goal& node, ModuleId context) {
  std::vector<Term> parts;
  for (const Goal& part : node.parts()) {
    parts.push_back(GoalTerm(part, context));
    // An `->` without an `else` must not take the next alternative for one.
    if (op == ";"_s && part.kind() == GoalKind::kChoice && part.parts().size() == 1) {
      parts.back() = terms_.Compound(";"_s, {parts.back(), Term::Atom("fail"_s)});
    }
  }
  return terms_.Chain(op, parts);
}

Term ResolvedTerms::Unqualified(const Goal& goal) {
  const bool as_written = names_ == Names::kAsWritten;
  switch (goal.kind()) {
    case GoalKind::kCall:
      return as_written
                 ? goal.term()
                 : terms_.Callable(program_[goal.predicate()].name, terms_.Args(goal.term()));
    case GoalKind::kWait:
      return terms_.Compound(terms_.Name(goal.term()), {terms_.Arg(goal.term(), 0),
                                                        GoalTerm(goal.parts()[1], goal.module())});
    case GoalKind::kEither:
      return goal.written();
    case GoalKind::kMetaBuiltin:
      // phrase/3 also checks that it is given lists.
      return as_written && terms_.Name(goal.written()) == "phrase"_s ? goal.written()
                                                                     : WithGoals(goal);
    default:
      return goal.term();
  }
}

Term ResolvedTerms::WithGoals(const Goal& node) {
  std::vector<Term> args(terms_.Args(node.term()).begin(), terms_.Args(node.term()).end());
  const Goal* part = node.parts().data();
  for (uint32_t i = 0; i < args.size(); ++i) {
    if (!builtins_[node.builtin()].IsGoal(i)) continue;
    // Under call/1, bagof/3 would not see a `^` in a goal that is only known at run time.
    const bool unknown =
        part->kind() == GoalKind::kMetaCall && terms_.Name(node.written()) != "phrase"_s;
    args[i] = unknown ? terms_.Arg(node.written(), i) : GoalTerm(*part, node.module());
    ++part;
  }
  return terms_.Compound(terms_.Name(node.term()), args);
}

Term ResolvedTerms::ClauseTerm(const Clause& clause, const Predicate& predicate) {
  const Goal& body = clause.body;
  Term head = terms_.Callable(predicate.name, terms_.Args(clause.head));
  if (body.kind() == GoalKind::kCommit) {
    const Term guard = GoalTerm(body.parts()[0], predicate.module);
    if (!guard.Is("true"_s)) head = terms_.Compound(","_s, {head, guard});
    return terms_.Compound("=>"_s, {head, GoalTerm(body.parts()[1], predicate.module)});
  }
  Term goal = GoalTerm(body, predicate.module);
  if (clause.kind == ClauseKind::kDelay)
    goal = terms_.Compound(","_s, {goal, Term::Atom("waits"_s)});
  return goal.Is("true"_s) ? head : terms_.Compound(":-"_s, {head, goal});
}

void ListResolved(Program program, Workspace& workspace, OutputBuffer& out) {
  program[program.directives].origin = Origin::kSource;
  RemoveUnused(program, workspace);
  ResolvedTerms resolved(program, ResolvedTerms::Names::kOfCallees, workspace);
  ClauseWriter writer(workspace.terms, out, Naming::kWithoutWarnings, {.infix_colon = true});
  for (const Predicate& predicate : program.predicates) {
    for (const Clause& clause : predicate.clauses)
      writer.Write(resolved.ClauseTerm(clause, predicate));
    if (!predicate.clauses.empty()) out.Put('\n');
  }
}

}  // namespace sft
