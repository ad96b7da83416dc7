#include "transform/check/useful_modes.h"

#include <algorithm>

#include "passes/bottom_up/weakest_modes.h"

namespace sft {

std::vector<ArgumentModes> UsefulModes(const std::vector<ArgumentModes>& safe, PredicateId id,
                                       AbstractModel& model) {
  const Relations& relations = model.relations();
  const Domain& domain = relations.domain();
  const auto has_answers = [&](const Row& row) { return relations.Meets(model.Answers(id), row); };

  std::vector<ArgumentModes> succeeding = safe;
  std::erase_if(succeeding, [&](const ArgumentModes& modes) {
    return std::ranges::count(modes, ArgumentMode::kList) != 0 &&
           !has_answers(RowOf(domain, modes));
  });
  const auto lists_say_it_all = [&](ArgumentModes modes, size_t index) {
    if (modes[index] != ArgumentMode::kGround) return false;
    Row others = RowOf(domain, modes);
    others[index] &= domain.nonlist;
    modes[index] = ArgumentMode::kList;
    return std::ranges::any_of(succeeding,
                               [&](const ArgumentModes& weak) {
                                 return std::ranges::equal(modes, weak, Implies);
                               }) &&
           !has_answers(others);
  };
  std::vector<ArgumentModes> useful;
  for (const ArgumentModes& modes : succeeding) {
    bool adds_calls = true;
    for (size_t index = 0; adds_calls && index < modes.size(); ++index) {
      adds_calls = !lists_say_it_all(modes, index);
    }
    if (adds_calls) useful.push_back(modes);
  }
  return useful.empty() ? safe : useful;
}

}  // namespace sft
