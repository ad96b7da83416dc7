// The state of LoadProgram(). loader.cc opens files and follows loads; loader_terms.cc goes through
// the terms of one file.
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
#include "passes/load/load_options.h"
#include "passes/load/module_directives.h"

namespace sft {

class Loader {
 public:
  Loader(const LoadOptions& options, Workspace& workspace, SourceProgram& program)
      : options_(options), workspace_(workspace), program_(program) {}

  bool LoadAll();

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
    ConditionalCompilation conditions;
    Term directive;                        // the one that is being taken
    std::optional<ModuleId> around_tests;  // between begin_tests and end_tests
  };

  // loader.cc
  bool ReadOperatorFlags();
  bool ReadGoals();
  void LoadRuntimeLibraries();
  ModuleId LoadRuntimeFile(std::string_view name);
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

  // loader_terms.cc
  void ReadAllTerms(Reading& reading);
  bool ReportSyntaxError(const SyntaxError& error, const Reading& reading, bool first);
  void TakeTerm(const ReadTerm& read, Reading& reading);
  void TakeDirective(Term directive, Reading& reading, TermContext context);
  // `likely` is as for a DeclarationTaker.
  bool TakeSyntaxDirective(Term directive, bool likely, Reading& reading,
                           const TermContext& context);
  bool InDoubt(const Reading& reading, const TermContext& context) const;
  bool TakeOperators(Term directive, Reading& reading, const TermContext& context);
  bool TakeSyntaxFlag(Term directive, bool likely, Reading& reading, const TermContext& context);
  bool TakeExpectedDialect(Term directive, const TermContext& context);
  void TakeTestBlock(Term directive, bool begins, Reading& reading);

  const LoadOptions& options_;
  Workspace& workspace_;
  SourceProgram& program_;
  DelayDeclarations delays_;
  std::vector<OperatorDefinition> flag_operators_;
  // By FileIdentity().
  absl::flat_hash_map<std::string, ModuleId> module_files_;
  absl::flat_hash_set<std::pair<std::string, ModuleId>> consulted_;
  std::vector<std::string> include_chain_;
  absl::flat_hash_map<Dialect, TextFlags> left_flags_;  // by the files named so far
  int load_depth_ = 0;
  bool refused_ = false;  // there is an error that --keep-going cannot skip
};

}  // namespace sft

#endif  // SFT_PASSES_LOAD_LOADER_H_
