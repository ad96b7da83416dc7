#include "grammar/write/variable_names.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "absl/strings/ascii.h"
#include "grammar/base/text.h"
#include "grammar/base/unicode.h"

namespace sft {
namespace {

constexpr size_t kFirstVariableSlots = 32;

// Tells which occurrences have no other of their variable on any path through the clause.
class LoneOccurrences {
 public:
  LoneOccurrences(size_t variables, size_t occurrences)
      : variables_(variables), occurrences_(occurrences) {}

  void Pass(Branching mark, uint32_t next_occurrence) {
    if (mark == Branching::kOpen) choices_.push_back({.start = next_occurrence});
    if (mark == Branching::kClose) {
      choices_.pop_back();
    } else {
      choices_.back().branch_start = next_occurrence;
    }
  }

  // Two occurrences share a path unless the innermost choice that holds both has them in different
  // branches.
  void Meet(uint32_t here, uint32_t index) {
    Variable& variable = variables_[index];
    Occurrence& occurrence = occurrences_[here];
    occurrence = {std::exchange(variable.last, here), true, choices_.size()};
    size_t level = choices_.size();
    for (uint32_t at = occurrence.previous; at != kNone;) {
      while (level > 0 && choices_[level - 1].start > at) --level;
      if (level > 0 && at < choices_[level - 1].branch_start) {
        at = LastBefore(choices_[level - 1].start, at);
        continue;
      }
      occurrence.alone = false;
      if (std::exchange(occurrences_[at].alone, false)) --variable.lone;
      // One that stands in no closed choice has met all the earlier ones that this one would.
      if (variable.lone == 0 || occurrences_[at].depth == level) break;
      at = occurrences_[at].previous;
    }
    if (occurrence.alone) ++variable.lone;
  }

  bool IsAlone(uint32_t occurrence) const { return occurrences_[occurrence].alone; }

 private:
  static constexpr uint32_t kNone = UINT32_MAX;

  struct Variable {
    uint32_t last = kNone;
    uint32_t lone = 0;
  };
  struct Occurrence {
    uint32_t previous = kNone;  // of the same variable
    bool alone = false;
    size_t depth = 0;  // the number of choices around it
    // What LastBefore() has found from here.
    uint32_t limit = 0;
    uint32_t last_before_limit = kNone;
  };
  struct Choice {
    uint32_t start = 0;
    uint32_t branch_start = 0;
  };

  // Goes back from `from` along the occurrences of its variable. Remembering the result keeps a
  // choice with many branches linear.
  uint32_t LastBefore(uint32_t limit, uint32_t from) {
    if (limit == 0) return kNone;
    uint32_t at = from;
    while (at != kNone && at >= limit) {
      const Occurrence& passed = occurrences_[at];
      at = passed.limit >= limit ? passed.last_before_limit : passed.previous;
    }
    occurrences_[from].limit = limit;
    return occurrences_[from].last_before_limit = at;
  }

