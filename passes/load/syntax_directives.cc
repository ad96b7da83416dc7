#include "passes/load/syntax_directives.h"

#include <algorithm>
#include <array>

#include "grammar/terms/term_walks.h"

namespace sft {
namespace {

// By QuotedText.
constexpr auto kQuotedTextNames =
    std::to_array<std::string_view>({"codes", "chars", "atom", "string", "symbol_char"});

std::string_view AtomText(const TermStore& terms, Term term) {
  return term.is_atom() ? terms.Text(term.symbol()) : "";
}

}  // namespace

absl::StatusOr<OperatorDeclaration> ReadOperatorDeclaration(const TermStore& terms, Term term) {
  const absl::Status malformed = absl::InvalidArgumentError(
      "expected op(Priority, Type, Names), with a priority from 0 to 1200, a type among xfx, xfy, "
      "yfx, fx, fy, xf and yf, and an atom other than `,` or a list of such atoms");
  if (!terms.Is(term, "op"_s, 3)) return malformed;
  const int priority = SmallInteger(terms, terms.Arg(term, 0)).value_or(-1);
  const std::optional<OperatorType> type = OperatorTypeNamed(AtomText(terms, terms.Arg(term, 1)));
  if (priority < 0 || priority > kMaxPriority || !type) return malformed;
  OperatorDeclaration declaration;
  const auto unqualified = [&](Term name) {
    for (; terms.Is(name, ":"_s, 2); name = terms.Arg(name, 1)) {
      const Term module = terms.Arg(name, 0);
      if (module.is_atom()) declaration.module = module.Is("system"_s) ? "user"_s : module.symbol();
    }
    return name;
  };
  const Term names = unqualified(terms.Arg(term, 2));
  const std::vector<Term> one = {names};
  for (const Term listed : names.is_atom() ? one : ListElements(terms, names).value_or(one)) {
    const Term name = unqualified(listed);
    if (!name.is_atom() || name.Is(","_s)) return malformed;
    declaration.definitions.push_back({name.symbol(), {static_cast<int16_t>(priority), *type}});
  }
  return declaration;
}

bool ApplySyntaxFlag(const TermStore& terms, Term directive, TextFlags& flags) {
  if (!directive.is_compound()) return false;
  const std::string_view name = terms.Text(terms.Name(directive));
  if (terms.Arity(directive) == 1) return name == "encoding";
  if (terms.Arity(directive) != 2 || name != "set_prolog_flag") return false;
  const std::string_view flag = AtomText(terms, terms.Arg(directive, 0));
  const std::string_view value = AtomText(terms, terms.Arg(directive, 1));
  if (flag == "character_escapes" && !value.empty()) {
    flags.character_escapes = value != "false" && value != "off";
    return true;
  }
  const auto* const meaning = std::ranges::find(kQuotedTextNames, value);
  const bool fits = flag == "back_quotes" || (flag == "double_quotes" && value != "symbol_char");
  if (!fits || meaning == kQuotedTextNames.end()) return false;
  (flag == "double_quotes" ? flags.double_quotes : flags.back_quotes) =
      static_cast<QuotedText>(meaning - kQuotedTextNames.begin());
  return true;
}

}  // namespace sft
