#include "tests/support/random_program.h"

#include <cstdlib>
#include <string_view>

#include "absl/strings/str_join.h"
#include "grammar/base/text.h"
#include "tests/support/dice.h"
#include "tests/support/random_clause.h"
#include "tests/support/random_delay.h"

namespace sft::test {
namespace {

constexpr size_t kGoalsPerProgram = 8;
// Both modules define a predicate of this name, and neither exports it.
constexpr std::string_view kClashingName = "own";

struct TwoTexts {
  std::string input;
  std::string reference;

  void AddToBoth(std::string_view text) {
    input += text;
    reference += text;
  }
};

class RandomProgramMaker {
 public:
  RandomProgramMaker(uint32_t seed, const ProgramFeatures& features)
      : features_(features), dice_(seed), form_(PickForm()) {
    program_.seed = seed;
  }

  RandomProgram Make() && {
    const bool has_modules = features_.modules &&
                             (form_ == DelayForm::kBlock || form_ == DelayForm::kDelayIf) &&
                             dice_.Percent(45);
    TwoTexts main;
    if (has_modules) {
      if (dice_.Percent(50)) main.AddToBoth(Cat(":- module(main", program_.seed, ", []).\n"));
      main.AddToBoth(Cat(":- use_module(", AddLibrary(), ").\n"));
      Define({Cat(kClashingName), 2}, main);
    } else if (features_.closures) {
      main.AddToBoth(kOwnMetaClauses);
    }
    for (size_t left = dice_.Between(3, 4); left > 0; --left) Define(NewCallee(), main);
    AddFile("main.pl", main);

    // The later a predicate, the more of the program it reaches.
    for (size_t i = 0; i < kGoalsPerProgram; ++i) {
      const RandomCallee& callee = callees_[callees_.size() - 1 - i % 3];
      program_.goals.push_back(filler_.Fill(ClauseFiller::CallPattern(callee)));
    }
    return std::move(program_);
  }

 private:
  DelayForm PickForm() {
    if (dice_.Percent(35)) return DelayForm::kBlock;
    if (dice_.Percent(35)) return DelayForm::kDelayIf;
    if (dice_.Percent(15)) return DelayForm::kEclipse;
    // NU-Prolog's tests and arithmetic wait, which SWI-Prolog's do not.
    return features_.impure || dice_.Percent(40) ? DelayForm::kUntil : DelayForm::kNuWhen;
  }

  RandomCallee NewCallee() {
    std::string name = Cat("p", callees_.size() + 1);
    if (dice_.Percent(15)) return {name, 3, CalleeKind::kNonterminal};
    if (dice_.Percent(20)) return {name, dice_.Between(2, 3), CalleeKind::kRecursive};
    return {name, dice_.Between(1, 3), CalleeKind::kPlain};
  }

  // Returns the name of the module, which is also that of its file.
  std::string AddLibrary() {
    std::string module = Cat("lib", program_.seed);
    TwoTexts clauses;
    Define({Cat(kClashingName), 2}, clauses);
    Define(NewCallee(), clauses);
    callees_[0].name = Cat(module, ":", kClashingName);
    std::string exports = Cat(callees_[1].name, "/", callees_[1].arity);
    std::string meta;
    if (features_.closures) {
      exports += Cat(", ", kOwnMetaExports);
      meta = Cat(kOwnMetaDeclaration, kOwnMetaClauses);
    }
    const std::string header = Cat(":- module(", module, ", [", exports, "]).\n", meta);
    AddFile(Cat(module, ".pl"), {header + clauses.input, header + clauses.reference});
    return module;
  }

  void AddFile(const std::string& name, const TwoTexts& text) {
    program_.input.insert(program_.input.begin(), {name, text.input});
    program_.reference.insert(program_.reference.begin(), {name, text.reference});
  }

