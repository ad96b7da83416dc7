#include "tests/benchmark/sections.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <vector>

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

BenchmarkRow WitnessesWithin(double seconds, std::string_view name, Measurement with,
                             const Measurement& without) {
  with.seconds = std::max(with.seconds - without.seconds, 0.0);
  return Within(seconds, Cat("what witnesses add on ", name), with);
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

void BenchmarkModel(const ReportRow& report) {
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
  const std::vector<Measurement> runs =
      MeasureInTurn({ToolCommand({"check", "--domain=shape", "--no-confirm", program}), clingo,
                     tabling, ToolCommand({"check", "--domain=shape", "--no-confirm", tenfold})},
                    3);
  report(TimeAtMost(0.1, "the model of 1000 predicates", runs[0], "clingo", runs[1]));
  report(TimeAtMost(0.1, "the model of 1000 predicates", runs[0], "tabling", runs[2]));
  report(TimeAtMost(15, "the model of 10000 predicates", runs[3], "1000 predicates", runs[0]));
}

void BenchmarkCheck(const ReportRow& report) {
  const TempDir folder;
  const std::string program = Generate(folder, OrdinaryProgram(), 4000);
  const std::vector<Measurement> runs =
      MeasureInTurn({ToolCommand({"check", "--no-confirm", program}),
                     SwiBaseline("load_file", program), ToolCommand({"check", Example("typo.pl")}),
                     ToolCommand({"check", "--no-confirm", Example("typo.pl")})},
                    5);
  report(TimeAtMost(1.5, "check 4000 predicates", runs[0], "loading", runs[1]));
  report(WitnessesWithin(0.2, "typo.pl", runs[2], runs[3]));
}

void BenchmarkTangle(const ReportRow& report) {
  const TempDir folder;
  BenchmarkFile(Generate(folder, TangledProgram(), TangledProgram().usual_size), "the tangle",
                report);
}

void BenchmarkInfer(const ReportRow& report) {
  const TempDir folder;
  const std::vector<Measurement> runs =
      MeasureInTurn({ToolCommand({"infer", Generate(folder, OrdinaryProgram(), 10'000)}),
                     ToolCommand({"infer", Generate(folder, OrdinaryProgram(), 1000)})},
                    3);
  report(TimeAtMost(15, "infer 10000 predicates", runs[0], "1000 predicates", runs[1]));
}

void BenchmarkDebug(const ReportRow& report) {
  const TempDir folder;
  const std::string file = folder.Write("count.pl", R"(
count(0) :- !, freeze(_, true).
count(N) :- M is N-1, count(M).
)");
  // The mode answers every question.
  MeasuredCommand debug =
      ToolCommand({"debug", file, "--goal=count(100000)", "--mode=count(integer)"});
  debug.good_statuses = {1};
  debug.max_address_space = 1'000'000'000;
  BenchmarkRow row = Within(5, "debug a tree of 100000 calls", MeasureInTurn({debug}, 3)[0]);
  row.target += " and 1 GB";
  report(row);
}

void BenchmarkUndelay(const ReportRow& report) {
  const TempDir folder;
  for (const char* name : {"reverse", "quicksort", "permutation", "pipeline"}) {
    const std::string before = SourcePath(Cat("tests/benchmark/undelay/", name, ".pl"));
    const std::string plain = SourcePath(Cat("tests/benchmark/undelay/", name, "_plain.pl"));
    const std::string after = folder.Path(Cat(name, ".pl"));
    const Outcome outcome = RunTool({"undelay", before, "--reorder", "-o", after});
    if (outcome.status != 0) throw std::runtime_error(outcome.err);
    const std::vector<Measurement> runs =
        MeasureInTurn({SwiBaseline("run_main", after), SwiBaseline("run_main", plain),
                       SwiBaseline("run_main", before)},
                      7);
    report(TimeAtMost(1, Cat(name, " after undelay"), runs[0], "before", runs[2]));
    report(TimeAtMost(1.1, "the same", runs[0], "written without delays", runs[1]));
  }
}

void ReportSlowestInLibrary(double seconds, const std::vector<std::string>& words,
                            const ReportRow& report) {
  const std::string library = SwiFolder("library");
  const std::vector<std::string> files = SwiFiles("library");
  Measurement slowest;
  std::string slowest_name;
  for (const std::string& file : files) {
    MeasuredCommand command = ToolCommand(words);
    command.argv.push_back(file);
    command.max_seconds = 30;
    const Measurement run = Measure(command);
    const std::string name = file.substr(library.size() + 1);
    if (!run.failure.empty()) {
      report(Within(seconds, Cat(words[0], " ", name), run));
    } else if (run.seconds > slowest.seconds) {
      slowest = run;
      slowest_name = name;
    }
  }
  report(Within(seconds,
                Cat(words[0], " the slowest of ", files.size(), " library files, ", slowest_name),
                slowest));
}

void BenchmarkLibrary(const ReportRow& report) {
  ReportSlowestInLibrary(5, {"check", "--no-confirm"}, report);
  ReportSlowestInLibrary(1, {"infer"}, report);
}

std::string Described(const Generator& generator) {
  return Cat("the ", generator.name, " of ", generator.usual_size, " ", generator.unit);
}

// Each was once far from linear.
void BenchmarkShapes(const ReportRow& report) {
  const TempDir folder;
  const auto measure = [&](std::string_view shape, std::vector<std::string> words,
                           std::string_view what, std::vector<int> statuses) {
    const Generator& generator = *std::ranges::find(LimitPrograms(), shape, &Generator::name);
    words.push_back(Generate(folder, generator, generator.usual_size));
    MeasuredCommand command = ToolCommand(std::move(words));
    command.good_statuses = std::move(statuses);
    command.max_seconds = 15;
    report(Within(2, Cat(what, " ", Described(generator)), MeasureInTurn({command}, 3)[0]));
  };
  measure("disjunction", {}, "transform", {0});
  measure("disjunction", {"--magic", "--goal=main(X)"}, "--magic on", {0});
  measure("nest", {"check", "--no-confirm"}, "check", {0, 1});
  measure("nest", {"--horn"}, "--horn on", {0, 2});
  measure("hex", {}, "transform", {0});
  measure("pairs", {"check", "--domain=shape", "--mode=wide(+,+,+,+,+,+,+,+,?,?,?,?,?,?,?,?)"},
          "prove", {0});
}

void BenchmarkLimits(const ReportRow& report) {
  for (const Generator& generator : LimitPrograms()) {
    const TempDir folder;
    const std::string file = Generate(folder, generator, generator.usual_size);
    std::array<std::pair<std::string_view, MeasuredCommand>, 6> commands = {
        {{"debug", ToolCommand({"debug", file, "--goal=main(X)"})},
         {"transform", ToolCommand({file})},
         {"check", ToolCommand({"check", file, "--mode=main(any)"})},
         {"explore", ToolCommand({"explore", file, "--goal=main(X)"})},
         {"infer", ToolCommand({"infer", file, "--mode=main(any)"})},
         {"undelay", ToolCommand({"undelay", file, "--mode=main(ground)", "--reorder"})}}};
    // Nobody answers its first question.
    commands.front().second.good_statuses.push_back(2);
    Measurement worst;
    std::string_view worst_name;
    double most_memory = 0;
    for (auto& [name, command] : commands) {
      command.max_seconds = 15;
      command.max_address_space = 2'000'000'000;
      const Measurement run = Measure(command);
      most_memory = std::max(most_memory, run.peak_megabytes);
      if (worst.failure.empty() && (!run.failure.empty() || run.seconds > worst.seconds)) {
        worst = run;
        worst_name = name;
      }
    }
    worst.peak_megabytes = most_memory;
    BenchmarkRow row = Within(15, Cat(Described(generator), ", slowest in ", worst_name), worst);
    row.target += " and 2 GB";
    report(row);
  }
}

}  // namespace

void BenchmarkFile(const std::string& path, std::string_view name, const ReportRow& report) {
  const std::vector<Measurement> runs =
      MeasureInTurn({ToolCommand({"check", "--no-confirm", path}), SwiBaseline("load_file", path),
                     ToolCommand({"check", path}), ToolCommand({"infer", path})},
                    3);
  report(TimeAtMost(3, Cat("check ", name), runs[0], "loading", runs[1]));
  report(WitnessesWithin(10, name, runs[2], runs[0]));
  report(Within(3, Cat("infer ", name), runs[3]));
}

std::span<const BenchmarkSection> BenchmarkSections() {
  static constexpr auto kSections = std::to_array<BenchmarkSection>({
      {"transform", BenchmarkTransform},
      {"small", BenchmarkSmall},
      {"explore", BenchmarkExplore},
      {"model", BenchmarkModel},
      {"check", BenchmarkCheck},
      {"tangle", BenchmarkTangle},
      {"infer", BenchmarkInfer},
      {"debug", BenchmarkDebug},
      {"undelay", BenchmarkUndelay},
      {"library", BenchmarkLibrary},
      {"shapes", BenchmarkShapes},
      {"limits", BenchmarkLimits},
  });
  return kSections;
}

}  // namespace sft::test
