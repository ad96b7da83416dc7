#include "passes/resolve/dialect_goals.h"

#include <vector>

#include "absl/container/flat_hash_set.h"
#include "grammar/terms/term_walks.h"

namespace sft {
namespace {

bool IsQuantifier(const TermStore& terms, Term goal) {
  return terms.Is(goal, "all"_s, 2) || terms.Is(goal, "some"_s, 2) || terms.Is(goal, "gAll"_s, 2) ||
         terms.Is(goal, "gSome"_s, 2);
}

// Runs `goal` once the variables of `test` that it does not quantify are ground.
Term OnceGround(TermStore& terms, Term test, Term goal) {
  absl::flat_hash_set<Term> local;
  for (; IsQuantifier(terms, test); test = terms.Arg(test, 1)) {
    ForEachVariable(terms, terms.Arg(test, 0), [&](Term variable) { local.insert(variable); });
  }
  std::vector<Term> global = VariablesOf(terms, test);
  std::erase_if(global, [&](Term variable) { return local.contains(variable); });
  const Term awaited = global.size() == 1 ? global[0] : terms.List(global);
  return terms.Compound("when"_s, {terms.Compound("ground"_s, {awaited}), goal});
}

Term Negation(TermStore& terms, Term goal) { return terms.Compound(R"(\+)"_s, {goal}); }

Term InSystem(TermStore& terms, Term goal) {
  return terms.Compound(":"_s, {Term::Atom("system"_s), goal});
}

// The goal of a quantifier, with variables of its own for those that are quantified.
Term QuantifiedGoal(TermStore& terms, Term quantifier) {
  Substitution renaming;
  Rename(terms, terms.Arg(quantifier, 0), renaming);
  return Substitute(terms, terms.Arg(quantifier, 1), renaming);
}

std::optional<Term> NuConditional(TermStore& terms, Term goal) {
  Term otherwise = Term::Atom("true"_s);
  if (terms.Is(goal, "else"_s, 2)) {
    otherwise = terms.Arg(goal, 1);
    goal = terms.Arg(goal, 0);
  }
  if (!terms.Is(goal, "if"_s, 1) || !terms.Is(terms.Arg(goal, 0), "then"_s, 2)) return std::nullopt;
  const std::span<const Term> parts = terms.Args(terms.Arg(goal, 0));
  // Variables that the condition quantifies are those of the `then` branch too.
  const bool quantified = terms.Is(parts[0], "some"_s, 2) || terms.Is(parts[0], "gSome"_s, 2);
  const Term guarded = terms.Compound(quantified ? "*->"_s : "->"_s,
                                      {quantified ? terms.Arg(parts[0], 1) : parts[0], parts[1]});
  return OnceGround(terms, parts[0], terms.Compound(";"_s, {guarded, otherwise}));
}

// A built-in that waits until it can run.
std::optional<Term> WaitingBuiltin(Term goal, Dialect dialect, Workspace& workspace) {
  TermStore& terms = workspace.terms;
  const std::optional<BuiltinId> id = workspace.builtins.Find(terms.FunctorOf(goal), dialect);
  if (!id || workspace.builtins[*id].treatment != Treatment::kKept) return std::nullopt;
  if (dialect == Dialect::kNu && !workspace.builtins[*id].Has(Trait::kWaitsInNu))
    return std::nullopt;
  std::vector<Term> modes;
  for (const std::vector<ArgumentFact>& mode : workspace.builtins[*id].ready_when) {
    std::vector<Term> tests;
    for (uint32_t i = 0; i < mode.size(); ++i) {
      if (mode[i] == ArgumentFact::kAny) continue;
      // when/2 cannot wait for a complete list, and a ground one comes no earlier.
      tests.push_back(terms.Compound(mode[i] == ArgumentFact::kNonvar ? "nonvar"_s : "ground"_s,
                                     {terms.Arg(goal, i)}));
    }
    modes.push_back(terms.Chain(","_s, tests));
  }
  return terms.Compound("when"_s, {terms.Chain(";"_s, modes), InSystem(terms, goal)});
}

// solutions/3, count/3, max/3, min/3 and sum/4 wait for the variables that their terms do not have.
std::optional<Term> NuAggregate(TermStore& terms, Term goal) {
  const std::string_view name = terms.Text(terms.Name(goal));
  const std::span<const Term> args = terms.Args(goal);
  const bool of_three = name == "solutions" || name == "count" || name == "max" || name == "min";
  if (args.size() != (of_three ? 3 : 4) || (!of_three && name != "sum")) return std::nullopt;
  const Term local = terms.List(args.first(args.size() - 2));
  const Term formula = args[args.size() - 2];
  const Term collect =
      name == "solutions"
          ? terms.Compound(terms.Intern("findall"), args)
          : terms.Compound(
                terms.Intern("aggregate_all"),
                {name == "count" ? terms.Atom(name) : terms.Compound(terms.Name(goal), {args[0]}),
                 formula, args.back()});
  return OnceGround(terms, terms.Compound("some"_s, {local, formula}), collect);
}

// ECLiPSe evaluates a function that it does not know by calling the predicate with one more
// argument. So `Y is twice(X)` is `twice(X, R), Y is R`.
std::optional<PlainGoal> EclipseArithmetic(Term goal, Workspace& workspace) {
  TermStore& terms = workspace.terms;
  const std::optional<BuiltinId> id = workspace.builtins.Find(terms.FunctorOf(goal));
  if (!id || !workspace.builtins[*id].Has(Trait::kEvaluates)) return std::nullopt;
  std::vector<Term> goals;
  Caveat caveat = Caveat::kNone;
  bool may_wait = false;
  std::vector<Term> sides(terms.Args(goal).begin(), terms.Args(goal).end());
  const bool assigns = workspace.builtins[*id].ready_when[0][0] == ArgumentFact::kAny;
  // Only here, and under eval/1, is an expression evaluated that was built at run time.
  if (assigns && sides[1].is_variable()) caveat = Caveat::kOpaque;
  for (Term& side : std::span(sides).subspan(assigns ? 1 : 0)) {
    side = Rewrite(terms, side, [&](Term part) -> std::optional<Term> {
      if (!part.is_callable() ||
          workspace.builtins.IsIn(NameSet::kStandardFunctions, terms.FunctorOf(part)))
        return std::nullopt;
      const Term result = terms.FreshVariable();
      goals.push_back(AddArgs(terms, part, {&result, 1}));
      may_wait =
          may_wait || !workspace.builtins.Find(terms.FunctorOf(goals.back()), Dialect::kEclipse);
      return result;
    });
  }
  if (goals.empty() && caveat == Caveat::kNone) return std::nullopt;
  // A predicate that waits leaves its result unbound, and the arithmetic then does not fail.
  const Term arithmetic = InSystem(terms, terms.Compound(terms.Name(goal), sides));
  if (caveat != Caveat::kNone)
    return {
        {terms.Compound(";"_s, {arithmetic, terms.Compound(terms.Intern("compound"), {sides[1]})}),
         caveat}};
  const Term operands = terms.List(std::span(sides).subspan(assigns ? 1 : 0));
  goals.push_back(may_wait ? OnceGround(terms, operands, arithmetic) : arithmetic);
  return {{terms.Chain(","_s, goals)}};
}

std::optional<Term> NuGoal(Term goal, Workspace& workspace) {
  TermStore& terms = workspace.terms;
  if (terms.Is(goal, "not"_s, 1)) {
    return OnceGround(terms, terms.Arg(goal, 0), Negation(terms, terms.Arg(goal, 0)));
  }
  if (terms.Is(goal, "some"_s, 2) || terms.Is(goal, "gSome"_s, 2))
    return QuantifiedGoal(terms, goal);
  if (IsQuantifier(terms, goal)) {
    const Term claim = QuantifiedGoal(terms, goal);
    Term counterexample = Negation(terms, claim);
    if (terms.Is(claim, "~="_s, 2)) {
      counterexample = terms.Compound("="_s, terms.Args(claim));
    } else if (terms.Is(claim, "not"_s, 1)) {
      counterexample = terms.Arg(claim, 0);
    } else if (terms.Is(claim, "=>"_s, 2)) {
      counterexample =
          terms.Compound(","_s, {terms.Arg(claim, 0), Negation(terms, terms.Arg(claim, 1))});
    }
    return OnceGround(terms, goal, Negation(terms, counterexample));
  }
  const std::optional<Term> conditional = NuConditional(terms, goal);
  if (conditional) return conditional;
  const std::optional<Term> aggregate = NuAggregate(terms, goal);
  return aggregate ? aggregate : WaitingBuiltin(goal, Dialect::kNu, workspace);
}

PlainGoal Suspension(TermStore& terms, Term suspend) {
  const Term triggers = terms.Arg(suspend, 2);
  Caveat caveat = Caveat::kSuspend;
  for (const Term trigger : ListElements(terms, triggers).value_or(std::vector{triggers})) {
    if (!terms.Is(trigger, "->"_s, 2) || !terms.Arg(trigger, 1).Is("inst"_s)) {
      caveat = Caveat::kUnknownCondition;
    }
  }
  std::vector<Term> tests = VariablesOf(terms, triggers);
  if (tests.empty()) tests.push_back(terms.FreshVariable());
  for (Term& test : tests) test = terms.Compound("nonvar"_s, {test});
  return {terms.Compound("when"_s, {terms.Chain(";"_s, tests), terms.Arg(suspend, 0)}), caveat};
}

}  // namespace

Term AsSoftCut(TermStore& terms, Term goal) {
  const Term guarded = terms.Compound("*->"_s, terms.Args(goal).first(2), terms.Where(goal));
  return terms.Compound(";"_s, {guarded, terms.Arg(goal, 2)}, terms.Where(goal));
}

std::optional<PlainGoal> InPlainProlog(Term goal, Dialect dialect, Workspace& workspace) {
  TermStore& terms = workspace.terms;
  if (terms.Is(goal, "~="_s, 2)) return {{terms.Compound("dif"_s, terms.Args(goal))}};
  if (terms.Is(goal, "suspend"_s, 3) || terms.Is(goal, "suspend"_s, 4)) {
    return Suspension(terms, goal);
  }
  // Goal@Module looks the goal up here, but its closures there.
  if (terms.Is(goal, "@"_s, 2))
    return {
        {terms.Compound("call"_s, {terms.Arg(goal, 0)}, terms.Where(goal)), Caveat::kTransparent}};
  if (dialect != Dialect::kNu && dialect != Dialect::kEclipse) return std::nullopt;
  if (terms.Is(goal, "~"_s, 1)) {
    return {{OnceGround(terms, terms.Arg(goal, 0), Negation(terms, terms.Arg(goal, 0)))}};
  }
  std::optional<Term> plain;
  if (dialect == Dialect::kNu) {
    plain = NuGoal(goal, workspace);
  } else if (terms.Is(goal, ":"_s, 2) && terms.Arg(goal, 0).Is("suspend"_s) &&
             terms.Arg(goal, 1).is_callable()) {
    plain = WaitingBuiltin(terms.Arg(goal, 1), dialect, workspace);
  } else {
    return EclipseArithmetic(goal, workspace);
  }
  if (!plain) return std::nullopt;
  return {{*plain}};
}

}  // namespace sft
