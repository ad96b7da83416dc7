// The commands that the benchmark runs, and the rows of its table.
#ifndef SFT_TESTS_BENCHMARK_ROWS_H_
#define SFT_TESTS_BENCHMARK_ROWS_H_

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "tests/benchmark/measure.h"

namespace sft::test {

struct BenchmarkRow {
  std::string what;
  std::string measured;
  std::string baseline;
  std::string ratio;
  std::string target;
  bool met = false;
};

using ReportRow = std::function<void(const BenchmarkRow&)>;

// Status 1, for something found, counts as a good one.
MeasuredCommand ToolCommand(std::vector<std::string> args);
// Runs an entry point of baselines.pl on the file.
MeasuredCommand SwiBaseline(std::string_view entry, const std::string& file);

std::string Figures(const Measurement& run);
BenchmarkRow TimeAtMost(double bound, std::string what, const Measurement& run,
                        std::string_view baseline_name, const Measurement& baseline);
BenchmarkRow MemoryAtMost(double bound, std::string what, const Measurement& run,
                          std::string_view baseline_name, double baseline);
BenchmarkRow Within(double seconds, std::string what, const Measurement& run,
                    std::string baseline = "");

}  // namespace sft::test

#endif  // SFT_TESTS_BENCHMARK_ROWS_H_
