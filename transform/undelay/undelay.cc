#include "transform/undelay/undelay.h"

#include <algorithm>
#include <utility>

#include "grammar/base/text.h"
#include "grammar/source/encoding.h"
#include "passes/load/files.h"
#include "passes/undelay/remove_delays.h"
#include "passes/undelay/reorder.h"
#include "transform/session/output_file.h"
#include "transform/study/entry_points.h"
#include "transform/study/study.h"
#include "transform/undelay/patch.h"

namespace sft {

namespace {

struct EditedFile {
  Replacement content;
  std::vector<ByteEdit> edits;
};

absl::StatusOr<UndelayCalls> CallsOf(Study& study) {
  const Program& resolved = study.resolved();
  UndelayCalls calls = {.dif = study.session().options().load.dif};
  std::vector<Mode> modes = study.asked();
  for (const EntryMode& entry : modes.empty() ? study.EntryModes() : std::vector<EntryMode>()) {
    if (entry.where.known()) modes.push_back(entry.mode);
  }
  if (modes.empty()) {
    return absl::InvalidArgumentError(
        "undelay needs to know how the program is called. Give a mode, as in --mode='reverse(list, "
        "var)', or declare one "
        "for an entry point: a PlDoc header, `:- mode`, or a comment `% sf-transform: entry "
        "reverse(list, var)`");
  }
  std::vector<bool> is_other(resolved.predicates.size());
  for (const PredicateId id : study.entry_points()) is_other[Index(id)] = true;
  for (const Mode& mode : modes) {
    calls.wanted.push_back(
        mode.Of(study.session().program()[mode.predicate].resolved.value_or(PredicateId{})));
    is_other[Index(calls.wanted.back().predicate)] = false;
  }
  const absl::flat_hash_set<Symbol> named = NamesHandedOver(resolved, study.session().workspace());
  for (size_t i = 0; i < is_other.size(); ++i) {
    const Predicate& predicate = resolved.predicates[i];
    const bool is_open =
        !predicate.clauses.empty() && predicate.clauses.back().kind == ClauseKind::kOpen;
    if (is_other[i] ||
        (predicate.origin == Origin::kSource && (is_open || named.contains(predicate.source.name))))
      calls.others.push_back(Program::IdAt(i));
  }
  return calls;
}

void Explain(Study& study, const UndelayCalls& calls, const std::vector<Diagnostic>& fates) {
  Session& session = study.session();
  const Sources& sources = session.workspace().sources;
  std::string text;
  for (const Diagnostic& fate : fates)
    text +=
        Printable(Cat(sources.Describe(fate.where), ": ", fate.name.text(), ": ", fate.message)) +
        "\n";
  const Assumptions assumptions =
      CollectAssumptions(session.program(), {}, session.workspace().terms);
  std::vector<bool> used(assumptions.all.size());
  for (const Mode& mode : calls.wanted) {
    for (const uint32_t number :
         assumptions.bases[Index(study.InP(mode.predicate).value_or(PredicateId{}))].assumptions)
      used[number] = true;
  }
  for (size_t i = 0; i < used.size(); ++i) {
    const Diagnostic& statement = assumptions.all[i].statement;
    if (!used[i] && !assumptions.all[i].everywhere) continue;
    text +=
        Printable(Cat(statement.where.known() ? sources.Describe(statement.where) : "sf-transform",
                      ": assumed: ", statement.message)) +
        "\n";
  }
  for (const Mode& mode : calls.wanted)
    text +=
        Printable(Cat("sf-transform: assumed: callers keep to ",
                      study.TextOf(mode.Of(study.InP(mode.predicate).value_or(PredicateId{}))))) +
        "\n";
  const auto count = [&](DiagnosticName name) {
    return std::ranges::count(fates, name, &Diagnostic::name);
  };
  session.console().err(Cat(text, "sf-transform: delays: ", count(kDelayRemoved), " removed, ",
                            count(kDelayWeakened), " weakened, ", count(kDelayKept), " kept\n"));
}

// The first file, and each other that changes.
absl::StatusOr<std::vector<EditedFile>> EditFiles(const std::vector<Edit>& edits,
                                                  Session& session) {
  const LoadOptions& load = session.options().load;
  std::vector<EditedFile> files;
  for (const SourceFile& file : session.source().files) {
    const Source& source = *file.source;
    const bool has_edits = std::ranges::any_of(edits, [&](const Edit& edit) {
      return edit.where.begin >= source.start && edit.where.begin < source.At(source.text.size());
    });
    if (file.origin != Origin::kSource || (!has_edits && !files.empty())) continue;
    const absl::StatusOr<std::string> saved =
        file.path.empty() ? load.standard_input.value_or("") : ReadBytes(file.path);
    const absl::StatusOr<DecodedText> again =
        saved.ok() ? Decode(*saved, load.encoding) : saved.status();
    if (!again.ok() || again->text != source.text)
      return absl::AbortedError(
          Cat(source.name, " has changed since it was read; no file was changed"));
    std::vector<ByteEdit> own = InBytes(edits, source, *saved);
    files.push_back({{file.path, *saved, Applied(*saved, own)}, std::move(own)});
  }
  if (files.size() > 1 && files.front().edits.empty()) files.erase(files.begin());
  return files;
}

absl::Status Publish(const std::vector<EditedFile>& files, const UndelayOptions& options,
                     Session& session) {
  const Console& console = session.console();
  if (!options.diff && !options.in_place) {
    if (files.size() > 1)
      return absl::InvalidArgumentError(
          Cat(files.size(), " files would change, so give --diff or --in-place"));
    const Replacement& file = files.front().content;
    if (file.path != session.source().files.front().path)
      console.err(Cat("sf-transform: the file that changes is ", Printable(file.path), "\n"));
    return Deliver(options.output, session.source(), console,
                   [&](OutputBuffer& out) { out.Put(file.after); });
  }
  std::vector<Replacement> changed;
  for (const auto& [file, edits] : files) {
    if (edits.empty()) continue;
    if (options.diff)
      console.out(PatchText(file.path.empty() ? "-" : file.path, file.before, edits));
    changed.push_back(file);
  }
  return options.in_place ? ReplaceFiles(changed) : absl::OkStatus();
}

}  // namespace

ExitStatus RunUndelay(const CommonOptions& given, const UndelayOptions& options,
                      const Console& console) {
  CommonOptions common = given;
  if (std::ranges::count(common.load.files, "-") > 0) {
    if (options.in_place)
      return Fail(console,
                  absl::InvalidArgumentError("--in-place needs a file, and not standard input"));
    // Its bytes are needed again at the end.
    if (!common.load.standard_input) common.load.standard_input = ReadBytes("-").value_or("");
  }
  Session session(common, console);
  Study study(session);
  if (!study.Build({.follows_goals = false, .keep_resolved = true, .modes = options.modes}))
    return ExitStatus::kBadInput;
  const absl::StatusOr<UndelayCalls> calls = CallsOf(study);
  if (!calls.ok()) return Fail(console, calls.status());
  Workspace& workspace = session.workspace();
  const auto plan = [&](const DelayFacts& facts) {
    return RemoveDelays(session.resolved(), session.source(), facts, workspace);
  };
  const auto gain = [&](const DelayFacts& facts) {
    return static_cast<size_t>(
        std::ranges::count(plan(facts).fates, kDelayRemoved, &Diagnostic::name));
  };
  console.progress("analysing");
  const Reordering order = options.reorder
                               ? Reorder(study.resolved(), *calls, gain, workspace)
                               : Reordering{FindDelayFacts(study.resolved(), *calls, workspace)};
  Undelaying result = plan(order.facts);
  result.edits.insert(result.edits.end(), order.edits.begin(), order.edits.end());
  result.fates.insert(result.fates.end(), order.notes.begin(), order.notes.end());
  const absl::StatusOr<std::vector<EditedFile>> files = EditFiles(result.edits, session);
  if (const absl::Status status = files.ok() ? Publish(*files, options, session) : files.status();
      !status.ok())
    return Fail(console, status);
  Explain(study, *calls, result.fates);
  return session.StrictStatus();
}

}  // namespace sft
