#include "transform/debug/proof_tree.h"

#include <algorithm>

#include "grammar/base/text.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/writer.h"

namespace sft {

ProofTree::ProofTree(RealRun& run, Study& study)
    : run_(run), study_(study), terms_(study.session().workspace().terms) {
  const Query& query = study.session().resolved().queries.front();
  goal_ = run.program().BodyOf(Goal::Call(query.predicate, query.call).WrittenAs(query.written));
}

absl::StatusOr<std::optional<Term>> ProofTree::Grow(std::optional<int> answer) {
  constexpr int64_t kSteps = 20'000'000;
  constexpr size_t kNumbersOfCall = 5;
  const absl::StatusOr<Term> reply =
      run_.Ask(run_.program().Make(
                   "tree", {goal_, answer ? terms_.Integer(*answer) : terms_.Atom("floundered"),
                            terms_.Integer(kSteps)}),
               std::chrono::minutes(1));
  if (!reply.ok()) return reply.status();
  if (!run_.Is(*reply, "tree")) return *reply;
  const std::vector<Term> numbers =
      ListElements(terms_, terms_.Arg(*reply, 0)).value_or(std::vector<Term>());
  calls_.assign(1, {});
  for (size_t at = 0; at + kNumbersOfCall <= numbers.size(); at += kNumbersOfCall) {
    const auto number = [&](size_t index) {
      return SmallInteger(terms_, numbers[at + index]).value_or(0);
    };
    TreeCall& call = calls_.emplace_back(
        TreeCall{CallId{static_cast<uint32_t>(number(0))}, run_.SiteAt(numbers[at + 1])});
    if (number(2) >= 0) call.predicate = Program::IdAt(static_cast<size_t>(number(2)));
    if (number(2) < 0 && call.site != nullptr) call.predicate = call.site->held_back;
    call.clause = run_.SiteAt(numbers[at + 3]);
    call.is_stuck = call.is_floundered = number(4) == 1;
  }
  for (size_t i = calls_.size(); i-- > 1;) {
    if (calls_[i].is_floundered) calls_[static_cast<size_t>(calls_[i].caller)].is_floundered = true;
  }
  const Program& resolved = study_.session().resolved();
  const bool is_one_call =
      resolved[resolved.queries.front().predicate].clauses.front().body.kind() == GoalKind::kCall;
  root_ = CallId{is_one_call && IsUsers(CallId{2}) ? 2U : 1U};
  return std::nullopt;
}

bool ProofTree::IsUsers(CallId id) const {
  const std::optional<PredicateId> predicate = (*this)[id].predicate;
  return predicate && study_.session().resolved()[*predicate].origin == Origin::kSource;
}

Term ProofTree::Ask(std::string_view request, CallId id, std::optional<Term> more) {
  const Term number = terms_.Integer(static_cast<int64_t>(id));
  const absl::StatusOr<Term> reply =
      status_.ok() ? run_.Ask(more ? run_.program().Make(request, {number, *more})
                                   : run_.program().Make(request, {number}),
                              std::chrono::minutes(1))
                   : status_;
  status_.Update(reply.status());
  if (reply.ok() && run_.Is(*reply, "limit"))
    status_.Update(absl::ResourceExhaustedError("a term of this run is too large to show"));
  return reply.value_or(Term());
}

std::string ProofTree::TextOf(CallId id, bool whole) {
  constexpr int64_t kSymbolsOfArgument = 24;
  const Term reply =
      Ask("text", id, whole ? terms_.Atom("whole") : terms_.Integer(kSymbolsOfArgument));
  std::string text(reply.kind() == TermKind::kString ? terms_.Text(reply.symbol()) : "?");
  const std::optional<PredicateId> in_p = study_.InP((*this)[id].predicate);
  const Program& p = study_.session().program();
  if (!in_p || !p[*in_p].qualified) return text;
  return Cat(TermText(terms_, Term::Atom(p.modules[Index(p[*in_p].module)])), ":", text);
}

bool ProofTree::Fits(CallId id, const std::vector<Mode>& modes) {
  std::vector<Term> lists;
  for (Mode mode : modes) {
    // The final bindings cannot tell whether an argument was unbound at the call.
    std::ranges::replace(mode.finer, std::optional(Term::Atom("var"_s)), std::optional<Term>());
    lists.push_back(run_.TypesOf(mode));
  }
  return Ask("fits", id, terms_.List(lists)).Is("true"_s);
}

std::vector<std::string> ProofTree::UnboundIn(CallId id) {
  const SearchSite* const site = (*this)[id].site;
  std::vector<std::string> names;
  if (site == nullptr || site->in_runtime) return names;
  const Term call = site->held_back && terms_.Arity(site->written) == 2
                        ? terms_.Arg(site->written, 1)
                        : site->written;
  for (const Term place :
       ListElements(terms_, Ask("unbound", id, std::nullopt)).value_or(std::vector<Term>())) {
    const auto index = static_cast<uint32_t>(SmallInteger(terms_, place).value_or(0));
    if (index >= terms_.Arity(call)) continue;
    for (const Term variable : VariablesOf(terms_, terms_.Arg(call, index))) {
      std::string name = TermText(terms_, variable);
      if (std::ranges::count(names, name) == 0) names.push_back(std::move(name));
    }
  }
  return names;
}

}  // namespace sft
