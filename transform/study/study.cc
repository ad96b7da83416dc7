#include "transform/study/study.h"

#include <algorithm>
#include <array>

#include "grammar/base/text.h"
#include "grammar/write/writer.h"
#include "passes/load/declarations.h"
#include "passes/resolve/closures/goal_flow.h"
#include "passes/top_down/assertions.h"
#include "passes/top_down/mode_types.h"
#include "transform/study/entry_points.h"

namespace sft {

bool Study::Build(const StudyOptions& options) {
  budget_ = options.budget;
  const Session::Needs needs = {.keep_resolved = options.keep_resolved};
  if (!session_.Resolve(needs)) return false;
  const Diagnostics& diagnostics = session_.workspace().diagnostics;
  const int skipped_errors = diagnostics.errors();
  PrepareResolved(options);
  options.is_quiet ? session_.LowerAside(session_.program()) : session_.Lower(needs);
  const Program& p = session_.program();
  in_p_.resize(resolved_.predicates.size());
  for (size_t i = 0; i < p.predicates.size(); ++i) {
    if (const std::optional<PredicateId> id = p.predicates[i].resolved)
      in_p_[Index(*id)] = Program::IdAt(i);
  }
  ReadFlags(options);
  for (const Comment& comment : comments_) {
    if (!options.is_quiet) ReadComment(comment);
  }
  session_.PrintDiagnostics();
  return diagnostics.errors() == skipped_errors || session_.GiveUp();
}

void Study::PrepareResolved(const StudyOptions& options) {
  Workspace& workspace = session_.workspace();
  Program& program = session_.program();
  comments_ = FindComments(session_);
  DeclareTypes(comments_, session_);
  StateSuccesses(comments_, session_);
  for (size_t i = 0; i < program.predicates.size(); ++i)
    program.predicates[i].resolved = Program::IdAt(i);
  entry_points_ = FindEntryPoints(program, session_.source(), workspace);
  session_.console().progress("following goals");
  resolved_ = options.follows_goals ? FollowGoals(program, workspace) : program;
  if (!options.closes_dynamic) return;
  std::vector<PredicateId> roots = entry_points_;
  for (const Query& query : program.queries) roots.push_back(query.predicate);
  CloseDynamicPredicates(resolved_, roots, std::array{&resolved_, &program}, workspace);
}

void Study::ReadFlags(const StudyOptions& options) {
  for (const std::string& text : options.modes) {
    if (std::optional<Mode> mode = ModeOfFlag("--mode", text)) asked_.push_back(*std::move(mode));
  }
  for (const Query& query : session_.program().queries) {
    const uint32_t arity = session_.program()[query.predicate].arity;
    asked_.push_back({query.predicate, ArgumentModes(arity),
                      std::vector<std::optional<Term>>(arity, Term::Atom("var"_s))});
  }
  for (const std::string& text : options.assumptions) {
    if (std::optional<Mode> mode = ModeOfFlag("--assume", text))
      assumed_.push_back({*std::move(mode)});
  }
}

std::optional<Mode> Study::ModeOfFlag(std::string_view flag, const std::string& text) {
  const std::optional<Term> written = session_.ReadFlag(flag, text);
  if (!written) return std::nullopt;
  absl::StatusOr<Mode> mode = ParseMode(*written, session_.program(), session_.workspace().terms);
  if (mode.ok()) return *std::move(mode);
  session_.workspace().diagnostics.Error("bad-mode", Range(),
                                         Cat(flag, "=", text, ": ", MessageOf(mode.status())));
  return std::nullopt;
}

std::optional<Mode> Study::ModeOfComment(const Comment& comment, Term written) {
  TermStore& terms = session_.workspace().terms;
  const Program& program = session_.program();
  // The file's own predicate goes first.
  const Term module = Term::Atom(program.modules[Index(comment.file->module)]);
  absl::StatusOr<Mode> mode = ParseMode(terms.Compound(":"_s, {module, written}), program, terms);
  if (!mode.ok()) mode = ParseMode(written, program, terms);
  if (mode.ok()) return *std::move(mode);
  // A library's predicates are there only if the program uses them.
  if (comment.file->origin == Origin::kSource)
    session_.workspace().diagnostics.Error("bad-mode", comment.where, MessageOf(mode.status()));
  return std::nullopt;
}

void Study::ReadComment(const Comment& comment) {
  if (comment.kind != CommentKind::kAssume && comment.kind != CommentKind::kEntry &&
      comment.kind != CommentKind::kWaits)
    return;
  TermStore& terms = session_.workspace().terms;
  Diagnostics& diagnostics = session_.workspace().diagnostics;
  const absl::StatusOr<Term> written = ReadPiece(comment.text, session_);
  if (!written.ok())
    return diagnostics.Error("bad-mode", comment.where, MessageOf(written.status()));
  if (comment.kind != CommentKind::kWaits) {
    const std::optional<Mode> mode = ModeOfComment(comment, *written);
    if (mode && comment.kind == CommentKind::kAssume) assumed_.push_back({*mode, comment.where});
    if (mode && comment.kind == CommentKind::kEntry && comment.file->origin == Origin::kSource)
      commented_entries_.push_back({*mode, comment.where});
    return;
  }
  for (const Term item : Operands(terms, *written, ","_s)) {
    const std::optional<Functor> name = ReadIndicator(terms, item);
    if (!name)
      return diagnostics.Error("bad-comment", comment.where,
                               "expected a predicate such as lazy_list/2");
    const Term any = terms.Callable(name->name, std::vector(name->arity, Term::Atom("any"_s)));
    if (const std::optional<Mode> mode = ModeOfComment(comment, any))
      meant_to_wait_.insert(mode->predicate);
  }
}

std::vector<EntryMode> Study::EntryModes() {
  const Program& p = session_.program();
  std::vector<bool> is_entry(p.predicates.size());
  for (const PredicateId id : entry_points_) {
    if (const std::optional<PredicateId> entry = InP(id)) is_entry[Index(*entry)] = true;
  }
  std::vector<EntryMode> modes = commented_entries_;
  std::vector<bool> is_commented(is_entry.size());
  for (const EntryMode& entry : modes) is_commented[Index(entry.mode.predicate)] = true;
  std::vector<bool> is_declared = is_commented;
  for (const auto& [mode, where, generous] : FindDocumentedModes(session_)) {
    const size_t index = Index(mode.predicate);
    // Outside a module, whatever is documented is there to be called.
    if (is_commented[index] || (!is_entry[index] && p.predicates[index].module != ModuleId::kUser))
      continue;
    modes.push_back({mode, where, generous == mode ? std::nullopt : std::optional(generous)});
    is_declared[index] = true;
  }
  for (size_t i = 0; i < is_entry.size(); ++i) {
    if (is_entry[i] && !is_declared[i])
      modes.push_back({Mode::All(ArgumentMode::kGround, Program::IdAt(i), p.predicates[i].arity)});
  }
  std::ranges::stable_sort(modes, {}, [](const EntryMode& entry) { return entry.mode.predicate; });
  return modes;
}

std::vector<Mode> Study::CommentedModes() const {
  std::vector<Mode> modes;
  modes.reserve(commented_entries_.size() + assumed_.size());
  for (const EntryMode& entry : commented_entries_) modes.push_back(entry.mode);
  for (const AssumedMode& entry : assumed_) modes.push_back(entry.mode);
  return modes;
}

std::optional<PredicateId> Study::InP(std::optional<PredicateId> resolved) const {
  return resolved && Index(*resolved) < in_p_.size() ? in_p_[Index(*resolved)] : std::nullopt;
}

std::string Study::NameOf(PredicateId resolved) const {
  const std::optional<PredicateId> id = InP(resolved);
  const Program& program = id ? session_.program() : resolved_;
  return DisplayName(program[id.value_or(resolved)], program, session_.workspace().terms);
}

std::string Study::TextOf(const Mode& mode) const {
  const Program& p = session_.program();
  const auto query = std::ranges::find(p.queries, mode.predicate, &Query::predicate);
  const TermStore& terms = session_.workspace().terms;
  return query == p.queries.end() ? ModeText(mode, p, terms) : TermText(terms, query->written);
}

Analysis& Study::analysis() {
  if (analysis_) return *analysis_;
  LateClosures& closures =
      late_closures_.emplace(resolved_, session_.source(), session_.workspace());
  AnalysisOptions options = {.dif = session_.options().load.dif, .budget = budget_};
  for (const AssumedMode& entry : assumed_)
    options.assumed.push_back(
        entry.mode.Of(session_.program()[entry.mode.predicate].resolved.value_or(PredicateId{})));
  options.resolve_closure = [&closures](const Goal& call, Symbol module, Functor closure) {
    return closures.Resolve(call, module, closure);
  };
  return analysis_.emplace(resolved_, session_.workspace(), std::move(options));
}

EntryId Study::Solve(const Mode& mode) {
  const Predicate& predicate = session_.program()[mode.predicate];
  const TermStore& terms = session_.workspace().terms;
  session_.console().progress(Cat("analysing ", terms.Text(predicate.source.name).substr(0, 60)));
  return analysis().Solve(predicate.resolved.value_or(PredicateId{}),
                          CallPatternOf(mode, resolved_, terms, analysis().context()));
}

Specialised Study::SpecialiseFor(std::span<const EntryId> roots) {
  Specialised specialised = Specialise(analysis(), roots);
  specialised.program.notes = session_.program().notes;
  specialised.program.stores_waiting_call = session_.program().stores_waiting_call;
  return specialised;
}

}  // namespace sft
