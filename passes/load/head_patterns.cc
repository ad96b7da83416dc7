#include "passes/load/head_patterns.h"

#include <algorithm>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "grammar/terms/term_walks.h"
#include "passes/load/conditions.h"

namespace sft {
namespace {

// Whether two patterns may have a common instance.
bool MayOverlap(const TermStore& terms, Term a, Term b) {
  if (a.is_variable() || b.is_variable()) return true;
  if (!a.is_compound() || !b.is_compound()) return a == b;
  return terms.FunctorOf(a) == terms.FunctorOf(b) &&
         std::ranges::equal(terms.Args(a), terms.Args(b),
                            [&](Term x, Term y) { return MayOverlap(terms, x, y); });
}

bool SameCondition(const TermStore& terms, const Goal& a, const Goal& b) {
  return a.kind() == b.kind() && a.test() == b.test() && Identical(terms, a.term(), b.term()) &&
         std::ranges::equal(a.parts(), b.parts(), [&](const Goal& x, const Goal& y) {
           return SameCondition(terms, x, y);
         });
}

// Conditions on one most general call.
class PatternCompiler {
 public:
  PatternCompiler(Term call, Workspace& workspace)
      : call_(call), terms_(workspace.terms), goals_(workspace.goals) {}

  // The call unifies with the rule's head, and the rule does not let it run.
  Goal HeldBy(const ReadyRule& rule) {
    const ReadyRule own = OnCall(rule);
    Goals cases = {AnyArgBlocks(call_, own.head)};
    const bool repeats = HasRepeatedVariable(own.head);
    if (repeats) cases[0] = Compare(Test::kUnmatched, rule);
    // AllUnify() takes each place alone, as analyses can. It misses that p(X, X) is no p(a, b).
    if (repeats || Branches(own.head)) {
      cases[0] = goals_.And({AllUnify(call_, own.head), cases[0], Compare(Test::kUndecided, rule)});
    }
    cases.push_back(MatchesAndWaits(own));
    return goals_.Or(cases);
  }

  Goal NotReleasedBy(const ReadyRule& rule) {
    return goals_.Or(
        {IsMostGeneral(terms_, rule.head) ? Goal::Fail() : Compare(Test::kUnmatched, rule),
         MatchesAndWaits(OnCall(rule))});
  }

 private:
  // The rule over the call's own variables where its head has variables, and fresh ones elsewhere.
  ReadyRule OnCall(const ReadyRule& rule) {
    Substitution renaming;
    for (uint32_t i = 0; i < terms_.Arity(call_); ++i) {
      const Term arg = terms_.Arg(rule.head, i);
      if (arg.is_variable()) renaming.emplace(arg, terms_.Arg(call_, i));
    }
    const auto rename = [&](Term term) { return Rename(terms_, term, renaming); };
    return {rename(rule.head), goals_.MapTerms(rule.waits, rename), rule.where};
  }

  Goal MatchesAndWaits(const ReadyRule& own) {
    if (own.waits.kind() == GoalKind::kFail) return own.waits;
    Goals parts;
    for (uint32_t i = 0; i < terms_.Arity(call_); ++i) {
      if (terms_.Arg(own.head, i) != terms_.Arg(call_, i)) {
        parts.push_back(Equal(terms_.Arg(call_, i), terms_.Arg(own.head, i)));
      }
    }
    parts.push_back(own.waits);
    return goals_.And(parts);
  }

  Goal Compare(Test test, const ReadyRule& rule) {
    Substitution renaming;
    return CheckOn(test, {call_, Rename(terms_, rule.head, renaming)}, terms_)
        .At(rule.where)
        .Because(Caveat::kUndecided)
        .WrittenAs(rule.head);
  }

