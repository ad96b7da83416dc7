#include "passes/resolve/closures/predicate_copies.h"

#include <algorithm>
#include <string>

#include "absl/strings/ascii.h"
#include "grammar/base/text.h"
#include "passes/resolve/closures/lambdas.h"

namespace sft {
namespace {

// Copies of one predicate that may lead to each other, as when a closure grows at each call.
constexpr int kMaxNestedCopies = 4;
// A closure that can grow in several ways, as a continuation does, would multiply at each level.
// So a predicate gets so many for the first level, and as many for all the others.
constexpr int kMaxGrownCopies = 4;
constexpr int kMaxCopyChain = 64;
constexpr size_t kMaxClosureKey = 2000;
constexpr size_t kMaxCopyArity = 200;
constexpr size_t kLeastClauseBudget = 20'000;

// A word for the name of a copy.
std::string ClosureWord(const TermStore& terms, Term closure) {
  while (terms.Is(closure, ":"_s, 2)) closure = terms.Arg(closure, 1);
  if (ReadLambda(terms, closure)) return "lambda";
  const std::string_view name = closure.is_callable() ? terms.Text(terms.Name(closure)) : "";
  constexpr size_t kLongestWord = 40;
  const bool plain = !name.empty() && name.size() <= kLongestWord &&
                     absl::ascii_isalpha(static_cast<unsigned char>(name[0]));
  return plain ? std::string(name) : "goal";
}

}  // namespace

PredicateCopies::PredicateCopies(Program& program, Workspace& workspace,
                                 const absl::flat_hash_set<Term>& lambda_variables)
    : program_(program),
      terms_(workspace.terms),
      goals_(workspace.goals),
      lambda_variables_(lambda_variables),
      clause_budget_(kLeastClauseBudget) {
  for (const Predicate& predicate : program.predicates)
    clause_budget_ += 4 * predicate.clauses.size();
}

std::optional<Goal> PredicateCopies::Redirect(const Goal& call, const KnownClosures& closures,
                                              PredicateId caller) {
  // The key is the same for closures that differ only in the names of their variables.
  std::vector<uint32_t> key = {static_cast<uint32_t>(call.predicate())};
  absl::flat_hash_map<Term, uint32_t> numbers;
  std::vector<Term> args;
  std::vector<Term> variables;
  for (uint32_t i = 0; i < closures.size(); ++i) {
    key.push_back(closures[i] ? 1 : 0);
    if (!closures[i]) {
      args.push_back(terms_.Arg(call.term(), i));
      continue;
    }
    ForEachSubterm(terms_, *closures[i], [&](Term part) {
      if (key.size() > kMaxClosureKey) return;
      if (!part.is_variable()) {
        key.insert(key.end(), {static_cast<uint32_t>(part.kind()), Index(terms_.Name(part)),
                               terms_.Arity(part)});
        return;
      }
      const bool own = lambda_variables_.contains(part);
      const auto [entry, added] = numbers.emplace(part, numbers.size());
      if (added && !own) variables.push_back(part);
      key.insert(key.end(), {UINT32_MAX, entry->second, own ? 1U : 0U});
    });
  }
  args.insert(args.end(), variables.begin(), variables.end());
  if (key.size() > kMaxClosureKey || args.size() > kMaxCopyArity) return std::nullopt;
  auto found = by_key_.find(key);
  if (found == by_key_.end()) {
    const Copy copy = {call.predicate(), caller, closures, key.size()};
    if (!ClaimRoomFor(copy)) return std::nullopt;
    found = by_key_.emplace(key, MakeCopy(copy, variables)).first;
  }
  return call.Calling(found->second).On(terms_.Callable(terms_.Name(call.term()), args));
}

bool PredicateCopies::ClaimRoomFor(const Copy& wanted) {
  int nested = 0;
  int chain = 0;
  bool grows = false;
  PredicateId root = wanted.caller;
  for (auto copy = copies_.find(wanted.caller); copy != copies_.end() && chain < kMaxCopyChain;
       copy = copies_.find(copy->second.caller), ++chain) {
    root = copy->second.caller;
    if (copy->second.original != wanted.original) continue;
    ++nested;
    grows = grows || copy->second.closure_size < wanted.closure_size;
  }
  // What a predicate makes of a closure that is not known must not crowd out the known ones.
  const bool comes_first = nested == 1 && root != wanted.original;
  return nested < kMaxNestedCopies && chain < kMaxCopyChain &&
         originals_.at(wanted.original).size() < clause_budget_ &&
         (!grows || ++grown_copies_[{wanted.original, comes_first}] <= kMaxGrownCopies);
}

PredicateId PredicateCopies::MakeCopy(const Copy& copy, std::span<const Term> variables) {
  const Predicate& original = program_[copy.original];
  Predicate predicate{.arity = original.arity + static_cast<uint32_t>(variables.size()),
                      .origin = Origin::kHelper,
                      .runtime_clauses = original.runtime_clauses,
                      .inexact = original.inexact,
                      .checked = original.checked,
                      .module = original.module,
                      .source = original.source,
                      .where = original.where};
  std::string name(terms_.Text(original.name));
  for (const std::optional<Term>& closure : copy.closures) {
    if (!closure) continue;
    predicate.closure_arguments.push_back(static_cast<uint32_t>(&closure - copy.closures.data()));
    --predicate.arity;
    name += Cat("_", ClosureWord(terms_, *closure));
  }
  predicate.name = terms_.Intern(name);
  for (const uint32_t argument : original.meta_arguments) {
    if (copy.closures[argument]) continue;
    const auto kept_before =
        std::count(copy.closures.begin(), copy.closures.begin() + argument, std::nullopt);
    predicate.meta_arguments.push_back(static_cast<uint32_t>(kept_before));
  }
  // The caller's variables must not meet those of the clauses.
  Substitution renaming;
  std::vector<Term> own_variables;
  for (const Term variable : variables) own_variables.push_back(Rename(terms_, variable, renaming));
  KnownClosures closures = copy.closures;
  for (std::optional<Term>& closure : closures) {
    if (closure) closure = Substitute(terms_, *closure, renaming);
  }
  for (const Clause& clause : originals_.at(copy.original)) {
    --clause_budget_;
    if (const std::optional<Clause> copied = CopyClause(clause, closures, own_variables)) {
      predicate.clauses.push_back(*copied);
    }
  }
  const PredicateId id = program_.Add(std::move(predicate));
  copies_.emplace(id, copy);
  return id;
}

std::optional<Clause> PredicateCopies::CopyClause(const Clause& clause,
                                                  const KnownClosures& closures,
                                                  std::span<const Term> variables) {
  Substitution bindings;
  Goals parts;
  std::vector<Term> args;
  for (uint32_t i = 0; i < closures.size(); ++i) {
    const Term arg = terms_.Arg(clause.head, i);
    if (!closures[i]) {
      args.push_back(arg);
    } else if (!Match(arg, *closures[i], bindings, parts)) {
      return std::nullopt;
    }
  }
  args.insert(args.end(), variables.begin(), variables.end());
  parts.push_back(clause.body);
  const auto bind = [&](Term term) { return Substitute(terms_, term, bindings); };
  return {{bind(terms_.Callable(terms_.Name(clause.head), args)), clause.where,
           goals_.MapTerms(goals_.And(parts), bind), clause.kind}};
}

// Binds the variables of `pattern` where it can, and leaves the rest to `equations`. False if the
// two cannot unify.
bool PredicateCopies::Match(Term pattern, Term closure, Substitution& bindings, Goals& equations) {
  if (pattern.is_variable() && bindings.emplace(pattern, closure).second) return true;
  if (pattern.is_variable() || closure.is_variable()) {
    equations.push_back(Goal::Unify(terms_.Compound("="_s, {pattern, closure})));
    return true;
  }
  if (!pattern.is_compound() || !closure.is_compound()) return pattern == closure;
  return terms_.FunctorOf(pattern) == terms_.FunctorOf(closure) &&
         std::ranges::equal(terms_.Args(pattern), terms_.Args(closure),
                            [&](Term a, Term b) { return Match(a, b, bindings, equations); });
}

}  // namespace sft
