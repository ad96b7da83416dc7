#include "transform/explore/wait_reason.h"

#include <algorithm>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "grammar/base/text.h"
#include "grammar/terms/term_walks.h"

namespace sft {
namespace {

// "X or Y" and " to be bound", apart so that several subjects can share one ending.
struct WaitPhrase {
  std::string subject;
  std::string ending;
  std::string_view joiner;  // between the parts of the subject, if it has any
};

WaitPhrase JoinWaits(const std::vector<WaitPhrase>& all, std::string_view joiner) {
  std::vector<WaitPhrase> parts;
  absl::flat_hash_set<std::string> seen;
  for (const WaitPhrase& part : all) {
    if (!part.subject.empty() && seen.insert(part.subject + part.ending).second) {
      parts.push_back(part);
    }
  }
  if (parts.size() <= 1) return parts.empty() ? WaitPhrase() : parts.front();
  const bool shared = std::all_of(parts.begin(), parts.end(), [&](const WaitPhrase& part) {
    return part.ending == parts.front().ending;
  });
  WaitPhrase joined{"", shared ? parts.front().ending : "", joiner};
  for (const WaitPhrase& part : parts) {
    const std::string text = shared ? part.subject : part.subject + part.ending;
    const bool bracketed = !part.joiner.empty() && part.joiner != joiner;
    joined.subject +=
        Cat(joined.subject.empty() ? "" : joiner, bracketed ? Cat("(", text, ")") : text);
  }
  return joined;
}

WaitPhrase WaitPhraseOf(Term reason, const TermStore& terms,
                        absl::FunctionRef<std::string(Term)> text_of) {
  const std::string_view name = terms.Text(terms.Name(reason));
  const std::span<const Term> args = terms.Args(reason);
  if (name == "unbound") return {text_of(args[0]), " to be bound"};
  if (name == "undecided") {
    return {Cat(text_of(args[0]), " and ", text_of(args[1]), " to be identical or not to unify")};
  }
  if (name == "unmatched") return {Cat(text_of(args[0]), " to match ", text_of(args[1]))};
  std::vector<WaitPhrase> parts;
  for (const Term part : ListElements(terms, args[0]).value_or(std::vector<Term>())) {
    parts.push_back(name == "nonground" ? WaitPhrase{text_of(part), " to be ground"}
                                        : WaitPhraseOf(part, terms, text_of));
  }
  // A call that waits while all of several things hold is woken by any one of them.
  return JoinWaits(parts, name == "all" ? " or " : " and ");
}

}  // namespace

std::string DescribeWait(Term reason, const TermStore& terms,
                         absl::FunctionRef<std::string(Term)> text_of) {
  const WaitPhrase phrase = WaitPhraseOf(reason, terms, text_of);
  return phrase.subject.empty() ? "something that is not known" : phrase.subject + phrase.ending;
}

}  // namespace sft
