#include "grammar/write/writer.h"

#include <algorithm>
#include <array>

#include "grammar/base/text.h"
#include "grammar/base/unicode.h"
#include "grammar/terms/syntax.h"

namespace sft {
namespace {

// Two characters of the same class, other than kApart, would run together into one token.
enum class Glue : uint8_t { kApart, kWord, kGraphic };

constexpr std::array<Glue, 256> kGlueByByte = [] {
  std::array<Glue, 256> glue{};
  for (size_t c = 0; c < glue.size(); ++c) {
    if (c >= 0x80 || (c >= '0' && c <= '9') || ((c | 0x20U) >= 'a' && (c | 0x20U) <= 'z') ||
        c == '_' || c == '\'') {
      glue[c] = Glue::kWord;
    }
  }
  for (const char c : std::string_view("#$&*+-./:<=>?@^~\\")) {
    glue[static_cast<unsigned char>(c)] = Glue::kGraphic;
  }
  return glue;
}();

Glue GlueOf(char c) { return kGlueByByte[static_cast<unsigned char>(c)]; }

inline bool NeedsQuotes(const TermStore& terms, Symbol name) {
  if (terms.symbols().IsWord(name) || name == kNil) return false;
  const std::string_view text = terms.Text(name);
  if (text.empty() || text == "." || text.starts_with("/*")) return true;
  if (text == "!" || text == ";" || text == "{}") return false;
  return !std::all_of(text.begin(), text.end(), [](char c) { return GlueOf(c) == Glue::kGraphic; });
}

// These rows have the same symbols in every store, so one table serves all writers.
template <std::span<const OperatorRow> (*Rows)()>
const OperatorTable& SharedTable() {
  static const OperatorTable kTable = [] {
    TermStore names;
    OperatorTable table;
    table.Define(Definitions(Rows(), names));
    return table;
  }();
  return kTable;
}

}  // namespace

TermWriter::TermWriter(const TermStore& terms, OutputBuffer& out, WriteOptions options)
    : terms_(terms),
      out_(out),
      options_(options),
      iso_operators_(SharedTable<IsoOperators>()),
      any_operators_(SharedTable<OperatorsOfAnySystem>()) {}

bool TermWriter::HasIsoMeaning(Symbol name) {
  if (options_.reader_operators == nullptr) return true;
  const OperatorUses& in_force = options_.reader_operators->Find(name);
  const OperatorUses& iso = iso_operators_.Find(name);
  return in_force.infix == iso.infix && in_force.prefix == iso.prefix && !in_force.postfix;
}

bool TermWriter::IsOperatorAtom(Term term) {
  if (!term.is_atom() || term.Is(kNil)) return false;
  return any_operators_.Find(term.symbol()).any() ||
         (options_.reader_operators != nullptr &&
          options_.reader_operators->Find(term.symbol()).any());
}

void TermWriter::Write(Term term, int max_priority, VariableName name_of) {
  if (term.is_compound()) {
    WriteRest({term, max_priority}, closers_.size(), name_of);
  } else {
    WriteLeaf(term, name_of);
  }
}

void TermWriter::WriteOperand(Term term, int max_priority, VariableName name_of) {
  WriteRest({term, max_priority, Rest::Is::kOperand}, closers_.size(), name_of);
}

void TermWriter::WriteCall(Symbol name, std::span<const Term> args, int max_priority,
                           VariableName name_of) {
  if (args.empty()) return WriteOperand(Term::Atom(name), max_priority, name_of);
  const size_t base = closers_.size();
  const Rest rest = OpenCompound(name, args, max_priority, name_of);
  if (rest.is != Rest::Is::kNothing || closers_.size() > base) WriteRest(rest, base, name_of);
}

void TermWriter::EndClause() {
  WriteToken(".");
  out_.Put('\n');
}

void TermWriter::WriteRest(Rest rest, size_t base, VariableName name_of) {
  while (rest.term.is_compound()) {
    rest = OpenCompound(terms_.Name(rest.term), terms_.Args(rest.term), rest.max_priority, name_of);
  }
  if (rest.is != Rest::Is::kNothing) {
    if (rest.is == Rest::Is::kOperand && IsOperatorAtom(rest.term)) Open('(', ')');
    WriteLeaf(rest.term, name_of);
  }
  for (; closers_.size() > base; closers_.pop_back()) out_.Put(closers_.back());
}

void TermWriter::Open(char opener, char closer) {
  out_.Put(opener);
  closers_.push_back(closer);
}

TermWriter::Rest TermWriter::OpenCompound(Symbol name, std::span<const Term> args, int max_priority,
                                          VariableName name_of) {
  if (name == kCons && args.size() == 2) return OpenList(args, name_of);
  if (name == kDict) return OpenDict(args, name_of);
  if (name == kQuasiQuotation) {
    out_.Put(terms_.Text(args[0].symbol()));
    return {};
  }
  if (name == "{}"_s && args.size() == 1) {
    // Touching a name, the brace would start a dict.
    if (out_.last() != ' ' && GlueOf(out_.last()) != Glue::kApart) out_.Put(' ');
    Open('{', '}');
    return {args[0], kMaxPriority, Rest::Is::kOperand};
  }
  if (name == ":"_s && args.size() == 2 && options_.infix_colon) {
    // Systems give `:` priorities from 200 to 600, so its operands are bracketed for all of them.
    if (max_priority < 600) Open('(', ')');
    return OpenInfix(name, args, {200, OperatorType::kXfx}, kMaxPriority, name_of);
  }
  const OperatorUses& iso = iso_operators_.Find(name);
  if (iso.infix && args.size() == 2 && HasIsoMeaning(name)) {
    return OpenInfix(name, args, iso.infix, max_priority, name_of);
  }
  if (iso.prefix && args.size() == 1 && HasIsoMeaning(name) &&
      SuitsPrefixNotation(args[0], iso.prefix)) {
    return OpenPrefix(name, args[0], iso.prefix, max_priority);
  }
  return OpenArguments(name, args, name_of);
}

inline TermWriter::Rest TermWriter::OpenArguments(Symbol name, std::span<const Term> args,
                                                  VariableName name_of) {
  WriteAtom(name);
  out_.Put('(');
  for (size_t i = 0; i < args.size(); ++i) {
    if (i > 0) out_.Put(", ");
    if (args[i].is_variable()) {
      out_.Put(name_of(args[i]));
    } else if (i + 1 < args.size()) {
      Write(args[i], kArgumentPriority, name_of);
    } else {
      closers_.push_back(')');
      return {args[i], kArgumentPriority};
    }
  }
  out_.Put(')');
  return {};
}

TermWriter::Rest TermWriter::OpenList(std::span<const Term> cell, VariableName name_of) {
  Open('[', ']');
  for (;; cell = terms_.Args(cell[1])) {
    Write(cell[0], kArgumentPriority, name_of);
    if (!terms_.Is(cell[1], kCons, 2)) break;
    out_.Put(", ");
  }
  if (cell[1].Is(kNil)) return {};
  out_.Put('|');
  return {cell[1], kArgumentPriority};
}

TermWriter::Rest TermWriter::OpenDict(std::span<const Term> args, VariableName name_of) {
  WriteLeaf(args[0], name_of);
  Open('{', '}');
  for (size_t i = 1; i < args.size(); i += 2) {
    if (i > 1) out_.Put(", ");
    WriteLeaf(args[i], name_of);
    WriteToken(":");
    WriteOperand(args[i + 1], 0, name_of);
  }
  return {};
}

TermWriter::Rest TermWriter::OpenInfix(Symbol name, std::span<const Term> args, Operator op,
                                       int max_priority, VariableName name_of) {
  if (op.priority > max_priority) Open('(', ')');
  WriteOperand(args[0], op.left_max(), name_of);
  const std::string_view text = terms_.Text(name);
  if (name == ","_s) {
    out_.Put(", ");
  } else if (GlueOf(text[0]) == Glue::kWord) {
    out_.Put(' ');
    out_.Put(text);
    out_.Put(' ');
  } else {
    WriteToken(text);
  }
  return {args[1], op.right_max(), Rest::Is::kOperand};
}

// Systems disagree on `- 1`, `- (a)` and `- -`, and all agree on `-(1)`.
bool TermWriter::SuitsPrefixNotation(Term operand, Operator op) {
  if (!operand.is_compound()) {
    return operand.is_variable() || (operand.is_atom() && !IsOperatorAtom(operand));
  }
  if (!IsOperatorAtom(Term::Atom(terms_.Name(operand)))) return true;
  const Symbol inner = terms_.Name(operand);
  return op.priority >= 900 && HasIsoMeaning(inner) &&
         (terms_.Is(operand, R"(\+)"_s, 1) ||
          (terms_.Arity(operand) == 2 && iso_operators_.Find(inner).infix));
}

TermWriter::Rest TermWriter::OpenPrefix(Symbol name, Term operand, Operator op, int max_priority) {
  if (op.priority > max_priority) Open('(', ')');
  WriteAtom(name);
  if (op.priority >= 900) out_.Put(' ');
  return {operand, op.right_max(), Rest::Is::kOperand};
}

void TermWriter::WriteLeaf(Term term, VariableName name_of) {
  if (term.is_variable()) {
    out_.Put(name_of(term));
  } else if (term.is_atom()) {
    WriteAtom(term.symbol());
  } else if (term.kind() == TermKind::kString) {
    WriteQuoted(terms_.Text(term.symbol()), '"');
  } else {
    WriteToken(terms_.Text(term.symbol()));
  }
}

void TermWriter::WriteAtom(Symbol name) {
  if (NeedsQuotes(terms_, name)) {
    WriteQuoted(terms_.Text(name), '\'');
  } else {
    WriteToken(terms_.Text(name));
  }
}

void TermWriter::WriteToken(std::string_view text) {
  const Glue before = GlueOf(out_.last());
  if (before != Glue::kApart && before == GlueOf(text[0])) out_.Put(' ');
  out_.Put(text);
}

void TermWriter::WriteQuoted(std::string_view text, char quote) {
  out_.Put(quote);
  while (!text.empty()) {
    const auto byte = static_cast<unsigned char>(text[0]);
    const Character next = byte < 0x80 ? Character{byte, 1} : FirstCharacter(text);
    const size_t bytes = std::max<size_t>(next.bytes, 1);
    if (text[0] == quote || byte == '\\') {
      out_.Put('\\');
      out_.Put(text[0]);
    } else if (byte == '\n' || byte == '\t') {
      out_.Put(byte == '\n' ? "\\n" : "\\t");
    } else if (IsControlCharacter(next.code) || (next.code >= 0x7F && options_.ascii_only)) {
      out_.Put(Cat("\\x", absl::Hex(static_cast<uint32_t>(next.code)), "\\"));
    } else {
      out_.Put(text.substr(0, bytes));
    }
    text.remove_prefix(bytes);
  }
  out_.Put(quote);
}

std::string TermText(const TermStore& terms, Term term, int max_priority) {
  OutputBuffer out;
  TermWriter(terms, out, {.infix_colon = true}).Write(term, max_priority, [&](Term variable) {
    return variable.kind() == TermKind::kNamedVariable ? terms.Text(variable.symbol()) : "_";
  });
  return std::string(out.text());
}

std::string BriefTermText(const TermStore& terms, Term term) {
  constexpr size_t kBriefBytes = 72;
  std::string text = TermText(terms, term);
  if (text.size() <= kBriefBytes) return text;
  size_t end = kBriefBytes - 3;
  while (IsContinuationByte(text[end])) --end;
  return Cat(text.substr(0, end), "...");
}

std::string IndicatorText(const TermStore& terms, Functor functor) {
  if (!NeedsQuotes(terms, functor.name)) return Cat(terms.Text(functor.name), "/", functor.arity);
  return Cat(TermText(terms, Term::Atom(functor.name)), "/", functor.arity);
}

}  // namespace sft
