#include "passes/model/builtins.h"

#include <algorithm>
#include <string>

#include "absl/functional/function_ref.h"
#include "grammar/base/text.h"
#include "grammar/read/reader.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/writer.h"

namespace sft {
namespace {

// Each in the order of its enum.
constexpr auto kTreatmentNames = std::to_array<std::string_view>(
    {"kept", "checks", "compares", "unifies", "test", "effect", "opaque", "stops", "runs", "prunes",
     "may_run", "catches", "collects", "undoes"});
constexpr auto kFactNames = std::to_array<std::string_view>({"_", "n", "l", "g", "0", "c"});
constexpr auto kTraitNames = std::to_array<std::string_view>(
    {"evaluates",      "takes_any_text",    "in_ciao",         "waits_in_nu",
     "copies_answers", "remembers_answers", "reads_store",     "outlives_backtracking",
     "adds_clause",    "removes_clauses",   "changes_program", "changes_syntax",
     "sets_flag",      "creates_flag",      "formats",         "inspects",
     "never_raises",   "tests_type",        "shares_term",     "makes_name",
     "pure",           "sees_system",       "writes"});
constexpr auto kDeterminacyNames = std::to_array<std::string_view>({"unknown", "det", "semidet"});
constexpr auto kNameSetNames = std::to_array<std::string_view>(
    {"varying_functions", "ciao_functions", "standard_functions", "meaningful_flags",
     "harmless_flags", "protected", "expansion_hooks", "idle_declarations", "integer_functions",
     "exact_library"});
constexpr auto kMeaningNames = std::to_array<std::string_view>(
    {"none",        "is_unbound", "not_identical", "not_unifiable", "negation", "forall",
     "once",        "ignore",     "findall",       "bag",           "copy",     "length",
     "checks_type", "equation",   "argument",      "functor",       "parts",    "rearranges",
     "fills_sink",  "option",     "aggregate"});
constexpr auto kOrderNames =
    std::to_array<std::string_view>({"never", "<", "=", "=<", ">", "\\=", ">="});

}  // namespace

// Each Read...() takes one item of a fact's last argument, and returns whether it is well formed.
class BuiltinTableReader {
 public:
  BuiltinTableReader(BuiltinTable& table, const TermStore& terms) : table_(table), terms_(terms) {}

  absl::Status Read(Term fact) {
    const std::span<const Term> args = terms_.Args(fact);
    for (const Term item : args.empty() ? std::vector<Term>() : Elements(args.back())) {
      if (!ReadItem(terms_.Text(terms_.Name(fact)), args, item)) {
        return absl::InternalError(
            Cat("builtins.pl: malformed or repeated: ", TermText(terms_, item)));
      }
    }
    return absl::OkStatus();
  }

 private:
  std::vector<Term> Elements(Term list) const {
    return ListElements(terms_, list).value_or(std::vector<Term>());
  }

  template <typename Enum>
  std::optional<Enum> Named(std::span<const std::string_view> names, Term name) const {
    const auto found =
        std::ranges::find(names, name.is_variable() ? "_" : terms_.Text(terms_.Name(name)));
    if (found == names.end()) return std::nullopt;
    return static_cast<Enum>(found - names.begin());
  }

  // Name/Arity, or a name alone for arity 0.
  Functor Indicated(Term item) const {
    if (!terms_.Is(item, "/"_s, 2)) return {terms_.Name(item), 0};
    return {terms_.Name(terms_.Arg(item, 0)),
            static_cast<uint32_t>(SmallInteger(terms_, terms_.Arg(item, 1)).value_or(0))};
  }

  bool ReadItem(std::string_view fact, std::span<const Term> args, Term item) {
    if (fact == "builtins") {
      return args.size() == 2 ? ReadBuiltin({}, args[0], item)
                              : ReadBuiltin(Elements(args[0]), args[1], item);
    }
    if (fact == "opposites") return ReadOpposites(item);
    if (fact == "hooks") {
      return terms_.Is(item, "-"_s, 2) &&
             Update(terms_.FunctorOf(terms_.Arg(item, 0)),
                    [&](Builtin& entry) { entry.hooks.push_back(item); });
    }
    if (fact == "trait") {
      const auto trait = Named<Trait>(kTraitNames, args[0]);
      return trait && Update(Indicated(item), [&](Builtin& entry) {
               entry.traits.set(static_cast<size_t>(*trait));
             });
    }
    if (fact == "determinacy")
      return ReadField(&Builtin::determinacy, kDeterminacyNames, args[0], item);
    if (fact == "meaning") return ReadField(&Builtin::meaning, kMeaningNames, args[0], item);
    if (fact == "succeeds_on") return ReadField(&Builtin::succeeds_on, kOrderNames, args[0], item);
    if (fact == "types")
      return Update(terms_.FunctorOf(item), [&](Builtin& entry) { entry.types = item; });
    const auto set = Named<NameSet>(kNameSetNames, args[0]);
    return fact == "names" && set && table_.named_.insert({*set, Indicated(item)}).second;
  }

