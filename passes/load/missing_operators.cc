#include "passes/load/missing_operators.h"

#include <filesystem>
#include <utility>

#include "absl/strings/ascii.h"
#include "grammar/base/text.h"
#include "grammar/write/writer.h"
#include "passes/load/files.h"
#include "passes/load/known_libraries.h"
#include "passes/load/project.h"
#include "passes/load/syntax_directives.h"

namespace sft {
namespace {

// The text of each op(...) that is spelled out, whatever stands around it.
std::vector<OperatorDefinition> DeclaredIn(std::string_view text, TermStore& terms) {
  constexpr size_t kLongestDeclaration = 400;
  constexpr size_t kMostOperators = 500;
  const Syntax syntax(Dialect::kSwi, terms);
  std::vector<OperatorDefinition> operators;
  for (size_t at = 0;
       (at = text.find("op(", at)) != std::string_view::npos && operators.size() < kMostOperators;
       ++at) {
    if (at > 0 &&
        (absl::ascii_isalnum(static_cast<unsigned char>(text[at - 1])) || text[at - 1] == '_'))
      continue;
    const std::string_view rest = text.substr(at, kLongestDeclaration);
    size_t end = 2;
    for (int depth = 1; depth > 0 && ++end < rest.size();)
      depth += (rest[end] == '(' ? 1 : 0) - (rest[end] == ')' ? 1 : 0);
    const Source source{.text = std::string(rest.substr(0, end + 1))};
    const auto read = ReadArgument(source, syntax, terms);
    if (!std::holds_alternative<ReadTerm>(read)) continue;
    const auto declaration = ReadOperatorDeclaration(terms, std::get<ReadTerm>(read).term);
    if (declaration.ok())
      operators.insert(operators.end(), declaration->definitions.begin(),
                       declaration->definitions.end());
  }
  return operators;
}

bool Helps(std::span<const OperatorDefinition> operators, Reader& reader, Syntax syntax) {
  syntax.Define(operators);
  return reader.WouldParse(syntax);
}

}  // namespace

void OperatorFinder::Search(const std::string& file, TermStore& terms) {
  const std::string folder = std::filesystem::path(file).parent_path();
  if (std::exchange(searched_folder_, folder) == folder) return;
  providers_.clear();
  for (const std::string& other : file.empty() ? std::vector<std::string>() : FilesNear(file)) {
    std::vector<OperatorDefinition> operators = DeclaredIn(ReadBytes(other).value_or(""), terms);
    if (!operators.empty())
      providers_.push_back(
          {Cat(other, " declares what is missing: name that file first"), std::move(operators)});
  }
  for (const KnownLibrary& library : KnownLibraries()) {
    if (library.operators.empty()) continue;
    providers_.push_back({Cat("library(", library.name, ") declares what is missing: load that"),
                          Definitions(library.operators, terms)});
  }
}

std::optional<Diagnostic> OperatorFinder::Suggest(const std::string& file, Reader& reader,
                                                  const Syntax& syntax, TermStore& terms) {
  if (!reader.has_refused_clause()) return std::nullopt;
  Search(file, terms);
  for (const Provider& provider : providers_) {
    if (!Helps(provider.operators, reader, syntax)) continue;
    // Keeps only those that the clause needs.
    std::vector<OperatorDefinition> needed = provider.operators;
    for (size_t i = needed.size(); i-- > 0;) {
      std::vector<OperatorDefinition> fewer = needed;
      fewer.erase(fewer.begin() + static_cast<ptrdiff_t>(i));
      if (Helps(fewer, reader, syntax)) needed = std::move(fewer);
    }
    std::string advice = Cat(provider.advice, ", or give");
    for (const auto& [name, op] : needed) {
      std::string text = TermText(terms, Term::Atom(name));
      const char* const quote = text.find('\'') == std::string::npos ? "'" : "\"";
      advice += Cat(" --op=", quote, "op(", op.priority, ",", OperatorTypeName(op.type), ",", text,
                    ")", quote);
    }
    return Diagnostic::Note("missing-operator", {}, advice);
  }
  return std::nullopt;
}

}  // namespace sft
