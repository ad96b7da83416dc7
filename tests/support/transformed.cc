#include "tests/support/transformed.h"

#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "grammar/base/text.h"

namespace sft::test {

Outcome Transform(std::string_view program, std::vector<std::string> flags) {
  flags.emplace_back("-");
  return RunTool(std::move(flags), program);
}

std::string ClausesOf(const Outcome& outcome, std::string_view name) {
  if (outcome.status != 0) return outcome.err;
  std::vector<std::string> words;
  bool wanted = false;
  for (const absl::string_view line : absl::StrSplit(outcome.out, '\n', absl::SkipEmpty())) {
    if (line[0] != ' ') {
      wanted = absl::StartsWith(line, ForAbseil(name)) && line.size() > name.size() &&
               absl::StrContains("( .", line[name.size()]);
    }
    if (!wanted) continue;
    for (const absl::string_view word : absl::StrSplit(line, ' ', absl::SkipEmpty())) {
      words.emplace_back(word);
    }
  }
  return absl::StrJoin(words, " ");
}

std::string RatedPlaces(std::string_view program, std::vector<std::string> flags) {
  flags.emplace_back("--notes");
  const Outcome outcome = Transform(program, std::move(flags));
  if (outcome.status != 0) return outcome.err;
  std::vector<std::string> places;
  for (const absl::string_view line : absl::StrSplit(outcome.err, '\n')) {
    const std::vector<std::string> fields = absl::StrSplit(line, ':');
    if (fields.size() < 5 || fields[3] != " note") continue;
    std::string place = Cat(fields[1], ":", fields[2], fields[4]);
    if (places.empty() || places.back() != place) places.push_back(std::move(place));
  }
  return absl::StrJoin(places, ", ");
}

std::string Proves(std::string_view program, const std::vector<std::string>& goals) {
  const TempDir folder;
  std::vector<std::string> argv = {"swipl", "-f", "none", "-q"};
  for (const std::string& goal : goals) {
    argv.insert(argv.end(), {"-g", Cat("( \\+ (", goal, ") -> write(n) ; write(y) )")});
  }
  argv.insert(argv.end(), {"-g", "halt(0)", folder.Write("program.pl", program)});
  const Outcome outcome = RunProgram(argv);
  return outcome.out + outcome.err;
}

}  // namespace sft::test