  // `variable` is unbound somewhere where `pattern` is not.
  Goal Blocks(Term variable, Term pattern) {
    if (pattern.is_variable()) return Goal::Fail();
    const Term shape = Shape(pattern);
    const Goal below = AnyArgBlocks(shape, pattern);
    return goals_.Or(
        {CheckOn(Test::kVar, {variable}, terms_),
         below.kind() == GoalKind::kFail ? below : goals_.And({Equal(variable, shape), below})});
  }

  Goal AnyArgBlocks(Term shape, Term pattern) {
    Goals cases;
    for (uint32_t i = 0; i < terms_.Arity(shape); ++i) {
      cases.push_back(Blocks(terms_.Arg(shape, i), terms_.Arg(pattern, i)));
    }
    return goals_.Or(cases);
  }

  // Once decoded, the arguments of `shape` unify with those of `pattern`.
  Goal AllUnify(Term shape, Term pattern) {
    Goals parts;
    for (uint32_t i = 0; i < terms_.Arity(shape); ++i) {
      const Term variable = terms_.Arg(shape, i);
      const Term part = terms_.Arg(pattern, i);
      if (part.is_variable()) continue;
      const Term inner = Shape(part);
      parts.push_back(goals_.Or({CheckOn(Test::kVar, {variable}, terms_),
                                 goals_.And({Equal(variable, inner), AllUnify(inner, part)})}));
    }
    return goals_.And(parts);
  }

  // Unless it does, a term that blocks on a pattern also unifies with it.
  bool Branches(Term pattern) const {
    bool branches = false;
    ForEachSubterm(terms_, pattern, [&](Term part) {
      branches = branches || std::ranges::count_if(terms_.Args(part),
                                                   [](Term arg) { return !arg.is_variable(); }) > 1;
    });
    return branches;
  }

  bool HasRepeatedVariable(Term pattern) const {
    size_t occurrences = 0;
    ForEachVariable(terms_, pattern, [&](Term) { ++occurrences; });
    return occurrences > VariablesOf(terms_, pattern).size();
  }

  Term Shape(Term pattern) {
    if (!pattern.is_compound()) return pattern;
    return terms_.Compound(terms_.Name(pattern), terms_.FreshVariables(terms_.Arity(pattern)));
  }

  Goal Equal(Term a, Term b) { return Goal::Unify(terms_.Compound("="_s, {a, b})); }

  Term call_;
  TermStore& terms_;
  GoalStore& goals_;
};

}  // namespace

bool IsMostGeneral(const TermStore& terms, Term head) {
  absl::flat_hash_set<Term> seen;
  return std::ranges::all_of(
      terms.Args(head), [&](Term arg) { return arg.is_variable() && seen.insert(arg).second; });
}

std::vector<Clause> DelayClauses(std::span<const ReadyRule> rules, Workspace& workspace) {
  TermStore& terms = workspace.terms;
  // Every call unifies with a most general head, so that rule speaks for all.
  const auto general = std::ranges::find_if(
      rules, [&](const ReadyRule& rule) { return IsMostGeneral(terms, rule.head); });
  const Term first = rules.front().head;
  const Term call =
      general != rules.end()
          ? general->head
          : terms.Callable(terms.Name(first), terms.FreshVariables(terms.Arity(first)));
  PatternCompiler compiler(call, workspace);
  std::vector<Clause> clauses;
  for (const ReadyRule& rule : general != rules.end() ? std::span(general, 1) : rules) {
    Goals parts = {compiler.HeldBy(rule)};
    for (const ReadyRule& other : rules) {
      if (&other != &rule && MayOverlap(terms, rule.head, other.head)) {
        parts.push_back(compiler.NotReleasedBy(other));
      }
    }
    const Goal waits = workspace.goals.And(parts);
    if (std::ranges::none_of(clauses, [&](const Clause& known) {
          return SameCondition(terms, known.body, waits);
        })) {
      clauses.push_back({call, rule.where, waits, ClauseKind::kDelay});
    }
  }
  return clauses;
}

}  // namespace sft
