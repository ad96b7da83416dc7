#include "tests/benchmark/rows.h"

#include <utility>

#include "absl/strings/str_format.h"
#include "grammar/base/text.h"
#include "tests/support/run.h"

namespace sft::test {
namespace {

std::string Megabytes(double megabytes) { return absl::StrFormat("%.1f MB", megabytes); }

BenchmarkRow AtMost(double bound, double ratio, bool ran, BenchmarkRow row) {
  row.ratio = absl::StrFormat("%.3g", ratio);
  row.target = Cat("ratio at most ", bound);
  row.met = ran && ratio <= bound;
  return row;
}

}  // namespace

MeasuredCommand ToolCommand(std::vector<std::string> args) {
  args.insert(args.begin(), ToolPath());
  return {.argv = std::move(args), .good_statuses = {0, 1}};
}

MeasuredCommand SwiBaseline(std::string_view entry, const std::string& file) {
  return {{"swipl", "-f", "none", "--table-space=8g", "-g", Cat("baselines:", entry), "-t", "halt",
           SourcePath("tests/benchmark/baselines.pl"), "--", file}};
}

std::string Figures(const Measurement& run) {
  if (!run.failure.empty()) return run.failure;
  return Cat(run.seconds < 0.1 ? absl::StrFormat("%.1f ms", run.seconds * 1000)
                               : absl::StrFormat("%.2f s", run.seconds),
             ", ", Megabytes(run.peak_megabytes));
}

BenchmarkRow TimeAtMost(double bound, std::string what, const Measurement& run,
                        std::string_view baseline_name, const Measurement& baseline) {
  // A baseline that was stopped would have taken longer still.
  const bool ran = run.failure.empty() && (baseline.failure.empty() || baseline.timed_out);
  return AtMost(bound, run.seconds / baseline.seconds, ran,
                {std::move(what), Figures(run), Cat(baseline_name, ": ", Figures(baseline))});
}

BenchmarkRow MemoryAtMost(double bound, std::string what, const Measurement& run,
                          std::string_view baseline_name, double baseline) {
  return AtMost(bound, run.peak_megabytes / baseline, run.failure.empty(),
                {std::move(what), Megabytes(run.peak_megabytes),
                 Cat(baseline_name, ": ", Megabytes(baseline))});
}

BenchmarkRow Within(double seconds, std::string what, const Measurement& run,
                    std::string baseline) {
  return {
      .what = std::move(what),
      .measured = Figures(run),
      .baseline = std::move(baseline),
      .target = seconds < 1 ? Cat("under ", seconds * 1000, " ms") : Cat("under ", seconds, " s"),
      .met = run.failure.empty() && run.seconds < seconds};
}

}  // namespace sft::test
