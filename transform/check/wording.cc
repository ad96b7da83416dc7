#include "transform/check/wording.h"

#include <algorithm>
#include <array>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "grammar/base/text.h"
#include "grammar/write/writer.h"

namespace sft {
namespace {

// The values of ArgumentMode, and one more.
enum class Demand : uint8_t { kAny, kNonvar, kList, kGround, kListOrGround };
using DemandList = std::vector<Demand>;

// Joins modes that differ only in `list` against `ground` at one argument.
std::vector<DemandList> JoinedModes(const std::vector<ArgumentModes>& all) {
  std::vector<DemandList> joined;
  for (const ArgumentModes& modes : all) {
    DemandList& demands = joined.emplace_back();
    for (const ArgumentMode mode : modes) demands.push_back(static_cast<Demand>(mode));
  }
  for (size_t argument = 0; argument < all.front().size(); ++argument) {
    for (size_t index = 0; index < joined.size(); ++index) {
      if (joined[index][argument] != Demand::kList) continue;
      DemandList twin = joined[index];
      twin[argument] = Demand::kGround;
      const auto found =
          std::find(joined.begin() + static_cast<std::ptrdiff_t>(index), joined.end(), twin);
      if (found == joined.end()) continue;
      joined[index][argument] = Demand::kListOrGround;
      joined.erase(found);
    }
  }
  return joined;
}

// "argument 1 is a list and arguments 2 and 3 are ground"
std::string DemandsInWords(const DemandList& demands) {
  constexpr std::array kOne{"", "nonvar", "a list", "ground", "a list or ground"};
  constexpr std::array kSeveral{"", "nonvar", "lists", "ground", "each a list or ground"};
  DemandList done{Demand::kAny};
  std::vector<std::string> phrases;
  for (const Demand kind : demands) {
    if (std::ranges::count(done, kind) != 0) continue;
    done.push_back(kind);
    std::vector<std::string> numbers;
    for (size_t index = 0; index < demands.size(); ++index) {
      if (demands[index] == kind) numbers.push_back(Cat(index + 1));
    }
    const auto word = static_cast<size_t>(kind);
    phrases.push_back(numbers.size() == 1
                          ? Cat("argument ", numbers.front(), " is ", kOne[word])
                          : Cat("arguments ", InWords(numbers), " are ", kSeveral[word]));
  }
  return absl::StrJoin(phrases, " and ");
}

std::string SafeModesInWords(const WeakestModes& safe) {
  constexpr size_t kMaxShown = 6;
  const std::vector<DemandList> joined = JoinedModes(safe.modes);
  std::vector<std::string> phrases;
  for (const DemandList& demands : joined) {
    if (phrases.size() < kMaxShown) phrases.push_back(DemandsInWords(demands));
  }
  const bool needs_commas = std::ranges::any_of(phrases, [](const std::string& phrase) {
    return absl::StrContains(phrase, " and ") || absl::StrContains(phrase, " or ");
  });
  const bool has_more = safe.cut_short || joined.size() > kMaxShown;
  return Cat("safe if ", absl::StrJoin(phrases, needs_commas ? ", or " : " or "),
             has_more ? " (other modes may be safe too)" : "");
}

std::string OperandInWords(Term operand, Term head, const TermStore& terms) {
  const std::span<const Term> args = terms.Args(head);
  const auto found = std::ranges::find(args, operand);
  if (found != args.end()) return Cat("argument ", found - args.begin() + 1);
  if (operand == head && head.is_compound()) return "the call";
  if (operand.kind() == TermKind::kFreshVariable) return args.empty() ? "_" : "a part of it";
  return BriefTermText(terms, operand);
}

std::string TestInWords(const Goal& test, Term head, const TermStore& terms) {
  const auto operand = [&](uint32_t index) {
    return OperandInWords(terms.Arg(test.term(), index), head, terms);
  };
  if (test.kind() == GoalKind::kUnify) return Cat(operand(0), " is ", operand(1));
  if (test.kind() == GoalKind::kDif || test.test() == Test::kUndecided) {
    return Cat(operand(0), " and ", operand(1), " are not identical but could become so");
  }
  switch (test.test()) {
    case Test::kVar:
      return Cat(operand(0), " is unbound");
    case Test::kNonground:
      return Cat(operand(0), " is not ground");
    case Test::kDifferent:
      return Cat(operand(0), " and ", operand(1), " are not identical");
    case Test::kUnmatched:
      return Cat(operand(0), " is no instance of ", operand(1));
    default:
      return Cat(operand(0), " is bound");
  }
}

}  // namespace

std::string InWords(std::span<const std::string> items, std::string_view conjunction) {
  if (items.size() < 2) return items.empty() ? "" : items.front();
  return Cat(absl::StrJoin(items.begin(), items.end() - 1, ", "), " ", conjunction, " ",
             items.back());
}

std::string Counted(size_t count, std::string_view noun) {
  return Cat(count, " ", noun, count == 1 ? "" : "s");
}

std::string TypedModeInWords(const Mode& mode, const TermStore& terms) {
  std::vector<std::string> phrases;
  DemandList plain;
  for (size_t i = 0; i < mode.arguments.size(); ++i) {
    const std::optional<Term> type = mode.FinerAt(i);
    plain.push_back(type ? Demand::kAny : static_cast<Demand>(mode.arguments[i]));
    if (!type) continue;
    phrases.push_back(terms.Is(*type, "within"_s, 1)
                          ? Cat("the variables of argument ", i + 1, " all occur in argument ",
                                TermText(terms, terms.Arg(*type, 0)))
                          : Cat("argument ", i + 1, " is ", TermText(terms, *type)));
  }
  if (std::string rest = DemandsInWords(plain); !rest.empty()) phrases.push_back(std::move(rest));
  return absl::StrJoin(phrases, " and ");
}

std::string VerdictInWords(const PredicateVerdict& verdict) {
  if (verdict.always_flounders) return "every answer leaves a call waiting";
  switch (verdict.verdict) {
    case Verdict::kNeverFlounders:
      return verdict.has_no_answer ? "never flounders, since it never succeeds" : "never flounders";
    case Verdict::kConditional:
      return SafeModesInWords({verdict.useful_modes, verdict.safe_modes.cut_short});
    case Verdict::kNoSafeMode:
      return "no safe mode";
    case Verdict::kUnknownGoal:
      return "depends on an unknown meta-call";
    case Verdict::kUnknown:
      break;
  }
  return "unknown, since the node budget ran out";
}

std::string ConditionInWords(const Goal& condition, Term head, const TermStore& terms) {
  constexpr size_t kMaxParts = 6;
  switch (condition.kind()) {
    case GoalKind::kAnd:
    case GoalKind::kOr:
      break;
    case GoalKind::kTest:
    case GoalKind::kUnify:
    case GoalKind::kDif:
      return TestInWords(condition, head, terms);
    default:
      return "a condition holds that cannot be stated here";
  }
  std::vector<std::string> phrases;
  for (const Goal& part : condition.parts()) {
    if (phrases.size() == kMaxParts) {
      phrases.emplace_back("so on");
      break;
    }
    const std::string phrase = ConditionInWords(part, head, terms);
    phrases.push_back(part.is_leaf() ? phrase : Cat("(", phrase, ")"));
  }
  return absl::StrJoin(phrases, condition.kind() == GoalKind::kAnd ? " and " : " or ");
}

}  // namespace sft
