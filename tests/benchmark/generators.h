// The benchmark's input programs. Each is the same bytes on every run.
#ifndef SFT_TESTS_BENCHMARK_GENERATORS_H_
#define SFT_TESTS_BENCHMARK_GENERATORS_H_

#include <cstddef>
#include <ostream>
#include <span>
#include <string_view>

namespace sft::test {

struct Generator {
  std::string_view name;
  std::string_view unit;  // what its size counts
  size_t usual_size;
  void (*write)(size_t size, std::ostream& out);
};

// Walks over lists and trees with arithmetic, cuts and comments, at 500 bytes a predicate. A third
// of the predicates have a block declaration.
const Generator& OrdinaryProgram();

// Like the compiler of a grammar system: large groups of mutually recursive predicates with many
// arguments, which build goals, pass them on and wait with when/2.
const Generator& TangledProgram();

// Each is extreme in one way, and defines main/1, which reaches a delay.
std::span<const Generator> LimitPrograms();

}  // namespace sft::test

#endif  // SFT_TESTS_BENCHMARK_GENERATORS_H_
