#include "transform/explore/decode.h"

#include <algorithm>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "grammar/base/text.h"
#include "grammar/read/reader.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/writer.h"
#include "transform/explore/wait_reason.h"

namespace sft {
namespace {

Range PlaceInFile(Range where, const Sources& sources) {
  return sources.Locate(where).file.starts_with("--goal") ? Range() : where;
}

class AnswerDecoder {
 public:
  AnswerDecoder(const SearchProgram& search, Workspace& workspace)
      : search_(search), sources_(workspace.sources), terms_(workspace.terms) {}

  // `encoded` is answer(Values, Nonground, Conditions, Notes, StuckCalls).
  DecodedAnswer Decode(Term encoded, Term goal, Symbol var_name) {
    const std::span<const Term> parts =
        terms_.Args(Rewrite(terms_, encoded, [&](Term term) -> std::optional<Term> {
          if (!terms_.Is(term, var_name, 1)) return std::nullopt;
          states_[terms_.Arg(term, 0)] = VariableState::kUnbound;
          return terms_.Arg(term, 0);
        }));
    for (const Term variable : Elements(parts[1])) states_[variable] = VariableState::kNonground;

    DecodedAnswer decoded;
    DecodeInstance(goal, Elements(parts[0]), decoded);
    for (const Term condition : Elements(parts[2])) {
      decoded.conditions.push_back(condition);
      decoded.answer.conditions.push_back(Text(condition));
    }
    decoded.answer.reasons = Reasons(Elements(parts[3]));
    for (const Term stuck : Elements(parts[4])) {
      decoded.answer.stuck.push_back(DecodeStuck(terms_.Args(stuck)));
    }
    return decoded;
  }

 private:
  std::vector<Term> Elements(Term list) const {
    return ListElements(terms_, list).value_or(std::vector<Term>());
  }
  size_t Number(Term integer) const {
    return static_cast<size_t>(SmallInteger(terms_, integer).value_or(0));
  }

  // _A to _Z, then _A1 and so on.
  Term NewName() {
    for (;;) {
      const size_t round = new_names_ / 26;
      const std::string letter(1, static_cast<char>('A' + new_names_++ % 26));
      const Term name =
          Term::Variable(terms_.Intern(Cat("_", letter, round > 0 ? Cat(round) : "")));
      if (!taken_.contains(name)) return name;
    }
  }

  Term Named(Term term) {
    ForEachVariable(terms_, term, [&](Term variable) {
      if (!names_.contains(variable)) names_[variable] = NewName();
    });
    return Substitute(terms_, term, names_);
  }
  std::string Text(Term term) { return TermText(terms_, Named(term), kArgumentPriority); }

  void DecodeInstance(Term goal, const std::vector<Term>& values, DecodedAnswer& decoded) {
    Substitution bindings;
    for (size_t i = 0; i < values.size(); ++i) {
      const Term variable = search_.variables.at(i);
      bindings[variable] = values[i];
      if (variable.kind() != TermKind::kNamedVariable) continue;
      taken_.insert(variable);
      if (values[i].is_variable()) names_.try_emplace(values[i], variable);
    }
    decoded.values = values;
    decoded.instance = Substitute(terms_, goal, bindings);
    decoded.answer.instance = TermText(terms_, Named(decoded.instance));
    for (size_t i = 0; i < values.size(); ++i) {
      const Term variable = search_.variables[i];
      if (variable.kind() == TermKind::kNamedVariable && Named(values[i]) != variable) {
        decoded.answer.bindings.push_back({TermText(terms_, variable), Text(values[i])});
      }
    }
    for (const Term variable : VariablesOf(terms_, decoded.instance)) {
      const VariableState state = states_.try_emplace(variable, VariableState::kAny).first->second;
      decoded.answer.variables.push_back({Text(variable), state});
      if (state == VariableState::kAny) decoded.open_variables.push_back(variable);
    }
  }

  std::vector<Diagnostic> Reasons(const std::vector<Term>& passed) const {
    std::vector<Diagnostic> notes;
    std::vector<Diagnostic> own;
    for (const Term note : passed) {
      if (!note.is_atom()) {
        notes.push_back(search_.notes.at(Number(note)));
      } else if (terms_.Text(note.symbol()) == "cyclic") {
        own.push_back(Diagnostic::Note("cyclic-term", {},
                                       "a unification that makes a cyclic term is left out"));
      } else {
        own.push_back(
            Diagnostic::Note("open-conditions", {}, "its conditions have not been decided"));
      }
    }
    std::vector<Diagnostic> reasons = ExplainNotes(std::move(notes), sources_);
    reasons.insert(reasons.end(), own.begin(), own.end());
    return reasons;
  }

