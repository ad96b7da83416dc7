#include "transform/debug/debug.h"

#include <algorithm>
#include <utility>

#include "grammar/base/text.h"
#include "transform/debug/dialogue.h"
#include "transform/debug/memory.h"

namespace sft {

namespace {

class Debugger {
 public:
  Debugger(Study& study, RealRun& run, Memory& memory, bool json)
      : study_(study),
        run_(run),
        memory_(memory),
        tree_(run, study),
        dialogue_(study, tree_, json) {
    // The flags overrule the comments, and those the documentation.
    AddModes(study.asked());
    AddModes(study.CommentedModes());
    std::vector<Mode> documented;
    for (const DocumentedMode& entry : FindDocumentedModes(study.session()))
      documented.push_back(entry.mode);
    AddModes(documented);
  }

  absl::StatusOr<ExitStatus> Run() {
    study_.session().console().progress("running the goal");
    const absl::StatusOr<std::optional<Term>> failure = tree_.Grow(std::nullopt);
    if (!failure.ok()) return failure.status();
    const std::optional<Term>& outcome = *failure;
    if (!outcome) return Diagnose();
    if (run_.Is(*outcome, "exhausted")) return PickWrongAnswer("No answer flounders.");
    const std::string why = Cat("no floundered answer was found: ", run_.Explain(*outcome));
    const absl::StatusOr<std::optional<Term>> first = tree_.Grow(1);
    if (!first.ok() || *first)
      return first.ok() ? absl::FailedPreconditionError(why) : first.status();
    return PickWrongAnswer(Cat("Up to where the run ended, ", why, "."));
  }

 private:
  struct Checkpoint {
    Diagnosis diagnosis;
    size_t answers;
  };

  void AddModes(const std::vector<Mode>& modes) {
    absl::flat_hash_map<PredicateId, std::vector<Mode>> more;
    for (const Mode& mode : modes)
      more[study_.session().program()[mode.predicate].resolved.value_or(PredicateId{})].push_back(
          mode);
    modes_.merge(more);
  }

  absl::StatusOr<ExitStatus> Stop(Response response) const {
    const std::string_view saved =
        memory_.size() > 0 && memory_.is_saved() ? "; the answers so far are saved" : "";
    if (response == Response::kEndOfInput)
      return absl::AbortedError(Cat("the input ended before the bug was located", saved));
    dialogue_.ReportNoBug(Cat("Stopped before a bug was located", saved, "."));
    return ExitStatus::kDone;
  }

  absl::StatusOr<ExitStatus> PickWrongAnswer(const std::string& introduction) {
    for (int number = 1;; ++number) {
      const absl::StatusOr<std::optional<Term>> failure = tree_.Grow(number);
      if (!failure.ok()) return failure.status();
      if (*failure) {
        dialogue_.ReportNoBug(number == 1 ? "No answer flounders: the goal has no answer."
                                          : "No answer flounders, and none was called wrong.");
        return ExitStatus::kDone;
      }
      if (number == 1)
        dialogue_.Say(Cat(introduction, " To debug a wrong one, call it erroneous."));
      const std::string call = tree_.TextOf(tree_.root(), true);
      const std::optional<Judgement> known = memory_.Recall(call, false);
      const Response response = known ? static_cast<Response>(*known) : dialogue_.Ask(tree_.root());
      if (response >= Response::kQuit) return Stop(response);
      if (response == Response::kUndo) number = std::max(number - 2, 0);
      if (!known && response <= Response::kInadmissible) {
        ++questions_;
        status_.Update(memory_.Keep(call, false, static_cast<Judgement>(response)));
      }
      if (!status_.ok()) return status_;
      if (response == Response::kErroneous) return Diagnose();
    }
  }

  // What the modes or the memory say, without asking.
  std::optional<Judgement> Known(CallId id, const std::string& call) {
    const auto modes = modes_.find(tree_[id].predicate.value_or(PredicateId{}));
    if (modes != modes_.end() && !tree_.Fits(id, modes->second)) return Judgement::kInadmissible;
    if (modes != modes_.end() && tree_[id].is_floundered) return Judgement::kErroneous;
    return memory_.Recall(call, tree_[id].is_floundered);
  }