  void Define(const RandomCallee& callee, TwoTexts& text) {
    const bool delayed = dice_.Percent(callees_.empty() ? 85 : 35);
    if (delayed) {
      const RandomDelay delay =
          MakeRandomDelay(form_, callee.name, callee.arity, features_.head_patterns, dice_);
      text.input += delay.declaration;
      text.reference += delay.wrapper;
    }
    for (const std::string& pattern : ClausePatterns(callee)) {
      const std::string clause = Cat(filler_.Fill(pattern), ".\n");
      text.input += Cat(callee.name, clause);
      text.reference += Cat(callee.name, delayed ? "_now" : "", clause);
    }
    callees_.push_back(callee);
  }

  // Each starts after the predicate's name.
  std::vector<std::string> ClausePatterns(const RandomCallee& callee) {
    if (callee.kind == CalleeKind::kRecursive) {
      const std::string rest = Repeated("$T", callee.arity - 1);
      const std::string again = Cat(callee.name, "(Rest, ", rest, ")");
      return {Cat("([], ", rest, ")"),
              Cat("([$V|Rest], ", rest, ") :- ",
                  dice_.Percent(50) ? Cat("$G, ", again) : Cat(again, ", $G"))};
    }
    std::vector<std::string> patterns;
    for (size_t left = dice_.Between(1, 2); left > 0; --left) {
      if (callee.kind == CalleeKind::kNonterminal) {
        const std::string_view head = dice_.Percent(10) ? "($T), [$T]" : "($T)";
        patterns.push_back(Cat(head, " --> ", Repeated("$D", dice_.Between(1, 2))));
      } else {
        const std::string body = Repeated("$G", dice_.Below(callees_.empty() ? 2 : 4));
        patterns.push_back(
            Cat("(", Repeated("$T", callee.arity), ")", body.empty() ? "" : " :- ", body));
      }
    }
    return patterns;
  }

  static std::string Repeated(const std::string& item, size_t count) {
    return absl::StrJoin(std::vector<std::string>(count, item), ", ");
  }

  const ProgramFeatures& features_;
  Dice dice_;
  DelayForm form_;
  std::vector<RandomCallee> callees_;
  ClauseFiller filler_{features_, form_, callees_, dice_};
  RandomProgram program_;
};

std::string WriteProgramFiles(const TempDir& folder, const std::string& prefix,
                              const std::vector<ProgramFile>& files) {
  for (const ProgramFile& file : files) folder.Write(prefix + file.name, file.text);
  return folder.Path(prefix + files.front().name);
}

}  // namespace

std::string RandomProgram::WriteInput(const TempDir& folder) const {
  return WriteProgramFiles(folder, Cat("input", seed, "/"), input);
}

std::string RandomProgram::WriteReference(const TempDir& folder) const {
  return WriteProgramFiles(folder, Cat("reference", seed, "/"), reference);
}

std::string RandomProgram::Describe() const {
  std::string text = Cat("seed ", seed, "\n");
  for (const ProgramFile& file : input) text += Cat("% ", file.name, "\n", file.text);
  return text;
}

RandomProgram MakeRandomProgram(uint32_t seed, const ProgramFeatures& features) {
  return RandomProgramMaker(seed, features).Make();
}

std::vector<RandomProgram> MakeRandomPrograms(uint32_t count, const ProgramFeatures& features) {
#ifdef SFT_SANITIZED
  // Each run of the tool takes thirty times as long.
  count = std::min(count, std::max(count / 3, 20U));
#endif
  if (const char* wanted = std::getenv("SFT_SEEDS")) {
    count = static_cast<uint32_t>(std::stoul(wanted));
  }
  std::vector<RandomProgram> programs;
  for (uint32_t seed = 1; seed <= count; ++seed) {
    programs.push_back(MakeRandomProgram(seed, features));
  }
  return programs;
}

std::string WithSuffix(std::string goal, std::string_view suffix) {
  goal.insert(goal.find('('), suffix);
  return goal;
}

}  // namespace sft::test
