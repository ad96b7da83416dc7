// Datalog in clingo's syntax.
#include <algorithm>
#include <string>
#include <string_view>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "grammar/base/text.h"
#include "passes/export/program_edits.h"
#include "passes/export/writers.h"

namespace sft {
namespace {

bool IsAspWordCharacter(char c) {
  return absl::ascii_isalnum(static_cast<unsigned char>(c)) || c == '_';
}

bool IsAspWord(std::string_view name, bool (*is_initial)(unsigned char)) {
  return !name.empty() && is_initial(static_cast<unsigned char>(name[0])) &&
         std::ranges::all_of(name, IsAspWordCharacter);
}

// clingo has no quoted names, but allows a prime in a name. No name that stays has one.
std::string AspName(std::string_view name) {
  if (IsAspWord(name, absl::ascii_islower) && name != "not") return std::string(name);
  std::string escaped = "q'";
  for (const char c : name) {
    escaped += IsAspWordCharacter(c)
                   ? std::string(1, c)
                   : Cat("'", absl::Hex(static_cast<unsigned char>(c), absl::kZeroPad2));
  }
  return escaped;
}

class AspRuleWriter {
 public:
  AspRuleWriter(const Program& program, const TermStore& terms, OutputBuffer& out)
      : program_(program), terms_(terms), out_(out) {}

  void Write(PredicateId id, const Clause& clause) {
    const Goal head = Goal::Call(id, clause.head);
    NameVariables(head, clause.body);
    WriteAtom(head);
    std::string_view separator = " :-\n    ";
    for (const Goal& call : PartsOf(clause.body, GoalKind::kAnd)) {
      if (call.kind() != GoalKind::kCall) continue;
      out_.Put(separator);
      WriteAtom(call);
      separator = ",\n    ";
    }
    out_.Put(".\n");
  }

 private:
  bool HasUsableName(Term variable) const {
    return variable.kind() == TermKind::kNamedVariable &&
           IsAspWord(terms_.Text(variable.symbol()), absl::ascii_isupper);
  }

  void NameVariables(const Goal& head, const Goal& body) {
    names_.clear();
    absl::flat_hash_set<std::string> taken;
    std::vector<Term> nameless;
    const auto meet = [&](Term variable) {
      const auto [entry, is_new] = names_.try_emplace(variable);
      if (!is_new) return;
      if (HasUsableName(variable)) {
        entry->second = terms_.Text(variable.symbol());
        taken.insert(entry->second);
      } else {
        nameless.push_back(variable);
      }
    };
    ForEachVariableIn(terms_, head, meet);
    ForEachVariableIn(terms_, body, meet);
    size_t number = 0;
    for (const Term variable : nameless) {
      std::string& name = names_[variable];
      while (name.empty() || taken.contains(name)) name = Cat("V", ++number);
    }
  }

  void WriteAtom(const Goal& call) {
    out_.Put(AspName(terms_.Text(program_[call.predicate()].name)));
    const std::span<const Term> args = terms_.Args(call.term());
    std::string_view separator = "(";
    for (const Term arg : args) {
      out_.Put(separator);
      out_.Put(arg.is_variable() ? std::string_view(names_[arg]) : terms_.Text(arg.symbol()));
      separator = ", ";
    }
    if (!args.empty()) out_.Put(')');
  }

  const Program& program_;
  const TermStore& terms_;
  OutputBuffer& out_;
  absl::flat_hash_map<Term, std::string> names_;
};

}  // namespace

void WriteAsp(const Program& program, const TermStore& terms, OutputBuffer& out) {
  out.Put("#show.\n\n");
  AspRuleWriter writer(program, terms, out);
  for (size_t index = 0; index < program.predicates.size(); ++index) {
    const Predicate& predicate = program.predicates[index];
    const std::string indicator = Cat(AspName(terms.Text(predicate.name)), "/", predicate.arity);
    if (IsUsersOwn(predicate)) out.Put(Cat("#show ", indicator, ".\n"));
    // Or else clingo remarks on each call that no head matches.
    out.Put(Cat("#defined ", indicator, ".\n"));
    for (const Clause& clause : predicate.clauses) writer.Write(Program::IdAt(index), clause);
    out.Put('\n');
  }
}

}  // namespace sft
