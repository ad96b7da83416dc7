#include "passes/export/delay_guards.h"

#include <vector>

#include "passes/load/head_patterns.h"

namespace sft {
namespace {

Term JoinParts(const Goal& node, Symbol op, Term (*translate)(const Goal&, TermStore&),
               TermStore& terms) {
  std::vector<Term> parts;
  for (const Goal& part : node.parts()) parts.push_back(translate(part, terms));
  return terms.Chain(op, parts);
}

Term NotProvable(Term goal, TermStore& terms) { return terms.Compound(R"(\+)"_s, {goal}); }

// Binds only variables of the pattern.
Term Matches(Term pattern, Term term, TermStore& terms) {
  return terms.Compound(","_s, {terms.Compound("subsumes_term"_s, {pattern, term}),
                                terms.Compound("="_s, {pattern, term})});
}

// The condition as a test on real variables.
Term WaitsNow(const Goal& condition, TermStore& terms) {
  const std::span<const Term> args = terms.Args(condition.term());
  switch (condition.kind()) {
    case GoalKind::kAnd:
      return JoinParts(condition, ","_s, WaitsNow, terms);
    case GoalKind::kOr:
      return JoinParts(condition, ";"_s, WaitsNow, terms);
    case GoalKind::kUnify:
      return Matches(args[1], args[0], terms);
    case GoalKind::kTest:
      break;
    default:
      // A marker holds a test of an ECLiPSe delay clause that the analyses cannot use.
      if (condition.caveat() == Caveat::kTest) return condition.written();
      return Term::Atom(condition.kind() == GoalKind::kFail ? "fail"_s : "true"_s);
  }
  switch (condition.test()) {
    case Test::kVar:
      return terms.Compound("var"_s, args);
    case Test::kNonvar:
      return terms.Compound("nonvar"_s, args);
    case Test::kNonground:
      return NotProvable(terms.Compound("ground"_s, args), terms);
    case Test::kUndecided:
      return NotProvable(terms.Compound("?="_s, args), terms);
    case Test::kDifferent:
      return terms.Compound(R"(\==)"_s, args);
    default:
      return NotProvable(terms.Compound("subsumes_term"_s, {args[1], args[0]}), terms);
  }
}

// The opposite of a condition of kVar and kNonground tests, for when/2.
Term WakesWhen(const Goal& condition, TermStore& terms) {
  if (!condition.is_leaf()) {
    return JoinParts(condition, condition.kind() == GoalKind::kAnd ? ";"_s : ","_s, WakesWhen,
                     terms);
  }
  return terms.Compound(condition.test() == Test::kVar ? "nonvar"_s : "ground"_s,
                        terms.Args(condition.term()));
}

}  // namespace

DelayGuard GuardFor(const Clause& delay, TermStore& terms) {
  const bool general = IsMostGeneral(terms, delay.head);
  bool simple = general;
  bool sees_aliasing = false;
  ForEachGoal(delay.body, [&](const Goal& part) {
    const bool plain_test = part.kind() == GoalKind::kTest && part.test() <= Test::kNonground;
    simple = simple && (plain_test || !part.is_leaf());
    sees_aliasing = sees_aliasing || part.caveat() != Caveat::kNone;
  });
  const Term test = WaitsNow(delay.body, terms);
  if (simple) {
    return {delay.head, test, terms.Compound("when"_s, {WakesWhen(delay.body, terms), delay.head})};
  }
  const Term call = general ? delay.head
                            : terms.Callable(terms.Name(delay.head),
                                             terms.FreshVariables(terms.Arity(delay.head)));
  // Trying a pattern must bind nothing.
  const Term matched =
      general ? test : terms.Compound(","_s, {Matches(delay.head, call, terms), test});
  const Term wait = terms.Compound(terms.Intern("sf_when_bound_further"),
                                   {call, sees_aliasing ? call : Term(), call});
  return {call, NotProvable(NotProvable(matched, terms), terms), wait, true};
}

}  // namespace sft
