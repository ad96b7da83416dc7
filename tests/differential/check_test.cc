// `check` against clingo, against SWI-Prolog's own coroutining, and against itself.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <map>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "tests/differential/arguments.h"
#include "tests/passes/export/engines.h"
#include "tests/support/oracle.h"
#include "tests/support/random_program.h"

namespace sft::test {
namespace {

using ModeWords = std::vector<std::string>;

class CheckDifferential : public testing::Test {
 protected:
  std::string Input(const RandomProgram& program) const {
    std::string path = program.WriteInput(folder_);
    std::ofstream(path, std::ios::app) << "\n% sf-transform: type t ---> a ; f(nonvar)\n";
    return path;
  }

  nlohmann::json Report(const RandomProgram& program, std::vector<std::string> flags) const {
    flags.insert(flags.begin(), {"check", Input(program), "--format=json", "--no-confirm"});
    const Outcome outcome = RunTool(flags);
    EXPECT_LE(outcome.status, 1) << outcome.err;
    return nlohmann::json::parse(outcome.out);
  }

  // By "name/arity", for the predicates that can reach a delay.
  std::map<std::string, std::vector<ModeWords>> SafeModes(const RandomProgram& program,
                                                          const std::string& flag) const {
    std::map<std::string, std::vector<ModeWords>> modes;
    const nlohmann::json report = Report(program, {flag});
    for (const nlohmann::json& entry : report.at("predicates")) {
      EXPECT_FALSE(entry.at("more_safe_modes").get<bool>());
      std::vector<ModeWords>& safe = modes[entry.at("predicate")];
      safe = entry.at("safe_modes").get<std::vector<ModeWords>>();
      if (entry.at("verdict") == "never_flounders") {
        safe.emplace_back(entry.at("arity").get<size_t>(), "any");
      }
    }
    return modes;
  }

  static bool Fits(const CallShape& call, const ModeWords& mode) {
    return std::ranges::equal(call.arguments, mode, &ArgumentShape::Fits);
  }

  static bool IsAsStrong(const ModeWords& strong, const ModeWords& weak) {
    return std::ranges::equal(strong, weak, [](const std::string& a, const std::string& b) {
      return a == b || b == "any" || (b == "nonvar" && a != "any");
    });
  }

  // The tuples of a model, as clingo would print their arguments.
  static Atoms TuplesOf(const nlohmann::json& model) {
    EXPECT_FALSE(model.at("truncated").get<bool>());
    Atoms tuples;
    for (const nlohmann::json& row : model.at("rows")) {
      std::vector<std::string> starts = {""};
      for (const nlohmann::json& elements : row) {
        for (const std::string& start : std::exchange(starts, {})) {
          for (const nlohmann::json& element : elements) {
            starts.push_back(Cat(start, start.empty() ? "(" : ",", element.get<std::string>()));
          }
        }
      }
      for (const std::string& start : starts) tuples.insert(start.empty() ? "" : start + ")");
    }
    return tuples;
  }

  // Undoes the escapes of --target=asp.
  static std::string PrologName(const std::string& name) {
    if (!name.starts_with("q'")) return name;
    std::string text;
    for (size_t at = 2; at < name.size(); at += name[at] == '\'' ? 3 : 1) {
      text += name[at] == '\'' ? static_cast<char>(std::stoi(name.substr(at + 1, 2), nullptr, 16))
                               : name[at];
    }
    return text;
  }

 private:
  TempDir folder_;
};

TEST_F(CheckDifferential, ModelsEqualClingos) {
  size_t compared = 0;
  for (const RandomProgram& program : MakeRandomPrograms(40, {.impure = true})) {
    SCOPED_TRACE(program.Describe());
    const std::string domain = std::array{"ground", "shape", "types", "shape"}[program.seed % 4];
    Atoms expected;
    for (const std::string& atom :
         ClingoModel(Exported({Input(program), "--abstract=" + domain, "--target=asp"}))) {
      const size_t name_size = std::min(atom.find('('), atom.size());
      expected.insert(PrologName(atom.substr(0, name_size)) + atom.substr(name_size));
    }
    Atoms actual;
    const nlohmann::json report = Report(program, {"--model", "--domain=" + domain});
    for (const nlohmann::json& entry : report.at("models")) {
      for (const nlohmann::json& model : {entry.at("sf"), entry.at("f")}) {
        for (const std::string& tuple : TuplesOf(model)) {
          actual.insert(model.at("name").get<std::string>() + tuple);
        }
      }
    }
    EXPECT_EQ(actual, expected);
    compared += expected.size();
  }
  EXPECT_GT(compared, 1000);
}

TEST_F(CheckDifferential, NoSafeModeFlounders) {
  const std::vector<RandomProgram> programs = MakeRandomPrograms(50, {.impure = true});
  const std::vector<OracleRun> references = RunReferences(programs);
  size_t proved = 0;
  size_t floundering = 0;
  for (size_t index = 0; index < programs.size(); ++index) {
    const RandomProgram& program = programs[index];
    for (const std::string flag : {"--all", "--domain=shape", "--domain=ground", "--local"}) {
      const auto modes = SafeModes(program, flag);
      for (size_t goal = 0; goal < program.goals.size(); ++goal) {
        const CallShape call = ShapeOfCall(program.goals[goal]);
        const auto listed = modes.find(Cat(call.name, "/", call.arguments.size()));
        const bool is_safe =
            listed == modes.end() ||
            std::ranges::any_of(listed->second, [&](const auto& mode) { return Fits(call, mode); });
        const bool flounders = references[index].results[goal].flounders();
        EXPECT_FALSE(is_safe && flounders) << flag << " " << program.goals[goal] << "\n"
                                           << program.Describe();
        if (is_safe && listed != modes.end()) ++proved;
        if (flounders) ++floundering;
      }
    }
  }
  EXPECT_GT(proved, programs.size());
  EXPECT_GT(floundering, programs.size());
}

TEST_F(CheckDifferential, GroundProvesWhatLocalDoes) {
  const std::vector<RandomProgram> programs = MakeRandomPrograms(60);
  size_t proved = 0;
  for (const RandomProgram& program : programs) {
    const auto ground = SafeModes(program, "--domain=ground");
    for (const auto& [predicate, modes] : SafeModes(program, "--local")) {
      for (const ModeWords& mode : modes) {
        ++proved;
        EXPECT_TRUE(std::ranges::any_of(
            ground.at(predicate), [&](const ModeWords& weak) { return IsAsStrong(mode, weak); }))
            << predicate << " " << testing::PrintToString(mode) << "\n"
            << program.Describe();
      }
    }
  }
  EXPECT_GT(proved, programs.size());
}

}  // namespace
}  // namespace sft::test