  absl::StatusOr<ExitStatus> Diagnose() {
    Diagnosis diagnosis(tree_);
    for (std::optional<CallId> id = diagnosis.NextQuestion(); id; id = diagnosis.NextQuestion()) {
      const PredicateId predicate = tree_[*id].predicate.value_or(PredicateId{});
      if (memory_.Trusts(study_.NameOf(predicate))) {
        diagnosis.Trust(predicate);
        continue;
      }
      const std::string call = tree_.TextOf(*id, true);
      const std::optional<Judgement> known = Known(*id, call);
      status_.Update(tree_.status());
      if (!status_.ok()) return status_;
      if (known) {
        diagnosis.Judge(*id, *known);
        continue;
      }
      const Response response = dialogue_.Ask(*id);
      if (response >= Response::kQuit) return Stop(response);
      Apply(response, *id, call, diagnosis);
    }
    if (!status_.ok()) return status_;
    dialogue_.Report(diagnosis.Conclusion(), questions_);
    return ExitStatus::kFound;
  }

  void Apply(Response response, CallId id, const std::string& call, Diagnosis& diagnosis) {
    if (response == Response::kUndo) {
      if (history_.empty()) return dialogue_.Say("There is no answer to undo.");
      diagnosis = std::move(history_.back().diagnosis);
      status_.Update(memory_.Truncate(history_.back().answers));
      return history_.pop_back();
    }
    history_.push_back({diagnosis, memory_.size()});
    ++questions_;
    if (response == Response::kSkip) return diagnosis.Skip(id);
    if (response == Response::kTrust)
      return status_.Update(
          memory_.KeepTrust(study_.NameOf(tree_[id].predicate.value_or(PredicateId{}))));
    status_.Update(memory_.Keep(call, tree_[id].is_floundered, static_cast<Judgement>(response)));
    diagnosis.Judge(id, static_cast<Judgement>(response));
  }

  Study& study_;
  RealRun& run_;
  Memory& memory_;
  ProofTree tree_;
  Dialogue dialogue_;
  absl::flat_hash_map<PredicateId, std::vector<Mode>> modes_;  // by predicate of R
  std::vector<Checkpoint> history_;
  size_t questions_ = 0;
  absl::Status status_;
};

}  // namespace

ExitStatus RunDebug(const CommonOptions& common, const DebugOptions& options,
                    const Console& console) {
  if (common.load.goals.size() != 1)
    return Fail(console, absl::InvalidArgumentError("debug takes one --goal"));
  if (std::ranges::count(common.load.files, "-") > 0 && common.load.follow_loads)
    return Fail(
        console,
        absl::InvalidArgumentError(
            "debug reads the answers from standard input, so the program must be in a file"));
  Session session(common, console);
  Study study(session);
  if (!study.Build({.follows_goals = false, .keep_resolved = true, .modes = options.modes}))
    return ExitStatus::kBadInput;
  const absl::StatusOr<InstalledEngine> swipl = FindEngine(Engine::kSwipl);
  if (!swipl.ok())
    return Fail(console, absl::NotFoundError(
                             Cat("debug needs SWI-Prolog, but ", MessageOf(swipl.status()))));
  Memory memory(options.memory, session.workspace());
  if (const absl::Status status = memory.Load(); !status.ok()) return Fail(console, status);
  const absl::StatusOr<std::unique_ptr<ProcessHost>> host =
      ProcessHost::Create(Cat("\nsf-transform: interrupted",
                              memory.is_saved() ? "; the answers so far are saved\n" : "\n"));
  if (!host.ok()) return Fail(console, host.status());
  RealRun run(*swipl, **host, session, {.dif = common.load.dif, .traces = true});
  const absl::StatusOr<ExitStatus> status =
      Debugger(study, run, memory, options.format == DebugFormat::kJson).Run();
  return status.ok() ? *status : Fail(console, status.status());
}

}  // namespace sft
