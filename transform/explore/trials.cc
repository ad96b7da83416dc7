#include "transform/explore/trials.h"

#include <algorithm>
#include <utility>

#include "grammar/terms/term_walks.h"

namespace sft {

namespace {

constexpr int64_t kStepsOfGoal = 3'000'000;
constexpr int64_t kStepsOfAnswer = 100'000;

}  // namespace

Trials::Trials(InstalledEngine swipl, ProcessHost& host, Session& session)
    : session_(session),
      terms_(session.workspace().terms),
      run_(std::move(swipl), host, session,
           {.dif = session.options().load.dif,
            .watches_order = true,
            .unbound = session.program().var_name}) {
  for (const Query& query : session.resolved().queries)
    bodies_.push_back(
        run_.program().BodyOf(session.resolved()[query.predicate].clauses.front().body));
}

absl::StatusOr<Term> Trials::Ask(Term request, Deadline deadline) {
  // Even after the deadline, an answer that has been found deserves its trial.
  constexpr std::chrono::milliseconds kLeast(1000);
  return run_.Ask(request, std::max(kLeast, std::chrono::ceil<std::chrono::milliseconds>(
                                                deadline - Deadline::clock::now())));
}

absl::StatusOr<std::optional<FlounderedAnswer>> Trials::FirstFloundering(size_t query,
                                                                         Deadline deadline) {
  const Term goal = session_.resolved().queries[query].written;
  SearchProgram names = {.variables = VariablesOf(terms_, goal)};
  const absl::StatusOr<Term> reply = Ask(
      run_.program().Make(
          "flounder", {bodies_[query], terms_.List(names.variables), terms_.Integer(kStepsOfGoal)}),
      deadline);
  if (!reply.ok()) return reply.status();
  if (!run_.Is(*reply, "answer")) return std::nullopt;
  names.sites = run_.program().sites();
  FlounderedAnswer answer =
      DecodeAnswer(*reply, goal, names, session_.program().var_name, session_.workspace()).answer;
  answer.run = {ReplayResult::kConfirmed, "it is the first answer of a real run that flounders"};
  return answer;
}

absl::StatusOr<ReplayOutcome> Trials::Try(size_t query, const DecodedAnswer& decoded,
                                          Deadline deadline) {
  RunFacts& program = run_.program();
  const std::vector<Term> variables =
      VariablesOf(terms_, session_.resolved().queries[query].written);
  Substitution bindings;
  for (size_t i = 0; i < variables.size(); ++i) bindings[variables[i]] = decoded.values[i];
  const std::vector<Term> variants = {
      program.Make("instance",
                   {Substitute(terms_, bodies_[query], bindings),
                    terms_.List(decoded.open_variables), terms_.List(decoded.conditions)}),
      program.Make("general",
                   {bodies_[query], terms_.List(variables), terms_.List(decoded.values)})};
  const absl::StatusOr<Term> reply =
      Ask(program.Make("try", {terms_.List(variants), terms_.Integer(kStepsOfAnswer)}), deadline);
  if (!reply.ok()) return reply.status();
  if (run_.Is(*reply, "confirmed"))
    return ReplayOutcome{ReplayResult::kConfirmed, "it flounders in a real run"};
  // What is assumed of the whole program may not hold of the program that has run.
  const bool is_sure = run_.Is(*reply, "not_reproduced") &&
                       std::ranges::none_of(session_.program().notes, IsAssumption);
  if (is_sure)
    return ReplayOutcome{ReplayResult::kNotReproduced,
                         "no answer of a real run leaves a call waiting"};
  return ReplayOutcome{ReplayResult::kUndecided, "a real run without effects could not decide it"};
}

}  // namespace sft
