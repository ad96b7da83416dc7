// R as the facts that the real run compiles: see runtime-prolog/real_run/run.pl.
//
//   predicate(Id, Module, Name/Arity, Kind, MetaArguments)   static, det, dynamic, library, opaque
//   rule(Id, Site, Head, Body)                               a clause of a static one
//   stored(Id, Site, Module, Head, SourceBody)               a clause of a dynamic one
//   delay(Id, Site, Head, Test, Wait)
//   visible(Name, Arity, Module, Id)                         for goals that are built at run time
//   in_data(Name)                                            a built-in that such a goal may call
//   builtin(Name, Arity, Class), directive(Body), site(Site, Written, Variables), setting(Setting)
//
// A Body has Prolog's control constructs, around the goals that compile.pl lists.
#ifndef SFT_PASSES_EXPORT_WRITE_RUN_H_
#define SFT_PASSES_EXPORT_WRITE_RUN_H_

#include <span>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "passes/export/write_search.h"
#include "passes/load/source_program.h"
#include "passes/model/program.h"
#include "passes/resolve/name_resolver.h"

namespace sft {

struct RunSettings {
  DifMeaning dif = DifMeaning::kDelay;
  bool traces = false;         // keeps a proof tree
  bool watches_order = false;  // notices when the order of waking is up to the system
  Symbol unbound = kNil;       // if set, answers are described as the fair interpreter does
};

class RunFacts {
 public:
  // `resolved` is R as `resolve` has left it.
  RunFacts(const Program& resolved, const SourceProgram& source, Workspace& workspace,
           RunSettings settings);

  // Takes in the predicate and all that it may lead to.
  void Need(PredicateId id);
  Term BodyOf(const Goal& goal);
  // All that has been needed so far.
  std::vector<SearchFact> TakeFacts();
  // Site N is sites()[N - 1]. 0 is no place.
  const std::vector<SearchSite>& sites() const { return sites_; }
  Term Make(std::string_view name, std::initializer_list<Term> arguments) {
    return terms_.Compound(terms_.Intern(name), arguments);
  }
  Term Number(PredicateId id) { return terms_.Integer(static_cast<int64_t>(Index(id))); }

 private:
  void Add(Term fact) { facts_.push_back({fact}); }
  void AddTable();
  void AddDirectives();
  void AddPredicate(PredicateId id);
  void AddClauses(PredicateId id, const Definition* definition);
  void NeedNamesIn(Term data);
  void AddVisible(Functor name);
  Term Site(SearchSite site);
  Term SiteOf(const Goal& goal);
  Term Stop(const Goal& goal, std::string_view reason) {
    return Make("stop", {SiteOf(goal), terms_.Atom(reason)});
  }
  Term Joined(Symbol op, const Goal& node);
  Term MetaBody(const Goal& goal);
  Term ModuleOf(const Goal& goal) const {
    return Term::Atom(program_.modules[Index(goal.module())]);
  }

  const Program& program_;
  const SourceProgram& source_;
  const BuiltinTable& builtins_;
  TermStore& terms_;
  RunSettings settings_;
  NameResolver names_;
  std::vector<SearchFact> facts_;
  std::vector<SearchSite> sites_;
  std::vector<bool> needed_;
  std::vector<PredicateId> pending_;
  bool in_runtime_ = false;
  // The arities of each name that some module defines or imports, until it is met in data.
  absl::flat_hash_map<Symbol, std::vector<uint32_t>> unmet_;
  absl::flat_hash_set<Symbol> unmet_builtins_;
};

}  // namespace sft

#endif  // SFT_PASSES_EXPORT_WRITE_RUN_H_
