#include <algorithm>
#include <filesystem>

#include "grammar/base/text.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/writer.h"
#include "passes/load/clauses.h"
#include "passes/load/declarations.h"
#include "passes/load/files.h"
#include "passes/load/loader.h"
#include "passes/load/nested_directives.h"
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
      if (reading.header_only ||
          !ReportSyntaxError(*error, reader, reading, !std::exchange(any_error, true)))
        return;
      continue;
    }
    const auto* read = std::get_if<ReadTerm>(&next);
    if (read == nullptr || read->term.Is("end_of_file"_s)) break;
    if (reading.header_only) {
      if (TakeSystemHeaderTerm(*read, reading)) continue;
      return;
    }
    const int errors = workspace_.diagnostics.errors();
    const size_t files = program_.files.size();
    TakeTerm(*read, reading);
    // A file that the term has loaded has noted its own errors.
    if (workspace_.diagnostics.errors() > errors && program_.files.size() == files &&
        program_[reading.file].origin != Origin::kSystem) {
      program_.notes.push_back(NoteOn(Caveat::kSkipped, read->where, "this clause"));
    }
  }
  reading.conditions.Finish(workspace_.diagnostics);
}

// Returns whether to read on.
bool Loader::ReportSyntaxError(const SyntaxError& error, Reader& reader, const Reading& reading,
                               bool first) {
  const SourceFile& file = program_[reading.file];
  const Truth active = reading.conditions.active();
  if (active == Truth::kNo || (options_.on_term && !reading.named_by_user)) return true;
  if (file.origin == Origin::kSystem) {
    program_[reading.module].expands = true;
    return true;
  }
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
    Diagnostic diagnostic{Severity::kError, "syntax-error", error.where, std::move(message)};
    if (options_.follow_loads && !workspace_.diagnostics.is_full()) {
      if (auto note =
              operator_finder_.Suggest(file.path, reader, reading.syntax, workspace_.terms)) {
        if (suggested_.insert(note->message).second) diagnostic.notes.push_back(*std::move(note));
      }
    }
    workspace_.diagnostics.Add(std::move(diagnostic));
  }
  program_.notes.push_back(NoteOn(Caveat::kSkipped, error.where, "this clause"));
  return true;
}

