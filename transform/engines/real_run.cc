#include "transform/engines/real_run.h"

#include <utility>

#include "grammar/base/text.h"
#include "grammar/read/reader.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/writer.h"
#include "passes/model/runtime_files.h"

namespace sft {

RealRun::RealRun(InstalledEngine swipl, ProcessHost& host, Session& session, RunSettings settings)
    : swipl_(std::move(swipl)),
      host_(host),
      workspace_(session.workspace()),
      program_(session.resolved(), session.source(), workspace_, settings) {
  for (const auto& [name, type] : session.program().types)
    AddFact(program_.Make("type", {type.head, workspace_.terms.List(type.alternatives)}));
}

absl::Status RealRun::Start() {
  absl::Status status;
  if (!std::exchange(is_written_, true)) {
    for (const RuntimeFile& file : RuntimeFiles()) {
      if (file.name.starts_with("real_run/")) status.Update(host_.Write(file.name, file.text));
    }
    status.Update(host_.Write("run_program.pl", FactsText(program_.TakeFacts(), workspace_.terms) +
                                                    FactsText(more_facts_, workspace_.terms)));
  }
  ChildCommand command = SwiplCommand(swipl_, "real_run/run.pl", "real_run:serve");
  command.in_host_folder = true;
  return status.ok() ? child_.emplace(host_).Start(std::move(command)) : status;
}

absl::StatusOr<Term> RealRun::Ask(Term request, std::chrono::milliseconds patience) {
  constexpr size_t kMessageBytes = 400;
  TermStore& terms = workspace_.terms;
  if (absl::Status status = child_ ? absl::OkStatus() : Start(); !status.ok() || !child_)
    return status;
  const SearchFact fact = {request};
  child_->Write(FactsText({&fact, 1}, terms));
  const Deadline deadline = Deadline::clock::now() + patience;
  std::string messages;
  while (std::optional<std::string> line = child_->NextLine(deadline)) {
    if (!line->starts_with("reply(")) {
      if (messages.size() < kMessageBytes)
        messages += Cat(messages.empty() ? ": " : "; ", Printable(line->substr(0, kMessageBytes)));
      continue;
    }
    Sources sources;
    const absl::StatusOr<std::vector<Term>> read =
        ReadTerms("reply", *std::move(line), sources, terms);
    // An answer can be nested too deeply to be read back.
    if (!read.ok() || read->size() != 1) return terms.Atom("limit");
    Substitution fresh;
    return Rename(terms, terms.Arg(read->front(), 0), fresh);
  }
  const bool has_ended = child_->output_ended();
  child_.reset();
  if (has_ended) return absl::InternalError(Cat("SWI-Prolog stopped during the run", messages));
  return terms.Atom("limit");
}

bool RealRun::Is(Term reply, std::string_view name) const {
  return reply.is_callable() && workspace_.terms.Text(workspace_.terms.Name(reply)) == name;
}

const SearchSite* RealRun::SiteAt(Term number) const {
  const auto index = static_cast<size_t>(SmallInteger(workspace_.terms, number).value_or(0));
  return index == 0 || index > program_.sites().size() ? nullptr : &program_.sites()[index - 1];
}

std::string RealRun::Explain(Term outcome) const {
  if (Is(outcome, "raised")) return "it raised an error";
  if (Is(outcome, "exhausted")) return "it has no more answers";
  if (!Is(outcome, "stopped"))
    return "it did not end within the limit on steps and memory, so it may loop";
  const TermStore& terms = workspace_.terms;
  const SearchSite* const site = SiteAt(terms.Arg(outcome, 0));
  std::string place = site == nullptr ? "a goal" : BriefTermText(terms, site->written);
  if (site != nullptr && !site->in_runtime && site->where.known())
    place += Cat(" at ", workspace_.sources.Describe(site->where));
  const Term reason = terms.Arg(outcome, 1);
  if (Is(reason, "undefined")) return Cat("it came to ", place, ", which is not defined");
  if (Is(reason, "directive"))
    return Cat("it came to ", place, ", which may need a directive that cannot be run here");
  return Cat("it came to ", place,
             Is(reason, "effect") ? ", which may have an effect outside the program"
                                  : ", which cannot be run here");
}

Term RealRun::TypesOf(const Mode& mode) {
  TermStore& terms = workspace_.terms;
  std::vector<Term> types(mode.arguments.size());
  for (size_t i = 0; i < types.size(); ++i)
    types[i] = mode.FinerAt(i).value_or(terms.Atom(ModeName(mode.arguments[i])));
  return terms.List(types);
}

}  // namespace sft
