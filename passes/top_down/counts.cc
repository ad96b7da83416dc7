#include "passes/top_down/counts.h"

#include <algorithm>
#include <utility>

namespace sft {
namespace {

uint32_t Capped(uint64_t answers) {
  return static_cast<uint32_t>(std::min<uint64_t>(answers, Count::kMany));
}

Count Joined(Count a, Count b) { return CountDomain::Join(a, b); }

// `each` runs on every answer of `source`, and never cuts.
Count ForEachAnswer(Count source, Count each) {
  if (source.most == 0 || !each.possible()) return WithoutAnswer(source);
  const uint64_t rounds = each.loops || each.raises ? 1 : std::max(source.least, 1U);
  const Count some = {Capped(rounds * each.least), Capped(uint64_t{source.most} * each.most),
                      source.fails && each.fails, each.loops || (source.loops && each.fails),
                      each.raises || (source.raises && each.fails)};
  return Joined(WithoutAnswer(source), some);
}

// `each` runs on the answers of `source` until it cuts.
Count UntilCut(Count source, Runs each) {
  if (source.most == 0 || !each.cut.possible()) return {};
  const uint64_t earlier = source.most == Count::kMany ? Count::kMany : source.most - 1;
  each.cut.most = Capped(earlier * each.uncut.most + each.cut.most);
  return each.cut;
}

Count AfterFailureOf(Count first, Count second) {
  if (!first.fails || !second.possible()) return {};
  second.least = Capped(first.least + second.least);
  second.most = Capped(first.most + second.most);
  return second;
}

}  // namespace

Count CountDomain::Join(Count a, Count b) {
  return {std::min(a.least, b.least), std::max(a.most, b.most), a.fails || b.fails,
          a.loops || b.loops, a.raises || b.raises};
}

Count CountDomain::Widen(Count old, Count next, int changes) {
  Count wider = Join(old, next);
  if (changes < 2) return wider;
  if (wider.most > std::max(old.most, 1U)) wider.most = Count::kMany;
  if (wider.least < old.least) wider.least = std::min(wider.least, 1U);
  return wider;
}

Count WithAnswer(Count runs) {
  if (runs.most == 0) return {};
  runs.least = std::max(runs.least, 1U);
  return runs;
}

Count WithoutAnswer(Count runs) {
  if (runs.least > 0) return {};
  runs.most = 0;
  return runs;
}

Runs Either(Runs a, Runs b) { return {Joined(a.uncut, b.uncut), Joined(a.cut, b.cut)}; }

Runs Sequence(Runs first, Runs second) {
  return {ForEachAnswer(first.uncut, second.uncut),
          Joined(ForEachAnswer(first.cut, second.uncut), UntilCut(first.all(), second))};
}

Runs Alternatives(Runs first, Runs second) {
  Count stops = first.uncut;
  stops.fails = false;
  return {Joined(stops.possible() ? stops : Count(), AfterFailureOf(first.uncut, second.uncut)),
          Joined(first.cut, AfterFailureOf(first.uncut, second.cut))};
}

Runs AtMost(Runs runs, uint32_t answers) {
  for (Count* count : {&runs.uncut, &runs.cut}) {
    count->most = std::min(count->most, std::max(answers, count->least));
  }
  return runs;
}

Count Negated(Count runs) {
  Count unanswered = WithoutAnswer(runs);
  const bool succeeds = std::exchange(unanswered.fails, false);
  return Joined(
      Joined(unanswered.possible() ? unanswered : Count(), succeeds ? Count::Exactly(1) : Count()),
      runs.most > 0 ? Count::Exactly(0) : Count());
}

Count FirstAnswer(Count runs) {
  return Joined(WithoutAnswer(runs), runs.most > 0 ? Count::Exactly(1) : Count());
}

}  // namespace sft
