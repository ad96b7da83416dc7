#include "tests/support/random_clause.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_join.h"
#include "grammar/base/text.h"

namespace sft::test {

std::string ClauseFiller::Fill(std::string_view pattern) {
  std::string text;
  for (size_t i = 0; i < pattern.size(); ++i) {
    if (pattern[i] == '$') {
      text += Expand(pattern[++i]);
    } else {
      text += pattern[i];
    }
  }
  return text;
}

std::string ClauseFiller::CallPattern(const RandomCallee& callee, size_t missing) {
  std::vector<std::string> arguments(callee.arity - missing, "$T");
  if (arguments.empty()) return callee.name;
  if (callee.kind == CalleeKind::kRecursive) arguments[0] = "$L";
  return Cat(callee.name, "(", absl::StrJoin(arguments, ", "), ")");
}

std::string ClauseFiller::Expand(char placeholder) {
  switch (placeholder) {
    case 'V':
      return last_variable_ = dice_.Pick(variables_);
    case 'W':
      return last_variable_;
    case 'T':
      return Fill(TermPattern());
    case 'L':
      return Fill(dice_.OneOf({"[]", "[$T]", "[$T]", "[$T, $T]"}));
    case 'C':
      return Fill(ConditionPattern());
    case 'N':
      return Nonterminal();
    case 'D':
    case 'G': {
      ++goal_depth_;
      std::string goal = Fill(placeholder == 'G' ? GoalPattern() : GrammarPattern());
      --goal_depth_;
      return goal;
    }
    default:
      return Closure(static_cast<size_t>(placeholder - '0'));
  }
}

std::string_view ClauseFiller::TermPattern() {
  if (dice_.Percent(62)) return "$V";
  if (features_.impure && dice_.Percent(15)) return "1";
  return dice_.OneOf({"a", "a", "a", "a", "b", "[]", "f($T)", "f($T)", "[$T|$T]"});
}

std::string_view ClauseFiller::ConditionPattern() {
  if (features_.disequalities && dice_.Percent(15)) return "?=($V, $T)";
  return dice_.OneOf({"nonvar($V)", "nonvar($V)", "nonvar($T)", "ground($V)", "ground($T)",
                      "($C, $C)", "($C ; $C)"});
}

std::string_view ClauseFiller::DelayPattern() {
  const bool nu = form_ == DelayForm::kNuWhen;
  if (features_.disequalities && dice_.Percent(25)) return nu ? "$V ~= $T" : "dif($T, $T)";
  return nu || dice_.Percent(45) ? "freeze($V, $G)" : "when($C, $G)";
}

std::string_view ClauseFiller::GoalPattern() {
  if (goal_depth_ > 2) return dice_.OneOf({"$0", "$V = $T"});
  if (features_.impure && dice_.Percent(35)) {
    return dice_.OneOf({"!",
                        "!",
                        "(\\+ $G)",
                        "($G -> $G ; $G)",
                        "(var($V) -> $G ; $G)",
                        "($G *-> $G ; $G)",
                        "($G -> $G)",
                        "once($G)",
                        "ignore($G)",
                        "forall($G, $G)",
                        "var($V)",
                        "nonvar($V)",
                        "ground($T)",
                        "$V == $T",
                        "$V \\== $T",
                        "$V \\= $T",
                        "$V @< $T",
                        "atom($V)",
                        "$V is 2 - 1",
                        "(integer($V) -> $W > 0, $V is 1 * 1 ; $G)",
                        "freeze($V, catch($W < 2, error(type_error(_, _), _), $G))",
                        "functor($V, f, 1)",
                        "$V =.. [f, $T]",
                        "msort($L, $V)",
                        "memberchk($T, $L)",
                        "include($1, $L, $V)",
                        "findall($T, $G, $V)",
                        "catch(($G, throw(oops)), oops, $G)",
                        "catch($G, oops, $G)",
                        "write($T)",
                        "assertz(seen($T))"});
  }
  if (features_.closures && dice_.Percent(18)) {
    return dice_.OneOf({"call($1, $T)", "call($2, $T, $T)", "call($G)", "maplist($1, $L)",
                        "maplist($2, $L, $V)", "foldl($3, $L, $T, $T)", "twice($2, $T, $T)",
                        "later($V, $0)", "each($L, $1)"});
  }
  if (dice_.Percent(16)) return DelayPattern();
  return dice_.OneOf({"$0", "$0", "$0", "$0", "$0", "$0", "$0", "$0", "$V = $T", "$V = a", "$V = a",
                      "($G ; $G)", "($G, $G)", "member($T, $L)", "append($L, $T, $V)",
                      "phrase($N, $L)"});
}

std::string_view ClauseFiller::GrammarPattern() {
  if (goal_depth_ > 2) return "[$T]";
  if (features_.impure && dice_.Percent(20)) {
    return dice_.OneOf({"!", "(\\+ $D)", "($D -> $D ; $D)"});
  }
  if (features_.closures && dice_.Percent(10)) return "call($2)";
  return dice_.OneOf({"[$T]", "[$T]", "[]", "{$G}", "{$G}", "$N", "($D ; $D)"});
}

std::string ClauseFiller::Nonterminal() {
  const auto latest = std::find_if(callees_.rbegin(), callees_.rend(), [](const RandomCallee& c) {
    return c.kind == CalleeKind::kNonterminal;
  });
  if (latest != callees_.rend()) return Fill(CallPattern(*latest, 2));
  return Fill("[$T]");
}

std::string ClauseFiller::Closure(size_t missing) {
  if (!callees_.empty() && (missing == 0 || dice_.Percent(75))) {
    const RandomCallee& callee = dice_.Pick(callees_);
    const size_t spelled_out = callee.kind == CalleeKind::kRecursive ? 1 : 0;
    if (callee.arity >= missing + spelled_out) return Fill(CallPattern(callee, missing));
  }
  return missing == 0 ? Fill("$V = $T") : Lambda(missing);
}

// yall copies a lambda before each call, so a pure one shares only the variables in its braces.
std::string ClauseFiller::Lambda(size_t parameters) {
  std::vector<std::string> visible;
  for (size_t i = 0; i < parameters; ++i) visible.push_back(Cat("L", ++lambda_variables_));
  std::string lambda = Cat("[", absl::StrJoin(visible, ", "), "]>>");
  if (dice_.Percent(50)) {
    visible.push_back(dice_.Pick(variables_));
    if (!features_.impure || dice_.Percent(50)) lambda = Cat("{", visible.back(), "}/", lambda);
  }
  std::swap(variables_, visible);
  lambda += Fill("($0)");
  std::swap(variables_, visible);
  return lambda;
}

}  // namespace sft::test
