#include "transform/explore/explore.h"

#include <algorithm>
#include <chrono>
#include <utility>
#include <vector>

#include "grammar/base/text.h"
#include "grammar/source/diagnostics.h"
#include "grammar/write/writer.h"
#include "passes/export/write_search.h"
#include "transform/engines/engine.h"
#include "transform/engines/process.h"
#include "transform/explore/decode.h"
#include "transform/explore/engine_search.h"
#include "transform/explore/replay.h"
#include "transform/explore/report.h"
#include "transform/explore/trials.h"

namespace sft {
namespace {

// The share of --timeout that one replay may take. The last one may overrun the search by that.
constexpr double kReplayShare = 0.4;

Deadline SecondsFromNow(double seconds) {
  constexpr double kLongest = 1e9;  // the clock would overflow at ten times this
  return Deadline::clock::now() + std::chrono::duration_cast<Deadline::duration>(
                                      std::chrono::duration<double>(std::min(seconds, kLongest)));
}

// An answer that was not reproduced may still have instances that flounder.
AfterAnswer ReplyTo(const FlounderedAnswer& answer) {
  if (!answer.counts()) return AfterAnswer::kSkipNone;
  return answer.is_certain() ? AfterAnswer::kSkipAll : AfterAnswer::kSkipPossible;
}

struct Explorer {
  const ExploreOptions& options;
  const Console& console;
  Session& session;
  EngineSearch& run;
  std::optional<Replayer> replayer;
  std::optional<Trials> trials;
  size_t query_number = 0;
  // What the real run has found. The search says more of an answer, so it has a moment to go first.
  std::optional<FlounderedAnswer> held;
  std::string shown_first;

  void Show(FlounderedAnswer answer, SearchReport& report) const {
    Print(AnswerText(answer, report.answers.size() + 1, session.workspace().sources));
    report.answers.push_back(std::move(answer));
  }

  // The search does not need them.
  void GiveUpTrials(const absl::Status& cause) {
    console.err(Cat("sf-transform: warning: going on without real runs: ", MessageOf(cause), "\n"));
    trials.reset();
  }

  void ShowHeld(SearchReport& report) {
    if (!held) return;
    shown_first = held->instance;
    Show(*std::exchange(held, std::nullopt), report);
  }

  AfterAnswer Take(DecodedAnswer decoded, SearchReport& report) {
    FlounderedAnswer& answer = decoded.answer;
    if (answer.run && answer.run->result == ReplayResult::kNotReproduced) {
      ++report.dropped;
      report.dropped_on_samples = report.dropped_on_samples || !decoded.open_variables.empty();
      return AfterAnswer::kSkipNone;
    }
    if (answer.is_certain()) held.reset();
    ShowHeld(report);
    const AfterAnswer reply = ReplyTo(answer);
    if (report.counted() < options.answers && answer.instance != shown_first)
      Show(std::move(answer), report);
    return report.counted() < options.answers ? reply : AfterAnswer::kStop;
  }

  void Print(std::string_view text) const {
    if (options.format == ExploreFormat::kText) console.out(text);
  }

  absl::StatusOr<SearchReport> Explore(const Query& query, Deadline deadline) {
    Workspace& workspace = session.workspace();
    const SearchProgram search = MakeSearchProgram(session.program(), query, workspace);
    SearchReport report{.goal = TermText(workspace.terms, query.written),
                        .assumptions = ExplainNotes(search.assumptions, workspace.sources)};
    if (session.program().queries.size() > 1) Print(Cat("?- ", Printable(report.goal), ".\n"));
    absl::Status status = CheckData(run.engine(), search, workspace);
    shown_first.clear();
    if (status.ok() && trials) {
      console.progress("running the goal");
      absl::StatusOr<std::optional<FlounderedAnswer>> first =
          trials->FirstFloundering(query_number, deadline);
      if (first.ok()) {
        held = *std::move(first);
      } else {
        GiveUpTrials(first.status());
      }
    }
    if (status.ok()) status = Search(query, search, deadline, report);
    if (!status.ok()) return status;
    ShowHeld(report);
    Print(SearchVerdictText(report, workspace.sources));
    return report;
  }