void Loader::TakeTerm(ReadTerm read, Reading& reading) {
  TermStore& terms = workspace_.terms;
  if (options_.on_term && reading.named_by_user) options_.on_term(read.term, reading.syntax);
  if (reading.syntax.dialect == Dialect::kEclipse) {
    read.has_swi_data = !structures_.Expand(read.term, terms);
    read.term = WithoutMatching(read.term, terms);
  }
  const TermContext context{
      workspace_,       program_,   reading.file,
      reading.module,   read.where, reading.certain && reading.conditions.active() == Truth::kYes,
      read.has_swi_data};
  if (!terms.Is(read.term, ":-"_s, 1) && !terms.Is(read.term, "?-"_s, 1)) {
    if (!options_.on_term && reading.conditions.active() != Truth::kNo &&
        !delays_.ReadClause(read.term, context)) {
      AddClause(read.term, context);
      path_goals_.TakeClause(read.term, context);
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
  reading.directive = directive;
  if (program_[reading.file].origin <= Origin::kLibrary)
    path_goals_.TakeDirective(directive, context);
  const Term goal = TakeNestedDeclarations(
      directive, context, [&](Term part, const TermContext& here, bool likely) {
        if (reading.syntax.dialect == Dialect::kEclipse &&
            TakeEclipseDirective(part, reading, here))
          return true;
        if (TakeSyntaxDirective(part, likely, reading, here) || options_.on_term) return true;
        if (!delays_.ReadDirective(part, here)) return ReadDeclaration(part, here);
        if (terms.Name(part) == "delay"_s) reading.syntax.UseDotLists();
        return true;
      });
  if (!goal.Is("true"_s) && !options_.on_term) AddGoalDirective(goal, context);
}

bool Loader::TakeEclipseDirective(Term directive, Reading& reading, const TermContext& context) {
  const std::optional<std::vector<Term>> parts =
      UnpackDeclarations(directive, structures_, workspace_.terms);
  if (!parts) return !options_.on_term && ReadEclipseDeclaration(directive, context);
  for (const Term part : *parts) {
    if (workspace_.terms.Is(part, "export"_s, 1)) {
      TakeSyntaxDirective(part, true, reading, context);
    } else {
      TakeDirective(part, reading, context);
    }
  }
  return true;
}

// A file that may not be loaded at all is still read one way, unless it is a part of another.
bool Loader::InDoubt(const Reading& reading, const TermContext& context) const {
  return !context.certain && (reading.certain || program_[reading.file].included);
}

bool Loader::TakeOperators(Term directive, Reading& reading, const TermContext& context) {
  TermStore& terms = workspace_.terms;
  if (!IsGround(terms, directive)) return false;
  const auto declaration = ReadOperatorDeclaration(terms, directive);
  if (!declaration.ok()) {
    // The program may catch the error, or never come here.
    if (directive != reading.directive) return false;
    if (!options_.on_term)
      context.Error("bad-operator", directive, MessageOf(declaration.status()));
    return true;
  }
  for (const OperatorDefinition& definition : declaration->definitions) {
    // A new operator only lets more text be read. A changed one gives the same text another
    // meaning.
    if (InDoubt(reading, context) && reading.syntax.operators.WouldChange(definition)) {
      context.Note(Caveat::kSetting, Cat("the condition around ", BriefTermText(terms, directive)));
    }
  }
  const ModuleId owner =
      declaration->module ? program_.ModuleNamed(*declaration->module) : context.module;
  std::vector<OperatorDefinition>& known = program_[owner].operators;
  known.insert(known.end(), declaration->definitions.begin(), declaration->definitions.end());
  if (owner == reading.module || owner == ModuleId::kUser)
    reading.syntax.Define(declaration->definitions);
  return true;
}

bool Loader::TakeSyntaxFlag(Term directive, bool likely, Reading& reading,
                            const TermContext& context) {
  const TermStore& terms = workspace_.terms;
  TextFlags flags = reading.syntax.text;
  if (!ApplySyntaxFlag(terms, directive, flags)) return false;
  if (InDoubt(reading, context) && flags != reading.syntax.text) {
    context.Note(Caveat::kSetting, Cat("the condition around ", BriefTermText(terms, directive)));
  }
  if (likely) reading.syntax.text = flags;
  return true;
}

// SWI-Prolog emulates other systems by expansion and by other libraries.
bool Loader::TakeExpectedDialect(Term directive, const TermContext& context) {
  const TermStore& terms = workspace_.terms;
  const std::string dialect = TermText(terms, terms.Arg(directive, 0));
  if (dialect == "sicstus4") {
    program_[context.module].emulates_sicstus4 = true;
  } else if (dialect != "sicstus" && dialect != "swi") {
    context.Note(Caveat::kExpansion, BriefTermText(terms, directive));
  }
  return true;
}

// A block of unit tests is a module of its own, which sees the names of the module around it.
void Loader::TakeTestBlock(Term directive, bool begins, Reading& reading) {
  if (!begins) {
    reading.module = std::exchange(reading.around_tests, std::nullopt).value_or(reading.module);
    return;
  }
  TermStore& terms = workspace_.terms;
  const ModuleId around = reading.around_tests.value_or(reading.module);
  reading.around_tests = around;
  reading.module =
      program_.ModuleNamed(terms.Intern(Cat("plunit_", TermText(terms, terms.Arg(directive, 0)))));
  if (reading.module != around && program_[around].base == ModuleId::kUser)
    program_[reading.module].base = around;
}

// Modules and loads bring operators, so they count as syntax.
bool Loader::TakeSyntaxDirective(Term directive, bool likely, Reading& reading,
                                 const TermContext& context) {
  TermStore& terms = workspace_.terms;
  if (terms.Arity(directive) == 0) return false;
  const std::string_view name = terms.Text(terms.Name(directive));
  if (terms.Is(directive, "op"_s, 3)) return TakeOperators(directive, reading, context);
  if (name == "expects_dialect") return TakeExpectedDialect(directive, context);
  if (name == "begin_tests" || name == "end_tests") {
    TakeTestBlock(directive, name == "begin_tests", reading);
    return true;
  }
  if (name == "module" && terms.Arity(directive) <= 3) {
    const SourceFile& file = program_[reading.file];
    const Symbol stem = terms.Intern(std::filesystem::path(file.source->name).stem().string());
    // In SWI-Prolog these flags belong to a module.
    if (reading.own_flags && file.dialect == Dialect::kSwi)
      reading.syntax.text = *reading.own_flags;
    reading.module = ReadModuleHeader(directive, stem, context);
    program_[reading.file].module = reading.module;
    // A module of the program's own takes the place of a library's that has the same name.
    if (file.origin != Origin::kSystem) {
      program_[reading.module].system_file.reset();
      program_[reading.module].unread = false;
    }
    module_files_.emplace(FileIdentity(file.path), reading.module);
  } else if (terms.Is(directive, "export"_s, 1)) {
    ReadExports(terms.Arg(directive, 0), context.module, context);
  } else if (name == "use_package") {
    ReadPackages(terms.Arg(directive, 0), context);
  } else if (const std::optional<LoadRequest> request = ReadLoadRequest(directive, terms)) {
    if (!std::ranges::all_of(request->files, [&](Term spec) { return IsGround(terms, spec); }))
      return false;
    for (const Term option : request->unknown_options)
      context.Note(Caveat::kSetting, Cat("the option ", BriefTermText(terms, option)));
    for (const Term spec : request->files) Follow(spec, *request, reading, context);
  } else {
    return TakeSyntaxFlag(directive, likely, reading, context);
  }
  SyncOperators(reading);
  return true;
}

}  // namespace sft
