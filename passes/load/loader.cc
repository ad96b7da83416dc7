#include "passes/load/loader.h"

#include <algorithm>
#include <filesystem>

#include "grammar/base/limits.h"
#include "grammar/base/text.h"
#include "grammar/source/encoding.h"
#include "grammar/write/writer.h"
#include "passes/load/database.h"
#include "passes/load/declarations.h"
#include "passes/load/files.h"
#include "passes/load/flag_values.h"
#include "passes/load/known_libraries.h"
#include "passes/load/project.h"
#include "passes/load/refused_definitions.h"
#include "passes/load/syntax_directives.h"
#include "passes/model/runtime_files.h"

namespace sft {

bool Loader::LoadNamed() {
  struct Named {
    std::string path;
    std::optional<OpenedFile> opened;  // not yet, if it was found in a folder
  };
  std::vector<Named> files;
  std::optional<Dialect> first_evident;
  for (const std::string& path : options_.files) {
    if (std::error_code error; std::filesystem::is_directory(path, error)) {
      const std::vector<std::string> found = ProjectFiles(path);
      if (found.empty())
        Refuse("unreadable-file", {}, Cat("the folder ", path, " has no Prolog files"));
      for (const std::string& file : found) files.push_back({file});
    } else if (const std::optional<OpenedFile> opened = Open(path, Origin::kSource, Range())) {
      files.push_back({path, opened});
      if (!first_evident) first_evident = opened->evidence.dialect;
    }
  }
  for (auto& [path, opened] : files) {
    program_.named_paths.push_back(path);
    if (!opened && !opened_.contains(FileIdentity(path)))
      opened = Open(path, Origin::kSource, Range());
    if (!opened) continue;
    ChooseDialect(*opened, first_evident, "another file");
    ImportInto(ModuleId::kUser, {.from = Consult(*opened, ModuleId::kUser, true, nullptr)});
  }
  return !program_.files.empty();
}

// Such a run would find nothing, and so seem to have proved the program safe.
void Loader::RefuseEmptyProgram() {
  const bool defines = std::ranges::any_of(program_.definitions, [](const Definition& definition) {
    return definition.origin <= Origin::kLibrary && !definition.clauses.empty();
  });
  if (defines || !first_missing_ || options_.on_term) return;
  Refuse("nothing-loaded", *first_missing_,
         "the named files define no predicate, and what they load here was not found");
}

bool Loader::LoadAll() {
  if (!ReadOperatorFlags() || !LoadNamed()) return false;
  delays_.Finish(program_, workspace_);
  if (workspace_.diagnostics.errors() == 0) RefuseEmptyProgram();
  const bool usable = options_.keep_going || workspace_.diagnostics.errors() == 0;
  if (refused_ || !usable || !ReadGoals()) return false;
  if (options_.on_term) return true;
  AddDatabaseChanges(program_, workspace_);
  FindRefusedDefinitions(program_, workspace_);
  LoadRuntimeLibraries();
  return !refused_;
}

bool Loader::ReadOperatorFlags() {
  for (const std::string& text : options_.operators) {
    const std::optional<ReadTerm> read =
        ReadFlagValue("--op", text, Syntax(Dialect::kSwi, workspace_.terms), workspace_);
    if (!read) return false;
    const auto declaration = ReadOperatorDeclaration(workspace_.terms, read->term);
    if (!declaration.ok()) {
      Refuse("bad-operator", read->where, MessageOf(declaration.status()));
      return false;
    }
    flag_operators_.insert(flag_operators_.end(), declaration->definitions.begin(),
                           declaration->definitions.end());
  }
  return true;
}

bool Loader::ReadGoals() {
  for (const std::string& text : options_.goals) {
    const std::optional<ReadTerm> read =
        program_.flag_syntax ? ReadFlagValue("--goal", text, *program_.flag_syntax, workspace_)
                             : std::nullopt;
    if (!read) return false;
    const bool prompted = workspace_.terms.Is(read->term, "?-"_s, 1);
    program_.goals.push_back({.body = prompted ? workspace_.terms.Arg(read->term, 0) : read->term,
                              .where = read->where,
                              .body_where = read->where,
                              .module = program_.files.front().module,
                              .has_swi_data = read->has_swi_data});
  }
  return true;
}

std::optional<Loader::OpenedFile> Loader::Open(const std::string& path, Origin origin, Range from) {
  const std::string name = path == "-" ? "<stdin>" : path;
  absl::StatusOr<std::string> bytes =
      path == "-" && options_.standard_input ? *options_.standard_input : ReadBytes(path);
  if (!bytes.ok()) {
    Refuse("unreadable-file", from, MessageOf(bytes.status()));
    return std::nullopt;
  }
  absl::StatusOr<DecodedText> decoded = Decode(*std::move(bytes), options_.encoding);
  const absl::StatusOr<const Source*> source =
      decoded.ok()
          ? workspace_.sources.Add(name, std::move(decoded->text), std::move(decoded->saved))
          : decoded.status();
  if (!source.ok()) {
    Refuse("unreadable-file", from,
           Cat(name, absl::IsDataLoss(source.status()) ? ":" : ": ", MessageOf(source.status())));
    return std::nullopt;
  }
  if (decoded->first_guess != std::string::npos) {
    workspace_.diagnostics.Add(
        Diagnostic::Note("guessed-encoding", Range::At((*source)->At(decoded->first_guess)),
                         "this is not UTF-8, and is read as Windows-1252, which covers Latin-1; "
                         "--encoding names another encoding"));
  }
  if (origin != Origin::kSystem) opened_.insert(FileIdentity(path));
  program_.files.push_back({.source = *source, .origin = origin, .path = path == "-" ? "" : path});
  return {{FileId{static_cast<uint32_t>(program_.files.size() - 1)}, DetectDialect(**source)}};
}

void Loader::ChooseDialect(const OpenedFile& opened, std::optional<Dialect> otherwise,
                           std::string_view reason) {
  SourceFile& file = program_[opened.id];
  file.dialect = options_.dialect.value_or(
      opened.evidence.dialect.value_or(otherwise.value_or(Dialect::kSwi)));
  if (options_.dialect) return;
  file.dialect_reason = otherwise ? reason : "the default";
  if (opened.evidence.dialect) file.dialect_reason = opened.evidence.reason;
}

// Returns the module that the file's clauses went to.
ModuleId Loader::Consult(const OpenedFile& opened, ModuleId into, bool certain, Syntax* loading) {
  const bool named_by_user = loading == nullptr;
  SourceFile& file = program_[opened.id];
  const std::string identity = FileIdentity(file.path);
  auto known = module_files_.find(identity);
  if (known != module_files_.end() && program_[known->second].unread) {
    // The user has named a file of the system's library, which so becomes a part of the program.
    program_[known->second].unread = false;
    if (file.origin != Origin::kSystem) program_[known->second].system_file.reset();
    module_files_.erase(std::exchange(known, module_files_.end()));
  }
  file.module = known == module_files_.end() ? into : known->second;
  const bool again = known != module_files_.end() || !consulted_.emplace(identity, into).second;
  if (again && !(named_by_user && options_.on_term)) return file.module;
  Syntax syntax(file.dialect, workspace_.terms);
  if (opened.evidence.has_delay_declarations) syntax.UseDotLists();
  syntax.Define(flag_operators_);
  Reading reading{opened.id, syntax, into, certain, named_by_user};
  if (!named_by_user && loading->dialect == file.dialect) {
    reading.own_flags = std::exchange(syntax.text, loading->text);
  } else if (named_by_user && left_flags_.contains(file.dialect)) {
    reading.own_flags = std::exchange(syntax.text, left_flags_[file.dialect]);
  }
  SyncOperators(reading);
  const std::vector<std::string> outer_chain = std::exchange(include_chain_, {identity});
  ReadAllTerms(reading);
  include_chain_ = outer_chain;
  // The flags of a file that is no module stay in force after it.
  if (reading.module == into && named_by_user) {
    left_flags_[file.dialect] = syntax.text;
  } else if (reading.module == into && loading->dialect == file.dialect &&
             loading->text != syntax.text) {
    loading->text = syntax.text;
    if (!certain)
      program_.notes.push_back(NoteOn(Caveat::kSetting, Range::At(file.source->start),
                                      "the condition on loading this file"));
  }
  if (opened.id == FileId{0}) program_.flag_syntax = syntax;
  return file.module = reading.module;
}

void Loader::Follow(Term spec, const LoadRequest& request, Reading& reading, TermContext context) {
  TermStore& terms = workspace_.terms;
  context.module = context.StripModule(spec, context.module);
  const std::optional<FileSpec> file = ReadFileSpec(terms, spec);
  if (file && file->alias == "library")
    return FollowLibrary(spec, *file, request, reading, context);
  const SourceFile& loading = program_[reading.file];
  if (const auto path =
          file && options_.follow_loads ? paths_.Find(*file, loading.path) : std::nullopt) {
    if (loading.origin == Origin::kSystem && !request.textual) {
      if (const std::optional<ModuleId> module = ReadSystemHeader(*path)) {
        Import import = request.import;
        import.from = *module;
        return ImportInto(context.module, std::move(import));
      }
    }
    return FollowFound(*path, loading.origin, request, reading, context);
  }
  context.Note(Caveat::kMissingFile, BriefTermText(terms, spec));
  if (!options_.follow_loads || options_.on_term || loading.origin == Origin::kSystem) return;
  if (!first_missing_ && context.certain) first_missing_ = context.Where(spec);
  const bool aliased = file && !file->alias.empty();
  context.Warn("missing-file", spec,
               Cat("cannot find ", BriefTermText(terms, spec),
                   aliased ? Cat("; --library-path=", file->alias, "=DIR says where ", file->alias,
                                 "(...) is")
                           : "; --library-path names other folders to look in"));
}

void Loader::FollowFound(const std::string& path, Origin origin, const LoadRequest& request,
                         Reading& reading, const TermContext& context) {
  const std::string identity = FileIdentity(path);
  Import import = request.import;
  import.certain = context.certain;
  if (request.textual && std::ranges::count(include_chain_, identity) > 0) {
    return Refuse("include-cycle", context.where,
                  Cat("include cycle: ", path, " is already being included"));
  }
  if (const auto known = module_files_.find(identity);
      !request.textual && known != module_files_.end() && !program_[known->second].unread) {
    import.from = known->second;
    return ImportFile(std::move(import), reading, context);
  }
  if (!request.textual && consulted_.contains({identity, context.module})) return;
  if (load_depth_ == kMaxLoadDepth) {
    return Refuse("too-large", context.where,
                  Cat("files load each other deeper than the limit of ", kMaxLoadDepth));
  }
  std::optional<OpenedFile> opened = refused_ ? std::nullopt : Open(path, origin, context.where);
  if (!opened) return;
  // `block` alone is no reason to read one file's strings differently from the rest.
  if (opened->evidence.dialect == Dialect::kSicstus) opened->evidence.dialect.reset();
  ChooseDialect(*opened, program_[reading.file].dialect, "the file that loads it");
  ++load_depth_;
  if (request.textual) {
    program_[opened->id].included = true;
    if (opened->evidence.has_delay_declarations) reading.syntax.UseDotLists();
    Reading included{opened->id, reading.syntax, context.module, context.certain};
    include_chain_.push_back(identity);
    ReadAllTerms(included);
    include_chain_.pop_back();
    reading.module = program_[opened->id].module = included.module;
  } else {
    import.from = Consult(*opened, context.module, context.certain, &reading.syntax);
    ImportFile(std::move(import), reading, context);
  }
  --load_depth_;
}

// Operators are imported even where the system would not, since that mostly just lets more be read.
void Loader::ImportFile(Import import, const Reading& reading, const TermContext& context) {
  if (!import.certain || !import.all) {
    for (const OperatorDefinition& definition : program_[import.from].exported_operators) {
      if (!reading.syntax.operators.WouldChange(definition)) continue;
      context.Note(Caveat::kSetting, Cat("the import of the operator ",
                                         TermText(workspace_.terms, Term::Atom(definition.name))));
    }
  }
  ImportInto(context.module, std::move(import));
}

void Loader::ImportInto(ModuleId module, Import import) {
  if (import.from == module) return;
  Module& importer = program_[module];
  for (const OperatorDefinition& definition : program_[import.from].exported_operators) {
    importer.operators.push_back(definition);
    if (import.reexported) importer.exported_operators.push_back(definition);
  }
  importer.imports.push_back(std::move(import));
}

void Loader::SyncOperators(Reading& reading) {
  if (program_[reading.file].origin == Origin::kSource) {
    reading.syntax.Define(program_[ModuleId::kUser].operators);
  }
  reading.syntax.Define(program_[reading.module].operators);
}

void Loader::Refuse(DiagnosticName name, Range where, std::string message) {
  refused_ = true;
  workspace_.diagnostics.Error(name, where, std::move(message));
}

}  // namespace sft
