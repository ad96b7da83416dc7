#include "passes/load/conditions.h"

#include "grammar/terms/term_walks.h"

namespace sft {
namespace {

class ConditionReader {
 public:
  ConditionReader(ConditionForm form, Range where, Workspace& workspace)
      : form_(form), where_(where), terms_(workspace.terms), goals_(workspace.goals) {}

  Condition Read(Term condition) {
    result_.waits = Waits(condition);
    return result_;
  }

 private:
  bool SaysWhenToWait() const { return form_ <= ConditionForm::kEclipse; }

  Goal Waits(Term condition) {
    const bool nu = form_ == ConditionForm::kNuWhen;
    for (const Symbol op : {nu ? "and"_s : ","_s, nu ? "or"_s : ";"_s}) {
      if (!terms_.Is(condition, op, 2)) continue;
      Goals parts;
      for (const Term part : Operands(terms_, condition, op)) parts.push_back(Waits(part));
      const bool conjunction = op == ","_s || op == "and"_s;
      return conjunction == SaysWhenToWait() ? goals_.And(parts) : goals_.Or(parts);
    }
    if (const std::optional<Goal> test =
            SaysWhenToWait() ? Stated(condition) : Negated(condition)) {
      return *test;
    }
    std::optional<Term>& first = condition.is_variable() ? result_.variable : result_.malformed;
    if (!first) first = condition;
    return Goal::True().At(where_).Because(Caveat::kUnknownCondition);
  }

  std::optional<Goal> Stated(Term test) {
    if (terms_.Is(test, "var"_s, 1)) return Goal::Check(Test::kVar, test);
    if (terms_.Is(test, "nonground"_s, 1)) return Goal::Check(Test::kNonground, test);
    if (test.Is("true"_s)) return Goal::True();
    if (form_ != ConditionForm::kEclipse) return std::nullopt;
    if (terms_.Is(test, R"(\==)"_s, 2)) return Loose(Goal::Check(Test::kDifferent, test));
    if (terms_.Is(test, "nonvar"_s, 1)) return Goal::Check(Test::kNonvar, test);
    if (!test.is_callable() || test.is_atom()) return std::nullopt;
    // Any other test may hold, for all that the final bindings tell.
    if (!terms_.Is(test, "nonground"_s, 2)) return Goal::Marker(Caveat::kTest, test, where_);
    // nonground(N, Term) asks for N variables; nonground(Term, Variable) names one.
    const bool counts = terms_.Arg(test, 0).kind() == TermKind::kInteger;
    return Loose(CheckOn(Test::kNonground, {terms_.Arg(test, counts ? 1 : 0)}, terms_));
  }

  std::optional<Goal> Negated(Term test) {
    if (terms_.Is(test, "ground"_s, 1)) return Goal::Check(Test::kNonground, test);
    if (form_ == ConditionForm::kNuWhen) {
      if (test.is_variable()) return CheckOn(Test::kVar, {test}, terms_);
      return test.Is("ever"_s) ? std::optional(Goal::Fail()) : std::nullopt;
    }
    if (terms_.Is(test, "nonvar"_s, 1)) return Goal::Check(Test::kVar, test);
    if (test.Is("true"_s)) return Goal::Fail();
    if (form_ != ConditionForm::kWhen || !terms_.Is(test, "?="_s, 2)) return std::nullopt;
    return Goal::Check(Test::kUndecided, test)
        .At(terms_.Where(test, where_))
        .Because(Caveat::kUndecided);
  }

  Goal Loose(Goal test) const { return test.At(where_).Because(Caveat::kLooseDeclaration); }

  ConditionForm form_;
  Range where_;
  TermStore& terms_;
  GoalStore& goals_;
  Condition result_;
};

}  // namespace

Condition ReadCondition(Term condition, ConditionForm form, Range where, Workspace& workspace) {
  return ConditionReader(form, where, workspace).Read(condition);
}

std::string_view AllowedIn(ConditionForm form) {
  switch (form) {
    case ConditionForm::kDelayIf:
      return "var/1, nonground/1, `,` and `;`";
    case ConditionForm::kEclipse:
      return "simple tests such as var/1, `,` and `;`";
    case ConditionForm::kWhen:
      return "nonvar/1, ground/1, ?=/2, `,` and `;`";
    case ConditionForm::kUntil:
      return "nonvar/1, ground/1, `true`, `,` or `&`, and `;` or `\\/`";
    case ConditionForm::kNuWhen:
      break;
  }
  return "`ever`, variables, ground/1, `and` and `or`";
}

}  // namespace sft
