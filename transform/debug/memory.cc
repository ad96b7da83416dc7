#include "transform/debug/memory.h"

#include <filesystem>
#include <variant>

#include "grammar/base/text.h"
#include "grammar/read/reader.h"
#include "grammar/source/encoding.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/writer.h"
#include "passes/load/files.h"
#include "transform/session/output_file.h"

namespace sft {

namespace {

constexpr std::string_view kMemoryHeader =
    "% The answers that were given to `sf-transform debug`.\ndebug_memory_version(1).\n";

// The same for all variants of a term.
std::string CanonicalText(Term term, TermStore& terms) {
  absl::flat_hash_map<Term, int> counts;
  ForEachVariable(terms, term, [&](Term variable) { ++counts[variable]; });
  Substitution names;
  int named = 0;
  for (const Term variable : VariablesOf(terms, term))
    names[variable] = counts[variable] == 1 ? terms.FreshVariable()
                                            : Term::Variable(terms.Intern(Cat("V", ++named)));
  return TermText(terms, Substitute(terms, term, names));
}

}  // namespace

absl::Status Memory::Load() {
  if (std::error_code error; path_.empty() || !std::filesystem::exists(path_, error)) return Save();
  const absl::StatusOr<std::string> bytes = ReadBytes(path_);
  const absl::StatusOr<DecodedText> decoded = bytes.ok() ? Decode(*bytes, "") : bytes.status();
  if (!decoded.ok())
    return absl::InvalidArgumentError(Cat("--memory: ", path_, ": ", MessageOf(decoded.status())));
  TermStore& terms = workspace_.terms;
  const absl::StatusOr<std::vector<Term>> facts =
      ReadTerms(path_, decoded->text, workspace_.sources, terms);
  if (!facts.ok())
    return absl::InvalidArgumentError(Cat(
        "--memory: ", MessageOf(facts.status()).substr(0, MessageOf(facts.status()).find('\n'))));
  for (const Term fact : *facts) facts_.insert(CanonicalText(fact, terms));
  if (!facts->empty() && !facts_.contains("debug_memory_version(1)")) {
    return absl::InvalidArgumentError(
        Cat("--memory: ", path_,
            " lacks the fact debug_memory_version(1), so it is another file, or from a later "
            "release; it is left as it is"));
  }
  loaded_ = decoded->text + (decoded->text.empty() || decoded->text.ends_with('\n') ? "" : "\n");
  if (facts->empty()) loaded_ += kMemoryHeader;
  return absl::OkStatus();
}

// A term that cannot be read back, such as a very deep one, is kept as a string.
std::string Memory::FactText(std::string_view name, const std::string& argument) {
  TermStore& terms = workspace_.terms;
  Sources sources;
  const absl::StatusOr<std::vector<Term>> read = ReadTerms("call", argument + " .", sources, terms);
  const Term value = read.ok() && read->size() == 1
                         ? read->front()
                         : Term::Leaf(TermKind::kString, terms.Intern(argument));
  return CanonicalText(terms.Compound(terms.Intern(name), {value}), terms);
}

std::optional<Judgement> Memory::Recall(const std::string& call, bool floundered) {
  if (Knows("inadmissible", call)) return Judgement::kInadmissible;
  if (Knows("erroneous", call) || (floundered && Knows("admissible", call)))
    return Judgement::kErroneous;
  return Knows("valid", call) ? std::optional(Judgement::kValid) : std::nullopt;
}

absl::Status Memory::Keep(const std::string& call, bool floundered, Judgement judgement) {
  if (judgement == Judgement::kInadmissible) return Add("inadmissible", call);
  // Once the floundering is mended, the same call may be valid.
  if (floundered) return Add("admissible", call);
  return Add(judgement == Judgement::kValid ? "valid" : "erroneous", call);
}

absl::Status Memory::Add(std::string_view name, const std::string& argument) {
  facts_.insert(added_.emplace_back(FactText(name, argument)));
  return Save();
}

absl::Status Memory::Truncate(size_t count) {
  for (; added_.size() > count; added_.pop_back()) facts_.erase(added_.back());
  return Save();
}

absl::Status Memory::Save() const {
  if (path_.empty()) return absl::OkStatus();
  return WriteFile(path_, [&](OutputBuffer& out) {
    out.Put(loaded_.empty() ? kMemoryHeader : std::string_view(loaded_));
    for (const std::string& fact : added_) out.Put(fact + ".\n");
  });
}

}  // namespace sft
