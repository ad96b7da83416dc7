// Prints the benchmark's figures as a Markdown table, or one of its input programs.
#include <algorithm>
#include <exception>
#include <filesystem>
#include <iostream>
#include <string>
#include <vector>

#include "absl/strings/numbers.h"
#include "tests/benchmark/generators.h"
#include "tests/benchmark/sections.h"

namespace sft::test {
namespace {

std::vector<Generator> AllGenerators() {
  std::vector<Generator> all = {OrdinaryProgram(), TangledProgram()};
  all.insert(all.end(), LimitPrograms().begin(), LimitPrograms().end());
  return all;
}

int BenchmarkUsage() {
  std::cerr
      << "usage: ./dev bench [SECTION|FILE]...\n       ./dev bench generate KIND [SIZE]\nsections:";
  for (const BenchmarkSection& section : BenchmarkSections()) std::cerr << " " << section.name;
  std::cerr << "\nkinds:";
  for (const Generator& generator : AllGenerators()) std::cerr << " " << generator.name;
  std::cerr << "\n";
  return 2;
}

int PrintGenerated(const std::vector<std::string>& args) {
  if (args.size() != 2 && args.size() != 3) return BenchmarkUsage();
  for (const Generator& generator : AllGenerators()) {
    if (generator.name != args[1]) continue;
    size_t size = generator.usual_size;
    if (args.size() == 3 && (!absl::SimpleAtoi(args[2], &size) || size == 0)) break;
    generator.write(size, std::cout);
    return std::cout.flush() ? 0 : 2;
  }
  return BenchmarkUsage();
}

int RunSections(const std::vector<std::string>& names) {
  std::vector<BenchmarkSection> chosen;
  for (const BenchmarkSection& section : BenchmarkSections()) {
    if (names.empty() || std::find(names.begin(), names.end(), section.name) != names.end()) {
      chosen.push_back(section);
    }
  }
  std::vector<std::filesystem::path> files;
  for (const std::string& name : names) {
    if (std::ranges::count(chosen, name, &BenchmarkSection::name) > 0) continue;
    if (!std::filesystem::is_regular_file(name)) return BenchmarkUsage();
    files.emplace_back(name);
  }

  std::cout << "| What | Measured | Baseline | Ratio | Target | Met |\n|---|---|---|---|---|---|\n";
  bool all_met = true;
  const ReportRow report = [&all_met](const BenchmarkRow& row) {
    all_met = all_met && row.met;
    std::cout << "| " << row.what << " | " << row.measured << " | " << row.baseline << " | "
              << row.ratio << " | " << row.target << " | " << (row.met ? "yes" : "**no**") << " |"
              << std::endl;
  };
  for (const BenchmarkSection& section : chosen) section.run(report);
  for (const std::filesystem::path& file : files)
    BenchmarkFile(file, file.filename().string(), report);
  return all_met ? 0 : 1;
}

}  // namespace
}  // namespace sft::test

int main(int argc, char** argv) {
  try {
    const std::vector<std::string> args(argv + 1, argv + argc);
    if (!args.empty() && args[0] == "generate") return sft::test::PrintGenerated(args);
    return sft::test::RunSections(args);
  } catch (const std::exception& error) {
    std::cerr << "benchmark: " << error.what() << "\n";
    return 2;
  }
}
