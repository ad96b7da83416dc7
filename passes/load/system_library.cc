#include "passes/load/system_library.h"

#include <algorithm>
#include <cstdlib>
#include <system_error>

#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "grammar/base/text.h"
#include "passes/load/files.h"

namespace sft {
namespace {

namespace fs = std::filesystem;

bool IsHome(const fs::path& folder) {
  std::error_code error;
  return fs::is_regular_file(folder / "library" / "INDEX.pl", error);
}

// The program is in HOME/bin/ARCH, or in the bin folder beside a lib folder that has HOME.
std::optional<fs::path> HomeOf(fs::path program) {
  for (int level = 0; level < 3; ++level) {
    program = program.parent_path();
    for (const char* below :
         {"", "lib/swipl", "lib/swi-prolog", "lib64/swipl", "libexec/lib/swipl", "swipl", "home"}) {
      if (IsHome(program / below)) return program / below;
    }
  }
  return std::nullopt;
}

std::string Unquoted(absl::string_view atom) {
  if (absl::ConsumePrefix(&atom, "(")) absl::ConsumeSuffix(&atom, ")");
  if (absl::ConsumePrefix(&atom, "'")) absl::ConsumeSuffix(&atom, "'");
  return std::string(atom);
}

}  // namespace

std::optional<SystemLibrary> SystemLibrary::Locate() {
  const char* const given = std::getenv("SWI_HOME_DIR");
  if (given != nullptr && IsHome(given)) return SystemLibrary(fs::path(given) / "library");
  const char* const path = std::getenv("PATH");
  for (const absl::string_view folder :
       absl::StrSplit(path == nullptr ? "" : path, ':', absl::SkipEmpty())) {
    std::error_code missing;
    const fs::path program = fs::canonical(fs::path(std::string(folder)) / "swipl", missing);
    if (missing) continue;
    if (const std::optional<fs::path> home = HomeOf(program))
      return SystemLibrary(*home / "library");
  }
  return std::nullopt;
}

// Later versions keep each package in a folder of library/ext.
SystemLibrary::SystemLibrary(const fs::path& library) : folders_{library, library / "clp"} {
  std::error_code error;
  for (const fs::directory_entry& package : fs::directory_iterator(library / "ext", error))
    folders_.push_back(package.path());
  std::sort(folders_.begin() + 2, folders_.end());
}

std::optional<std::string> SystemLibrary::Find(const std::string& path) const {
  for (const fs::path& folder : folders_) {
    if (auto file = WithExtension(folder / path, ".pl")) return file;
  }
  return std::nullopt;
}

// Each line is `index((Name), Arity, Module, File).`
void SystemLibrary::ReadIndex(const fs::path& folder) {
  const std::string text = ReadBytes(folder / "INDEX.pl").value_or("");
  for (absl::string_view line : absl::StrSplit(text, '\n')) {
    if (!absl::ConsumePrefix(&line, "index(") || !absl::ConsumeSuffix(&line, ").")) continue;
    const std::vector<absl::string_view> fields = absl::StrSplit(line, ", ");
    if (fields.size() == 4)
      index_->try_emplace(Cat(Unquoted(fields[0]), "/", fields[1]),
                          Cat(folder.string(), "/", Unquoted(fields[3])));
  }
}

std::optional<std::string> SystemLibrary::Autoloads(std::string_view name, uint32_t arity) {
  if (!index_) {
    index_.emplace();
    // The constraint solvers in clp/ are not autoloaded.
    for (const fs::path& folder : folders_) {
      if (folder.filename() != "clp") ReadIndex(folder);
    }
  }
  const auto found = index_->find(Cat(name, "/", arity));
  return found == index_->end() ? std::nullopt : WithExtension(found->second, ".pl");
}

}  // namespace sft
