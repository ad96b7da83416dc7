#include "tests/support/swi_files.h"

#include <algorithm>
#include <filesystem>
#include <stdexcept>

#include "grammar/base/text.h"
#include "tests/support/run.h"

namespace sft::test {

std::string SwiFolder(std::string_view name) {
  static const Outcome kHome = RunProgram(
      {"swipl", "-f", "none", "-g", "current_prolog_flag(home, Home), write(Home)", "-t", "halt"});
  if (kHome.status != 0) throw std::runtime_error(kHome.err);
  return Cat(kHome.out, "/", name);
}

std::vector<std::string> SwiFiles(std::string_view folder) {
  std::vector<std::string> files;

  for (const auto& entry : std::filesystem::recursive_directory_iterator(SwiFolder(folder))) {
    if (entry.is_regular_file() && entry.path().extension() == ".pl") files.push_back(entry.path());
  }
  if (files.empty()) throw std::runtime_error(Cat("no Prolog files in ", SwiFolder(folder)));
  std::sort(files.begin(), files.end());
  return files;
}

}  // namespace sft::test
