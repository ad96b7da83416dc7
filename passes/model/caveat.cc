#include "passes/model/caveat.h"

#include <algorithm>
#include <array>

#include "absl/strings/str_replace.h"
#include "grammar/base/text.h"

namespace sft {
namespace {

struct CaveatWording {
  Caveat caveat;
  DiagnosticName name;
  std::string_view message;  // $0 stands for the subject
};

constexpr auto kCaveatWordings = std::to_array<CaveatWording>({
    {Caveat::kNone, "exact", "$0 is exact"},
    {Caveat::kCut, "cut", "the pruning of $0 is dropped, so all branches are kept"},
    {Caveat::kPruning, "pruning", "the pruning of $0 is dropped, so all branches are kept"},
    {Caveat::kTest, "test",
     "$0 is taken to succeed, since later bindings could change its outcome"},
    {Caveat::kLateTest, "late-test",
     "$0 sees the final bindings, not those at the time of the call"},
    {Caveat::kMayRaise, "may-raise",
     "$0 is kept, though the program may raise an error or fail there instead"},
    {Caveat::kSideEffect, "side-effect",
     "$0 is taken to succeed, since the output has no side effects"},
    {Caveat::kCopiedGoal, "copied-goal",
     "the goal in $0 is taken with fresh variables, on which no earlier call waits"},
    {Caveat::kUnknownGoal, "unknown-goal",
     "the goal that $0 calls is not known, so it may flounder"},
    {Caveat::kUnknownCondition, "unknown-condition",
     "the condition of $0 is not known, so it may always wait"},
    {Caveat::kUndecided, "undecided", "$0 compares terms, which only `explore` decides exactly"},
    {Caveat::kLooseDeclaration, "loose-declaration",
     "$0 is taken to wait wherever its final bindings would let it"},
    {Caveat::kSwiData, "swi-data",
     "dicts, functions on dicts and quasi-quotations stand for any term"},
    {Caveat::kEitherCode, "either-code",
     "it is not evident which code applies at $0, so all of it is kept"},
    {Caveat::kQualifiedArgument, "qualified-argument",
     "a meta-argument of $0 is taken both with and without a module"},
    {Caveat::kChecked, "checked-answers",
     "the table or determinism check of $0 may refuse an answer"},
    {Caveat::kDroppedBuiltin, "dropped-builtin",
     "$0 is dropped, since the target has no such built-in"},
    {Caveat::kUndefined, "undefined", "undefined $0 leaves nothing suspended"},
    {Caveat::kDynamic, "dynamic", "the clauses that $0 gets elsewhere leave nothing suspended"},
    {Caveat::kOwnAssertions, "own-assertions",
     "$0 has no clauses but those that the program gives it"},
    {Caveat::kGivenGoal, "given-goal",
     "the goals that are passed to $0, or built for it, are safe"},
    {Caveat::kStatedSuccess, "stated-success", "$0 binds its arguments as the comment says"},
    {Caveat::kOpaque, "opaque", "$0 leaves nothing suspended, and changes no term in place"},
    {Caveat::kSystemCode, "system-code", "what $0 does out of sight leaves nothing suspended"},
    {Caveat::kSuspend, "suspend", "the variables that $0 waits for are unbound when it is called"},
    {Caveat::kCopiedDelay, "copied-delay", "no term that $0 receives has a call waiting on it"},
    {Caveat::kTransparent, "transparent", "it does not matter from which module $0 is called"},
    {Caveat::kSetting, "setting", "$0 changes nothing that matters"},
    {Caveat::kUnseenClause, "unseen-clause",
     "no clause that is built at run time and asserted hides a library predicate"},
    {Caveat::kExpansion, "expansion", "$0 changes no clause in a way that matters"},
    {Caveat::kMissingFile, "missing-file", "$0 was not found, and declares no delay that matters"},
    {Caveat::kSkipped, "skipped", "$0 was skipped, and does not matter"},
});

constexpr bool WordingsAreInOrder() {
  for (size_t i = 0; i < kCaveatWordings.size(); ++i) {
    if (static_cast<size_t>(kCaveatWordings[i].caveat) != i) return false;
  }
  return kCaveatWordings.back().caveat == Caveat::kSkipped;
}
static_assert(WordingsAreInOrder(), "each Caveat has one row, in the order of the enum");

}  // namespace

Rating RatingOf(Caveat caveat) {
  if (caveat == Caveat::kNone) return Rating::kExact;
  return caveat < Caveat::kUndefined ? Rating::kApproximate : Rating::kAssumed;
}

std::string_view RatingName(Rating rating) {
  if (rating == Rating::kExact) return "exact";
  return rating == Rating::kApproximate ? "approximate" : "assumed";
}

Diagnostic NoteOn(Caveat caveat, Range where, std::string_view subject) {
  const CaveatWording& wording = kCaveatWordings[static_cast<size_t>(caveat)];
  return Diagnostic::Note(
      wording.name, where,
      absl::StrReplaceAll(ForAbseil(wording.message), {{"$0", ForAbseil(subject)}}));
}

Caveat CaveatOf(const Diagnostic& note) {
  const auto* const found = std::ranges::find(kCaveatWordings, note.name, &CaveatWording::name);
  return found == kCaveatWordings.end() ? Caveat::kNone : found->caveat;
}

void SortNotes(std::vector<Diagnostic>& notes) {
  std::ranges::sort(notes, [](const Diagnostic& a, const Diagnostic& b) {
    if (a.where.begin != b.where.begin) return a.where.begin < b.where.begin;
    return a.name == b.name ? a.message < b.message : CaveatOf(a) < CaveatOf(b);
  });
  const auto same = [](const Diagnostic& a, const Diagnostic& b) {
    return a.where.begin == b.where.begin && a.name == b.name && a.message == b.message;
  };
  notes.erase(std::unique(notes.begin(), notes.end(), same), notes.end());
}

}  // namespace sft
