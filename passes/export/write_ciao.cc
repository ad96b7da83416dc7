// A Ciao module with entry assertions, which tell CiaoPP the calls to start from.
#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "grammar/base/text.h"
#include "grammar/terms/operators.h"
#include "grammar/write/clause_writer.h"
#include "passes/export/program_edits.h"
#include "passes/export/write_program.h"
#include "passes/export/writers.h"

namespace sft {
namespace {

// Those of the packages in the module header, and where Ciao differs from ISO.
constexpr auto kCiaoModuleOperators = std::to_array<OperatorRow>({
    {0, OperatorType::kYfx, "div"},
    {500, OperatorType::kYfx, "#"},
    {500, OperatorType::kFy, "++ --"},
    {550, OperatorType::kXfx, ":"},
    {975, OperatorType::kXfx, "=>"},
    {978, OperatorType::kXfx, "::"},
    {1150, OperatorType::kFx, "decl pred prop modedef calls success test texec comp entry exit"},
    {1150, OperatorType::kXfx, "decl pred prop calls success test texec comp exit"},
    {1150, OperatorType::kFx, "regtype"},
    {1150, OperatorType::kXfx, "regtype"},
});

constexpr std::string_view kCiaoImports =
    ":- use_module(library(cyclic_terms), [acyclic_term/1]).\n"
    ":- use_module(library(iso_misc), [compound/1]).\n"
    ":- use_module(library(lists), [length/2]).\n"
    ":- use_module(library(terms_check), [subsumes_term/2]).\n"
    ":- use_module(library(terms_vars), [term_variables/2]).\n";

constexpr std::string_view kCiaoNonvarType = "enonvar_term";
constexpr std::string_view kCiaoGroundType = "eground_term";

OperatorTable CiaoModuleOperators(TermStore& terms) {
  OperatorTable table;
  table.Define(Definitions(IsoOperators(), terms));
  table.Define(Definitions(kCiaoModuleOperators, terms));
  return table;
}

class CiaoWriter {
 public:
  CiaoWriter(const Program& program, std::span<const Mode> modes, Workspace& workspace,
             OutputBuffer& out)
      : program_(program),
        modes_(modes),
        workspace_(workspace),
        terms_(workspace.terms),
        out_(out),
        operators_(CiaoModuleOperators(terms_)),
        term_writer_(terms_, out, {.ascii_only = true, .reader_operators = &operators_}),
        clause_writer_(terms_, out, Naming::kWithoutWarnings,
                       {.ascii_only = true, .reader_operators = &operators_}) {}

  void Write(Encoding encoding) {
    WriteModuleHeader();
    if (encoding == Encoding::kRuntime) out_.Put(kCiaoImports);
    out_.Put('\n');
    for (const Mode& mode : modes_) WriteEntry(program_[Entered(mode)], mode.arguments);
    for (const Query& query : program_.queries) {
      const Predicate& predicate = program_[query.predicate];
      WriteEntry(predicate, ArgumentModes(predicate.arity, ArgumentMode::kAny));
    }
    if (!modes_.empty() || !program_.queries.empty()) out_.Put('\n');
    if (IsUsed(ArgumentMode::kNonvar)) WriteType(kCiaoNonvarType, false);
    if (IsUsed(ArgumentMode::kGround)) WriteType(kCiaoGroundType, true);
    const TestSet tests = WritePredicates(program_, workspace_, out_,
                                          {.ascii_only = true, .reader_operators = &operators_});
    if (encoding == Encoding::kRuntime) WriteEncoding(tests, program_, workspace_, out_);
  }

 private:
  PredicateId Entered(const Mode& mode) const {
    return program_.sf_count > 0 ? program_.FOf(mode.predicate) : mode.predicate;
  }

  bool IsUsed(ArgumentMode wanted) const {
    return std::ranges::any_of(
        modes_, [&](const Mode& mode) { return std::ranges::count(mode.arguments, wanted) > 0; });
  }

