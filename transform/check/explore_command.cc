#include "transform/check/explore_command.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_replace.h"
#include "grammar/base/text.h"
#include "grammar/base/unicode.h"
#include "grammar/source/diagnostics.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/writer.h"

namespace sft {
namespace {

std::string ShellWord(const std::string& word) {
  // Neither JSON nor a terminal would pass these bytes on.
  if (FindInvalidUtf8(word) != std::string_view::npos || Printable(word) != word) {
    return Cat("$'", absl::CEscape(word), "'");
  }
  const bool is_plain = !word.empty() && std::ranges::all_of(word, [](char c) {
    return absl::ascii_isalnum(static_cast<unsigned char>(c)) ||
           std::string_view("+,-./:=@_").find(c) != std::string_view::npos;
  });
  return is_plain ? word : Cat("'", absl::StrReplaceAll(word, {{"'", "'\\''"}}), "'");
}

std::string LoadArguments(const LoadOptions& load) {
  std::string text;
  for (const std::string& file : load.files) {
    // Pasted as it is, `-` would wait for the terminal.
    text += file == "-" ? " FILE" : Cat(" ", ShellWord(file.starts_with('-') ? "./" + file : file));
  }
  if (load.dialect) text += Cat(" --dialect=", DialectName(*load.dialect));
  for (const std::string& path : load.library_paths) text += " --library-path=" + ShellWord(path);
  for (const std::string& op : load.operators) text += " --op=" + ShellWord(op);
  if (!load.encoding.empty()) text += " --encoding=" + ShellWord(load.encoding);
  if (load.dif == DifMeaning::kConstraint) text += " --dif=constraint";
  if (!load.system_library) text += " --no-system-library";
  if (load.keep_going) text += " --keep-going";
  return text;
}

// The head that a clause of the flattened program had in P.
std::optional<Term> HeadInSource(const Program& p, PredicateId id, const Clause* flattened) {
  if (flattened == nullptr || Index(id) >= p.predicates.size()) return std::nullopt;
  const std::vector<Clause>& clauses = p[id].clauses;
  const auto found = std::ranges::find_if(clauses, [&](const Clause& clause) {
    return clause.where == flattened->where && clause.kind == ClauseKind::kOrdinary;
  });
  return found == clauses.end() ? std::nullopt : std::optional(found->head);
}

// The constants that lead the binder's call into the clause that is to blame.
Substitution ConstantsOfBlamedClause(const Blame& blame, const Program& p, const TermStore& terms) {
  Substitution constants;
  if (!blame.binder || blame.binder->call.predicate() != blame.binder->predicate) return constants;
  const std::optional<Term> head = HeadInSource(p, blame.binder->predicate, blame.binder->clause);
  const std::span<const Term> passed = terms.Args(blame.binder->call.term());
  for (uint32_t index = 0; head && index < passed.size(); ++index) {
    const Term wanted = terms.Arg(*head, index);
    if (passed[index].is_variable() && IsGround(terms, wanted)) {
      constants.emplace(passed[index], wanted);
    }
  }
  return constants;
}

std::vector<Term> WitnessArguments(const Cause& cause, const Program& p, TermStore& terms) {
  constexpr size_t kMaxHeadText = 100;
  if (const std::optional<Term> head = HeadInSource(p, cause.predicate, cause.clause)) {
    const Term call = Substitute(terms, *head, ConstantsOfBlamedClause(cause.blame, p, terms));
    if (TermText(terms, call).size() <= kMaxHeadText) {
      return {terms.Args(call).begin(), terms.Args(call).end()};
    }
  }
  return terms.FreshVariables(p[cause.predicate].arity);
}

}  // namespace

std::string GoalCommand(std::string_view command, const std::string& goal,
                        const LoadOptions& load) {
  return Cat("sf-transform ", command, LoadArguments(load), " --goal=", ShellWord(goal));
}

std::string ExploreCommand(const Cause& cause, const Mode& mode, const Program& p,
                           Session& session) {
  TermStore& terms = session.workspace().terms;
  const Predicate& predicate = p[cause.predicate];
  if (cause.waiting.stuck.caveat() == Caveat::kUnknownGoal) return "";
  if (!session.source().Find({predicate.module, predicate.source})) return "";

  // Without tests for the mode, the first answers would be those of calls outside it.
  std::vector<Term> args = WitnessArguments(cause, p, terms);
  std::vector<Term> tests;
  for (size_t index = 0; index < args.size(); ++index) {
    const ArgumentMode wanted = mode.arguments[index];
    const bool is_met = wanted == ArgumentMode::kAny || IsGround(terms, args[index]) ||
                        (wanted == ArgumentMode::kNonvar && !args[index].is_variable());
    if (is_met) continue;
    Substitution names;
    for (const Term variable : VariablesOf(terms, args[index])) {
      if (variable.kind() != TermKind::kFreshVariable) continue;
      names[variable] = Term::Variable(terms.Intern(
          names.empty() ? Cat("Arg", index + 1) : Cat("Arg", index + 1, "_", names.size())));
    }
    args[index] = Substitute(terms, args[index], names);
    const Symbol test = terms.Intern(wanted == ArgumentMode::kList ? "is_list" : ModeName(wanted));
    tests.push_back(terms.Compound(test, {args[index]}));
  }
  Term call = terms.Callable(predicate.source.name, args);
  if (predicate.module != session.source().files.front().module) {
    call = terms.Compound(":"_s, {Term::Atom(p.modules[Index(predicate.module)]), call});
  }
  tests.push_back(call);
  return GoalCommand("explore", TermText(terms, terms.Chain(","_s, tests)), session.options().load);
}

}  // namespace sft
