#include "passes/model/builtins.h"

#include <algorithm>
#include <array>
#include <string>

#include "grammar/base/text.h"
#include "grammar/read/reader.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/writer.h"
#include "passes/model/runtime_files.h"

namespace sft {
namespace {

// By Treatment and by ArgumentFact.
constexpr auto kTreatmentNames = std::to_array<std::string_view>(
    {"kept", "test", "effect", "opaque", "stops", "runs", "prunes", "may_run", "collects"});
constexpr auto kFactNames = std::to_array<std::string_view>({"_", "n", "l", "g", "0"});

template <typename Enum>
std::optional<Enum> EnumNamed(std::span<const std::string_view> names, std::string_view name) {
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) return std::nullopt;
  return static_cast<Enum>(found - names.begin());
}

bool ReadFacts(const TermStore& terms, std::span<const Term> marks,
               std::vector<ArgumentFact>& facts) {
  for (const Term mark : marks) {
    const auto fact = EnumNamed<ArgumentFact>(
        kFactNames, mark.is_variable() ? "_" : terms.Text(terms.Name(mark)));
    if (!fact) return false;
    facts.push_back(*fact);
  }
  return true;
}

std::vector<Term> ElementsOrNone(const TermStore& terms, Term list) {
  return ListElements(terms, list).value_or(std::vector<Term>());
}

std::optional<Builtin> ReadBuiltin(const TermStore& terms, Term treatment, Term head) {
  Builtin builtin;
  if (terms.Is(head, "-"_s, 2)) {
    for (const Term pair : ElementsOrNone(terms, terms.Arg(head, 1))) {
      const std::optional<int> from = SmallInteger(terms, terms.Arg(pair, 0));
      const std::optional<int> to = SmallInteger(terms, terms.Arg(pair, 1));
      if (!from || !to) return std::nullopt;
      builtin.grounds.emplace_back(*from - 1, *to - 1);
    }
    head = terms.Arg(head, 0);
  }
  builtin.functor = terms.FunctorOf(head);
  const auto named = EnumNamed<Treatment>(kTreatmentNames, terms.Text(terms.Name(treatment)));
  if (!named || !ReadFacts(terms, terms.Args(head), builtin.on_success)) return std::nullopt;
  builtin.treatment = *named;
  for (const Term modes : terms.Args(treatment)) {
    for (const Term mode : ElementsOrNone(terms, modes)) {
      std::vector<ArgumentFact>& facts = builtin.ready_when.emplace_back();
      if (!ReadFacts(terms, ElementsOrNone(terms, mode), facts) ||
          facts.size() != builtin.functor.arity) {
        return std::nullopt;
      }
    }
  }
  return builtin;
}

}  // namespace

BuiltinTable::BuiltinTable(Sources& sources, TermStore& terms) { status_ = Load(sources, terms); }

absl::Status BuiltinTable::Load(Sources& sources, TermStore& terms) {
  const absl::StatusOr<std::vector<Term>> entries =
      ReadTerms("builtins.pl", std::string(RuntimeText("systems/builtins.pl")), sources, terms);
  if (!entries.ok()) return entries.status();
  for (const Term entry : *entries) {
    for (const Term head : ElementsOrNone(terms, terms.Arg(entry, 1))) {
      std::optional<Builtin> builtin = ReadBuiltin(terms, terms.Arg(entry, 0), head);
      if (!builtin ||
          !ids_.emplace(builtin->functor, BuiltinId{static_cast<uint16_t>(builtins_.size())})
               .second) {
        return absl::InternalError(
            Cat("builtins.pl: malformed or repeated: ", TermText(terms, head)));
      }
      builtins_.push_back(*std::move(builtin));
    }
  }
  return absl::OkStatus();
}

std::optional<BuiltinId> BuiltinTable::Find(Functor functor) const {
  const auto found = ids_.find(functor);
  if (found == ids_.end()) return std::nullopt;
  return found->second;
}

}  // namespace sft
