#include "transform/explore/engine_search.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "grammar/base/text.h"
#include "grammar/source/diagnostics.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/writer.h"
#include "passes/model/runtime_files.h"

namespace sft {
namespace {

ChildCommand GprologCommand(const InstalledEngine& gprolog, std::string_view goal) {
  // It has no garbage collector, and its stacks do not grow. The sizes are in KB.
  return {
      .argv = {gprolog.path, "--init-goal", Cat("consult('fair.pl'),", goal), "--init-goal",
               "halt(1)"},
      .environment = {"GLOBALSZ=900000", "LOCALSZ=250000", "TRAILSZ=100000", "MAX_ATOM=500000"}};
}

// What kind of thing `term` is, if GNU Prolog has no such thing.
std::string_view BeyondGprolog(Term term, const TermStore& terms) {
  constexpr uint32_t kLargestArity = 255;
  constexpr size_t kLongestAtom = 10'000;
  constexpr int64_t kIntegerLimit = int64_t{1} << 60U;
  if (term.is_variable()) return "";
  if (term.kind() == TermKind::kString) return "the string";
  const std::string_view text = terms.Text(terms.Name(term));
  if (term.kind() == TermKind::kInteger) {
    int64_t value = kIntegerLimit;
    std::from_chars(text.data(), text.data() + text.size(), value);
    return value >= kIntegerLimit || value < -kIntegerLimit ? "the large integer" : "";
  }
  if (term.kind() == TermKind::kOtherNumber) {
    return text.find_first_not_of("0123456789.eE+-") != std::string_view::npos ? "the number" : "";
  }
  if (term.is_compound() && (terms.Arity(term) == 0 || terms.Arity(term) > kLargestArity)) {
    return "the arity of";
  }
  if (text.size() > kLongestAtom) return "the long name in";
  const auto foreign = [](char c) { return c == '\0' || static_cast<unsigned char>(c) > 0x7FU; };
  return std::any_of(text.begin(), text.end(), foreign) ? "the characters of" : "";
}

}  // namespace

absl::Status CheckData(Engine engine, const SearchProgram& search, const Workspace& workspace) {
  absl::Status status;
  if (engine != Engine::kGprolog) return status;
  for (const SearchFact& fact : search.facts) {
    ForEachSubterm(workspace.terms, fact.term, [&](Term term) {
      const std::string_view what = status.ok() ? BeyondGprolog(term, workspace.terms) : "";
      if (what.empty()) return;
      status = absl::InvalidArgumentError(
          Cat(!fact.where.known() ? "" : Cat(workspace.sources.Describe(fact.where), ": "),
              "GNU Prolog cannot represent ", what, " ", BriefTermText(workspace.terms, term),
              "; use SWI-Prolog (--engine=swipl)"));
    });
  }
  return status;
}

absl::Status EngineSearch::StartProcess() {
  child_.emplace(host_);
  messages_.clear();
  for (const RuntimeFile& file : RuntimeFiles()) {
    if (absl::Status status = host_.Write(file.name, file.text); !status.ok()) return status;
  }
  ChildCommand command = engine_.kind == Engine::kSwipl
                             ? SwiplCommand(engine_, "fair.pl", "fair:serve")
                             : GprologCommand(engine_, "serve");
  command.in_host_folder = true;
  return child_->Start(std::move(command));
}

absl::Status EngineSearch::Start(std::string_view facts, size_t max_depth) {
  // No search gets this deep, and its cost still fits the integers of GNU Prolog.
  constexpr size_t kDeepest = 1'000'000'000'000;
  absl::Status status = std::exchange(idle_, false) ? absl::OkStatus() : StartProcess();
  status.Update(host_.Write("search.pl", facts));
  if (status.ok()) child_->Write(Cat(std::min(max_depth, kDeepest), ".\n"));
  return status;
}

absl::StatusOr<EngineSearch::Event> EngineSearch::Next(Deadline deadline) {
  constexpr std::string_view kSearched = "event(searched(";
  constexpr size_t kMessageBytes = 400;
  while (std::optional<std::string> line = child_->NextLine(deadline)) {
    if (line->starts_with("event(answer(")) {
      return Event{.kind = Event::Kind::kAnswer, .answer = *std::move(line)};
    }
    if (line->starts_with(kSearched)) {
      Event event{.kind = Event::Kind::kSearched};
      std::from_chars(line->data() + kSearched.size(), line->data() + line->size(), event.depth);
      return event;
    }
    const bool exhausted = *line == "event(end(exhausted)).";
    if (exhausted || *line == "event(end(depth_limit)).") {
      idle_ = true;
      return Event{.end = exhausted ? SearchEnd::kExhausted : SearchEnd::kDepthLimit};
    }
    if (*line == "event(end(memory_limit))." ||
        (line->starts_with("Fatal Error: ") && line->find("stack overflow") != std::string::npos)) {
      return Event{.end = SearchEnd::kMemoryLimit};
    }
    if (!line->empty() && line->find("compil") == std::string::npos &&
        messages_.size() < kMessageBytes) {
      messages_ += Cat(messages_.empty() ? ": " : "; ", Printable(line->substr(0, kMessageBytes)));
    }
  }
  if (!child_->output_ended()) return Event{.end = SearchEnd::kTimeLimit};
  if (messages_.empty() && engine_.kind == Engine::kGprolog) {
    messages_ = "; GNU Prolog does so on very large terms, which --engine=swipl can take";
  }
  return absl::InternalError(
      Cat("the Prolog engine stopped before the search had ended", messages_));
}

void EngineSearch::Reply(AfterAnswer reply) {
  constexpr std::array<std::string_view, 4> kReplies = {"all", "possible", "none", "stop"};
  child_->Write(Cat(kReplies[static_cast<size_t>(reply)], ".\n"));
  idle_ = reply == AfterAnswer::kStop;
}

}  // namespace sft
