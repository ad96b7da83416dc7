#include "transform/rewrite/transform_command.h"

#include "grammar/base/text.h"
#include "grammar/write/clause_writer.h"
#include "passes/export/write_when.h"
#include "passes/floundering/floundering.h"
#include "passes/model/remove_unused.h"
#include "transform/session/output_file.h"
#include "transform/study/study.h"

namespace sft {
namespace {

absl::Status ValidateTransform(const CommonOptions& common, const TransformOptions& options) {
  const ExportOptions& exports = options.exports;
  if (options.emit >= Emit::kWhen &&
      (exports.specialise || exports.magic || exports.horn || exports.abstract ||
       exports.target != Target::kProlog || options.no_simplify)) {
    return absl::InvalidArgumentError(
        "--emit=when and --emit=terms write the program with its delays, while --magic, --horn, "
        "--abstract, --target, --specialise and --no-simplify work on SF(P) or F(P)");
  }
  return ValidateExport(exports, common);
}

ExitStatus EmitTerms(CommonOptions common, const TransformOptions& options,
                     const Console& console) {
  Session session(common, console);
  OutputBuffer text;
  ClauseWriter writer(session.workspace().terms, text, Naming::kAsRead, {.ascii_only = true});
  common.load.on_term = [&](Term term, const Syntax& syntax) {
    writer.set_reader_operators(&syntax.operators);
    writer.Write(term);
  };
  if (!session.Load()) return ExitStatus::kBadInput;
  const absl::Status status = Deliver(options.output, session.source(), console,
                                      [&](OutputBuffer& out) { out.Put(text.text()); });
  if (!status.ok()) return Fail(console, status);
  if (!common.load.dialect)
    console.err(Cat("sf-transform: dialect ", session.DialectSummary(), "\n"));
  const bool skipped = session.workspace().diagnostics.errors() > 0;
  return common.strict && skipped ? ExitStatus::kFound : ExitStatus::kDone;
}

void WriteHeader(const TransformOptions& options, Session& session, OutputBuffer& out) {
  if (options.emit == Emit::kWhen) {
    out.Put("% The program on plain when/2, written by sf-transform.\n");
  } else {
    out.Put(
        options.emit == Emit::kF
            ? "% F(P), written by sf-transform: p_f succeeds where p flounders, and p_sf where\n"
              "% p succeeds or flounders."
            : "% SF(P), written by sf-transform: p_sf succeeds where p succeeds or\n"
              "% flounders.");
    if (!options.exports.abstract) {
      out.Put(Cat(" '", session.workspace().terms.Text(session.program().var_name),
                  "'(_) stands for an unbound variable."));
    }
    out.Put('\n');
  }
  if (options.exports.specialise) {
    for (const std::string& mode : options.exports.modes)
      out.Put(Cat("% It holds for the calls ", Printable(mode), ".\n"));
  }
  out.Put(Cat("% Goals: ", session.ratings().Summary(), ".\n\n"));
  const ExportOptions& exports = options.exports;
  if (!session.workspace().terms.symbols().all_ascii() && !exports.horn && !exports.abstract &&
      (exports.target == Target::kProlog || exports.target == Target::kTabled) &&
      options.emit != Emit::kWhen) {
    // SWI-Prolog would go by the locale, and GNU Prolog does not know the directive.
    out.Put(":- if(current_prolog_flag(dialect, swi)).\n:- encoding(utf8).\n:- endif.\n\n");
  }
}

// A goal that is one call needs no predicate of its own.
void DropTrivialQueries(Session& session) {
  if (session.program().queries.empty()) return;
  for (Query& query : session.program().queries) query.predicate = query.callee;
  RemoveUnused(session.program(), session.workspace());
}

// Leaves P of the program as the modes and goals call it.
bool BuildSpecialised(const TransformOptions& options, Session& session) {
  Study study(session);
  if (!study.Build({.follows_goals = false, .is_quiet = true, .modes = options.exports.modes}))
    return false;
  session.RunPass("specialise", [&] {
    std::vector<EntryId> roots;
    for (const Mode& mode : study.asked()) roots.push_back(study.Solve(mode));
    session.Replace(study.SpecialiseFor(roots).program);
  });
  session.Lower({});
  return true;
}

absl::Status MakeOutput(const CommonOptions& common, const TransformOptions& options,
                        Session& session) {
  Program& program = session.program();
  Workspace& workspace = session.workspace();
  DropTrivialQueries(session);
  PrepareExport(options.exports, session);
  if (options.emit == Emit::kSf) {
    session.RunPass("sf", [&] { MakeSf(program, workspace); });
  } else {
    if (common.print_after == "sf") {
      // MakeF needs P, and makes SF(P) last.
      Program copy = program;
      MakeSf(copy, workspace);
      session.PrintAfter("sf", copy);
    }
    session.RunPass("f", [&] { MakeF(program, workspace); });
    if (!options.no_simplify) session.RunPass("simplify", [&] { Simplify(program, workspace); });
  }
  return RunExportPasses(options.exports, session);
}

}  // namespace

ExitStatus RunTransform(const CommonOptions& common, const TransformOptions& options,
                        const Console& console) {
  absl::Status status = ValidateTransform(common, options);
  if (!status.ok()) return Fail(console, status);
  if (options.emit == Emit::kTerms) return EmitTerms(common, options, console);
  Session session(common, console);
  if (options.exports.specialise
          ? !BuildSpecialised(options, session)
          : !session.BuildProgram({.keep_resolved = options.emit == Emit::kWhen}))
    return ExitStatus::kBadInput;
  if (options.emit != Emit::kWhen) status = MakeOutput(common, options, session);
  if (!status.ok()) return Fail(console, status);
  session.RunPass("write", [&] {
    status = Deliver(options.output, session.source(), console, [&](OutputBuffer& out) {
      WriteHeader(options, session, out);
      if (options.emit == Emit::kWhen) {
        WriteWhenProgram(session.resolved(), session.source(), session.workspace(), out);
      } else {
        WriteExport(options.exports, session, out);
      }
    });
  });
  if (!status.ok()) return Fail(console, status);
  session.ReportRatings();
  return session.StrictStatus();
}

}  // namespace sft
