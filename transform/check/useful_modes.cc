#include "transform/check/useful_modes.h"

#include <algorithm>

#include "passes/bottom_up/weakest_modes.h"

namespace sft {

std::vector<ArgumentModes> UsefulModes(const std::vector<ArgumentModes>& safe, PredicateId id,
                                       AbstractModel& model) {
  const Domain& domain = model.relations().domain();

  std::vector<ArgumentModes> succeeding = safe;
  std::erase_if(succeeding, [&](const ArgumentModes& modes) {
    return std::ranges::count(modes, ArgumentMode::kList) != 0 &&
           !model.HasAnswer(id, RowOf(domain, modes));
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
           !model.HasAnswer(id, others);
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

void JudgeByModel(PredicateId id, AbstractModel& model, ModeFinder& finder, bool without_failing,
                  PredicateVerdict& entry) {
  const uint32_t arity = model.program()[id].arity;
  const Mode ground = Mode::All(ArgumentMode::kGround, id, arity);
  entry.safe_modes = {};
  entry.useful_modes.clear();
  if (!model.IsSafe(ground)) {
    entry.verdict = model.WorstFallback(id).precision == Precision::kUnknown ? Verdict::kUnknown
                                                                             : Verdict::kNoSafeMode;
    return;
  }
  entry.verdict =
      model.Floundering(id).is_false() ? Verdict::kNeverFlounders : Verdict::kConditional;
  entry.safe_modes = finder.Missing(model.Floundering(id), arity);
  for (ArgumentModes& modes : entry.safe_modes.modes) modes = model.orders().InArguments(id, modes);
  // An assumed mode is safe even where the budget has run out.
  if (entry.safe_modes.modes.empty()) entry.safe_modes.modes = {ground.arguments};
  entry.useful_modes = UsefulModes(entry.safe_modes.modes, id, model);
  entry.has_no_answer = !model.options().local && entry.verdict == Verdict::kNeverFlounders &&
                        model.Answers(id).is_false();
  if (!without_failing || entry.verdict != Verdict::kConditional) return;
  const auto always_fails = [&](const ArgumentModes& modes) {
    return !model.HasAnswer(id, RowOf(model.relations().domain(), modes));
  };
  if (std::ranges::all_of(entry.safe_modes.modes, always_fails)) {
    entry.always_flounders = model.Successes(id).is_false();
    return;
  }
  std::erase_if(entry.safe_modes.modes, always_fails);
  entry.useful_modes = UsefulModes(entry.safe_modes.modes, id, model);
}

}  // namespace sft
