// A program as it was read: its files, its modules, and its clauses as terms.
#ifndef SFT_PASSES_LOAD_SOURCE_PROGRAM_H_
#define SFT_PASSES_LOAD_SOURCE_PROGRAM_H_

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/inlined_vector.h"
#include "grammar/terms/syntax.h"
#include "passes/model/program.h"

namespace sft {

enum class FileId : uint32_t {};
enum class DefinitionId : uint32_t {};

struct SourceFile {
  const Source* source = nullptr;
  Dialect dialect = Dialect::kSwi;
  std::string dialect_reason;  // empty if it was given
  ModuleId module = ModuleId::kUser;
  Origin origin = Origin::kSource;
  std::string path;       // empty for standard input
  bool included = false;  // its text is a part of another file
};

// DCG rules and `=>` rules have been translated.
struct SourceClause {
  Term head;
  Term body;
  Range where;
  Range body_where;  // kNone for a fact
  FileId file{};
  ModuleId module = ModuleId::kUser;  // of the body
  bool single_sided = false;          // a `=>` rule, whose body is (Guard, Body)
  bool has_swi_data = false;
  // It stands for something else in the source, such as a goal that asserts it or a CHR rule. It
  // may never be added, or only as an instance.
  bool implied = false;
};

// Where the source declares a delay.
struct DelayPlace {
  enum class Form : uint8_t {
    kBlock,
    kWaitsWhile,  // `delay ... if`
    kRunsOnce,    // `DELAY ... UNTIL`
    kNuWhen,      // it means something only together with the others on its predicate
  };
  Form form = Form::kBlock;
  Range directive;
  Range part;      // the same, or one specification of a `block`
  Range clauses;   // of its delay clauses
  Term condition;  // if its head has no pattern, or else []
};

// All that the source says of one predicate.
struct Definition {
  ModuleId module = ModuleId::kUser;
  Functor functor;
  Range where;  // of its first clause, or else of its first declaration
  Origin origin = Origin::kSource;
  std::vector<SourceClause> clauses;
  std::vector<Clause> delays;  // of kind kDelay, whatever the form of their declarations
  std::vector<DelayPlace> delay_places;
  std::vector<uint32_t> meta_arguments;  // from 0: those that meta_predicate makes module-sensitive
  bool declared = false;                 // by a directive that makes it exist without clauses
  bool open = false;                     // it may have answers that its clauses do not give
  bool transparent = false;              // it calls goals in its caller's module
  bool shared = false;   // it is open for another reason than being dynamic: see `open`
  bool checked = false;  // it is tabled, or declared to be deterministic
  bool tabled = false;
  bool certain = false;      // some clause stands outside any `:- if` that could not be decided
  bool conditional = false;  // some clause or declaration stands inside such an `:- if`
  bool redefines_system = false;  // the program has asked for that
  // The system may refuse or lose its clauses, and then use what the name means without them.
  bool contested = false;
  // The system may drop some of its clauses or declarations, as when two files define it.
  bool partly_loaded = false;

  std::optional<PredicateId> predicate;  // of R, once it has one

  bool exists() const { return declared || !clauses.empty(); }
  // A delay declaration alone wraps what the name would mean without it.
  bool is_callable() const { return exists() || !delays.empty(); }
  // Whether its name may also mean what it would without this definition.
  bool in_doubt() const { return exists() && (!certain || contested); }
};

struct QualifiedFunctor {
  ModuleId module = ModuleId::kUser;
  Functor functor;