  absl::Status Search(const Query& query, const SearchProgram& search, Deadline deadline,
                      SearchReport& report) {
    using Kind = EngineSearch::Event::Kind;
    constexpr std::chrono::milliseconds kProgressInterval(250);
    const std::string facts = FactsText(search.facts, session.workspace().terms);
    if (absl::Status status = run.Start(facts, options.depth); !status.ok()) return status;
    const Deadline held_until = Deadline::clock::now() + (deadline - Deadline::clock::now()) / 5;
    while (report.counted() < options.answers) {
      if (held && Deadline::clock::now() >= held_until) {
        ShowHeld(report);
        continue;
      }
      console.progress(Cat("searching: depth ", report.depth, ", ", report.counted(), " found"));
      const absl::StatusOr<EngineSearch::Event> event =
          run.Next(std::min(deadline, Deadline::clock::now() + kProgressInterval));
      if (!event.ok()) return event.status();
      if (event->kind == Kind::kSearched) {
        report.depth = event->depth;
      } else if (event->kind == Kind::kAnswer) {
        absl::StatusOr<DecodedAnswer> answer = Examine(event->answer, query, search, deadline);
        if (!answer.ok()) return answer.status();
        run.Reply(Take(*std::move(answer), report));
      } else if (event->end != SearchEnd::kTimeLimit || Deadline::clock::now() >= deadline) {
        report.end = event->end;
        return absl::OkStatus();
      }
    }
    report.end = SearchEnd::kAnswerLimit;
    return absl::OkStatus();
  }

  absl::StatusOr<DecodedAnswer> Examine(std::string_view event, const Query& query,
                                        const SearchProgram& search, Deadline deadline) {
    absl::StatusOr<DecodedAnswer> decoded =
        DecodeAnswer(event, query.written, search, session.program().var_name, session.workspace());
    if (!decoded.ok()) return decoded.status();
    if (replayer && !decoded->answer.exact()) {
      console.progress("replaying an answer");
      absl::StatusOr<ReplayOutcome> outcome = replayer->Replay(
          query.written, *decoded, SecondsFromNow(kReplayShare * options.timeout_seconds));
      if (!outcome.ok()) return outcome.status();
      decoded->answer.replay = *std::move(outcome);
    } else if (trials && !decoded->answer.exact()) {
      absl::StatusOr<ReplayOutcome> outcome = trials->Try(query_number, *decoded, deadline);
      if (outcome.ok()) {
        decoded->answer.run = *std::move(outcome);
      } else {
        GiveUpTrials(outcome.status());
      }
    }
    return decoded;
  }

  // Each goal gets an equal share of the time that is left.
  absl::StatusOr<std::vector<SearchReport>> ExploreAll() {
    const std::vector<Query>& queries = session.program().queries;
    const Deadline end = SecondsFromNow(options.timeout_seconds);
    std::vector<SearchReport> reports;
    for (const Query& query : queries) {
      if (!reports.empty()) Print("\n");
      query_number = reports.size();
      const Deadline now = Deadline::clock::now();
      const auto remaining = static_cast<int64_t>(queries.size() - reports.size());
      absl::StatusOr<SearchReport> report = Explore(query, now + (end - now) / remaining);
      if (!report.ok()) return report.status();
      reports.push_back(*std::move(report));
    }
    return reports;
  }
};

}  // namespace

ExitStatus RunExplore(const CommonOptions& common, const ExploreOptions& options,
                      const Console& console) {
  Session session(common, console);
  if (!session.BuildProgram({.keep_resolved = true, .for_search = true}))
    return ExitStatus::kBadInput;
  const absl::StatusOr<InstalledEngine> engine = FindEngine(options.engine);
  if (!engine.ok()) return Fail(console, engine.status());
  const absl::StatusOr<std::unique_ptr<ProcessHost>> host = ProcessHost::Create();
  if (!host.ok()) return Fail(console, host.status());
  EngineSearch run(*engine, **host);
  Explorer explorer{options, console, session, run};
  const absl::StatusOr<InstalledEngine> swipl = FindEngine(Engine::kSwipl);
  if (swipl.ok() && !options.replay) explorer.trials.emplace(*swipl, **host, session);
  if (options.replay) {
    if (!swipl.ok()) {
      return Fail(console, absl::NotFoundError(
                               Cat("--replay needs SWI-Prolog, but ", MessageOf(swipl.status()))));
    }
    explorer.replayer.emplace(*swipl, common.load.dif, session, **host);
  }
  session.ReportRatings();

  const absl::StatusOr<std::vector<SearchReport>> reports = explorer.ExploreAll();
  if (!reports.ok()) return Fail(console, reports.status());
  if (options.format == ExploreFormat::kJson) {
    console.out(SearchesJson(*reports, EngineName(engine->kind), session.workspace().sources));
  }
  for (const SearchReport& report : *reports) {
    if (report.counted() > 0 || (common.strict && report.end != SearchEnd::kExhausted)) {
      return ExitStatus::kFound;
    }
  }
  return session.StrictStatus();
}

}  // namespace sft