  // CiaoPP lets an exported predicate without an entry be called with anything, which would blur
  // the calls that the entries lead to.
  std::vector<PredicateId> Exports() const {
    std::vector<PredicateId> exports;
    absl::flat_hash_set<PredicateId> seen;
    for (const Mode& mode : modes_) {
      if (seen.insert(Entered(mode)).second) exports.push_back(Entered(mode));
    }
    for (const Query& query : program_.queries) exports.push_back(query.predicate);
    if (!exports.empty()) return exports;
    for (size_t index = 0; index < program_.predicates.size(); ++index) {
      if (IsUsersOwn(program_.predicates[index])) exports.push_back(Program::IdAt(index));
    }
    return exports;
  }

  void WriteGround(Term term) {
    term_writer_.Write(term, kArgumentPriority, [](Term) { return std::string_view("_"); });
  }

  void WriteModuleHeader() {
    const std::vector<PredicateId> exports = Exports();
    out_.Put(":- module(_, [");
    std::string_view separator = exports.size() > 1 ? "\n    " : "";
    for (const PredicateId id : exports) {
      out_.Put(separator);
      WriteGround(IndicatorTerm(program_[id], terms_));
      separator = ",\n    ";
    }
    out_.Put(exports.size() > 1 ? "\n]" : "]");
    out_.Put(", [assertions, regtypes]).\n");
    out_.Put(":- set_prolog_flag(multi_arity_warnings, off).\n");
  }

  static std::string_view TypeName(ArgumentMode mode) {
    if (mode == ArgumentMode::kList) return "list";
    return mode == ArgumentMode::kGround ? kCiaoGroundType : kCiaoNonvarType;
  }

  void WriteEntry(const Predicate& predicate, const ArgumentModes& modes) {
    constexpr size_t kLetters = 26;
    std::string arguments;
    std::string types;
    size_t typed = 0;
    for (const ArgumentMode mode : modes) {
      arguments += arguments.empty() ? "(" : ",";
      if (mode == ArgumentMode::kAny) {
        arguments += "_";
        continue;
      }
      const std::string name =
          typed < kLetters ? std::string(1, static_cast<char>('A' + typed)) : Cat("A", typed);
      arguments += name;
      types += Cat(typed++ == 0 ? "" : ", ", TypeName(mode), "(", name, ")");
    }
    out_.Put(":- entry ");
    WriteGround(Term::Atom(predicate.name));
    if (!modes.empty()) out_.Put(arguments + ")");
    if (typed > 0) out_.Put(typed == 1 ? Cat(" : ", types) : Cat(" : (", types, ")"));
    out_.Put(".\n");
  }

  // Ciao's own ground/1 and nonvar/1 hold of an encoded variable, so these types are spelled out
  // over the program's symbols, and one more that stands for all others.
  void WriteType(std::string_view type, bool deep) {
    out_.Put(Cat(":- regtype ", type, "/1.\n"));
    out_.Put(Cat(type, "(A) :-\n    atm(A).\n", type, "(A) :-\n    num(A).\n"));
    std::vector<Functor> symbols = DataSymbols(program_, terms_);
    for (const Functor extra : {Functor{kCons, 2}, Functor{terms_.Intern("$other"), 1}}) {
      if (std::ranges::count(symbols, extra) == 0) symbols.push_back(extra);
    }
    const Symbol name = terms_.Intern(type);
    for (const Functor symbol : symbols) {
      const std::vector<Term> args = terms_.FreshVariables(symbol.arity);
      const Term head = terms_.Compound(name, {terms_.Compound(symbol.name, args)});
      std::vector<Term> body;
      body.reserve(args.size());
      for (const Term arg : args) body.push_back(terms_.Compound(name, {arg}));
      clause_writer_.Write(deep ? terms_.Compound(":-"_s, {head, terms_.Chain(","_s, body)})
                                : head);
    }
    out_.Put('\n');
  }

  const Program& program_;
  std::span<const Mode> modes_;
  Workspace& workspace_;
  TermStore& terms_;
  OutputBuffer& out_;
  OperatorTable operators_;
  TermWriter term_writer_;
  ClauseWriter clause_writer_;
};

}  // namespace

void WriteCiao(const Program& program, std::span<const Mode> modes, Encoding encoding,
               Workspace& workspace, OutputBuffer& out) {
  CiaoWriter(program, modes, workspace, out).Write(encoding);
}

}  // namespace sft
