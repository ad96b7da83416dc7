#include "tests/support/random_delay.h"

#include <vector>

#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "grammar/base/text.h"

namespace sft::test {
namespace {

// One condition, in a dialect's words and in those of when/2.
struct DelayWording {
  std::string declared;
  std::string ready;
};

// How a dialect says each part of a "may run" condition. `#` stands for a variable.
struct DelayVocabulary {
  std::string_view bound;
  std::string_view ground;
  std::string_view both;
  std::string_view either;
};

// `:- delay` says when a call waits, so each word is the opposite.
constexpr DelayVocabulary kDelayIfWords = {"var(#)", "nonground(#)", " ; ", ", "};
constexpr DelayVocabulary kNuWhenWords = {"#", "ground(#)", " and ", " or "};
constexpr DelayVocabulary kUntilWords = {"nonvar(#)", "ground(#)", ", ", " ; "};

DelayWording RandomReadiness(const DelayVocabulary& words,
                             const std::vector<std::string>& variables, int depth, Dice& dice) {
  if (depth == 0 || dice.Percent(50)) {
    const std::string& variable = dice.Pick(variables);
    const bool ground = dice.Percent(25);
    return {absl::StrReplaceAll(Cat(ground ? words.ground : words.bound), {{"#", variable}}),
            Cat(ground ? "ground(" : "nonvar(", variable, ")")};
  }
  const DelayWording left = RandomReadiness(words, variables, depth - 1, dice);
  const DelayWording right = RandomReadiness(words, variables, depth - 1, dice);
  const bool both = dice.Percent(35);
  return {Cat("(", left.declared, both ? words.both : words.either, right.declared, ")"),
          Cat("(", left.ready, both ? ", " : " ; ", right.ready, ")")};
}

std::vector<std::string> NumberedArguments(size_t arity) {
  std::vector<std::string> names;
  for (size_t i = 1; i <= arity; ++i) names.push_back(Cat("A", i));
  return names;
}

// One or two sets of arguments; a call waits while all of some set are unbound. ECLiPSe's clauses
// have that shape too.
DelayWording RandomBlock(DelayForm form, std::string_view name, size_t arity, Dice& dice) {
  std::vector<std::string> specs;
  std::vector<std::string> ready;
  for (size_t left = dice.Percent(25) ? 2 : 1; left > 0; --left) {
    const size_t certain = dice.Between(1, arity);
    std::vector<std::string> marks;
    std::vector<std::string> unbound;
    std::vector<std::string> bound;
    for (size_t i = 1; i <= arity; ++i) {
      const bool waits = i == certain || dice.Percent(35);
      marks.emplace_back(waits ? "-" : "?");
      if (!waits) continue;
      unbound.push_back(Cat("var(A", i, ")"));
      bound.push_back(Cat("nonvar(A", i, ")"));
    }
    specs.push_back(form == DelayForm::kBlock ? Cat(name, "(", absl::StrJoin(marks, ", "), ")")
                                              : Cat("delay ", GeneralHead(name, arity), " if ",
                                                    absl::StrJoin(unbound, ", "), ".\n"));
    ready.push_back(Cat("(", absl::StrJoin(bound, " ; "), ")"));
  }
  return {form == DelayForm::kBlock
              ? Cat(dice.OneOf({":-", ":-", "?-"}), " block ", absl::StrJoin(specs, ", "), ".\n")
              : absl::StrJoin(specs, ""),
          Cat("(", absl::StrJoin(ready, ", "), ")")};
}

// `ready` is a list of Head-Condition, as oracle.pl takes it.
DelayWording RandomPatternDeclarations(DelayForm form, std::string_view name, size_t arity,
                                       bool head_patterns, Dice& dice) {
  const bool nu = form == DelayForm::kNuWhen;
  std::string declared;
  std::vector<std::string> cases;
  for (size_t left = nu && head_patterns ? dice.Between(1, 3) : 1; left > 0; --left) {
    std::vector<std::string> arguments;
    std::vector<std::string> variables;
    for (size_t i = 1; i <= arity; ++i) {
      const std::string variable = Cat("P", left, "_", i);
      const std::string_view shape =
          head_patterns && dice.Percent(40) ? dice.OneOf({"a", "[]", "f(#)", "[#|_]"}) : "#";
      if (shape.find('#') != std::string_view::npos) variables.push_back(variable);
      arguments.push_back(absl::StrReplaceAll(Cat(shape), {{"#", variable}}));
    }
    const std::string head = Cat(name, "(", absl::StrJoin(arguments, ", "), ")");
    DelayWording body = {nu ? "ever" : "true", "true"};
    if (!variables.empty() && (variables.size() == arity || dice.Percent(60))) {
      body = RandomReadiness(nu ? kNuWhenWords : kUntilWords, variables, 1, dice);
    }
    declared += nu ? Cat("?- ", head, " when ", body.declared, ".\n")
                   : Cat("DELAY ", head, " UNTIL ", body.declared, ".\n");
    cases.push_back(Cat(head, "-", body.ready));
  }
  return {declared, Cat("[", absl::StrJoin(cases, ", "), "]")};
}

}  // namespace

std::string GeneralHead(std::string_view name, size_t arity) {
  return Cat(name, "(", absl::StrJoin(NumberedArguments(arity), ", "), ")");
}

RandomDelay MakeRandomDelay(DelayForm form, std::string_view name, size_t arity, bool head_patterns,
                            Dice& dice) {
  const std::string head = GeneralHead(name, arity);
  const std::string now = GeneralHead(Cat(name, "_now"), arity);
  if (form == DelayForm::kNuWhen || form == DelayForm::kUntil) {
    const DelayWording delay = RandomPatternDeclarations(form, name, arity, head_patterns, dice);
    return {delay.declared,
            Cat(head, " :- when_matched(", head, ", ", delay.ready, ", ", now, ").\n")};
  }
  DelayWording delay;
  if (form == DelayForm::kDelayIf) {
    delay = RandomReadiness(kDelayIfWords, NumberedArguments(arity), 2, dice);
    delay.declared = Cat(":- delay ", head, " if ", delay.declared, ".\n");
  } else {
    delay = RandomBlock(form, name, arity, dice);
  }
  return {delay.declared, Cat(head, " :- when(", delay.ready, ", ", now, ").\n")};
}

}  // namespace sft::test
