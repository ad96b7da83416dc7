// What the benchmark measures. docs/performance.md gives the method.
#ifndef SFT_TESTS_BENCHMARK_SECTIONS_H_
#define SFT_TESTS_BENCHMARK_SECTIONS_H_

#include <span>
#include <string>
#include <string_view>

#include "tests/benchmark/rows.h"

namespace sft::test {

struct BenchmarkSection {
  std::string_view name;
  void (*run)(const ReportRow& report);
};

std::span<const BenchmarkSection> BenchmarkSections();

// `check`, its search for witnesses, and `infer` on any program.
void BenchmarkFile(const std::string& path, std::string_view name, const ReportRow& report);

}  // namespace sft::test

#endif  // SFT_TESTS_BENCHMARK_SECTIONS_H_
