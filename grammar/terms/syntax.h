// Everything that decides how text is read: a dialect, its flags and its operators.
#ifndef SFT_GRAMMAR_TERMS_SYNTAX_H_
#define SFT_GRAMMAR_TERMS_SYNTAX_H_

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "grammar/terms/operators.h"
#include "grammar/terms/terms.h"

namespace sft {

enum class Dialect : uint8_t { kIso, kSwi, kSicstus, kCiao, kNu, kEclipse };

// By Dialect, as --dialect spells them.
inline constexpr auto kDialectNames =
    std::to_array<std::string_view>({"iso", "swi", "sicstus", "ciao", "nu", "eclipse"});

constexpr std::string_view DialectName(Dialect dialect) {
  return kDialectNames[static_cast<size_t>(dialect)];
}

enum class QuotedText : uint8_t { kCodes, kChars, kAtom, kString, kSymbolChar };

// The Prolog flags of these names.
struct TextFlags {
  QuotedText double_quotes = QuotedText::kCodes;
  QuotedText back_quotes = QuotedText::kCodes;
  bool character_escapes = true;

  friend bool operator==(TextFlags, TextFlags) = default;
};

struct Syntax {
  Syntax(Dialect of, TermStore& terms);

  void Define(std::span<const OperatorDefinition> definitions);
  // Makes `X.Rest` a list.
  void UseDotLists();

  Dialect dialect;
  TextFlags text;
  bool dot_lists = false;
  bool dicts = false;
  OperatorTable operators;
  // `operators`, and those of delay declarations and of other dialects. A clause is read with these
  // only if it cannot be read without, so they never change what plain code means.
  OperatorTable fallback_operators;
};

// Those that some Prolog system has from the start. As operands, such atoms need brackets.
std::span<const OperatorRow> OperatorsOfAnySystem();

}  // namespace sft

#endif  // SFT_GRAMMAR_TERMS_SYNTAX_H_
