// Interned text: the names of atoms and variables, and the spelling of numbers and strings.
#ifndef SFT_GRAMMAR_TERMS_SYMBOLS_H_
#define SFT_GRAMMAR_TERMS_SYMBOLS_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace sft {

enum class Symbol : uint32_t {};

// Symbols that no quoted atom can spell.
inline constexpr Symbol kNil{0};             // SWI-Prolog tells [] from '[]'
inline constexpr Symbol kDict{1};            // (Tag, Key, Value, Key, Value, ...)
inline constexpr Symbol kQuasiQuotation{2};  // (its text, as a string)
inline constexpr uint32_t kReservedSymbols = 3;

// Interned first, so that code can name them at compile time, as in `","_s`.
// clang-format off
inline constexpr auto kKnownSymbols = std::to_array<std::string_view>({
    // Syntax.
    "[|]", "{}", ".", ",", "|", ";", "->", "*->", ":-", "?-", "-->", "=>", ":", "!", "\\+", "-",
    "+", "?", "++", "*", "/", "//", "^", "\\", "+\\", ">>", "=", "==", "\\==", ">", "&", "\\/", "@",
    "$", "_", "with",
    // Goals.
    "true", "fail", "false", "otherwise", "call", "phrase", "catch", "var", "nonvar",
    "ground", "nonground", "subsumes_term", "unify_with_occurs_check", "succ", "do", "when",
    "freeze", "dif", "?=", "~=", "~", "suspend", "inst", "not", "if", "then", "else", "all", "some",
    "gAll", "gSome",
    // Tests on encoded terms.
    "evar", "enonground", "enonvar", "eground", "elist", "edif", "eundecided", "eunmatched",
    // Delay declarations and modes.
    "block", "delay", "DELAY", "UNTIL", "ever", "and", "or", "any", "list", "waits", "within",
    // Directives.
    "op", "module", "user", "system", "library", "as", "except", "elif", "endif", "export",
    "import", "initialization", "current_prolog_flag", "dialect", "end_of_file",
    "file_search_path", "library_directory",
});
// clang-format on

consteval Symbol operator""_s(const char* text, std::size_t size) {
  uint32_t index = 0;
  // A name that is missing from kKnownSymbols runs off its end, which is a compile error.
  while (kKnownSymbols[index] != std::string_view(text, size)) ++index;
  return Symbol{kReservedSymbols + index};
}

inline constexpr Symbol kCons = "[|]"_s;

constexpr uint32_t Index(Symbol symbol) { return static_cast<uint32_t>(symbol); }

class SymbolTable {
 public:
  SymbolTable();

  Symbol Intern(std::string_view text);
  std::optional<Symbol> Find(std::string_view text) const;
  // Valid for as long as the table is.
  std::string_view Text(Symbol symbol) const {
    const Entry& entry = entries_[Index(symbol)];
    return {entry.text, entry.size};
  }
  // A small letter, then only letters, digits and underscores of ASCII.
  bool IsWord(Symbol symbol) const { return entries_[Index(symbol)].word; }
  uint32_t size() const { return static_cast<uint32_t>(entries_.size()); }
  bool all_ascii() const { return all_ascii_; }

 private:
  struct Entry {
    const char* text;
    uint32_t size;
    bool word;
  };
  struct Slot {
    uint32_t hash = 0;
    Symbol symbol = kNil;  // kNil marks a free slot
  };

  size_t SlotOf(std::string_view text, uint32_t hash) const;
  void Keep(std::string_view text);
  void Grow();

  std::vector<Entry> entries_;
  std::vector<Slot> slots_;
  std::vector<std::vector<char>> blocks_;
  bool all_ascii_ = true;
};

}  // namespace sft

#endif  // SFT_GRAMMAR_TERMS_SYMBOLS_H_
