#include "passes/model/mode.h"

#include <algorithm>
#include <optional>

#include "absl/strings/str_join.h"
#include "grammar/base/text.h"
#include "grammar/write/writer.h"

namespace sft {
namespace {

std::optional<ArgumentMode> ParseArgumentMode(Term written, const TermStore& terms) {
  // PlDoc puts a name behind the mark, as in +List.
  const bool marks_name = terms.Arity(written) == 1 && terms.Arg(written, 0).is_variable();
  if (!written.is_atom() && !marks_name) return std::nullopt;
  const Symbol name = terms.Name(written);
  if (name == "?"_s || name == "-"_s) return ArgumentMode::kAny;
  if (name == "+"_s) return ArgumentMode::kNonvar;
  if (name == "++"_s) return ArgumentMode::kGround;
  if (marks_name) return std::nullopt;
  if (name == "any"_s) return ArgumentMode::kAny;
  if (name == "nonvar"_s) return ArgumentMode::kNonvar;
  if (name == "list"_s) return ArgumentMode::kList;
  if (name == "ground"_s) return ArgumentMode::kGround;
  return std::nullopt;
}

absl::StatusOr<PredicateId> FindModedPredicate(std::optional<Symbol> module, Functor functor,
                                               const Program& program, const TermStore& terms) {
  std::vector<PredicateId> found;
  std::vector<std::string> near_misses;
  for (size_t index = 0; index < program.predicates.size(); ++index) {
    const Predicate& predicate = program.predicates[index];
    if (predicate.source.name != functor.name || predicate.role == Role::kF ||
        predicate.origin == Origin::kHelper || predicate.origin == Origin::kQuery) {
      continue;
    }
    if (predicate.source == functor && predicate.arity == functor.arity &&
        (!module || program.modules[Index(predicate.module)] == *module)) {
      found.push_back(Program::IdAt(index));
    } else {
      near_misses.push_back(DisplayName(predicate, program, terms));
    }
  }
  if (found.empty()) {
    return absl::InvalidArgumentError(
        Cat("the program does not define ", IndicatorText(terms, functor),
            module ? Cat(" in module ", TermText(terms, Term::Atom(*module))) : "",
            near_misses.empty() ? "" : Cat("; it has ", absl::StrJoin(near_misses, ", "))));
  }
  // The user's own definition goes before a library's.
  Origin nearest = Origin::kSystem;
  for (const PredicateId id : found) nearest = std::min(nearest, program[id].origin);
  std::erase_if(found, [&](PredicateId id) { return program[id].origin != nearest; });
  // Of the user's own, a name alone means the one that reports show without a module.
  const auto plain =
      std::ranges::find_if(found, [&](PredicateId id) { return !program[id].qualified; });
  if (plain != found.end()) return *plain;
  if (found.size() == 1) return found.front();
  std::vector<std::string> names;
  names.reserve(found.size());
  for (const PredicateId id : found) names.push_back(DisplayName(program[id], program, terms));
  return absl::InvalidArgumentError(Cat("several modules define ", IndicatorText(terms, functor),
                                        "; name the module of one of ",
                                        absl::StrJoin(names, ", ")));
}

}  // namespace

std::string_view ModeName(ArgumentMode mode) {
  switch (mode) {
    case ArgumentMode::kNonvar:
      return "nonvar";
    case ArgumentMode::kList:
      return "list";
    case ArgumentMode::kGround:
      return "ground";
    case ArgumentMode::kAny:
      break;
  }
  return "any";
}

bool Implies(ArgumentMode strong, ArgumentMode weak) {
  return strong == weak || weak == ArgumentMode::kAny ||
         (weak == ArgumentMode::kNonvar && strong != ArgumentMode::kAny);
}

absl::StatusOr<Mode> ParseMode(Term written, const Program& program, const TermStore& terms) {
  std::optional<Symbol> module;
  while (terms.Is(written, ":"_s, 2) && terms.Arg(written, 0).is_atom()) {
    module = terms.Arg(written, 0).symbol();
    written = terms.Arg(written, 1);
  }
  const bool is_indicator =
      terms.Is(written, "/"_s, 2) && terms.Arg(written, 1).kind() == TermKind::kInteger;
  if (!written.is_callable() || is_indicator) {
    return absl::InvalidArgumentError(
        Cat(BriefTermText(terms, written), " is not a mode; write one like reverse(list,any)"));
  }
  Mode mode;
  for (const Term argument : terms.Args(written)) {
    const std::optional<ArgumentMode> parsed = ParseArgumentMode(argument, terms);
    if (!parsed) {
      return absl::InvalidArgumentError(
          Cat("argument ", mode.arguments.size() + 1, " of the mode is ",
              BriefTermText(terms, argument),
              "; it must be any (also ? or -), nonvar (+), ground (++) or list"));
    }
    mode.arguments.push_back(*parsed);
  }
  const absl::StatusOr<PredicateId> predicate =
      FindModedPredicate(module, terms.FunctorOf(written), program, terms);
  if (!predicate.ok()) return predicate.status();
  mode.predicate = *predicate;
  return mode;
}

std::string ModeText(const Mode& mode, const Program& program, const TermStore& terms) {
  const Predicate& predicate = program[mode.predicate];
  std::string text;
  if (predicate.qualified) {
    text = Cat(TermText(terms, Term::Atom(program.modules[Index(predicate.module)])), ":");
  }
  text += TermText(terms, Term::Atom(predicate.source.name));
  for (size_t index = 0; index < mode.arguments.size(); ++index) {
    text += Cat(index == 0 ? "(" : ", ", ModeName(mode.arguments[index]));
  }
  return mode.arguments.empty() ? text : text + ")";
}

}  // namespace sft
