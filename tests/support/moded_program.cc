#include "tests/support/moded_program.h"

#include <algorithm>
#include <cstdlib>

#include "absl/strings/str_join.h"
#include "grammar/base/text.h"
#include "tests/support/dice.h"

namespace sft::test {

namespace {

class ModedProgramMaker {
 public:
  ModedProgramMaker(uint32_t seed, const ModedFeatures& features)
      : features_(features), dice_(seed) {
    program_.seed = seed;
  }

  ModedProgram Make() && {
    for (size_t left = dice_.Between(2, 4); left > 0; --left)
      arities_.push_back(dice_.Between(1, 3));
    for (owner_ = 0; owner_ < arities_.size(); ++owner_) AddClauses();
    if (features_.data) program_.declarations = ":- dynamic kept/1.\n";
    for (size_t i = 0; i < 4; ++i) AddCall(arities_.size() - 1 - i % 2);
    return std::move(program_);
  }

 private:
  static std::string CallOf(size_t predicate, const std::vector<std::string>& arguments) {
    return Cat("p", predicate, "(", absl::StrJoin(arguments, ", "), ")");
  }

  void AddClauses() {
    std::vector<std::string> arguments(arities_[owner_], "$T");
    if (features_.recursion && dice_.Percent(35)) {
      arguments[0] = "[]";
      program_.clauses.emplace_back(Fill(CallOf(owner_, arguments)), "true");
      arguments[0] = "[$V|Rest]";
      const std::string head = Fill(CallOf(owner_, arguments));
      arguments[0] = "Rest";
      const std::string again = CallOf(owner_, arguments);
      const std::vector<std::string> bodies = {Cat("$G, ", again), Cat(again, ", $G"),
                                               Cat("$G, freeze(Rest, ", again, ")")};
      program_.clauses.emplace_back(head, Fill(dice_.Pick(bodies)));
      return;
    }
    for (size_t left = dice_.Between(1, 3); left > 0; --left) {
      const std::string head = Fill(CallOf(owner_, arguments));
      const std::vector<std::string> goals(dice_.Below(4), "$G");
      program_.clauses.emplace_back(head,
                                    goals.empty() ? "true" : Fill(absl::StrJoin(goals, ", ")));
    }
  }

  std::string Fill(std::string_view pattern) {
    std::string text;
    for (size_t i = 0; i < pattern.size(); ++i) {
      if (pattern[i] != '$') {
        text += pattern[i];
        continue;
      }
      ++depth_;
      text += Fill(PatternFor(pattern[++i]));
      --depth_;
    }
    return text;
  }

  std::string PatternFor(char placeholder) {
    switch (placeholder) {
      case 'V':
        return std::string(dice_.OneOf({"A", "A", "B", "B", "C", "D"}));
      case 'T':
        return std::string(dice_.Percent(72) ? "$V"
                                             : dice_.OneOf({"a", "a", "b", "1", "[]", "f($T)",
                                                            "[$T|$T]", "($V-$V)"}));
      case 'C':
        return std::string(dice_.OneOf({"nonvar($V)", "nonvar($V)", "ground($T)", "ground($V)",
                                        "?=($V, $T)", "($C, $C)", "($C ; $C)"}));
      case 'P': {
        const size_t choices = features_.recursion && dice_.Percent(15) ? arities_.size() : owner_;
        if (choices == 0) return "$V = $T";
        const size_t callee = dice_.Below(choices);
        return CallOf(callee, std::vector<std::string>(arities_[callee], "$T"));
      }
      default:
        return std::string(GoalPattern());
    }
  }

  std::string_view GoalPattern() {
    if (depth_ > 2) return dice_.OneOf({"$P", "$V = $T", "$V = a", "true"});
    if (features_.output && dice_.Percent(10)) return dice_.OneOf({"write(x)", "write(y)"});
    if (features_.data && dice_.Percent(15)) {
      return dice_.OneOf({"assertz(kept($T))", "(ground(A) -> assertz(kept(A)) ; true)", "kept($V)",
                          "kept($V)", "((var($V) -> G = ($P) ; G = ($P)), call(G))",
                          "(member(H, [$P, freeze($V, true)]), H)",
                          "(member(F, [dif($V), =($T)]), call(F, $V))"});
    }
    if (dice_.Percent(24))
      return dice_.OneOf({"freeze($V, $G)", "freeze($V, $G)", "freeze($V, $V = $T)", "when($C, $G)",
                          "when($C, $G)", "dif($V, $T)"});
    if (dice_.Percent(55)) return dice_.OneOf({"$P", "$P", "$P", "$V = $T", "$V = a", "$V = $V"});
    return dice_.OneOf({"!",
                        "!",
                        "!",
                        "(\\+ $G)",
                        "($G ; $G)",
                        "($G, $G)",
                        "($G -> $G ; $G)",
                        "(var($V) -> $G ; $G)",
                        "($G *-> $G ; $G)",
                        "once($G)",
                        "ignore($G)",
                        "forall($G, $G)",
                        "var($V)",
                        "nonvar($V)",
                        "ground($T)",
                        "$V == $T",
                        "$V \\== $T",
                        "$V \\= $T",
                        "atom($V)",
                        "is_list($V)",
                        "(integer(A), A > 0 ; integer(A), A =< 0)",
                        "$V is 2 - 1",
                        "catch($V is $V + 1, _, $G)",
                        "catch(($G, throw(e($T))), e($V), $G)",
                        "findall($T, $G, $V)",
                        "copy_term($T, $V)",
                        "member($T, [a, $T])",
                        "functor($V, f, 1)",
                        "arg(1, f($T), $V)",
                        "$V =.. [f, $T]",
                        "msort([$T, $T], $V)",
                        "length([$T], $V)",
                        "term_variables($T, $V)"});
  }

