#include "transform/session/session.h"

#include <algorithm>
#include <chrono>
#include <exception>
#include <vector>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "grammar/base/output_buffer.h"
#include "grammar/base/text.h"
#include "passes/export/resolved_terms.h"
#include "passes/export/write_program.h"
#include "passes/load/flag_values.h"
#include "passes/model/outline.h"
#include "passes/model/remove_unused.h"
#include "passes/purify/copied_delays.h"
#include "passes/purify/finish.h"
#include "passes/purify/isolate_asides.h"
#include "passes/purify/lasting_effects.h"
#include "passes/purify/purify.h"
#include "passes/purify/qualified_arguments.h"
#include "passes/resolve/dicts.h"
#include "passes/resolve/resolve.h"
#include "transform/session/errors_json.h"

namespace sft {

Session::Session(const CommonOptions& options, const Console& console)
    : options_(options), console_(console), data_(std::make_unique<Data>()) {}

Session::~Session() {
  // After running out of memory, the message needs some.
  if (!console_.ends_process || std::uncaught_exceptions() > 0) return;
  // A leak checker takes what a static variable points at to be in use.
  [[maybe_unused]] static Data* volatile remains = data_.release();
}

bool Session::Load() {
  if (!data_->workspace.builtins.status().ok()) {
    Fail(console_, data_->workspace.builtins.status());
    return false;
  }
  LoadOptions load = options_.load;
  load.progress = [this](std::string_view file) { console_.progress(Cat("reading ", file)); };
  bool loaded = false;
  RunPass("read", [&] {
    loaded = data_->loader.emplace(std::move(load), data_->workspace, data_->source).LoadAll();
  });
  PrintDiagnostics();
  return loaded || GiveUp();
}

bool Session::Resolve(Needs needs) {
  if (!Load()) return false;
  Workspace& workspace = data_->workspace;
  Program& program = data_->program;
  const int skipped_errors = workspace.diagnostics.errors();
  RunPass("resolve", [&] { program = ResolveProgram(data_->source, *data_->loader, workspace); });
  if (needs.keep_resolved) data_->resolved = program;
  RunPass("dicts", [&] { EraseDicts(program, workspace); });
  RunPass("closures", [&] { ResolveClosures(program, data_->source, *data_->loader, workspace); });
  // Closures can lead further into the system's library.
  for (size_t i = data_->resolved.predicates.size();
       needs.keep_resolved && i < program.predicates.size(); ++i)
    data_->resolved.Add(program.predicates[i]);
  CopyNewModules(data_->source, data_->resolved);
  PrintDiagnostics();
  return workspace.diagnostics.errors() == skipped_errors || GiveUp();
}

void Session::RunLowering(Program& program, Needs needs, PassRunner run) {
  Workspace& workspace = data_->workspace;
  run("purify", [&] { Purify(program, {options_.load.dif, needs.for_search}, workspace); });
  run("copies", [&] { MarkCopiedDelays(program, workspace); });
  run("effects", [&] { SpreadLastingEffects(program, workspace); });
  run("qualify", [&] { AllowQualifiedArguments(program, workspace); });
  run("asides", [&] { IsolateAsides(program, workspace); });
  run("lower", [&] { FinishProgram(program, workspace); });
  // Nobody reads this name, so it can be one that no program will build as it runs.
  if (needs.for_search) program.var_name = workspace.terms.Intern("$sf_transform_unbound");
  if (!has_control_ && &program == &data_->program) run("rate", [&] { ratings_ = Rate(program); });
  run("outline", [&] { Outline(program, workspace); });
}

void Session::Lower(Needs needs) {
  has_control_ = false;
  RunLowering(data_->program, needs, [this](std::string_view name, absl::FunctionRef<void()> pass) {
    RunPass(name, pass);
  });
}

bool Session::BuildProgram(Needs needs) {
  if (!Resolve(needs)) return false;
  Lower(needs);
  return true;
}

void Session::LowerAside(Program& program) {
  RunLowering(program, {}, [](std::string_view, absl::FunctionRef<void()> pass) { pass(); });
}

void Session::Replace(Program resolved) {
  data_->program = std::move(resolved);
  has_control_ = true;
}

bool Session::GiveUp() const {
  if (options_.json) console_.out(ErrorsJson(printed_, data_->workspace.sources));
  return false;
}

void Session::RunPass(std::string_view name, absl::FunctionRef<void()> pass) {
  console_.progress(name);
  const auto start = std::chrono::steady_clock::now();
  pass();
  if (options_.time_passes) {
    const std::chrono::duration<double, std::milli> taken =
        std::chrono::steady_clock::now() - start;
    console_.err(absl::StrFormat("%-14s %9.2f ms\n", ForAbseil(name), taken.count()));
  }
  PrintAfter(name, data_->program);
}

void Session::PrintAfter(std::string_view pass, const Program& program) {
  if (pass != options_.print_after) return;
  has_printed_ = true;
  OutputBuffer out(console_.err);
  out.Put(Cat("% After ", pass, ":\n\n"));
  if (has_control_) {
    ListResolved(program, data_->workspace, out);
  } else {
    // Until P is finished, it holds all of our library.
    Program used = program;
    if (program.var_name == kNil) RemoveUnused(used, data_->workspace);
    WritePredicates(used, data_->workspace, out);
  }
  out.Flush();
}

std::string Session::DialectSummary() const {
  std::vector<Dialect> seen;
  std::vector<std::string> parts;
  for (const SourceFile& file : data_->source.files) {
    if (file.origin > Origin::kLibrary || std::ranges::count(seen, file.dialect) > 0) continue;
    seen.push_back(file.dialect);
    parts.push_back(Cat(DialectName(file.dialect),
                        file.dialect_reason.empty() ? "" : Cat(" (", file.dialect_reason, ")")));
  }
  return absl::StrJoin(parts, ", ");
}

void Session::ReportRatings() const {
  OutputBuffer out(console_.err);
  if (!options_.print_after.empty() && !has_printed_) {
    out.Put(Cat("sf-transform: warning: --print-after: the pass ", options_.print_after,
                " does not run with these flags\n"));
  }
  if (options_.notes) {
    for (const Diagnostic& note : ratings_.Notes(data_->workspace.terms)) {
      const std::string place =
          !note.where.known() ? "sf-transform" : data_->workspace.sources.Describe(note.where);
      out.Put(Printable(
          Cat(place, ": note: ", RatingName(RatingOf(CaveatOf(note))), ": ", note.message)));
      out.Put('\n');
    }
  }
  const bool unlisted = !options_.notes && !ratings_.all_exact();
  out.Put(Cat("sf-transform: dialect ", DialectSummary(), "; ", ratings_.Summary(),
              StrictStatus() == ExitStatus::kFound ? "; --strict is not met" : "",
              unlisted ? "; --notes lists the places" : "", "\n"));
  out.Flush();
}

ExitStatus Session::StrictStatus() const {
  return options_.strict && !ratings_.all_exact() ? ExitStatus::kFound : ExitStatus::kDone;
}

void Session::PrintDiagnostics() {
  OutputBuffer out(console_.err);
  for (const Diagnostic& diagnostic : data_->workspace.diagnostics.Take()) {
    out.Put(Render(diagnostic, data_->workspace.sources));
    if (options_.json) printed_.push_back(diagnostic);
  }
  out.Flush();
}

std::optional<Term> Session::ReadFlag(std::string_view flag, const std::string& text) {
  const std::optional<ReadTerm> read = ReadFlagValue(
      flag, text, data_->source.flag_syntax.value_or(Syntax(Dialect::kSwi, data_->workspace.terms)),
      data_->workspace);
  PrintDiagnostics();
  if (!read) return std::nullopt;
  return read->term;
}

}  // namespace sft
