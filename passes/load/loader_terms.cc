#include <filesystem>

#include "grammar/base/text.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/writer.h"
#include "passes/load/clauses.h"
#include "passes/load/declarations.h"
#include "passes/load/files.h"
#include "passes/load/loader.h"
#include "passes/load/syntax_directives.h"

namespace sft {

void Loader::ReadAllTerms(Reading& reading) {
  constexpr size_t kTermsPerProgress = 4096;
  const Source& source = *program_[reading.file].source;
  Reader reader(source, workspace_.terms);
  bool any_error = false;
  for (size_t count = 0;; ++count) {
    if (count % kTermsPerProgress == 0) options_.progress(source.name);
    const auto next = reader.Next(reading.syntax);
    if (const auto* error = std::get_if<SyntaxError>(&next)) {
      if (!ReportSyntaxError(*error, reading, !std::exchange(any_error, true))) return;
      continue;
    }
    const auto* read = std::get_if<ReadTerm>(&next);
    if (read == nullptr || read->term.Is("end_of_file"_s)) break;
    const int errors = workspace_.diagnostics.errors();
    const size_t files = program_.files.size();
    TakeTerm(*read, reading);
    // A file that the term has loaded has noted its own errors.
    if (workspace_.diagnostics.errors() > errors && program_.files.size() == files) {
      program_.notes.push_back(NoteOn(Caveat::kSkipped, read->where, "this clause"));
    }
  }
  reading.conditions.Finish(workspace_.diagnostics);
}

// Returns whether to read on.
bool Loader::ReportSyntaxError(const SyntaxError& error, const Reading& reading, bool first) {
  const SourceFile& file = program_[reading.file];
  const Truth active = reading.conditions.active();
  if (active == Truth::kNo || (options_.on_term && !reading.named_by_user)) return true;
  if (const auto foreign = first ? ForeignLanguage(file.source->text) : std::nullopt) {
    Refuse("not-prolog", Range::At(file.source->start), *foreign);
    return false;
  }
  std::string message = Cat(error.message, SyntaxErrorHint(file.dialect));
  if (active == Truth::kMaybe) {
    // The branch may be meant for a system with other syntax.
    workspace_.diagnostics.Warn("syntax-error", error.where,
                                Cat("skipped under `:- if`: ", message));
  } else {
    workspace_.diagnostics.Error("syntax-error", error.where, std::move(message));
  }
  program_.notes.push_back(NoteOn(Caveat::kSkipped, error.where, "this clause"));
  return true;
}

void Loader::TakeTerm(const ReadTerm& read, Reading& reading) {
  const TermStore& terms = workspace_.terms;
  const TermContext context{
      workspace_,       program_,   reading.file,
      reading.module,   read.where, reading.certain && reading.conditions.active() == Truth::kYes,
      read.has_swi_data};
  if (options_.on_term && reading.named_by_user) options_.on_term(read.term, reading.syntax);
  if (!terms.Is(read.term, ":-"_s, 1) && !terms.Is(read.term, "?-"_s, 1)) {
    if (!options_.on_term && reading.conditions.active() != Truth::kNo &&
        !delays_.ReadClause(read.term, context)) {
      AddClause(read.term, context);
    }
    return;
  }
  const Term directive = terms.Arg(read.term, 0);
  if (!options_.on_term && reading.conditions.Read(directive, context)) return;
  if (reading.conditions.active() != Truth::kNo) TakeDirective(directive, reading, context);
}

void Loader::TakeDirective(Term directive, Reading& reading, TermContext context) {
  TermStore& terms = workspace_.terms;
  context.module = context.StripModule(directive, context.module);
  // The parts of a conjunction may be declarations. Its goals stay together, as they share
  // variables.
  std::vector<Term> goals;
  for (const Term part : Operands(terms, directive, ","_s)) {
    if (TakeSyntaxDirective(part, reading, context) || options_.on_term) continue;
    if (delays_.ReadDirective(part, context)) {
      if (terms.Name(part) == "delay"_s) reading.syntax.UseDotLists();
    } else if (!ReadDeclaration(part, context)) {
      goals.push_back(part);
    }
  }
  if (!goals.empty()) AddGoalDirective(terms.Chain(","_s, goals), context);
}

// Modules and loads bring operators, so they count as syntax.
bool Loader::TakeSyntaxDirective(Term directive, Reading& reading, const TermContext& context) {
  TermStore& terms = workspace_.terms;
  if (!directive.is_compound()) return false;
  const std::string_view name = terms.Text(terms.Name(directive));
  if (terms.Is(directive, "op"_s, 3)) {
    if (!IsGround(terms, directive)) return false;
    const auto declaration = ReadOperatorDeclaration(terms, directive);
    if (!declaration.ok()) {
      if (!options_.on_term)
        context.Error("bad-operator", directive, MessageOf(declaration.status()));
      return true;
    }
    auto& known = program_[declaration->global ? ModuleId::kUser : context.module].operators;
    known.insert(known.end(), declaration->definitions.begin(), declaration->definitions.end());
    reading.syntax.Define(declaration->definitions);
    return true;
  }
  if (name == "module" && terms.Arity(directive) <= 3) {
    const SourceFile& file = program_[reading.file];
    const Symbol stem = terms.Intern(std::filesystem::path(file.source->name).stem().string());
    // In SWI-Prolog these flags belong to a module.
    if (reading.own_flags && file.dialect == Dialect::kSwi)
      reading.syntax.text = *reading.own_flags;
    reading.module = ReadModuleHeader(directive, stem, context);
    module_files_.emplace(FileIdentity(file.path), reading.module);
  } else if (terms.Is(directive, "export"_s, 1)) {
    ReadExports(terms.Arg(directive, 0), context.module, context);
  } else if (name == "use_package") {
    ReadPackages(terms.Arg(directive, 0), context);
  } else if (const std::optional<LoadRequest> request = ReadLoadRequest(directive, terms)) {
    for (const Term spec : request->files) Follow(spec, *request, reading, context);
  } else {
    const TextFlags before = reading.syntax.text;
    const bool applied = ApplySyntaxFlag(terms, directive, reading.syntax);
    if (reading.conditions.active() == Truth::kMaybe && reading.syntax.text != before) {
      context.Note(Caveat::kSetting, Cat("the `:- if` around ", BriefTermText(terms, directive)));
    }
    return applied;
  }
  SyncOperators(reading);
  return true;
}

}  // namespace sft
