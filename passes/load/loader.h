// Reads the files of a program, and those that they load. loader.cc opens files and follows loads,
// loader_terms.cc goes through the terms of one file, and loader_libraries.cc has the libraries.
#ifndef SFT_PASSES_LOAD_LOADER_H_
#define SFT_PASSES_LOAD_LOADER_H_

#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "grammar/read/reader.h"
#include "passes/load/conditional_compilation.h"
#include "passes/load/context.h"
#include "passes/load/delay_declarations.h"
#include "passes/load/dialect_detection.h"
#include "passes/load/eclipse.h"
#include "passes/load/known_libraries.h"
#include "passes/load/load_options.h"
#include "passes/load/missing_operators.h"
#include "passes/load/module_directives.h"
#include "passes/load/path_goals.h"
#include "passes/load/search_paths.h"
#include "passes/load/system_library.h"

namespace sft {

class Loader {
 public:
  Loader(LoadOptions options, Workspace& workspace, SourceProgram& program)
      : options_(std::move(options)),
        workspace_(workspace),
        program_(program),
        paths_(options_.library_paths),
        path_goals_(paths_) {}

  // Messages go to the workspace's diagnostics. False if an error among them rules out going on.
  bool LoadAll();

  // These two read more of the system's library, as names are resolved.
  // The module that would be autoloaded for a predicate.
  std::optional<ModuleId> AutoloadedModule(Functor functor);
  void ReadSystemModule(ModuleId module);

 private:
  struct OpenedFile {
    FileId id{};
    DialectEvidence evidence;
  };

  // A file that is being read.
  struct Reading {
    FileId file{};
    Syntax& syntax;  // shared with the file that includes it
    ModuleId module = ModuleId::kUser;
    bool certain = true;  // no undecided `:- if` stands around the directive that loads it
    bool named_by_user = false;
    // Those of the dialect, where it has started with those of the file that loads it.
    std::optional<TextFlags> own_flags;
    bool header_only = false;  // stop at the first clause
    ConditionalCompilation conditions;
    Term directive;                        // the one that is being taken
    std::optional<ModuleId> around_tests;  // between begin_tests and end_tests
  };

  // loader.cc
  bool ReadOperatorFlags();
  bool ReadGoals();
  bool LoadNamed();
  void RefuseEmptyProgram();
  std::optional<OpenedFile> Open(const std::string& path, Origin origin, Range from);
  void ChooseDialect(const OpenedFile& opened, std::optional<Dialect> otherwise,
                     std::string_view reason);
  // `loading` is the syntax of the file that loads it, and null if the user has named it.
  ModuleId Consult(const OpenedFile& opened, ModuleId into, bool certain, Syntax* loading);
  void Follow(Term spec, const LoadRequest& request, Reading& reading, TermContext context);
  void FollowFound(const std::string& path, Origin origin, const LoadRequest& request,
                   Reading& reading, const TermContext& context);
  void ImportFile(Import import, const Reading& reading, const TermContext& context);
  void ImportInto(ModuleId module, Import import);
  void SyncOperators(Reading& reading);
  void Refuse(DiagnosticName name, Range where, std::string message);

  // loader_libraries.cc
  void LoadRuntimeLibraries();
  ModuleId LoadRuntimeFile(std::string_view name);
  SystemLibrary* system_library();
  std::optional<ModuleId> ReadSystemHeader(const std::string& path);
  bool TakeSystemHeaderTerm(const ReadTerm& read, Reading& reading);
  bool FollowSystemLibrary(const FileSpec& file, const KnownLibrary* known, Import import,
                           Reading& reading, const TermContext& context);
  void FollowLibrary(Term spec, const FileSpec& file, const LoadRequest& request, Reading& reading,
                     const TermContext& context);

  // loader_terms.cc
  void ReadAllTerms(Reading& reading);
  bool ReportSyntaxError(const SyntaxError& error, Reader& reader, const Reading& reading,
                         bool first);
  void TakeTerm(ReadTerm read, Reading& reading);
  void TakeDirective(Term directive, Reading& reading, TermContext context);
  // `likely` is as for a DeclarationTaker.
  bool TakeSyntaxDirective(Term directive, bool likely, Reading& reading,
                           const TermContext& context);
  bool TakeEclipseDirective(Term directive, Reading& reading, const TermContext& context);
  bool InDoubt(const Reading& reading, const TermContext& context) const;
  bool TakeOperators(Term directive, Reading& reading, const TermContext& context);
  bool TakeSyntaxFlag(Term directive, bool likely, Reading& reading, const TermContext& context);
  bool TakeExpectedDialect(Term directive, const TermContext& context);
  void TakeTestBlock(Term directive, bool begins, Reading& reading);

  const LoadOptions options_;
  Workspace& workspace_;
  SourceProgram& program_;
  SearchPaths paths_;
  PathGoals path_goals_;
  OperatorFinder operator_finder_;
  std::optional<std::optional<SystemLibrary>> system_library_;  // looked for on first use
  DelayDeclarations delays_;
  Structures structures_;
  std::vector<OperatorDefinition> flag_operators_;
  // By FileIdentity().
  absl::flat_hash_map<std::string, ModuleId> module_files_;
  absl::flat_hash_set<std::pair<std::string, ModuleId>> consulted_;
  std::vector<std::string> include_chain_;
  absl::flat_hash_map<Dialect, TextFlags> left_flags_;  // by the files named so far
  absl::flat_hash_set<std::string> opened_;
  absl::flat_hash_set<std::string> suggested_;  // advice on operators, which is given once
  std::optional<Range> first_missing_;          // a file that was not found
  int load_depth_ = 0;
  bool refused_ = false;  // there is an error that --keep-going cannot skip
};

}  // namespace sft

#endif  // SFT_PASSES_LOAD_LOADER_H_
