// Chooses the name under which each occurrence of a variable in a clause is written.
#ifndef SFT_GRAMMAR_WRITE_VARIABLE_NAMES_H_
#define SFT_GRAMMAR_WRITE_VARIABLE_NAMES_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/node_hash_set.h"
#include "grammar/terms/terms.h"

namespace sft {

enum class Naming : uint8_t {
  kAsRead,
  // As read, but for underscores: no system will warn of a singleton, nor of a repeated `_Name`.
  kWithoutWarnings,
};

// The punctuation of `( A ; B )`.
enum class Branching : uint8_t { kOpen, kNext, kClose };

class VariableNames {
 public:
  VariableNames(const TermStore& terms, Naming naming) : terms_(terms), naming_(naming) {}

  // Takes in a clause, and chooses its names.
  void Prepare(Term clause);
  // The same in steps, for a clause that is no term: Start(), its pieces in order, then Choose().
  void Start();
  void Add(std::span<const Term> terms);
  void Add(Branching mark);
  void Choose();

  // The name for the next occurrence, left to right.
  std::string_view Next() { return variables_[*next_++].name; }

 private:
  struct Variable {
    Term term;
    uint32_t occurrences = 0;
    bool on_every_path = false;  // it occurs outside every choice
    std::string_view name;
  };
  struct Slot {
    Term term;
    uint32_t variable = 0;  // 0 in a free slot
  };
  struct Mark {
    Branching kind;
    uint32_t before;  // an occurrence
  };

  void AddGoal(Term goal);
  size_t SlotOf(Term variable) const;
  uint32_t Enter(Term variable, size_t slot);
  void HideLoneOccurrences();
  std::optional<std::string_view> Claim(std::string name);
  std::string_view SingletonName(Term variable);
  std::string_view SharedName(Term variable);

  const TermStore& terms_;
  Naming naming_;
  std::vector<Variable> variables_{Variable{.name = "_"}};
  std::vector<uint32_t> occurrences_;  // into variables_
  std::vector<Slot> slots_;            // open addressing
  std::vector<Mark> marks_;
  uint32_t open_choices_ = 0;
  absl::node_hash_set<std::string> claimed_;
  uint32_t invented_ = 0;
  const uint32_t* next_ = nullptr;
};

}  // namespace sft

#endif  // SFT_GRAMMAR_WRITE_VARIABLE_NAMES_H_
