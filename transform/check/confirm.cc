#include "transform/check/confirm.h"

#include <algorithm>
#include <utility>

#include "grammar/base/text.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/writer.h"
#include "passes/abstraction/well_typing.h"
#include "passes/export/resolved_terms.h"
#include "transform/check/explore_command.h"
#include "transform/engines/real_run.h"

namespace sft {

namespace {

// In inferences of SWI-Prolog, which makes some ten million a second.
constexpr int64_t kWorkForAll = 40'000'000;
constexpr int64_t kMostWorkForOne = 1'500'000;
constexpr size_t kMostTrials = 4;

class Confirmer {
 public:
  Confirmer(Study& study, CheckReport& report, std::vector<Unproved*> findings, RealRun& run)
      : study_(study),
        session_(study.session()),
        terms_(session_.workspace().terms),
        report_(report),
        findings_(std::move(findings)),
        run_(run) {
    for (PredicateVerdict& verdict : report.predicates) verdicts_[verdict.predicate] = &verdict;
  }

  absl::Status Run() {
    Prepare();
    int64_t trials = 0;
    for (const Unproved* entry : findings_) trials += std::ssize(entry->trials);
    for (size_t i = 0; i < findings_.size() && status_.ok(); ++i) {
      session_.console().progress(
          Cat("looking for a witness: finding ", i + 1, " of ", findings_.size()));
      Confirm(*findings_[i],
              std::min(kMostWorkForOne, kWorkForAll * 3 / 4 / std::max<int64_t>(trials, 1)));
    }
    ShowOthers();
    return status_;
  }

 private:
  struct Witness {
    std::string goal;
    Diagnostic stuck;
  };

  PredicateId InR(PredicateId id) const {
    return session_.program()[id].resolved.value_or(PredicateId{});
  }

  void Prepare() {
    std::vector<PredicateId> roots;
    for (Unproved* entry : findings_) {
      std::vector<Mode> distinct;
      for (const Mode& mode : entry->trials) {
        // The predicate's own trial is the last, and always stays.
        const bool has_room =
            distinct.size() + 1 < kMostTrials || mode.predicate == entry->predicate;
        if (has_room && std::ranges::count(distinct, mode) == 0) distinct.push_back(mode);
      }
      entry->trials = std::move(distinct);
      for (const Mode& mode : entry->trials) roots.push_back(InR(mode.predicate));
      for (const PredicateId id : entry->affected) roots.push_back(InR(id));
    }
    std::ranges::sort(roots);
    roots.erase(std::unique(roots.begin(), roots.end()), roots.end());
    WellTyping typing(study_.resolved(), roots, session_.workspace());
    absl::flat_hash_set<ShapeId> seen;
    std::vector<ShapeId> pending;
    const auto numbers = [&](const std::vector<ShapeId>& shapes) {
      std::vector<Term> list;
      for (const ShapeId shape : shapes) {
        if (seen.insert(typing.Find(shape)).second) pending.push_back(typing.Find(shape));
        list.push_back(terms_.Integer(static_cast<int64_t>(typing.Find(shape))));
      }
      return list;
    };
    RunFacts& program = run_.program();
    for (const PredicateId id : roots) {
      program.Need(id);
      run_.AddFact(program.Make(
          "arguments", {program.Number(id), terms_.List(numbers(typing.ArgumentsOf(id)))}));
    }
    for (size_t done = 0; done < pending.size();) {
      const ShapeId shape = pending[done++];
      std::vector<Term> alternatives;
      for (const auto& [example, arguments] : typing.AlternativesOf(shape))
        alternatives.push_back(example.is_compound()
                                   ? terms_.Compound(terms_.Name(example), numbers(arguments))
                                   : example);
      if (!alternatives.empty())
        run_.AddFact(program.Make(
            "shape", {terms_.Integer(static_cast<int64_t>(shape)), terms_.List(alternatives)}));
    }
    for (const SearchFact& fact : program.TakeFacts()) run_.AddFact(fact.term);
    for (size_t i = 0; i < program.sites().size(); ++i)
      sites_[program.sites()[i].where].push_back(terms_.Integer(static_cast<int64_t>(i + 1)));
  }

  void Confirm(Unproved& entry, int64_t work) {
    std::vector<Term> others;
    for (const Unproved* other : report_.modes.empty() ? findings_ : std::vector<Unproved*>()) {
      const std::vector<Term>& sites = sites_[other->finding.where];
      if (other != &entry) others.insert(others.end(), sites.begin(), sites.end());
    }
    for (const Mode& mode : entry.trials) {
      std::optional<Witness> witness =
          InR(mode.predicate) == study_.resolved().directives
              ? RunDirective(entry)
              : Search(mode, sites_[entry.finding.where], others, work);
      if (!witness) continue;
      entry.witness = witness->goal;
      entry.debug = GoalCommand("debug", entry.witness, session_.options().load);
      entry.finding.severity = Severity::kError;
      entry.finding.name = kMayFlounder;
      std::erase_if(entry.finding.notes, [](const Diagnostic& note) {
        return note.name == DiagnosticName("approximation");
      });
      entry.left_waiting = std::move(witness->stuck);
      return;
    }
  }

