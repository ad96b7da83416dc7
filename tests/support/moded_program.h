// Seeded random programs in plain SWI-Prolog, with modes and goals that fit them. Unlike those of
// random_program.h they may loop, and their goals wake each other freely.
#ifndef SFT_TESTS_SUPPORT_MODED_PROGRAM_H_
#define SFT_TESTS_SUPPORT_MODED_PROGRAM_H_

#include <cstdint>
#include <string>
#include <vector>

namespace sft::test {

struct ModedFeatures {
  bool recursion = true;
  bool data = false;       // goals in data, and a dynamic predicate
  bool output = false;     // write/1 on constants
  bool fine_modes = true;  // types, `var` and within(N)
};

struct ModedCall {
  std::string name;
  std::vector<std::string> words;
  std::vector<std::string> goals;

  std::string mode() const;
};

struct ModedProgram {
  uint32_t seed = 0;
  // One to a line, each as its head and its body.
  std::vector<std::pair<std::string, std::string>> clauses;
  std::string declarations;  // after the clauses
  std::vector<ModedCall> calls;

  std::string Text() const;
  // For SWI-Prolog 9.0, which after `B = A` can garble the arguments of a last call such as p(A,
  // A).
  std::string ReferenceText() const;
  // "--mode=..." for each call.
  std::vector<std::string> ModeFlags() const;
};

// Those of seeds 1 to `count`. SFT_SEEDS and SFT_FIRST_SEED in the environment choose others.
std::vector<ModedProgram> MakeModedPrograms(uint32_t count, const ModedFeatures& features = {});

// `report`, and then each program that it names as "seed N:".
std::string WithPrograms(const std::string& report, const std::vector<ModedProgram>& programs);

}  // namespace sft::test

#endif  // SFT_TESTS_SUPPORT_MODED_PROGRAM_H_