  std::vector<Variable> variables_;
  std::vector<Occurrence> occurrences_;
  std::vector<Choice> choices_;  // the open ones
};

}  // namespace

void VariableNames::Prepare(Term clause) {
  Start();
  if (naming_ == Naming::kWithoutWarnings && terms_.Is(clause, ":-"_s, 2)) {
    Add(terms_.Args(clause).first(1));
    AddGoal(terms_.Arg(clause, 1));
  } else {
    Add({&clause, 1});
  }
  Choose();
}

void VariableNames::AddGoal(Term goal) {
  for (; terms_.Is(goal, ","_s, 2) || terms_.Is(goal, "->"_s, 2) || terms_.Is(goal, "*->"_s, 2);
       goal = terms_.Arg(goal, 1)) {
    AddGoal(terms_.Arg(goal, 0));
  }
  if (!terms_.Is(goal, ";"_s, 2)) return Add({&goal, 1});
  Add(Branching::kOpen);
  for (; terms_.Is(goal, ";"_s, 2); goal = terms_.Arg(goal, 1)) {
    AddGoal(terms_.Arg(goal, 0));
    Add(Branching::kNext);
  }
  AddGoal(goal);
  Add(Branching::kClose);
}

void VariableNames::Start() {
  variables_.resize(1);
  occurrences_.clear();
  slots_.resize(kFirstVariableSlots);
  std::fill_n(slots_.begin(), kFirstVariableSlots, Slot());
  marks_.clear();
  if (!claimed_.empty()) claimed_.clear();
  invented_ = 0;
}

inline size_t VariableNames::SlotOf(Term variable) const {
  const size_t mask = slots_.size() - 1;
  size_t at = (std::bit_cast<uint32_t>(variable) * 0x9E3779B1U) >> 7U & mask;
  while (slots_[at].term != variable && slots_[at].variable != 0) at = (at + 1) & mask;
  return at;
}

uint32_t VariableNames::Enter(Term variable, size_t slot) {
  const auto index = static_cast<uint32_t>(variables_.size());
  variables_.emplace_back().term = variable;
  slots_[slot] = {variable, index};
  if (size_t{index} * 2 > slots_.size()) {
    slots_.assign(slots_.size() * 4, Slot());
    for (uint32_t i = 1; i <= index; ++i) {
      slots_[SlotOf(variables_[i].term)] = {variables_[i].term, i};
    }
  }
  return index;
}

void VariableNames::Add(std::span<const Term> terms) {
  while (!terms.empty()) {
    const Term term = terms.front();
    terms = terms.subspan(1);
    if (term.is_variable()) {
      const size_t slot = SlotOf(term);
      const uint32_t index = slots_[slot].variable != 0 ? slots_[slot].variable : Enter(term, slot);
      ++variables_[index].occurrences;
      if (open_choices_ == 0) variables_[index].on_every_path = true;
      occurrences_.push_back(index);
    } else if (term.is_compound() && terms.empty()) {
      terms = terms_.Args(term);
    } else if (term.is_compound()) {
      Add(terms_.Args(term));
    }
  }
}

void VariableNames::Add(Branching mark) {
  marks_.push_back({mark, static_cast<uint32_t>(occurrences_.size())});
  if (mark == Branching::kOpen) ++open_choices_;
  if (mark == Branching::kClose) --open_choices_;
}

void VariableNames::Choose() {
  if (!marks_.empty()) HideLoneOccurrences();
  for (Variable& variable : std::span(variables_).subspan(1)) {
    if (variable.occurrences == 0) continue;
    variable.name =
        variable.occurrences == 1 ? SingletonName(variable.term) : SharedName(variable.term);
  }
  next_ = occurrences_.data();
}

// SWI-Prolog also warns of a variable that is a singleton in one branch.
void VariableNames::HideLoneOccurrences() {
  const auto in_doubt = [](const Variable& variable) {
    return variable.occurrences > 1 && !variable.on_every_path;
  };
  if (std::ranges::none_of(variables_, in_doubt)) return;
  LoneOccurrences lone(variables_.size(), occurrences_.size());
  auto mark = marks_.begin();
  for (uint32_t i = 0; i < occurrences_.size(); ++i) {
    for (; mark != marks_.end() && mark->before == i; ++mark) lone.Pass(mark->kind, i);
    if (in_doubt(variables_[occurrences_[i]])) lone.Meet(i, occurrences_[i]);
  }
  for (uint32_t i = 0; i < occurrences_.size(); ++i) {
    if (lone.IsAlone(i)) --variables_[std::exchange(occurrences_[i], 0)].occurrences;
  }
}

std::optional<std::string_view> VariableNames::Claim(std::string name) {
  const std::optional<Symbol> symbol = terms_.symbols().Find(name);
  if (symbol && slots_[SlotOf(Term::Variable(*symbol))].variable != 0) return std::nullopt;
  const auto [kept, added] = claimed_.insert(std::move(name));
  if (!added) return std::nullopt;
  return *kept;
}

std::string_view VariableNames::SingletonName(Term variable) {
  if (variable.kind() == TermKind::kFreshVariable) return "_";
  const std::string_view name = terms_.Text(variable.symbol());
  if (naming_ == Naming::kAsRead) return name;
  // SWI-Prolog takes `_x` for an ordinary name.
  if (name[0] == '_')
    return absl::ascii_islower(static_cast<unsigned char>(name[1])) || !IsAscii(name.substr(0, 2))
               ? "_"
               : name;
  return Claim(Cat("_", name)).value_or("_");
}

std::string_view VariableNames::SharedName(Term variable) {
  if (variable.kind() == TermKind::kNamedVariable) {
    const std::string_view name = terms_.Text(variable.symbol());
    if (name[0] != '_' || naming_ == Naming::kAsRead ||
        absl::ascii_islower(static_cast<unsigned char>(name[1]))) {
      return name;
    }
    if (absl::ascii_isupper(static_cast<unsigned char>(name[1]))) {
      if (const auto unmarked = Claim(std::string(name.substr(1)))) return *unmarked;
    }
  }
  for (constexpr uint32_t kLetters = 26;;) {
    const uint32_t number = invented_++;
    std::string name(1, static_cast<char>('A' + number % kLetters));
    if (number >= kLetters) name += Cat(number / kLetters);
    if (const auto claimed = Claim(std::move(name))) return *claimed;
  }
}

}  // namespace sft
