#include "passes/load/grammar_rules.h"

#include <vector>

#include "grammar/base/limits.h"
#include "grammar/base/unicode.h"
#include "grammar/terms/term_walks.h"

namespace sft {
namespace {

class GrammarTranslator {
 public:
  explicit GrammarTranslator(TermStore& terms) : terms_(terms) {}

  bool too_deep() const { return too_deep_; }

  Term Body(Term body, Term before, Term after, Range where) {
    too_deep_ = too_deep_ || depth_ > 2 * kMaxNesting;
    if (too_deep_) return body;
    ++depth_;
    const Term goal = Translate(body, before, after, terms_.Where(body, where));
    --depth_;
    return goal;
  }

  Term NonTerminal(Term name, Term before, Term after, Range where) {
    std::vector<Term> modules;
    for (; terms_.Is(name, ":"_s, 2); name = terms_.Arg(name, 1)) {
      modules.push_back(terms_.Arg(name, 0));
    }
    if (name.is_callable()) {
      std::vector<Term> args(terms_.Args(name).begin(), terms_.Args(name).end());
      args.insert(args.end(), {before, after});
      name = terms_.Compound(terms_.Name(name), args, where);
    }
    return modules.empty() ? name : terms_.Compound(":"_s, {modules.back(), name}, where);
  }

 private:
  Term Translate(Term body, Term before, Term after, Range where) {
    if (body.is_variable()) return terms_.Compound("phrase"_s, {body, before, after}, where);
    if (body.Is(kNil) || terms_.Is(body, kCons, 2) || body.kind() == TermKind::kString) {
      return Terminals(body, before, after, where);
    }
    if (body.Is("{}"_s)) return Equate(before, after, where);
    if (body.Is("!"_s)) return Unmoved(body, before, after, where);
    if (terms_.Is(body, "{}"_s, 1)) return Unmoved(terms_.Arg(body, 0), before, after, where);
    if (terms_.Is(body, R"(\+)"_s, 1)) {
      const Term inner = Arg(body, 0, before, terms_.FreshVariable(), where);
      return Unmoved(terms_.Compound(R"(\+)"_s, {inner}, where), before, after, where);
    }
    if (terms_.Is(body, ":"_s, 2)) {
      return terms_.Compound(":"_s, {terms_.Arg(body, 0), Arg(body, 1, before, after, where)},
                             where);
    }
    if (terms_.Is(body, "->"_s, 2) || terms_.Is(body, "*->"_s, 2)) {
      const Term middle = terms_.FreshVariable();
      return terms_.Compound(
          terms_.Name(body),
          {Arg(body, 0, before, middle, where), Arg(body, 1, middle, after, where)}, where);
    }
    if (terms_.Is(body, ","_s, 2) || IsChoice(body)) return Chain(body, before, after, where);
    return NonTerminal(body, before, after, where);
  }

  bool IsChoice(Term body) const { return terms_.Is(body, ";"_s, 2) || terms_.Is(body, "|"_s, 2); }

  Term Chain(Term body, Term before, Term after, Range where) {
    const bool choice = IsChoice(body);
    std::vector<Term> goals;
    while (choice ? IsChoice(body) : terms_.Is(body, ","_s, 2)) {
      const Term middle = choice ? after : terms_.FreshVariable();
      goals.push_back(Arg(body, 0, before, middle, where));
      if (!choice) before = middle;
      where = terms_.WhereArg(body, 1, where);
      body = terms_.Arg(body, 1);
    }
    goals.push_back(Body(body, before, after, where));
    return terms_.Chain(choice ? ";"_s : ","_s, goals);
  }

  Term Arg(Term body, uint32_t index, Term before, Term after, Range where) {
    return Body(terms_.Arg(body, index), before, after, terms_.WhereArg(body, index, where));
  }

  Term Terminals(Term list, Term before, Term after, Range where) {
    std::optional<std::vector<Term>> elements = ListElements(terms_, list);
    if (list.kind() == TermKind::kString) {
      elements.emplace();
      for (std::string_view text = terms_.Text(list.symbol()); !text.empty();) {
        const Character next = FirstCharacter(text);
        elements->push_back(terms_.Integer(next.code));
        text.remove_prefix(std::max<size_t>(next.bytes, 1));
      }
    }
    if (elements) return Equate(before, terms_.List(*elements, after), where);
    const Term append = terms_.Compound(terms_.Intern("append"), {list, after, before}, where);
    return terms_.Compound(":"_s, {terms_.Atom("lists"), append}, where);
  }

  Term Equate(Term a, Term b, Range where) { return terms_.Compound("="_s, {a, b}, where); }

  Term Unmoved(Term goal, Term before, Term after, Range where) {
    return terms_.Compound(","_s, {goal, Equate(before, after, where)}, where);
  }

  TermStore& terms_;
  int depth_ = 0;
  bool too_deep_ = false;
};

}  // namespace

std::optional<Term> TranslateGrammarBody(TermStore& terms, Term body, Term before, Term after,
                                         Range where) {
  GrammarTranslator translator(terms);
  const Term goal = translator.Body(body, before, after, where);
  if (translator.too_deep()) return std::nullopt;
  return goal;
}

std::optional<Term> TranslateGrammarRule(TermStore& terms, Term rule, Range where) {
  GrammarTranslator translator(terms);
  Term head = terms.Arg(rule, 0);
  const bool pushback = terms.Is(head, ","_s, 2);
  const Term input = terms.FreshVariable();
  const Term rest = terms.FreshVariable();
  const Term unread = pushback ? terms.FreshVariable() : rest;
  Term body = translator.Body(terms.Arg(rule, 1), input, unread, terms.WhereArg(rule, 1, where));
  if (pushback) {
    body = terms.Compound(","_s, {body, translator.Body(terms.Arg(head, 1), rest, unread, where)});
    head = terms.Arg(head, 0);
  }
  if (translator.too_deep()) return std::nullopt;
  return terms.Compound(":-"_s, {translator.NonTerminal(head, input, rest, where), body}, where);
}

}  // namespace sft
