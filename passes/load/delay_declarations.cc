#include "passes/load/delay_declarations.h"

#include <algorithm>
#include <utility>

#include "grammar/base/limits.h"
#include "grammar/base/text.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/writer.h"
#include "passes/load/clauses.h"

namespace sft {
namespace {

// Patterns are compiled by recursion, and overlapping ones in pairs.
constexpr size_t kMaxPatternSize = 2 * kMaxPredicateArity;
constexpr size_t kMaxNuRules = 256;

struct Declared {
  Definition* definition;
  ReadyRule rule;
};

// `declaration` has a head and a condition as its arguments.
std::optional<Declared> ReadHeadAndCondition(Term declaration, ConditionForm form,
                                             const TermContext& context) {
  const TermStore& terms = context.terms();
  Term head = terms.Arg(declaration, 0);
  const ModuleId module = context.StripModule(head, context.module);
  size_t size = 0;
  ForEachSubterm(terms, head, [&](Term) { ++size; });
  if (!CanBeDefined(terms, head) || size > kMaxPatternSize) {
    context.Error("bad-delay-declaration", head,
                  Cat("a delay declaration needs a head such as p(X, Y), of at most ",
                      kMaxPatternSize, " symbols; found `", BriefTermText(terms, head), "`"));
    return std::nullopt;
  }
  const Term text = terms.Arg(declaration, 1);
  Condition condition = ReadCondition(text, form, context.where, context.workspace);
  if (form == ConditionForm::kEclipse) {
    // An earlier test may have picked a part out of an argument.
    condition.waits = context.workspace.goals.MapLeaves(condition.waits, [&](const Goal& test) {
      const std::vector<Term> tested = VariablesOf(terms, test.term());
      const bool of_head = std::ranges::all_of(
          tested, [&](Term variable) { return Contains(terms, head, variable); });
      return of_head ? test : Goal::Marker(Caveat::kTest, test.written(), context.where);
    });
  }
  if (const auto bad = condition.malformed ? condition.malformed : condition.variable) {
    context.Error("bad-delay-declaration", *bad,
                  Cat("`", BriefTermText(terms, *bad),
                      "` cannot stand in this condition, which is built from ", AllowedIn(form)));
    return std::nullopt;
  }
  std::optional<Term> stranger;
  ForEachGoal(condition.waits, [&](const Goal& test) {
    ForEachVariable(terms, test.term(), [&](Term variable) {
      if (!Contains(terms, head, variable)) stranger = variable;
    });
  });
  if (stranger) {
    context.Error("bad-delay-declaration", text,
                  Cat("the condition may only test variables of the head, and ",
                      TermText(terms, *stranger), " is not one"));
    return std::nullopt;
  }
  Definition& definition = context.Define(module, terms.FunctorOf(head));
  DelayPlace place = {DelayPlace::Form::kWaitsWhile, context.where, context.where, context.where,
                      IsMostGeneral(terms, head) ? text : Term()};
  if (form == ConditionForm::kUntil) place.form = DelayPlace::Form::kRunsOnce;
  if (form == ConditionForm::kNuWhen) place.form = DelayPlace::Form::kNuWhen;
  definition.delay_places.push_back(place);
  return {{&definition, {head, condition.waits, context.where}}};
}

// `:- delay Head if Condition` and ECLiPSe's `delay Head if Condition`.
void ReadDelayIf(Term declaration, ConditionForm form, const TermContext& context) {
  const TermStore& terms = context.terms();
  if (!terms.Is(declaration, "if"_s, 2) && !terms.Is(declaration, "when"_s, 2)) {
    return context.Error("bad-delay-declaration", declaration,
                         Cat("expected `delay Head if Condition`, with a condition "
                             "built from ",
                             AllowedIn(form)));
  }
  const std::optional<Declared> declared = ReadHeadAndCondition(declaration, form, context);
  if (!declared) return;
  const Term head = declared->rule.head;
  Goal waits = declared->rule.waits;
  if (!IsMostGeneral(terms, head)) {
    const Goal loose = Goal::True().At(context.where).Because(Caveat::kLooseDeclaration);
    waits = context.workspace.goals.And({loose.WrittenAs(head), waits});
  }
  declared->definition->delays.push_back({head, context.where, waits, ClauseKind::kDelay});
}

void AddDelayClauses(Definition& definition, std::span<const ReadyRule> rules,
                     Workspace& workspace) {
  const std::vector<Clause> clauses = DelayClauses(rules, workspace);
  definition.delays.insert(definition.delays.end(), clauses.begin(), clauses.end());
}

bool IsBlockMark(Term mark) { return mark.Is("-"_s) || mark.Is("?"_s) || mark.Is("+"_s); }

void ReadBlockSpec(Term spec, const TermContext& context) {
  TermStore& terms = context.terms();
  const Range written = context.Where(spec);
  const ModuleId module = context.StripModule(spec, context.module);
  const std::span<const Term> marks = terms.Args(spec);
  const bool has_dash = std::ranges::count(marks, Term::Atom("-"_s)) > 0;
  if (marks.empty() || !CanBeDefined(terms, spec) ||
      (!has_dash && !std::ranges::all_of(marks, IsBlockMark))) {
    return context.Error("bad-delay-declaration", spec,
                         Cat("expected a block specification such as p(-, ?), where a call "
                             "waits while each `-` argument is unbound; found `",
                             BriefTermText(terms, spec), "`"));
  }
  if (!has_dash)
    context.Warn("block-never-wakes", spec,
                 "no argument is marked `-`, so every call waits for ever");
  const Term head = terms.Compound(terms.Name(spec), terms.FreshVariables(marks.size()));
  Goals tests;
  for (uint32_t i = 0; i < marks.size(); ++i) {
    if (marks[i].Is("-"_s)) tests.push_back(CheckOn(Test::kVar, {terms.Arg(head, i)}, terms));
  }
  Definition& definition = context.Define(module, terms.FunctorOf(head));
  // SWI-Prolog's block library misses a declaration that comes late.
  if (!definition.clauses.empty() && context.program[context.file].dialect == Dialect::kSwi)
    definition.partly_loaded = true;
  definition.delay_places.push_back(
      {DelayPlace::Form::kBlock, context.where, written, context.Where(spec)});
  definition.delays.push_back(
      {head, context.Where(spec), context.workspace.goals.And(tests), ClauseKind::kDelay});
}

bool LooksLikeBlockSpecs(const TermStore& terms, Term clause) {
  return std::ranges::all_of(Operands(terms, clause, ","_s), [&](Term spec) {
    return terms.Arity(spec) > 0 && std::ranges::all_of(terms.Args(spec), IsBlockMark);
  });
}

// `:- when(nonvar(X), G)` is a goal, and `:- p(X) when X` a declaration.
bool IsWhenCondition(const TermStore& terms, Term term) {
  return term.is_variable() || terms.Is(term, "nonvar"_s, 1) || terms.Is(term, "ground"_s, 1) ||
         terms.Is(term, "?="_s, 2) || terms.Is(term, ","_s, 2) || terms.Is(term, ";"_s, 2);
}

}  // namespace

bool DelayDeclarations::ReadDirective(Term directive, const TermContext& context) {
  const TermStore& terms = context.terms();
  after_block_ = directive.is_compound() && terms.Name(directive) == "block"_s &&
                 !terms.Arg(directive, 0).is_variable();
  if (after_block_) {
    for (const Term arg : terms.Args(directive)) {
      for (const Term spec : ListElements(terms, arg).value_or(Operands(terms, arg, ","_s))) {
        ReadBlockSpec(spec, context);
      }
    }
  } else if (terms.Is(directive, "delay"_s, 1) &&
             (terms.Arg(directive, 0).is_compound() || terms.Arg(directive, 0).is_variable())) {
    ReadDelayIf(terms.Arg(directive, 0), ConditionForm::kDelayIf, context);
  } else if (terms.Is(directive, "when"_s, 2) && !IsWhenCondition(terms, terms.Arg(directive, 0))) {
    ReadNuWhen(directive, context);
  } else {
    return false;
  }
  return true;
}

void DelayDeclarations::ReadNuWhen(Term declaration, const TermContext& context) {
  const auto declared = ReadHeadAndCondition(declaration, ConditionForm::kNuWhen, context);
  if (!declared) return;
  const QualifiedFunctor name{declared->definition->module, declared->definition->functor};
  std::vector<ReadyRule>& rules = nu_rules_[*context.program.Find(name)];
  if (rules.size() == kMaxNuRules) {
    return context.Error("too-large", declaration,
                         Cat("a predicate may have at most ", kMaxNuRules, " when declarations"));
  }
  rules.push_back(declared->rule);
}

bool DelayDeclarations::ReadClause(Term clause, const TermContext& context) {
  const TermStore& terms = context.terms();
  after_block_ = after_block_ && LooksLikeBlockSpecs(terms, clause);
  if (after_block_) {
    context.Warn("stray-block-specification", clause,
                 "this is a clause, and no part of the block declaration before it; was a "
                 "full stop typed for a comma?");
  }
  if (terms.Is(clause, "delay"_s, 1) && terms.Is(terms.Arg(clause, 0), "if"_s, 2)) {
    ReadDelayIf(terms.Arg(clause, 0), ConditionForm::kEclipse, context);
    return true;
  }
  if (!terms.Is(clause, "DELAY"_s, 1) || !terms.Is(terms.Arg(clause, 0), "UNTIL"_s, 2))
    return false;
  if (auto declared = ReadHeadAndCondition(terms.Arg(clause, 0), ConditionForm::kUntil, context)) {
    AddDelayClauses(*declared->definition, {&declared->rule, 1}, context.workspace);
  }
  return true;
}

void DelayDeclarations::Finish(SourceProgram& program, Workspace& workspace) {
  for (const auto& [id, rules] : std::exchange(nu_rules_, {})) {
    AddDelayClauses(program[id], rules, workspace);
  }
}

}  // namespace sft