  const SearchSite& Site(Term number) const { return search_.sites.at(Number(number) - 1); }
  Diagnostic AsWritten(const SearchSite& site) const {
    return Diagnostic::Note("call", PlaceInFile(site.where, sources_),
                            TermText(terms_, site.written));
  }

  // `parts` are Site, Values, Reason and chain(First, Omitted, Last).
  StuckCall DecodeStuck(std::span<const Term> parts) {
    const SearchSite& site = Site(parts[0]);
    StuckCall stuck{.declared = PlaceInFile(site.declared, sources_)};
    std::vector<Diagnostic> callers;
    const std::span<const Term> chain = terms_.Args(parts[3]);
    for (const Term call : Elements(chain[0])) callers.push_back(AsWritten(Site(call)));
    stuck.omitted = Number(chain[1]);
    stuck.omitted_at = callers.size();
    for (const Term call : Elements(chain[2])) callers.push_back(AsWritten(Site(call)));
    if (site.in_runtime && !callers.empty()) {
      stuck.call = std::move(callers.back());
      callers.pop_back();
    } else {
      stuck.call = AsWritten(site);
    }
    stuck.call.notes = std::move(callers);

    const std::vector<Term> values = Elements(parts[1]);
    Substitution bindings;
    Substitution written_as;  // from a value to the variable that has it
    for (size_t i = 0; i < values.size(); ++i) {
      const Term variable = site.variables.at(i);
      bindings[variable] = values[i];
      if (!site.in_runtime && variable.kind() == TermKind::kNamedVariable &&
          Contains(terms_, site.written, variable)) {
        written_as.try_emplace(values[i], variable);
      }
    }
    stuck.instance = TermText(terms_, Named(Substitute(terms_, site.call, bindings)));
    stuck.waits_for = DescribeWait(parts[2], terms_, [&](Term term) {
      const auto written = written_as.find(term);
      return BriefTermText(terms_, written != written_as.end() ? written->second : Named(term));
    });
    return stuck;
  }

  const SearchProgram& search_;
  const Sources& sources_;
  TermStore& terms_;
  absl::flat_hash_map<Term, VariableState> states_;
  Substitution names_;  // from the engine's variables to those that the user sees
  absl::flat_hash_set<Term> taken_;
  size_t new_names_ = 0;
};

}  // namespace

absl::StatusOr<DecodedAnswer> DecodeAnswer(std::string_view event, Term goal,
                                           const SearchProgram& search, Symbol var_name,
                                           Workspace& workspace) {
  TermStore& terms = workspace.terms;
  Sources sources;
  const absl::StatusOr<std::vector<Term>> read =
      ReadTerms("answer", std::string(event), sources, terms);
  if (!read.ok() || read->size() != 1 || terms.Arity(terms.Arg(read->front(), 0)) != 5) {
    const std::string cause = MessageOf(read.status());
    return absl::InternalError(Cat("the goal flounders, but its answer cannot be read back: ",
                                   cause.substr(0, cause.find('\n'))));
  }
  // The engine's names for variables could be those of the goal.
  Substitution fresh;
  const Term answer = Rename(terms, terms.Arg(read->front(), 0), fresh);
  return DecodeAnswer(answer, goal, search, var_name, workspace);
}

DecodedAnswer DecodeAnswer(Term answer, Term goal, const SearchProgram& search, Symbol var_name,
                           Workspace& workspace) {
  return AnswerDecoder(search, workspace).Decode(answer, goal, var_name);
}

std::vector<Diagnostic> ExplainNotes(std::vector<Diagnostic> notes, const Sources& sources) {
  SortNotes(notes);
  std::vector<Diagnostic> explained;
  for (Diagnostic& note : notes) {
    note.where = PlaceInFile(note.where, sources);
    if (IsAssumption(note)) note.message = Cat("it is assumed that ", note.message);
    if (explained.empty() || explained.back().message != note.message ||
        explained.back().where.begin != note.where.begin) {
      explained.push_back(std::move(note));
    }
  }
  return explained;
}

}  // namespace sft
