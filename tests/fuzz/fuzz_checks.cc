#include "tests/fuzz/fuzz_checks.h"

#include <array>
#include <nlohmann/json.hpp>
#include <sstream>
#include <utility>
#include <variant>
#include <vector>

#include "grammar/base/text.h"
#include "grammar/read/reader.h"
#include "grammar/source/encoding.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/clause_writer.h"
#include "transform/command_line/command_line.h"

namespace sft::test {
namespace {

// `term` with its variables renamed, in order, to the first of `standard`.
Term WithStandardVariables(TermStore& terms, Term term, std::vector<Term>& standard) {
  Substitution renaming;
  for (const Term variable : VariablesOf(terms, term)) {
    if (renaming.size() == standard.size()) standard.push_back(terms.FreshVariable());
    renaming.emplace(variable, standard[renaming.size()]);
  }
  return Substitute(terms, term, renaming);
}

std::string CheckReadsBack(Term term, Naming naming, Sources& sources, TermStore& terms) {
  OutputBuffer out;
  ClauseWriter(terms, out, naming, {.ascii_only = naming == Naming::kAsRead}).Write(term);
  const std::string text(out.text());
  const absl::StatusOr<std::vector<Term>> again = ReadTerms("written", text, sources, terms);
  if (!again.ok()) return MessageOf(again.status());
  if (again->size() != 1) return Cat("not one term: ", text);
  // Without warnings, a variable that is alone in each branch becomes several.
  if (naming == Naming::kWithoutWarnings) return "";
  std::vector<Term> standard;
  const Term before = WithStandardVariables(terms, term, standard);
  const Term after = WithStandardVariables(terms, again->front(), standard);
  return Identical(terms, before, after) ? "" : Cat("reads back as another term: ", text);
}

enum class FuzzedOutput : uint8_t { kProlog, kJson, kOther };

struct FuzzedCommand {
  std::string_view words;
  FuzzedOutput output = FuzzedOutput::kProlog;
};

constexpr std::array<FuzzedCommand, kFuzzVariants> kFuzzedCommands = {{
    {"--notes"},
    {"--keep-going"},
    {"--keep-going --no-simplify --dialect=swi"},
    {"--keep-going --emit=sf --dialect=nu"},
    {"--keep-going --dialect=eclipse --dif=constraint"},
    // These two keep the source's directives, so they may not be in the plain syntax.
    {"--keep-going --emit=when", FuzzedOutput::kOther},
    {"--keep-going --emit=terms", FuzzedOutput::kOther},
    {"--keep-going --horn"},
    {"--keep-going --magic --goal=p(X,Y)"},
    {"--keep-going --abstract=shape --target=tabled"},
    {"--keep-going --abstract=ground --magic --goal=p(X,a) --target=asp", FuzzedOutput::kOther},
    {"--keep-going --target=ciao --goal=p(X,Y)", FuzzedOutput::kOther},
    {"check --no-confirm --keep-going --notes", FuzzedOutput::kOther},
    {"check --no-confirm --keep-going --local", FuzzedOutput::kOther},
    {"check --no-confirm --keep-going --model --format=json", FuzzedOutput::kJson},
    {"check --no-confirm --keep-going --domain=ground --format=dot", FuzzedOutput::kOther},
    {"check --no-confirm --keep-going --mode=p(list,any)", FuzzedOutput::kOther},
    {"check --no-confirm --keep-going --format=sarif", FuzzedOutput::kJson},
    {"check --no-confirm --keep-going --all --goal=p([a|X],Y)", FuzzedOutput::kOther},
    {"infer --keep-going", FuzzedOutput::kOther},
    {"infer --keep-going --format=json --mode=p(list(any-var),var)", FuzzedOutput::kJson},
    {"undelay --keep-going --reorder --diff", FuzzedOutput::kOther},
    {"undelay --keep-going --reorder --mode=p(ground,var)", FuzzedOutput::kOther},
    {"--keep-going --specialise --mode=p(list,var)"},
    {"check --no-confirm --keep-going --domain=types --model", FuzzedOutput::kOther},
}};

std::string CheckOutput(FuzzedOutput kind, const std::string& text) {
  if (kind == FuzzedOutput::kJson && !nlohmann::json::accept(text)) return Cat("not JSON: ", text);
  if (kind != FuzzedOutput::kProlog) return "";
  Sources sources;
  TermStore terms;
  return MessageOf(ReadTerms("output", text, sources, terms).status());
}

}  // namespace

std::string CheckRoundTrip(std::string_view bytes, size_t variant) {
  absl::StatusOr<DecodedText> decoded = Decode(std::string(bytes), "");
  if (!decoded.ok()) return "";
  Sources sources;
  TermStore terms;
  const Syntax syntax(static_cast<Dialect>(variant % kDialectNames.size()), terms);
  Reader reader(**sources.Add("input", std::move(decoded->text)), terms);
  for (;;) {
    const auto next = reader.Next(syntax);
    if (std::holds_alternative<EndOfSource>(next)) return "";
    const auto* read = std::get_if<ReadTerm>(&next);
    if (read == nullptr) continue;
    for (const Naming naming : {Naming::kAsRead, Naming::kWithoutWarnings}) {
      std::string fault = CheckReadsBack(read->term, naming, sources, terms);
      if (!fault.empty()) return fault;
    }
  }
}

std::string CheckPipeline(std::string_view bytes, size_t variant) {
  const FuzzedCommand& command = kFuzzedCommands[variant % kFuzzVariants];
  std::vector<std::string> args;
  std::istringstream words(Cat(command.words, " -"));
  for (std::string word; words >> word;) args.push_back(word);

  std::string out;
  std::string err;
  const Console console = {.out = [&out](std::string_view text) { out += text; },
                           .err = [&err](std::string_view text) { err += text; }};
  std::string fault;
  if (RunCommandLine(args, console, std::string(bytes)) != ExitStatus::kBadInput) {
    fault = CheckOutput(command.output, out);
  } else if (err.find("error: ") == std::string::npos) {
    fault = Cat("refused without a reason: ", err);
  }
  return fault.empty() ? "" : Cat("sf-transform ", command.words, " -\n", fault);
}

}  // namespace sft::test