  std::string_view SampleOf(std::string_view word) {
    if (word == "ground")
      return dice_.OneOf({"a", "a", "b", "1", "[]", "[a]", "[a, b]", "f(a)", "a-a"});
    if (word == "list") return dice_.OneOf({"[]", "[X]", "[a, Y]", "[X, X]", "[a]"});
    if (word == "nonvar") return dice_.OneOf({"a", "f(X)", "f(Y)", "[X|Y]", "[a|X]", "X-Y"});
    if (word == "list(nonvar)") return dice_.OneOf({"[]", "[a]", "[f(X), b]", "[X-Y]"});
    if (word == "list(ground-any)") return dice_.OneOf({"[]", "[a-X]", "[a-X, b-Y]", "[b-a]"});
    return dice_.OneOf({"X", "X", "Y", "Z", "a", "f(X)", "[X]", "[a|Y]"});
  }

  void AddCall(size_t predicate) {
    ModedCall& call = program_.calls.emplace_back(ModedCall{Cat("p", predicate)});
    for (size_t i = 0; i < arities_[predicate]; ++i) {
      const bool is_fine = features_.fine_modes && dice_.Percent(50);
      call.words.emplace_back(
          is_fine ? dice_.OneOf({"var", "var", "var", "var", "list(nonvar)", "list(ground-any)"})
                  : dice_.OneOf({"ground", "ground", "ground", "any", "nonvar", "list"}));
    }
    const bool is_within = features_.fine_modes && call.words.size() > 1 &&
                           call.words[0] != "var" && dice_.Percent(12);
    if (is_within) call.words[1] = "within(1)";
    for (size_t left = 4; left > 0; --left) {
      std::vector<std::string> arguments;
      for (const std::string& word : call.words)
        arguments.push_back(word == "var" ? Cat("V", arguments.size())
                                          : std::string(SampleOf(word)));
      if (is_within)
        arguments[1] =
            arguments[0].find('X') == std::string::npos ? "a" : dice_.OneOf({"X", "f(X)", "[X]"});
      call.goals.push_back(CallOf(predicate, arguments));
    }
  }

  const ModedFeatures& features_;
  Dice dice_;
  ModedProgram program_;
  std::vector<size_t> arities_;
  size_t owner_ = 0;
  int depth_ = 0;
};

uint32_t NumberInEnvironment(const char* name, uint32_t otherwise) {
  const char* const text = std::getenv(name);
  return text == nullptr ? otherwise : static_cast<uint32_t>(std::stoul(text));
}

}  // namespace

std::string ModedCall::mode() const { return Cat(name, "(", absl::StrJoin(words, ", "), ")"); }

std::string ModedProgram::Text() const {
  std::string text;
  for (const auto& [head, body] : clauses)
    text += Cat(head, body == "true" ? "" : " :- " + body, ".\n");
  return text + declarations;
}

std::string ModedProgram::ReferenceText() const {
  std::string text = declarations;
  for (const auto& [head, body] : clauses) text += Cat(head, " :- ", body, ", true.\n");
  return text;
}

std::vector<std::string> ModedProgram::ModeFlags() const {
  std::vector<std::string> flags;
  flags.reserve(calls.size());
  for (const ModedCall& call : calls) flags.push_back("--mode=" + call.mode());
  return flags;
}

std::string WithPrograms(const std::string& report, const std::vector<ModedProgram>& programs) {
  std::string text = report;
  for (const ModedProgram& program : programs) {
    if (report.find(Cat("seed ", program.seed, ":")) == std::string::npos) continue;
    text += Cat("% seed ", program.seed, " ", absl::StrJoin(program.ModeFlags(), " "), "\n",
                program.Text());
  }
  return text;
}

std::vector<ModedProgram> MakeModedPrograms(uint32_t count, const ModedFeatures& features) {
#ifdef SFT_SANITIZED
  count = std::min(count, std::max(count / 5, 20U));
#endif
  const uint32_t first = NumberInEnvironment("SFT_FIRST_SEED", 1);
  std::vector<ModedProgram> programs(NumberInEnvironment("SFT_SEEDS", count));
  for (uint32_t i = 0; i < programs.size(); ++i)
    programs[i] = ModedProgramMaker(first + i, features).Make();
  return programs;
}

}  // namespace sft::test
