#include "passes/model/caveat.h"

#include "grammar/base/text.h"

namespace sft {

Rating RatingOf(Caveat caveat) {
  if (caveat == Caveat::kNone) return Rating::kExact;
  return caveat < Caveat::kUndefined ? Rating::kApproximate : Rating::kAssumed;
}

std::string_view RatingName(Rating rating) {
  if (rating == Rating::kExact) return "exact";
  return rating == Rating::kApproximate ? "approximate" : "assumed";
}

std::string Explain(Caveat caveat, std::string_view subject) {
  switch (caveat) {
    case Caveat::kNone:
      break;
    case Caveat::kCut:
    case Caveat::kPruning:
      return Cat("the pruning of ", subject, " is dropped, so all branches are kept");
    case Caveat::kTest:
      return Cat(subject, " is taken to succeed, since later bindings could change its outcome");
    case Caveat::kLateTest:
      return Cat(subject, " sees the final bindings, not those at the time of the call");
    case Caveat::kMayRaise:
      return Cat(subject, " is kept, though the program may raise an error or fail there instead");
    case Caveat::kSideEffect:
      return Cat(subject, " is taken to succeed, since the output has no side effects");
    case Caveat::kCopiedGoal:
      return Cat("the goal in ", subject,
                 " is taken with fresh variables, on which no earlier call waits");
    case Caveat::kUnknownGoal:
      return Cat("the goal that ", subject, " calls is not known, so it may flounder");
    case Caveat::kUnknownCondition:
      return Cat("the condition of ", subject, " is not known, so it may always wait");
    case Caveat::kUndecided:
      return Cat(subject, " compares terms, which only `explore` decides exactly");
    case Caveat::kLooseDeclaration:
      return Cat(subject, " is taken to wait wherever its final bindings would let it");
    case Caveat::kSwiData:
      return "dicts, functions on dicts and quasi-quotations stand for any term";
    case Caveat::kEitherCode:
      return Cat("it is not evident which code applies at ", subject, ", so all of it is kept");
    case Caveat::kQualifiedArgument:
      return Cat("a meta-argument of ", subject, " is taken both with and without a module");
    case Caveat::kDroppedBuiltin:
      return Cat(subject, " is dropped, since the target has no such built-in");
    case Caveat::kUndefined:
      return Cat("undefined ", subject, " leaves nothing suspended");
    case Caveat::kDynamic:
      return Cat("the clauses that ", subject, " gets elsewhere leave nothing suspended");
    case Caveat::kOpaque:
      return Cat(subject, " leaves nothing suspended, and changes no term in place");
    case Caveat::kSuspend:
      return Cat("the variables that ", subject, " waits for are unbound when it is called");
    case Caveat::kCopiedDelay:
      return Cat("no term that ", subject, " receives has a call waiting on it");
    case Caveat::kTransparent:
      return Cat("it does not matter from which module ", subject, " is called");
    case Caveat::kSetting:
      return Cat(subject, " changes nothing that matters");
    case Caveat::kExpansion:
      return Cat(subject, " changes no clause in a way that matters");
    case Caveat::kMissingFile:
      return Cat(subject, " was not found, and declares no delay that matters");
    case Caveat::kSkipped:
      return Cat(subject, " was skipped, and does not matter");
  }
  return Cat(subject, " is exact");
}

}  // namespace sft
