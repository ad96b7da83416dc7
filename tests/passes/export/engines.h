// For the tests of the export passes: runs their output in clingo and SWI-Prolog.
#ifndef SFT_TESTS_PASSES_EXPORT_ENGINES_H_
#define SFT_TESTS_PASSES_EXPORT_ENGINES_H_

#include <gtest/gtest.h>

#include <set>
#include <sstream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "grammar/base/text.h"
#include "tests/support/run.h"

namespace sft::test {

// Each as in "reverse_f(var,var)".
using Atoms = std::set<std::string>;

// The output of a run that has to succeed. `input` is the file "-".
inline std::string Exported(std::vector<std::string> args, std::string_view input = "") {
  Outcome outcome = RunTool(std::move(args), input);
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return std::move(outcome.out);
}

inline Atoms AtomsIn(const std::string& text) {
  Atoms atoms;
  std::istringstream words(text);
  for (std::string word; words >> word;) atoms.insert(word);
  return atoms;
}

inline Atoms AtomsOf(const Atoms& model, std::string_view name) {
  Atoms atoms;
  for (const std::string& atom : model) {
    if (atom.substr(0, atom.find('(')) == name) atoms.insert(atom);
  }
  return atoms;
}

// The shown atoms of the one model. clingo must have nothing to remark.
inline Atoms ClingoModel(std::string_view program) {
  const Outcome outcome = RunProgram({"clingo", "--verbose=0", "--models=0"}, program);
  constexpr int kAllModelsFound = 30;
  EXPECT_EQ(outcome.status, kAllModelsFound);
  EXPECT_EQ(outcome.err, "");
  Atoms model = AtomsIn(outcome.out);
  model.erase("SATISFIABLE");
  return model;
}

// What `goal` prints once `program` is loaded. It must succeed, and nothing may cause a warning.
inline std::string SwiPrints(std::string_view program, const std::string& goal) {
  const TempDir folder;
  const Outcome outcome = RunProgram(
      {"swipl", "-q", "-f", "none", "-g", goal, "-t", "halt", folder.Write("out.pl", program)});
  EXPECT_EQ(outcome.status, 0) << goal;
  EXPECT_EQ(outcome.err, "");
  return outcome.out;
}

// The instances of `goal` that succeed, with `_` for a variable that occurs once.
inline Atoms SwiAnswers(std::string_view program, std::string_view goal) {
  return AtomsIn(SwiPrints(
      program,
      Cat("Goal = (", goal,
          "), forall(Goal, (numbervars(Goal, 0, _, [singletons(true)]), print(Goal), nl))")));
}

// The text without comments, and with each clause on one line.
inline std::vector<std::string> ClausesIn(const std::string& program) {
  std::vector<std::string> clauses;
  std::istringstream lines(program);
  bool is_open = false;
  for (std::string line; std::getline(lines, line);) {
    if (line.empty() || line[0] == '%') continue;
    if (!is_open) clauses.emplace_back();
    std::istringstream words(line);
    for (std::string word; words >> word;) {
      clauses.back() += clauses.back().empty() ? word : " " + word;
    }
    is_open = line.back() != '.';
  }
  return clauses;
}

// p(X0, Xn) :- q(X0, X1), q(X1, X2), ...
inline std::string ChainClause(int goals) {
  std::string text = Cat("p(X0, X", goals, ") :- true");
  for (int n = 0; n < goals; ++n) text += Cat(", q(X", n, ", X", n + 1, ")");
  return text + ".\n";
}

// p([X0, X1, ...]) :- q(X0), (q(X0) ; q(X1) ; ...), where q/1 waits for its argument.
inline std::string WideClause(int branches) {
  std::string list = "X0";
  std::string disjunction = "q(X0)";
  for (int n = 1; n < branches; ++n) {
    list += Cat(", X", n);
    disjunction += Cat(" ; q(X", n, ")");
  }
  return Cat("p([", list, "]) :- q(X0), (", disjunction, ").\n:- block q(-).\nq(_).\n");
}

}  // namespace sft::test

#endif  // SFT_TESTS_PASSES_EXPORT_ENGINES_H_
