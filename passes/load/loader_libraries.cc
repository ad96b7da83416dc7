// Our own libraries, and that of SWI-Prolog.
#include <algorithm>
#include <array>

#include "grammar/base/text.h"
#include "grammar/write/writer.h"
#include "passes/load/declarations.h"
#include "passes/load/loader.h"
#include "passes/model/runtime_files.h"

namespace sft {
namespace {

// Whether a library rewrites the clauses of the files that load it.
bool DefinesGlobalExpansion(std::string_view text) {
  return std::ranges::any_of(
      std::array{"\nsystem:term_expansion(", "\nuser:term_expansion(", "\nsystem:goal_expansion(",
                 "\nuser:goal_expansion("},
      [&](const char* head) { return text.find(head) != std::string_view::npos; });
}

}  // namespace

void Loader::LoadRuntimeLibraries() {
  const auto is_used = [&](Dialect dialect) {
    return std::ranges::count(program_.files, dialect, &SourceFile::dialect) > 0;
  };
  program_.runtime_library = LoadRuntimeFile("library");
  if (is_used(Dialect::kNu)) program_.dialect_libraries[Dialect::kNu] = LoadRuntimeFile("nu");
  if (is_used(Dialect::kEclipse))
    program_.dialect_libraries[Dialect::kEclipse] = LoadRuntimeFile("eclipse");
  if (is_used(Dialect::kSicstus) ||
      std::ranges::any_of(program_.modules, &Module::emulates_sicstus4)) {
    program_.dialect_libraries[Dialect::kSicstus] = LoadRuntimeFile("sicstus4");
  }
}

ModuleId Loader::LoadRuntimeFile(std::string_view name) {
  const ModuleId module = program_.ModuleNamed(workspace_.terms.Intern(Cat("sf_transform_", name)));
  if (std::ranges::count(program_.files, module, &SourceFile::module) > 0) return module;
  const absl::StatusOr<const Source*> source = workspace_.sources.Add(
      Cat(name, ".pl"), std::string(RuntimeText(Cat("systems/", name, ".pl"))));
  if (!source.ok()) {
    Refuse("too-large", Range(), MessageOf(source.status()));
    return module;
  }
  program_.files.push_back({.source = *source, .module = module, .origin = Origin::kRuntime});
  Syntax syntax(Dialect::kSwi, workspace_.terms);
  Reading reading{FileId{static_cast<uint32_t>(program_.files.size() - 1)}, syntax, module};
  ReadAllTerms(reading);
  return module;
}

SystemLibrary* Loader::system_library() {
  if (!system_library_)
    system_library_ =
        options_.system_library && options_.follow_loads ? SystemLibrary::Locate() : std::nullopt;
  return *system_library_ ? &**system_library_ : nullptr;
}

// Reads the directives before its first clause, which say what it exports. Nothing if the file is
// no module, or if the program has a module of that name itself.
std::optional<ModuleId> Loader::ReadSystemHeader(const std::string& path) {
  const std::string identity = FileIdentity(path);
  if (!module_files_.contains(identity) &&
      consulted_.emplace(identity, program_.ModuleNamed("system"_s)).second &&
      load_depth_ < kMaxLoadDepth) {
    const std::optional<OpenedFile> opened = Open(path, Origin::kSystem, Range());
    if (!opened) return std::nullopt;
    Syntax syntax(Dialect::kSwi, workspace_.terms);
    Reading reading{.file = opened->id, .syntax = syntax, .header_only = true};
    ++load_depth_;
    ReadAllTerms(reading);
    --load_depth_;
    program_[opened->id].module =
        reading.module == ModuleId::kUser ? program_.ModuleNamed("system"_s) : reading.module;
  }
  const auto known = module_files_.find(identity);
  if (known == module_files_.end()) return std::nullopt;
  return known->second;
}

// Returns whether the header goes on.
bool Loader::TakeSystemHeaderTerm(const ReadTerm& read, Reading& reading) {
  TermStore& terms = workspace_.terms;
  if (!terms.Is(read.term, ":-"_s, 1)) return false;
  const Term directive = terms.Arg(read.term, 0);
  if (terms.Is(directive, "module"_s, 2) && terms.Arg(directive, 0).is_atom()) {
    const ModuleId module = program_.ModuleNamed(terms.Arg(directive, 0).symbol());
    if (module == ModuleId::kUser ||
        std::ranges::count(program_.files, module, &SourceFile::module) > 0) {
      return false;
    }
    TakeTerm(read, reading);
    program_[module].system_file = reading.file;
    program_[module].unread = true;
  } else if (directive.is_compound() && terms.Text(terms.Name(directive)) == "reexport" &&
             reading.module != ModuleId::kUser) {
    TakeTerm(read, reading);
  }
  return true;
}

std::optional<ModuleId> Loader::AutoloadedModule(Functor functor) {
  const auto path =
      system_library() == nullptr
          ? std::nullopt
          : system_library()->Autoloads(workspace_.terms.Text(functor.name), functor.arity);
  if (!path) return std::nullopt;
  const KnownLibrary* const known =
      FindKnownLibrary(std::filesystem::path(*path).filename().string());
  if (known != nullptr && known->kind == LibraryKind::kModelled) return std::nullopt;
  return ReadSystemHeader(*path);
}

void Loader::ReadSystemModule(ModuleId module) {
  const std::optional<FileId> file = program_[module].system_file;
  if (!file || !std::exchange(program_[module].unread, false)) return;
  // The user can do nothing about a fault in there. The calls of such a module are assumed.
  Diagnostics users_own = std::exchange(workspace_.diagnostics, {});
  Syntax syntax(Dialect::kSwi, workspace_.terms);
  Reading reading{*file, syntax};
  ReadAllTerms(reading);
  if (workspace_.diagnostics.errors() > 0) program_[module].expands = true;
  workspace_.diagnostics = std::move(users_own);
}

bool Loader::FollowSystemLibrary(const FileSpec& file, const KnownLibrary* known, Import import,
                                 Reading& reading, const TermContext& context) {
  const bool for_swi =
      program_[reading.file].dialect == Dialect::kSwi && system_library() != nullptr;
  const std::optional<std::string> path =
      for_swi ? system_library()->Find(file.path) : std::nullopt;
  const std::optional<ModuleId> module = path ? ReadSystemHeader(*path) : std::nullopt;
  if (!module) return false;
  const std::optional<FileId> header = program_[*module].system_file;
  if (known == nullptr && header && DefinesGlobalExpansion(program_[*header].source->text)) {
    context.Note(Caveat::kExpansion, Cat("library(", file.path, ")"));
  }
  import.from = *module;
  import.certain = context.certain;
  ImportFile(std::move(import), reading, context);
  return true;
}

void Loader::FollowLibrary(Term spec, const FileSpec& file, const LoadRequest& request,
                           Reading& reading, const TermContext& context) {
  TermStore& terms = workspace_.terms;
  const KnownLibrary* const known = FindKnownLibrary(file.path);
  const SourceFile& loading = program_[reading.file];
  Import import = request.import;
  import.certain = context.certain;
  if (known != nullptr && known->kind == LibraryKind::kOurs) {
    import.from = LoadRuntimeFile(known->name);
    return ImportInto(context.module, std::move(import));
  }
  const bool readable =
      options_.follow_loads && (known == nullptr || known->kind != LibraryKind::kModelled);
  if (readable && loading.origin != Origin::kSystem) {
    std::optional<std::string> path = paths_.Find(file, loading.path);
    // ECLiPSe's libraries are often developed in one folder.
    if (!path && loading.dialect == Dialect::kEclipse && known == nullptr)
      path = paths_.Find({"", file.path}, loading.path);
    if (path) return FollowFound(*path, Origin::kLibrary, request, reading, context);
  }

  Module& module = program_[context.module];
  module.uses_unread_library = true;
  const bool renames = std::ranges::any_of(
      import.named, [](const auto& entry) { return entry.first.name != entry.second; });
  KeepDeclaration(renames ? terms.Compound(terms.Intern("use_module"), {spec, request.import_list})
                          : terms.Compound(terms.Intern("use_module"), {spec}),
                  context);
  if (known != nullptr) {
    if (known->kind == LibraryKind::kExpands)
      context.Note(Caveat::kExpansion, BriefTermText(terms, spec));
    module.uses_chr = module.uses_chr || known->name == "chr";
    for (const OperatorDefinition& definition : Definitions(known->operators, terms)) {
      module.operators.push_back(definition);
      if (import.reexported) module.exported_operators.push_back(definition);
    }
  }
  if (readable && !request.textual && FollowSystemLibrary(file, known, import, reading, context))
    return;
  if (known == nullptr) context.Note(Caveat::kMissingFile, BriefTermText(terms, spec));
  if (import.named.empty()) return;
  import.from = program_.ModuleNamed("system"_s);
  import.all = false;
  ImportInto(context.module, std::move(import));
}

}  // namespace sft