  friend bool operator==(QualifiedFunctor, QualifiedFunctor) = default;
  template <typename H>
  friend H AbslHashValue(H state, QualifiedFunctor name) {
    return H::combine(std::move(state), name.functor, name.module);
  }
};

struct Import {
  ModuleId from = ModuleId::kUser;
  std::vector<std::pair<Functor, Symbol>> named;  // each as it is called there, and its name here
  bool all = true;                                // also all exports but `except`
  std::vector<Functor> except;
  bool reexported = false;
  bool certain = true;  // no undecided condition stands around it
};

struct Module {
  Symbol name = kNil;
  std::vector<Functor> exports;
  bool exports_all = false;
  std::vector<Import> imports;
  std::vector<OperatorDefinition> operators;
  std::vector<OperatorDefinition> exported_operators;
  ModuleId base = ModuleId::kUser;  // where the names that it lacks are looked up
  bool uses_unread_library = false;
  bool emulates_sicstus4 = false;
  bool uses_chr = false;
  // Set for a module of the system's library. Only its header is read until a name in it is needed.
  std::optional<FileId> system_file;
  bool unread = false;
  bool expands = false;  // its clauses may not be what its text shows
};

struct Directive {
  enum class Use : uint8_t {
    kGoal,         // it runs, and so may flounder
    kDeclaration,  // only a runnable copy of the program needs it
  };
  Use use = Use::kGoal;
  SourceClause clause;  // without a head
};

// Imports can conflict, or stand in different arms of an `:- if`, so there may be several.
struct Imported {
  absl::InlinedVector<DefinitionId, 1> definitions;
  // What the system's own library calls the predicate, if it is imported from there by name.
  std::optional<Symbol> system_name;
  std::optional<QualifiedFunctor> in_library;  // a name in the system's library
  bool certain = false;                        // one of the imports is surely made
};

struct SourceProgram {
  std::deque<SourceFile> files;
  std::deque<Module> modules{Module{.name = "user"_s}};
  std::deque<Definition> definitions;  // in order of first mention
  std::vector<Directive> directives;
  // The directives that only say how the program is meant to be used, such as `:- mode`.
  std::vector<SourceClause> documentation;
  std::vector<std::string> named_paths;  // of the files that the user has named
  std::vector<SourceClause> goals;       // from --goal, without heads
  std::vector<Diagnostic> notes;
  ModuleId runtime_library = ModuleId::kUser;  // holds runtime-prolog/systems/library.pl
  // Those of our own definitions that only one system has, if the program needs them.
  absl::flat_hash_map<Dialect, ModuleId> dialect_libraries;
  size_t loop_count = 0;  // of `do` loops that have become predicates
  // As it stood at the end of the first file: the syntax of flags such as --goal.
  std::optional<Syntax> flag_syntax;

  Definition& operator[](DefinitionId id) { return definitions[static_cast<size_t>(id)]; }
  const Definition& operator[](DefinitionId id) const {
    return definitions[static_cast<size_t>(id)];
  }
  Module& operator[](ModuleId id) { return modules[Index(id)]; }
  const Module& operator[](ModuleId id) const { return modules[Index(id)]; }
  SourceFile& operator[](FileId id) { return files[static_cast<size_t>(id)]; }
  const SourceFile& operator[](FileId id) const { return files[static_cast<size_t>(id)]; }

  // Both make the entry if there is none. Modules past the 65,536th all become the last.
  ModuleId ModuleNamed(Symbol name);
  Definition& Define(QualifiedFunctor name, Range where);
  // `term` without each `Module:` in front of it. `module` becomes the innermost of those.
  Term StripModule(const TermStore& terms, Term term, ModuleId& module);

  std::optional<ModuleId> FindModule(Symbol name) const;
  std::optional<DefinitionId> Find(QualifiedFunctor name) const;
  // What `name` may mean by way of its module's imports.
  Imported FindImported(QualifiedFunctor name) const;

  absl::flat_hash_map<Symbol, ModuleId> module_ids{{"user"_s, ModuleId::kUser}};
  // For Find(). Most names have one definition, which is kept in an array by symbol: names that are
  // close in the source are then close in memory, which a hash table would not give.
  struct FirstOfName {
    ModuleId module = ModuleId::kUser;
    uint32_t arity = 0;
    std::optional<DefinitionId> id;
  };
  std::vector<FirstOfName> first_of_name;
  absl::flat_hash_map<QualifiedFunctor, DefinitionId> later_namesakes;
};

}  // namespace sft

#endif  // SFT_PASSES_LOAD_SOURCE_PROGRAM_H_