  // The callers that a confirmed finding affects may flounder too.
  void ShowOthers() {
    std::vector<PredicateId> open;
    for (const Unproved* entry : findings_) {
      if (!entry->witness.empty())
        open.insert(open.end(), entry->affected.begin(), entry->affected.end());
    }
    for (const PredicateId id : open) {
      const auto verdict = verdicts_.find(id);
      if (!status_.ok() || verdict == verdicts_.end() ||
          verdict->second->outcome != Outcome::kOpen || InR(id) == study_.resolved().directives)
        continue;
      session_.console().progress(Cat("looking for a witness: ", study_.NameOf(InR(id))));
      Search(Mode::All(ArgumentMode::kGround, id, session_.program()[id].arity), {}, {},
             std::min(kMostWorkForOne, kWorkForAll / 4 / std::ssize(open)));
    }
  }

  std::optional<Term> Ask(Term request, std::string_view wanted) {
    const absl::StatusOr<Term> reply = status_.ok() ? run_.Ask(request) : status_;
    status_.Update(reply.status());
    return reply.ok() && run_.Is(*reply, wanted) ? std::optional(*reply) : std::nullopt;
  }

  std::optional<Witness> Search(const Mode& mode, const std::vector<Term>& wanted,
                                const std::vector<Term>& others, int64_t work) {
    const Predicate& predicate = session_.program()[mode.predicate];
    RunFacts& program = run_.program();
    const std::optional<Term> reply = Ask(
        program.Make("witness", {program.Number(InR(mode.predicate)), Term::Atom(HomeOf(predicate)),
                                 run_.TypesOf(mode), terms_.List(wanted), terms_.List(others),
                                 terms_.Integer(work)}),
        "witness");
    if (!reply) return std::nullopt;
    const std::span<const Term> parts = terms_.Args(*reply);
    const std::string goal = predicate.origin == Origin::kQuery
                                 ? study_.TextOf(mode)
                                 : std::string(terms_.Text(parts[0].symbol()));
    for (const Term number : ListElements(terms_, parts[3]).value_or(std::vector<Term>())) {
      const auto shown = verdicts_.find(
          study_.InP(Program::IdAt(static_cast<size_t>(SmallInteger(terms_, number).value_or(0))))
              .value_or(PredicateId{UINT32_MAX}));
      if (shown == verdicts_.end() || shown->second->outcome == Outcome::kShown) continue;
      shown->second->outcome = Outcome::kShown;
      shown->second->witness = goal;
    }
    const SearchSite* const site = run_.SiteAt(parts[1]);
    return Witness{goal, Diagnostic::Note(
                             "witness", site == nullptr || site->in_runtime ? Range() : site->where,
                             std::string(terms_.Text(parts[2].symbol())))};
  }

  // The module that a goal for the top level must name, which is `user` if it need name none.
  Symbol HomeOf(const Predicate& predicate) const {
    const SourceProgram& source = session_.source();
    const bool is_imported =
        predicate.module == source.files.front().module &&
        std::ranges::count(source[predicate.module].exports, predicate.source) > 0;
    return is_imported ? "user"_s : source[predicate.module].name;
  }

  std::optional<Witness> RunDirective(const Unproved& entry) {
    const Program& resolved = session_.resolved();
    for (const Clause& clause : resolved[resolved.directives].clauses) {
      if (entry.finding.where.begin < clause.where.begin ||
          entry.finding.where.end > clause.where.end)
        continue;
      if (!Ask(run_.program().Make(
                   "try", {terms_.List(std::vector{run_.program().Make(
                               "instance", {run_.program().BodyOf(clause.body), Term(), Term()})}),
                           terms_.Integer(kMostWorkForOne)}),
               "confirmed"))
        continue;
      const std::string goal = TermText(
          terms_, ResolvedTerms(resolved, ResolvedTerms::Names::kAsWritten, session_.workspace())
                      .GoalTerm(clause.body, ModuleId::kUser));
      if (const auto shown = verdicts_.find(entry.predicate); shown != verdicts_.end())
        shown->second->outcome = Outcome::kShown;
      return Witness{goal, Diagnostic::Note("witness", entry.finding.where, "a call")};
    }
    return std::nullopt;
  }

  Study& study_;
  Session& session_;
  TermStore& terms_;
  CheckReport& report_;
  std::vector<Unproved*> findings_;
  RealRun& run_;
  absl::flat_hash_map<PredicateId, PredicateVerdict*> verdicts_;
  absl::node_hash_map<Range, std::vector<Term>> sites_;
  absl::Status status_;
};

}  // namespace

absl::Status ConfirmFindings(Study& study, CheckReport& report) {
  std::vector<Unproved*> findings;
  for (ModeVerdict& entry : report.modes) {
    if (entry.reason) findings.push_back(&*entry.reason);
  }
  for (Unproved& entry : report.findings) findings.push_back(&entry);
  report.confirmation = Confirmation::kTried;
  if (findings.empty()) return absl::OkStatus();
  const absl::StatusOr<InstalledEngine> swipl = FindEngine(Engine::kSwipl);
  if (!swipl.ok()) {
    report.confirmation = Confirmation::kNoEngine;
    return absl::OkStatus();
  }
  const absl::StatusOr<std::unique_ptr<ProcessHost>> host = ProcessHost::Create();
  if (!host.ok()) return host.status();
  RealRun run(*swipl, **host, study.session(), {.dif = study.session().options().load.dif});
  absl::Status status = Confirmer(study, report, std::move(findings), run).Run();
  std::stable_partition(report.findings.begin(), report.findings.end(),
                        [](const Unproved& entry) { return !entry.witness.empty(); });
  return status;
}

}  // namespace sft
