#include "passes/load/nested_directives.h"

#include <algorithm>
#include <optional>
#include <string_view>
#include <vector>

#include "grammar/terms/term_walks.h"
#include "passes/load/conditional_compilation.h"

namespace sft {
namespace {

// Whether a goal runs: for sure, and if the guess at the dialect is right.
struct Reach {
  Truth sure = Truth::kYes;
  Truth guessed = Truth::kYes;

  Reach And(Reach other) const {
    return {std::min(sure, other.sure), std::min(guessed, other.guessed)};
  }
  Reach Not() const { return {Opposite(sure), Opposite(guessed)}; }
};
constexpr Reach kOnError = {Truth::kMaybe, Truth::kNo};

class NestedDeclarations {
 public:
  NestedDeclarations(const TermContext& context, DeclarationTaker take)
      : context_(context), terms_(context.terms()), take_(take) {}

  Term Remaining(Term goal, ModuleId module, Reach reach) {
    if (reach.sure == Truth::kNo || !goal.is_callable()) return goal;
    if (terms_.Is(goal, ","_s, 2)) return InSequence(Operands(terms_, goal, ","_s), module, reach);
    if (terms_.Is(goal, ";"_s, 2) || IsGuarded(goal)) return InBranches(goal, module, reach);
    if (const std::optional<std::vector<Term>> rounds = Unrolled(goal)) {
      return InSequence(*rounds, module, reach).Is("true"_s) ? Term::Atom("true"_s) : goal;
    }
    std::vector<Term> args(terms_.Args(goal).begin(), terms_.Args(goal).end());
    if (terms_.Is(goal, ":"_s, 2) && args[0].is_atom()) {
      args[1] = Remaining(args[1], context_.program.ModuleNamed(args[0].symbol()), reach);
    } else if (terms_.Is(goal, "catch"_s, 3)) {
      args[0] = Remaining(args[0], module, reach);
      args[2] = Remaining(args[2], module, reach.And(kOnError));
    } else if (RunsFirstArgumentNow(goal)) {
      args[0] = Remaining(args[0], module, reach);
    } else {
      TermContext here = context_;
      here.module = module;
      here.certain = here.certain && reach.sure == Truth::kYes;
      return take_(goal, here, reach.guessed != Truth::kNo) ? Term::Atom("true"_s) : goal;
    }
    return args[terms_.Name(goal) == ":"_s ? 1 : 0].Is("true"_s) && terms_.Name(goal) != R"(\+)"_s
               ? Term::Atom("true"_s)
               : terms_.Compound(terms_.Name(goal), args, terms_.Where(goal));
  }

 private:
  bool IsGuarded(Term goal) const {
    return terms_.Is(goal, "->"_s, 2) || terms_.Is(goal, "*->"_s, 2);
  }
  bool IsCalled(Term goal, std::string_view name, uint32_t arity) const {
    return terms_.Arity(goal) == arity && terms_.Text(terms_.Name(goal)) == name;
  }

  bool RunsFirstArgumentNow(Term goal) const {
    return IsCalled(goal, "call", 1) || IsCalled(goal, "once", 1) || IsCalled(goal, "ignore", 1) ||
           IsCalled(goal, R"(\+)", 1) ||
           (IsCalled(goal, "initialization", 2) && terms_.Arg(goal, 1) == terms_.Atom("now"));
  }

  Reach Succeeds(Term goal) const {
    return {EvidentTruth(goal, context_), EvidentTruth(goal, context_, /*trust_guess=*/true)};
  }

  Term InSequence(const std::vector<Term>& goals, ModuleId module, Reach reach) {
    std::vector<Term> remaining;
    for (const Term goal : goals) {
      const Term rest = Remaining(goal, module, reach);
      if (rest.Is("true"_s)) continue;
      remaining.push_back(rest);
      reach = reach.And(Succeeds(rest));
    }
    return remaining.empty() ? Term::Atom("true"_s) : terms_.Chain(","_s, remaining);
  }

  Term InBranches(Term choice, ModuleId module, Reach reach) {
    std::vector<Term> branches;
    for (bool last = false; !last; choice = last ? choice : terms_.Arg(choice, 1)) {
      last = !terms_.Is(choice, ";"_s, 2);
      const Term branch = last ? choice : terms_.Arg(choice, 0);
      const Term test =
          Remaining(IsGuarded(branch) ? terms_.Arg(branch, 0) : branch, module, reach);
      branches.push_back(test);
      if (IsGuarded(branch)) {
        const Term then = Remaining(terms_.Arg(branch, 1), module, reach.And(Succeeds(test)));
        branches.back() = terms_.Compound(terms_.Name(branch), {test, then}, terms_.Where(branch));
      }
      reach = reach.And(Succeeds(test).Not());
    }

    return terms_.Chain(";"_s, branches);
  }

  // The rounds of forall(member(X, List), Goal) or maplist(Goal, List), if the list is written out.
  std::optional<std::vector<Term>> Unrolled(Term loop) {
    const std::span<const Term> args = terms_.Args(loop);
    const bool maps =
        IsCalled(loop, "maplist", 2) && args[0].is_callable() && !terms_.Is(args[0], ":"_s, 2);
    const bool for_all = IsCalled(loop, "forall", 2) && IsCalled(args[0], "member", 2) &&
                         terms_.Arg(args[0], 0).is_variable();
    if (!maps && !for_all) return std::nullopt;
    std::optional<std::vector<Term>> rounds =
        ListElements(terms_, maps ? args[1] : terms_.Arg(args[0], 1));
    if (!rounds) return std::nullopt;
    for (Term& element : *rounds) {
      element = maps ? AddArgs(terms_, args[0], {&element, 1})
                     : Substitute(terms_, args[1], {{terms_.Arg(args[0], 0), element}});
    }
    return rounds;
  }

  const TermContext& context_;
  TermStore& terms_;
  DeclarationTaker take_;
};

}  // namespace

Term TakeNestedDeclarations(Term directive, const TermContext& context, DeclarationTaker take) {
  return NestedDeclarations(context, take).Remaining(directive, context.module, {});
}

}  // namespace sft
