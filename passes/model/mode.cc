#include "passes/model/mode.h"

#include <algorithm>
#include <numeric>
#include <optional>

#include "absl/strings/str_join.h"
#include "grammar/base/text.h"
#include "grammar/terms/term_walks.h"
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

// The strongest of the four plain words that holds of a type.
ArgumentMode PlainModeOf(Term type, const Program& program, const TermStore& terms) {
  if (IsGroundType(type, program, terms)) return ArgumentMode::kGround;
  if (program.types.contains(terms.FunctorOf(type))) return ArgumentMode::kNonvar;
  const TypeWord word = ReadTypeWord(type, terms);
  if (word.is_list) return ArgumentMode::kList;
  return word.base == "any" ? ArgumentMode::kAny : ArgumentMode::kNonvar;
}

// Adds an argument to a mode of `arity` arguments.
absl::Status AddModeArgument(Term written, size_t arity, const Program& program,
                             const TermStore& terms, Mode& mode) {
  const size_t number = mode.arguments.size() + 1;
  const auto refuse = [&](std::string_view why) {
    return absl::InvalidArgumentError(
        Cat("argument ", number, " of the mode is ", BriefTermText(terms, written), why));
  };
  if (const std::optional<ArgumentMode> plain = ParseArgumentMode(written, terms)) {
    mode.arguments.push_back(*plain);
    mode.finer.emplace_back();
    return absl::OkStatus();
  }
  const bool is_marked =
      written.is_atom() || (terms.Arity(written) == 1 && terms.Arg(written, 0).is_variable());
  if (is_marked && terms.Text(terms.Name(written)) == "--") written = Term::Atom("var"_s);
  if (const absl::Status status = CheckType(written, program, terms);
      !status.ok() || !written.is_callable()) {
    return refuse(Cat(written.is_compound() ? Cat(", and ", status.message()) : "",
                      "; it must be any (also ? or -), nonvar (+), ground (++), var (--), list, "
                      "within(N) or a type such as list(integer)"));
  }
  if (terms.Is(written, "within"_s, 1)) {
    const auto other = static_cast<size_t>(SmallInteger(terms, terms.Arg(written, 0)).value_or(0));
    if (other < 1 || other > arity || other == number)
      return refuse("; within(N) needs the number of another argument");
  }
  mode.arguments.push_back(PlainModeOf(written, program, terms));
  mode.finer.emplace_back(written);
  return absl::OkStatus();
}

// The number of characters to change, add or drop.
size_t EditDistance(std::string_view a, std::string_view b) {
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    size_t diagonal = row[0]++;
    for (size_t i = 1; i < row.size(); ++i) {
      const size_t best =
          std::min({row[i] + 1, row[i - 1] + 1, diagonal + (letter == b[i - 1] ? 0 : 1)});
      diagonal = std::exchange(row[i], best);
    }
  }
  return row.back();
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
            near_misses.empty() ? NearestPredicate(functor, program, terms)
                                : Cat("; it has ", absl::StrJoin(near_misses, ", "))));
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

std::string NearestPredicate(Functor functor, const Program& program, const TermStore& terms) {
  constexpr size_t kLongestName = 100;
  const Predicate* nearest = nullptr;
  size_t least = SIZE_MAX;
  for (const Predicate& predicate : program.predicates) {
    if (predicate.origin != Origin::kSource) continue;
    const size_t distance =
        2 * EditDistance(terms.Text(functor.name).substr(0, kLongestName),
                         terms.Text(predicate.source.name).substr(0, kLongestName)) +
        (predicate.arity == functor.arity ? 0 : 1);
    if (distance >= least) continue;
    least = distance;
    nearest = &predicate;
  }
  return nearest == nullptr ? ""
                            : Cat("; the nearest name is ", DisplayName(*nearest, program, terms));
}

std::vector<std::pair<size_t, size_t>> WithinPairs(const Mode& mode, const TermStore& terms) {
  std::vector<std::pair<size_t, size_t>> pairs;
  for (size_t i = 0; i < mode.finer.size(); ++i) {
    const Term finer = mode.finer[i].value_or(Term());
    if (terms.Is(finer, "within"_s, 1))
      pairs.emplace_back(i, SmallInteger(terms, terms.Arg(finer, 0)).value_or(1) - 1);
  }
  return pairs;
}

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

absl::StatusOr<Mode> ParseModeArguments(Term written, const Program& program,
                                        const TermStore& terms) {
  const bool is_indicator =
      terms.Is(written, "/"_s, 2) && terms.Arg(written, 1).kind() == TermKind::kInteger;
  if (!written.is_callable() || is_indicator) {
    return absl::InvalidArgumentError(
        Cat(BriefTermText(terms, written), " is not a mode; write one like reverse(list,any)"));
  }
  Mode mode;
  for (const Term argument : terms.Args(written)) {
    if (absl::Status status = AddModeArgument(argument, terms.Arity(written), program, terms, mode);
        !status.ok())
      return status;
  }
  if (std::ranges::count(mode.finer, std::optional<Term>()) == std::ssize(mode.finer))
    mode.finer.clear();
  return mode;
}

absl::StatusOr<Mode> ParseMode(Term written, const Program& program, const TermStore& terms) {
  std::optional<Symbol> module;
  while (terms.Is(written, ":"_s, 2) && terms.Arg(written, 0).is_atom()) {
    module = terms.Arg(written, 0).symbol();
    written = terms.Arg(written, 1);
  }
  absl::StatusOr<Mode> mode = ParseModeArguments(written, program, terms);
  if (!mode.ok()) return mode;
  const absl::StatusOr<PredicateId> predicate =
      FindModedPredicate(module, terms.FunctorOf(written), program, terms);
  if (!predicate.ok()) return predicate.status();
  mode->predicate = *predicate;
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
    const std::optional<Term> finer = mode.FinerAt(index);
    text += Cat(index == 0 ? "(" : ", ", finer ? TermText(terms, *finer, 999)
                                               : std::string(ModeName(mode.arguments[index])));
  }
  return mode.arguments.empty() ? text : text + ")";
}

}  // namespace sft