  template <typename Field>
  bool ReadField(Field Builtin::*field, std::span<const std::string_view> names, Term name,
                 Term item) {
    const std::optional<Field> value = Named<Field>(names, name);
    return value && Update(Indicated(item), [&](Builtin& entry) { entry.*field = *value; });
  }

  // Changes the entry of each system. False if there is none.
  bool Update(Functor functor, absl::FunctionRef<void(Builtin&)> change) {
    const auto found = table_.ids_.find(functor);
    if (found == table_.ids_.end()) return false;
    for (const std::optional<BuiltinId>& id : found->second) {
      const bool first = std::ranges::find(found->second, id) == &id;
      if (id && first) change(table_.builtins_[static_cast<size_t>(*id)]);
    }
    return true;
  }

  bool ReadOpposites(Term pair) {
    const auto oppose = [&](Term one, Term other) {
      return Update(Indicated(one),
                    [&](Builtin& entry) { entry.opposite = table_.Find(Indicated(other)); });
    };
    const std::span<const Term> sides = terms_.Args(pair);
    return sides.size() == 2 && oppose(sides[0], sides[1]) && oppose(sides[1], sides[0]);
  }

  bool ReadFacts(std::span<const Term> marks, std::vector<ArgumentFact>& facts) const {
    for (const Term mark : marks) {
      const auto fact = Named<ArgumentFact>(kFactNames, mark);
      if (!fact) return false;
      facts.push_back(*fact);
    }
    return true;
  }

  bool ReadHead(Term head, Builtin& builtin) const {
    if (terms_.Is(head, "-"_s, 2)) {
      for (const Term pair : Elements(terms_.Arg(head, 1))) {
        std::vector<uint32_t> given;
        for (const Term number : Operands(terms_, terms_.Arg(pair, 0), "+"_s))
          given.push_back(static_cast<uint32_t>(SmallInteger(terms_, number).value_or(0) - 1));
        const std::optional<int> then = SmallInteger(terms_, terms_.Arg(pair, 1));
        if (!then || std::ranges::count(given, UINT32_MAX) > 0) return false;
        builtin.grounds.emplace_back(std::move(given), *then - 1);
      }
      head = terms_.Arg(head, 0);
    }
    builtin.functor = terms_.FunctorOf(head);
    return ReadFacts(terms_.Args(head), builtin.on_success);
  }

  // Without `systems`, the entry is for all of them.
  bool ReadBuiltin(std::span<const Term> systems, Term treatment, Term head) {
    Builtin builtin;
    const auto named = Named<Treatment>(kTreatmentNames, treatment);
    if (!named || !ReadHead(head, builtin)) return false;
    builtin.treatment = *named;
    for (const Term modes : terms_.Args(treatment)) {
      for (const Term mode : Elements(modes)) {
        std::vector<ArgumentFact>& facts = builtin.ready_when.emplace_back();
        if (!ReadFacts(Elements(mode), facts) || facts.size() != builtin.functor.arity)
          return false;
      }
    }
    const BuiltinId id{static_cast<uint16_t>(table_.builtins_.size())};
    const auto [entry, is_new] = table_.ids_.try_emplace(builtin.functor);
    table_.builtins_.push_back(std::move(builtin));
    if (systems.empty()) entry->second.fill(id);
    for (const Term system : systems) {
      const auto dialect = Named<size_t>(kDialectNames, system);
      if (!dialect) return false;
      entry->second[*dialect] = id;
    }
    return is_new || !systems.empty();
  }

  BuiltinTable& table_;
  const TermStore& terms_;
};

BuiltinTable::BuiltinTable(std::string_view text, TermStore& terms) {
  Sources sources;
  const absl::StatusOr<std::vector<Term>> facts =
      ReadTerms("builtins.pl", std::string(text), sources, terms);
  status_ = facts.status();
  if (!facts.ok()) return;
  BuiltinTableReader reader(*this, terms);
  for (const Term fact : *facts) status_.Update(reader.Read(fact));
}

std::optional<BuiltinId> BuiltinTable::Find(Functor functor, Dialect dialect) const {
  const auto found = ids_.find(functor);
  if (found == ids_.end()) return std::nullopt;
  return found->second[static_cast<size_t>(dialect)];
}

std::vector<Functor> BuiltinTable::NamesIn(NameSet set) const {
  std::vector<Functor> names;
  for (const auto& [its_set, name] : named_) {
    if (its_set == set) names.push_back(name);
  }
  return names;
}

bool BuiltinTable::ChangesMeaning(Term goal, const TermStore& terms) const {
  const std::optional<BuiltinId> id = Find(terms.FunctorOf(goal));
  if (!id) return false;
  const Builtin& builtin = (*this)[*id];
  if (!builtin.Has(Trait::kSetsFlag) && !builtin.Has(Trait::kCreatesFlag))
    return builtin.Has(Trait::kChangesProgram);
  const Term flag = terms.Arg(goal, 0);
  if (!flag.is_atom()) return true;
  return builtin.Has(Trait::kSetsFlag) ? !IsIn(NameSet::kHarmlessFlags, {flag.symbol(), 0})
                                       : IsIn(NameSet::kMeaningfulFlags, {flag.symbol(), 0});
}

}  // namespace sft
