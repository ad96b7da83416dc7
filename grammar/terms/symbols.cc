#include "grammar/terms/symbols.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

#include "absl/strings/ascii.h"
#include "grammar/base/unicode.h"

namespace sft {
namespace {

constexpr size_t kInitialSlots = 4096;
constexpr size_t kTextBlockSize = 1U << 15U;

template <typename Word>
uint64_t WordAt(const char* bytes) {
  Word word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

// Reads a short name as two words that may overlap, and so without a loop. With absl::flat_hash_map
// in place of this table, the benchmark's transformation takes 6% longer.
inline uint32_t HashText(std::string_view text) {
  constexpr uint64_t kOdd = 0x9E3779B97F4A7C15U;
  const auto mix = [](uint64_t state, uint64_t word) {
    return std::rotl((state ^ word) * kOdd, 29);
  };
  const char* const bytes = text.data();
  const size_t size = text.size();
  uint64_t state = size;
  if (size >= 8) {
    for (size_t at = 0; at + 8 < size; at += 8) state = mix(state, WordAt<uint64_t>(bytes + at));
    state = mix(state, WordAt<uint64_t>(bytes + size - 8));
  } else if (size >= 4) {
    state = mix(state, WordAt<uint32_t>(bytes) << 32U | WordAt<uint32_t>(bytes + size - 4));
  } else {
    for (const char c : text) state = state << 8U | static_cast<unsigned char>(c);
  }
  return static_cast<uint32_t>(state * kOdd >> 32U);
}

// As ==, but without a call for a short name.
inline bool SameText(std::string_view a, std::string_view b) {
  const auto same_ends = [&]<typename Word>(Word) {
    const size_t last = a.size() - sizeof(Word);
    return WordAt<Word>(a.data()) == WordAt<Word>(b.data()) &&
           WordAt<Word>(a.data() + last) == WordAt<Word>(b.data() + last);
  };
  if (a.size() != b.size() || a.size() < 4 || a.size() > 16) return a == b;
  return a.size() < 8 ? same_ends(uint32_t{}) : same_ends(uint64_t{});
}

bool SpellsWord(std::string_view text) {
  return !text.empty() && absl::ascii_islower(static_cast<unsigned char>(text[0])) &&
         std::ranges::all_of(text, [](char c) {
           return absl::ascii_isalnum(static_cast<unsigned char>(c)) || c == '_';
         });
}

}  // namespace

SymbolTable::SymbolTable() : slots_(kInitialSlots) {
  for (const char* reserved : {"[]", "dict", "quasi_quotation"}) Keep(reserved);
  for (const std::string_view text : kKnownSymbols) Intern(text);
}

inline size_t SymbolTable::SlotOf(std::string_view text, uint32_t hash) const {
  const size_t mask = slots_.size() - 1;
  size_t at = hash & mask;
  while (slots_[at].symbol != kNil &&
         (slots_[at].hash != hash || !SameText(Text(slots_[at].symbol), text))) {
    at = (at + 1) & mask;
  }
  return at;
}

std::optional<Symbol> SymbolTable::Find(std::string_view text) const {
  const Symbol symbol = slots_[SlotOf(text, HashText(text))].symbol;
  if (symbol == kNil) return std::nullopt;
  return symbol;
}

Symbol SymbolTable::Intern(std::string_view text) {
  const uint32_t hash = HashText(text);
  Slot& slot = slots_[SlotOf(text, hash)];
  if (slot.symbol != kNil) return slot.symbol;
  const Symbol symbol{size()};
  slot = {hash, symbol};
  Keep(text);
  return symbol;
}

void SymbolTable::Keep(std::string_view text) {
  const bool word = SpellsWord(text);
  all_ascii_ = all_ascii_ && (word || IsAscii(text));
  if (blocks_.empty() || blocks_.back().capacity() - blocks_.back().size() < text.size()) {
    blocks_.emplace_back().reserve(std::max(kTextBlockSize, text.size()));
  }
  std::vector<char>& block = blocks_.back();
  block.insert(block.end(), text.begin(), text.end());
  entries_.push_back(
      {block.data() + block.size() - text.size(), static_cast<uint32_t>(text.size()), word});
  if (entries_.size() * 2 > slots_.size()) Grow();
}

void SymbolTable::Grow() {
  const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(slots_.size() * 2));
  const size_t mask = slots_.size() - 1;
  for (const Slot& slot : old) {
    if (slot.symbol == kNil) continue;
    size_t at = slot.hash & mask;
    while (slots_[at].symbol != kNil) at = (at + 1) & mask;
    slots_[at] = slot;
  }
}

}  // namespace sft
