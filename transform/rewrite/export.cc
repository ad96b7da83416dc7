#include "transform/rewrite/export.h"

#include <utility>

#include "absl/status/statusor.h"
#include "grammar/base/text.h"
#include "passes/export/export_passes.h"
#include "passes/export/write_program.h"
#include "passes/export/writers.h"
#include "passes/floundering/floundering.h"
#include "passes/model/mode.h"
#include "passes/model/outline.h"
#include "passes/top_down/typed_domain.h"
#include "transform/study/comments.h"

namespace sft {
namespace {

absl::StatusOr<std::vector<Mode>> EntryModes(const ExportOptions& options, Session& session) {
  std::vector<Mode> modes;
  for (const std::string& text : options.modes) {
    const std::optional<Term> written = session.ReadFlag("--mode", text);
    if (!written) return absl::InvalidArgumentError("--mode takes a term like 'reverse(list,any)'");
    absl::StatusOr<Mode> mode = ParseMode(*written, session.program(), session.workspace().terms);
    if (!mode.ok()) return absl::InvalidArgumentError(Cat("--mode: ", mode.status().message()));
    modes.push_back(*std::move(mode));
  }
  return modes;
}

absl::StatusOr<Domain> DomainFor(DomainKind kind, Session& session) {
  if (kind != DomainKind::kTypes) return DomainOf(kind);
  const int skipped_errors = session.workspace().diagnostics.errors();
  DeclareTypes(FindComments(session), session);
  session.PrintDiagnostics();
  if (session.workspace().diagnostics.errors() > skipped_errors)
    return absl::InvalidArgumentError("--abstract=types needs the program's types");
  return TypedDomain(session.program(), {}, session.workspace().terms);
}

void RunDropPass(const ExportOptions& options, Session& session) {
  Workspace& workspace = session.workspace();
  const auto wanted = [&](const Goal& goal) {
    return options.horn ? HasPureDefinition(goal) : MeansTheSameInCiao(goal, workspace);
  };
  session.RunPass("drop", [&] {
    session.ratings().AddDropped(DropUnwanted(session.program(), workspace, wanted), options.horn);
  });
}

}  // namespace

absl::Status ValidateExport(const ExportOptions& options, const CommonOptions& common) {
  if (options.magic && common.load.goals.empty()) {
    return absl::InvalidArgumentError(
        "--magic needs a --goal: it specialises the program to the calls that a goal leads to");
  }
  if (options.target == Target::kAsp && !options.abstract) {
    return absl::InvalidArgumentError(
        "--target=asp needs --abstract=ground or --abstract=shape: clingo cannot ground a program "
        "over infinitely many terms");
  }
  if (options.specialise && options.modes.empty() && common.load.goals.empty()) {
    return absl::InvalidArgumentError(
        "--specialise needs a --mode or a --goal, which says how the program is called");
  }
  if (options.modes.empty() || (options.specialise && options.target != Target::kCiao))
    return absl::OkStatus();
  if (options.target != Target::kCiao) {
    return absl::InvalidArgumentError(
        "--mode needs --target=ciao, where it becomes an entry, or --specialise; to ask whether a "
        "mode is safe, use "
        "`sf-transform check FILE --mode=MODE`");
  }
  if (options.magic) {
    return absl::InvalidArgumentError(
        "--mode does not go with --magic: a magic program answers only its goals, so other calls "
        "would seem never to flounder");
  }
  if (options.abstract) {
    return absl::InvalidArgumentError(
        "--mode does not go with --abstract: an entry describes terms, and the abstract program "
        "has only the domain's elements");
  }
  return absl::OkStatus();
}

void PrepareExport(const ExportOptions& options, Session& session) {
  if (options.abstract || options.target == Target::kCiao) {
    session.RunPass("goals", [&] { NameGoals(session.program(), session.workspace()); });
  }
  // The last disjunction of an `_f` body keeps all its variables alive, and the predicates that
  // these passes add would each have to carry them.
  constexpr size_t kMaxConjuncts = 32;
  if (options.magic || (options.horn && !options.abstract)) {
    session.RunPass("shorten",
                    [&] { Outline(session.program(), session.workspace(), kMaxConjuncts); });
  }
}

absl::Status RunExportPasses(const ExportOptions& options, Session& session) {
  if (const auto modes = EntryModes(options, session); !modes.ok()) return modes.status();
  Program& program = session.program();
  Workspace& workspace = session.workspace();

  if (options.magic) {
    // An abstract relation can have a tuple for each combination of elements.
    constexpr size_t kMaxAbstractArity = 4;
    const size_t max_arity = options.abstract ? kMaxAbstractArity : SIZE_MAX;
    session.RunPass("magic", [&] { MakeMagic(program, workspace, max_arity); });
  }
  if (options.abstract) {
    // Datalog is made of definite clauses, so this also does what --horn asks for.
    const absl::StatusOr<Domain> domain = DomainFor(*options.abstract, session);
    if (!domain.ok()) return domain.status();
    session.RunPass("abstract", [&] {
      MakeDatalog(program, workspace, *domain);
      if (options.target != Target::kAsp) DefineEmptyPredicates(program, workspace);
    });
  } else if (options.horn) {
    RunDropPass(options, session);
    session.RunPass("tests", [&] { DefineTests(program, workspace); });
    std::optional<Diagnostic> error;
    session.RunPass("disjunctions", [&] { error = RemoveDisjunctions(program, workspace); });
    if (error) {
      return absl::ResourceExhaustedError(
          Cat(workspace.sources.Describe(error->where), ": ", error->message));
    }
    session.RunPass("horn", [&] {
      RemoveEquations(program, workspace);
      DefineEmptyPredicates(program, workspace);
    });
  } else if (options.target == Target::kCiao) {
    RunDropPass(options, session);
  }
  return absl::OkStatus();
}

void WriteExport(const ExportOptions& options, Session& session, OutputBuffer& out) {
  const Program& program = session.program();
  Workspace& workspace = session.workspace();
  const Encoding encoding =
      options.horn || options.abstract ? Encoding::kInProgram : Encoding::kRuntime;
  switch (options.target) {
    case Target::kProlog:
      if (encoding == Encoding::kRuntime) {
        return WriteEncoding(WritePredicates(program, workspace, out), program, workspace, out);
      }
      // A file without directives cannot name its encoding.
      WritePredicates(program, workspace, out, {.ascii_only = true});
      return;
    case Target::kTabled:
      return WriteTabled(
          program, encoding,
          options.magic && !options.abstract ? Evaluation::kBottomUp : Evaluation::kTopDown,
          workspace, out);
    case Target::kCiao:
      // RunExportPasses has checked the modes.
      return WriteCiao(program, *EntryModes(options, session), encoding, workspace, out);
    case Target::kAsp:
      return WriteAsp(program, workspace.terms, out);
  }
}

}  // namespace sft
