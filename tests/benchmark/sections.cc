#include "tests/benchmark/sections.h"

#include <array>
#include <filesystem>
#include <fstream>
#include <vector>

#include "absl/strings/str_format.h"
#include "grammar/base/text.h"
#include "tests/benchmark/generators.h"
#include "tests/benchmark/measure.h"
#include "tests/support/run.h"
#include "tests/support/swi_files.h"

namespace sft::test {
namespace {

std::string Generate(const TempDir& folder, const Generator& generator, size_t size) {
  std::string path = folder.Path(Cat(generator.name, size, ".pl"));
  std::ofstream file;
  file.exceptions(std::ios::failbit | std::ios::badbit);
  file.open(path);
  generator.write(size, file);
  file.close();
  return path;
}

// `check` and `explore` exit with 1 when they find something.
MeasuredCommand ToolCommand(std::vector<std::string> args) {
  args.insert(args.begin(), ToolPath());
  return {.argv = std::move(args), .good_statuses = {0, 1}};
}

MeasuredCommand SwiBaseline(std::string_view entry, const std::string& file) {
  return {{"swipl", "-f", "none", "--table-space=8g", "-g", Cat("baselines:", entry), "-t", "halt",
           SourcePath("tests/benchmark/baselines.pl"), "--", file}};
}

std::string Megabytes(double megabytes) { return absl::StrFormat("%.1f MB", megabytes); }

std::string Figures(const Measurement& run) {
  if (!run.failure.empty()) return run.failure;
  return Cat(run.seconds < 0.1 ? absl::StrFormat("%.1f ms", run.seconds * 1000)
                               : absl::StrFormat("%.2f s", run.seconds),
             ", ", Megabytes(run.peak_megabytes));
}

BenchmarkRow AtMost(double bound, double ratio, bool ran, BenchmarkRow row) {
  row.ratio = absl::StrFormat("%.3g", ratio);
  row.target = Cat("ratio at most ", bound);
  row.met = ran && ratio <= bound;
  return row;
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
                    std::string baseline = "") {
  return {
      .what = std::move(what),
      .measured = Figures(run),
      .baseline = std::move(baseline),
      .target = seconds < 1 ? Cat("under ", seconds * 1000, " ms") : Cat("under ", seconds, " s"),
      .met = run.failure.empty() && run.seconds < seconds};
}

void BenchmarkTransform(const ReportRow& report) {
  const TempDir folder;
  const size_t size = OrdinaryProgram().usual_size;
  const std::string program = Generate(folder, OrdinaryProgram(), size);
  const std::string tenfold = Generate(folder, OrdinaryProgram(), size * 10);
  const std::vector<Measurement> runs = MeasureInTurn(
      {ToolCommand({program}), SwiBaseline("read_file", program),
       SwiBaseline("read_file", folder.Write("empty.pl", "")), ToolCommand({tenfold})},
      7);
  const Measurement& ours = runs[0];
  Measurement reading = runs[1];
  reading.seconds -= runs[2].seconds;
  const double input = static_cast<double>(std::filesystem::file_size(program)) / 1e6;
  const std::string smaller = Cat(size, " predicates");
  const std::string larger = Cat(size * 10, " predicates");
  report(TimeAtMost(0.5, Cat("transform ", smaller), ours, "read_term/2", reading));
  report(MemoryAtMost(10, "its peak memory", ours, "the input", input));
  report(TimeAtMost(12, Cat("transform ", larger), runs[3], smaller, ours));
  report(MemoryAtMost(12, "its peak memory", runs[3], smaller, ours.peak_megabytes));
}

void BenchmarkSmall(const ReportRow& report) {
  const TempDir folder;
  const std::vector<Measurement> runs =
      MeasureInTurn({ToolCommand({Example("reverse.pl")}),
                     SwiBaseline("read_file", folder.Write("empty.pl", ""))},
                    31);
  report(Within(0.01, "transform reverse.pl", runs[0], Cat("starting swipl: ", Figures(runs[1]))));
}

void BenchmarkExplore(const ReportRow& report) {
  const TempDir folder;
  MeasuredCommand explore =
      ToolCommand({"explore", Example("stream.pl"), "--goal=leaky_total(20,S)", "--engine=swipl"});
  explore.good_statuses = {1};
  const std::vector<Measurement> runs =
      MeasureInTurn({explore, SwiBaseline("read_file", folder.Write("empty.pl", ""))}, 5);
  report(
      Within(1, "explore leaky_total(20,S)", runs[0], Cat("starting swipl: ", Figures(runs[1]))));
}

void BenchmarkCheck(const ReportRow& report) {
  const TempDir folder;
  const std::string program = Generate(folder, OrdinaryProgram(), 1000);
  const std::string tenfold = Generate(folder, OrdinaryProgram(), 10'000);
  const auto exported = [&](const std::string& target) {
    std::string path = folder.Path(target + ".pl");
    const Outcome outcome =
        RunTool({program, "--abstract=shape", "--target=" + target, "-o", path});
    if (outcome.status != 0) throw std::runtime_error(outcome.err);
    return path;
  };
  // clingo's 30 means that it found all models.
  MeasuredCommand clingo = {{"clingo", "--quiet=2", exported("asp")}, {10, 30}};
  MeasuredCommand tabling = SwiBaseline("least_model", exported("tabled"));
  clingo.max_seconds = tabling.max_seconds = 120;
  const std::vector<Measurement> runs = MeasureInTurn(
      {ToolCommand({"check", program}), clingo, tabling, ToolCommand({"check", tenfold})}, 3);
  report(TimeAtMost(0.1, "check 1000 predicates", runs[0], "clingo", runs[1]));
  report(TimeAtMost(0.1, "check 1000 predicates", runs[0], "tabling", runs[2]));
  report(TimeAtMost(15, "check 10000 predicates", runs[3], "1000 predicates", runs[0]));
}

void BenchmarkLibrary(const ReportRow& report) {
  const std::string library = SwiFolder("library");
  const std::vector<std::string> files = SwiFiles("library");
  Measurement slowest;
  std::string slowest_name;
  for (const std::string& file : files) {
    MeasuredCommand command = ToolCommand({"check", Cat("--library-path=", library), file});
    command.max_seconds = 30;
    const Measurement run = Measure(command);
    const std::string name = file.substr(library.size() + 1);
    if (!run.failure.empty()) {
      report(Within(5, Cat("check ", name), run));
    } else if (run.seconds > slowest.seconds) {
      slowest = run;
      slowest_name = name;
    }
  }
  report(Within(5, Cat("check the slowest of ", files.size(), " library files, ", slowest_name),
                slowest));
}

void BenchmarkLimits(const ReportRow& report) {
  for (const Generator& generator : LimitPrograms()) {
    const TempDir folder;
    const std::string file = Generate(folder, generator, generator.usual_size);
    const std::array<std::pair<std::string_view, MeasuredCommand>, 3> commands = {
        {{"transform", ToolCommand({file})},
         {"check", ToolCommand({"check", file})},
         {"explore", ToolCommand({"explore", file, "--goal=main(X)"})}}};
    for (auto [name, command] : commands) {
      command.max_seconds = 15;
      command.max_address_space = 2'000'000'000;
      BenchmarkRow row = Within(
          command.max_seconds,
          Cat(name, " the ", generator.name, " of ", generator.usual_size, " ", generator.unit),
          Measure(command));
      row.target += " and 2 GB";
      report(row);
    }
  }
}

}  // namespace

std::span<const BenchmarkSection> BenchmarkSections() {
  static constexpr auto kSections = std::to_array<BenchmarkSection>({
      {"transform", BenchmarkTransform},
      {"small", BenchmarkSmall},
      {"explore", BenchmarkExplore},
      {"check", BenchmarkCheck},
      {"library", BenchmarkLibrary},
      {"limits", BenchmarkLimits},
  });
  return kSections;
}

}  // namespace sft::test
