#include "passes/export/write_run.h"

#include <algorithm>
#include <utility>

#include "grammar/terms/term_walks.h"
#include "passes/export/delay_guards.h"
#include "passes/model/call_graph.h"

namespace sft {

RunFacts::RunFacts(const Program& resolved, const SourceProgram& source, Workspace& workspace,
                   RunSettings settings)
    : program_(resolved),
      source_(source),
      builtins_(workspace.builtins),
      terms_(workspace.terms),
      settings_(settings),
      names_(source, workspace),
      needed_(resolved.predicates.size()) {
  const auto note = [&](Functor name) {
    std::vector<uint32_t>& arities = unmet_[name.name];
    if (std::ranges::count(arities, name.arity) == 0) arities.push_back(name.arity);
  };
  for (const Definition& definition : source.definitions) {
    if (definition.predicate && definition.is_callable()) note(definition.functor);
  }
  for (const Module& module : source.modules) {
    for (const Import& import : module.imports) {
      for (const auto& [there, here] : import.named) note({here, there.arity});
    }
  }
  const auto set = [&](bool wanted, Term setting) {
    if (wanted) Add(Make("setting", {setting}));
  };
  set(resolved.only_for_swi, terms_.Atom("swi"));
  set(settings.traces, terms_.Atom("traces"));
  set(settings.watches_order, terms_.Atom("watches_order"));
  set(settings.dif == DifMeaning::kConstraint, terms_.Atom("dif_is_constraint"));
  set(settings.unbound != kNil, Make("unbound", {Term::Atom(settings.unbound)}));
  AddTable();
  AddDirectives();
}

void RunFacts::AddTable() {
  const auto add = [&](Functor name, Term kind) {
    Add(Make("builtin", {Term::Atom(name.name), terms_.Integer(name.arity), kind}));
  };
  for (const Builtin& builtin : builtins_.all()) {
    if (&builtin != &builtins_[builtins_.Find(builtin.functor).value_or(BuiltinId{})]) continue;
    if (builtin.IsPure()) unmet_builtins_.insert(builtin.functor.name);
    std::vector<Term> marks;
    for (uint32_t i = 0; i < builtin.functor.arity; ++i)
      marks.push_back(terms_.Atom(builtin.IsGoal(i) ? "goal" : "data"));
    if (builtin.Has(Trait::kWrites) || builtin.Has(Trait::kFormats)) {
      add(builtin.functor, terms_.Atom(builtin.Has(Trait::kWrites) ? "writes" : "formats"));
    } else if (builtin.IsPure() && builtin.treatment > Treatment::kStops) {
      add(builtin.functor, Make("meta", {terms_.List(marks)}));
    } else if (builtin.IsPure()) {
      add(builtin.functor, terms_.Atom(builtin.Has(Trait::kEvaluates) ? "evaluates" : "pure"));
    }
  }
  for (const Functor name : builtins_.NamesIn(NameSet::kVaryingFunctions))
    add(name, terms_.Atom("varies"));
}

// Only those that may fill the database, or set a global variable, can matter to a later goal.
void RunFacts::AddDirectives() {
  const auto stores = [&](const Goal& goal) {
    if (goal.kind() != GoalKind::kBuiltin) return false;
    const Builtin& builtin = builtins_[goal.builtin()];
    return builtin.Has(Trait::kAddsClause) || builtin.Has(Trait::kRemovesClauses) ||
           std::ranges::count(builtin.on_success, ArgumentFact::kStored) > 0;
  };
  std::vector<bool> may_store(program_.predicates.size());
  const auto has_effect = [&](const Clause& clause) {
    bool found = false;
    ForEachGoal(clause.body, [&](const Goal& goal) {
      found = found || stores(goal) ||
              (goal.kind() == GoalKind::kCall && may_store[Index(goal.predicate())]);
      for (const Term argument : terms_.Args(goal.term()))
        found =
            found || (argument.is_atom() && terms_.Text(argument.symbol()).starts_with("assert"));
    });
    return found;
  };
  if (program_[program_.directives].clauses.empty()) return;
  for (size_t i = 0; i < may_store.size(); ++i)
    may_store[i] = std::ranges::any_of(program_.predicates[i].clauses, has_effect);
  may_store = CallGraph(program_).Reaching(std::move(may_store));
  for (const bool after_loading : {false, true}) {
    for (const Clause& clause : program_[program_.directives].clauses) {
      if (clause.head.Is("initialization"_s) == after_loading && has_effect(clause))
        Add(Make("directive", {BodyOf(clause.body)}));
    }
  }
}

void RunFacts::Need(PredicateId id) {
  if (!needed_[Index(id)]) pending_.push_back(id);
  needed_[Index(id)] = true;
}

std::vector<SearchFact> RunFacts::TakeFacts() {
  while (!pending_.empty()) {
    for (const PredicateId id : std::exchange(pending_, {})) AddPredicate(id);
  }
  in_runtime_ = false;
  return std::exchange(facts_, {});
}

void RunFacts::AddPredicate(PredicateId id) {
  const Predicate& predicate = program_[id];
  const std::optional<DefinitionId> found = source_.Find({predicate.module, predicate.source});
  const Definition* const definition =
      found && predicate.origin < Origin::kHelper ? &source_[*found] : nullptr;
  const bool in_doubt =
      definition != nullptr &&
      (definition->conditional || definition->partly_loaded || definition->contested ||
       definition->transparent || definition->tabled || source_[predicate.module].expands ||
       (definition->shared && std::ranges::any_of(definition->clauses, &SourceClause::implied)));
  std::string_view kind = definition != nullptr && definition->open ? "dynamic" : "static";
  if (predicate.origin == Origin::kRuntime && predicate.module == program_.runtime_library)
    kind = "library";
  if (predicate.checked) kind = kind == "static" ? "det" : "opaque";
  if (in_doubt) kind = "opaque";
  std::vector<Term> meta_arguments;
  for (const uint32_t index : predicate.meta_arguments)
    meta_arguments.push_back(terms_.Integer(index));
  Add(Make("predicate",
           {Number(id), Term::Atom(program_.modules[Index(predicate.module)]),
            Make("/", {Term::Atom(predicate.source.name), terms_.Integer(predicate.arity)}),
            terms_.Atom(kind), terms_.List(meta_arguments)}));
  in_runtime_ = predicate.runtime_clauses;
  if (!in_doubt) AddClauses(id, kind == "dynamic" ? definition : nullptr);
}

// With a `definition`, the clauses stay as the source has them, since the program can look at them.
void RunFacts::AddClauses(PredicateId id, const Definition* definition) {
  for (const Clause& clause : program_[id].clauses) {
    if (clause.kind == ClauseKind::kDelay && clause.body.kind() != GoalKind::kFail) {
      const DelayGuard guard = GuardFor(clause, terms_);
      const std::span<const Term> operands = terms_.Args(guard.wait);
      Add(Make("delay",
               {Number(id), Site({clause.head, clause.where, in_runtime_}), guard.head, guard.test,
                terms_.Compound(terms_.Name(guard.wait), operands.first(operands.size() - 1))}));
    } else if (clause.kind == ClauseKind::kOrdinary && definition == nullptr) {
      NeedNamesIn(clause.head);
      const Term site = Site({clause.head, clause.where, in_runtime_});
      const Term body = clause.has_swi_data ? Make("stop", {site, terms_.Atom("unknown_code")})
                                            : BodyOf(clause.body);
      const Term head = clause.has_swi_data
                            ? terms_.Callable("call"_s, terms_.FreshVariables(program_[id].arity))
                            : clause.head;
      Add(Make("rule", {Number(id), site, head, body}));
    }
  }
  if (definition == nullptr) return;
  for (const SourceClause& clause : definition->clauses) {
    if (clause.implied) continue;
    const bool is_plain = !clause.has_swi_data && !clause.single_sided;
    const Term head = is_plain ? clause.head
                               : terms_.Callable(definition->functor.name,
                                                 terms_.FreshVariables(definition->functor.arity));
    // No table has this name, so calling it stops the run.
    Term body = is_plain ? clause.body : terms_.Atom("$unknown_code");
    if (is_plain && !clause.body_where.known()) body = Term::Atom("true"_s);
    NeedNamesIn(terms_.List(std::vector{head, body}));
    Add(Make("stored", {Number(id), Site({clause.head, clause.where, in_runtime_}),
                        Term::Atom(source_[clause.module].name), head, body}));
  }
}

// Any name in the arguments may be called.
void RunFacts::NeedNamesIn(Term data) {
  for (const Term argument : terms_.Args(data)) {
    ForEachSubterm(terms_, argument, [&](Term part) {
      if (part.is_callable() && unmet_builtins_.erase(terms_.Name(part)) > 0)
        Add(Make("in_data", {Term::Atom(terms_.Name(part))}));
      const auto found = part.is_callable() ? unmet_.find(terms_.Name(part)) : unmet_.end();
      if (found == unmet_.end()) return;
      const std::vector<uint32_t> arities = std::move(unmet_.extract(found).mapped());
      for (const uint32_t arity : arities) AddVisible({terms_.Name(part), arity});
    });
  }
}

void RunFacts::AddVisible(Functor name) {
  for (size_t i = 0; i < source_.modules.size(); ++i) {
    const Module& module = source_.modules[i];
    if (module.unread) continue;
    const Resolution meaning = names_.Resolve({ModuleId{static_cast<uint16_t>(i)}, name});
    std::optional<DefinitionId> own =
        meaning.own.empty() ? std::nullopt : std::optional(meaning.own.front());
    const bool is_clear = meaning.own.empty()
                              ? !meaning.system_name
                              : meaning.own.size() == 1 && meaning.precedence == Precedence::kOwn;
    if (!own && builtins_.Find(name) && is_clear) continue;
    if (!own) own = source_.Find({source_.runtime_library, name});
    if (!own && meaning.in_library) own = source_.Find(*meaning.in_library);
    const std::optional<PredicateId> id = own && is_clear ? source_[*own].predicate : std::nullopt;
    if (!id && is_clear) continue;
    const bool is_known = id && Index(*id) < needed_.size();
    if (is_known) Need(*id);
    Add(Make("visible", {Term::Atom(name.name), terms_.Integer(name.arity), Term::Atom(module.name),
                         is_known ? Number(*id) : terms_.Atom("unknown")}));
  }
}

Term RunFacts::Site(SearchSite site) {
  sites_.push_back(std::move(site));
  return terms_.Integer(static_cast<int64_t>(sites_.size()));
}

Term RunFacts::SiteOf(const Goal& goal) {
  SearchSite site = {goal.written(), goal.where(), in_runtime_};
  bool may_wait = goal.kind() == GoalKind::kWait || goal.kind() == GoalKind::kDif ||
                  goal.kind() == GoalKind::kMetaCall;
  if (goal.kind() == GoalKind::kCall) {
    const Predicate& callee = program_[goal.predicate()];
    may_wait = !callee.clauses.empty() && callee.clauses.front().kind == ClauseKind::kDelay;
    if (may_wait && !callee.runtime_clauses) site.declared = callee.clauses.front().where;
  }
  if (goal.kind() == GoalKind::kWait && goal.parts()[1].kind() == GoalKind::kCall)
    site.held_back = goal.parts()[1].predicate();
  if (!may_wait || settings_.unbound == kNil) return Site(std::move(site));
  site.call = goal.kind() == GoalKind::kMetaCall ? terms_.FreshVariable() : goal.written();
  site.variables = VariablesOf(terms_, site.call);
  const Term number = Site(site);
  Add(Make("site", {number, site.call, terms_.List(site.variables)}));
  return number;
}

Term RunFacts::Joined(Symbol op, const Goal& node) {
  std::vector<Term> parts;
  for (const Goal& part : node.parts()) {
    parts.push_back(BodyOf(part));
    // An `->` without an `else` must not take the next alternative for one.
    if (op == ";"_s && part.kind() == GoalKind::kChoice && part.parts().size() == 1)
      parts.back() = terms_.Compound(";"_s, {parts.back(), Term::Atom("fail"_s)});
  }
  return terms_.Chain(op, parts);
}

Term RunFacts::MetaBody(const Goal& goal) {
  std::vector<Term> arguments(terms_.Args(goal.term()).begin(), terms_.Args(goal.term()).end());
  const Goal* part = goal.parts().data();
  for (uint32_t i = 0; i < arguments.size(); ++i) {
    if (builtins_[goal.builtin()].IsGoal(i)) arguments[i] = BodyOf(*part++);
  }
  Term body = Make("meta", {SiteOf(goal), terms_.Compound(terms_.Name(goal.term()), arguments)});
  if (terms_.Name(goal.written()) != "phrase"_s) return body;
  for (const Term list : terms_.Args(goal.written()).subspan(1)) {
    const Term check = Make("must_be", {terms_.Atom("list_or_partial_list"), list});
    body = Make(",", {Make("builtin", {terms_.Integer(0), ModuleOf(goal), check}), body});
  }
  return body;
}

Term RunFacts::BodyOf(const Goal& goal) {
  NeedNamesIn(goal.term());
  const std::span<const Term> operands = terms_.Args(goal.term());
  switch (goal.kind()) {
    case GoalKind::kTrue:
      return goal.caveat() == Caveat::kNone || goal.caveat() == Caveat::kMayRaise ||
                     goal.caveat() == Caveat::kSuspend
                 ? Term::Atom("true"_s)
                 : Stop(goal, "unknown_code");
    case GoalKind::kFail:
      return goal.written().is_callable() ? Term::Atom("fail"_s) : Stop(goal, "unknown_code");
    case GoalKind::kCut:
      return Term::Atom("!"_s);
    case GoalKind::kUnify:
      return terms_.Compound("="_s, operands);
    case GoalKind::kAnd:
      return Joined(","_s, goal);
    case GoalKind::kOr:
    case GoalKind::kChoice:
      return Joined(";"_s, goal);
    case GoalKind::kIfThen:
      return Joined("->"_s, goal);
    case GoalKind::kSoftIfThen:
      return Joined("*->"_s, goal);
    case GoalKind::kCommit:
      return Joined(terms_.Intern("commit"), goal);
    case GoalKind::kCall:
      Need(goal.predicate());
      return Make("call", {SiteOf(goal), Number(goal.predicate()), ModuleOf(goal), goal.term()});
    case GoalKind::kBuiltin:
      return Make("builtin", {SiteOf(goal), ModuleOf(goal), goal.term()});
    case GoalKind::kMetaBuiltin:
      return MetaBody(goal);
    case GoalKind::kMetaCall:
      return Make("late", {SiteOf(goal), ModuleOf(goal), goal.term()});
    case GoalKind::kDif:
      return Make("dif", {SiteOf(goal), operands[0], operands[1]});
    case GoalKind::kWait:
      return Make("wait", {SiteOf(goal), goal.written(),
                           terms_.Compound(terms_.Name(goal.term()), {operands[0]}),
                           BodyOf(goal.parts()[1])});
    default:
      return Stop(goal, goal.kind() == GoalKind::kUndefined ? "undefined" : "unknown_code");
  }
}

}  // namespace sft
