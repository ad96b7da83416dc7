#include "transform/debug/dialogue.h"

#include <algorithm>
#include <array>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "grammar/base/text.h"
#include "grammar/write/writer.h"
#include "transform/session/json.h"

namespace sft {

namespace {

// By Response. Each is also known by its first letter.
constexpr auto kResponseWords = std::to_array<std::string_view>(
    {"valid", "erroneous", "inadmissible", "undo", "skip", "trust", "quit"});

constexpr std::string_view kDebugHelp = R"(  v  valid         every instance of the call is true
  e  erroneous     the call is a proper one, but it floundered or its answer is wrong
  i  inadmissible  it should never have been called like that
  u  undo the last answer       s  skip this call     t  trust this predicate
  c  show the clause            w  show the whole term
  h  help                       q  quit
)";

}  // namespace

void Dialogue::Say(const std::string& text) const {
  (json_ ? console_.err : console_.out)(Printable(text) + "\n");
}

Response Dialogue::Ask(CallId id) {
  const bool floundered = tree_[id].is_floundered;
  if (json_) {
    console_.out(JsonText({{"question", tree_.TextOf(id, true)}, {"floundered", floundered}}) +
                 "\n");
  } else {
    if (!std::exchange(has_asked_, true)) Say("Answer with one key; h explains them.");
    Say(Cat(floundered ? "floundered: " : "succeeded:  ", tree_.TextOf(id, false)));
  }
  for (;;) {
    if (!json_)
      console_.out(floundered ? "  (e)rroneous or (i)nadmissible? "
                              : "  (v)alid, (e)rroneous or (i)nadmissible? ");
    const std::optional<std::string> line = console_.read(!json_);
    std::string word = absl::AsciiStrToLower(absl::StripAsciiWhitespace(line.value_or("")));
    std::erase(word, '"');
    const auto* const known = std::ranges::find_if(kResponseWords, [&](std::string_view whole) {
      return word == whole || word == whole.substr(0, 1);
    });
    if (!json_) Say(known == kResponseWords.end() ? "" : std::string(*known));
    if (!line) return Response::kEndOfInput;
    if (known != kResponseWords.end()) return static_cast<Response>(known - kResponseWords.begin());
    if (json_) {
      Say("sf-transform: expected valid, erroneous or inadmissible");
    } else if (word == "c") {
      ShowClause(id);
    } else if (word == "w") {
      Say(Cat("  ", tree_.TextOf(id, true)));
    } else if (!word.empty()) {
      console_.out(kDebugHelp);
    }
  }
}

Range Dialogue::PlaceOf(const SearchSite* site) const {
  const bool is_in_file =
      site != nullptr && !site->in_runtime &&
      !study_.session().workspace().sources.Locate(site->where).file.starts_with("--goal");
  return is_in_file ? site->where : Range();
}

void Dialogue::ShowClause(CallId id) const {
  const Range where = PlaceOf(tree_[id].clause);
  if (!where.known()) return Say("  It has taken no clause, since it never woke.");
  const Sources& sources = study_.session().workspace().sources;
  const Source& source = *sources.InSavedFile(where).source;
  std::string_view text =
      std::string_view(source.text)
          .substr(static_cast<size_t>(where.begin) - static_cast<size_t>(source.start),
                  static_cast<size_t>(where.end) - static_cast<size_t>(where.begin));
  Say(Cat("  ", sources.Describe(where), ":"));
  for (size_t end = 0; !text.empty(); text.remove_prefix(std::min(end + 1, text.size()))) {
    end = std::min(text.find('\n'), text.size());
    Say(Cat("    ", text.substr(0, end)));
  }
}

Diagnostic Dialogue::DescribeDelay(CallId stuck) {
  const TreeCall& call = tree_[stuck];
  const std::string text = tree_.TextOf(stuck, false);
  Diagnostic bug = {Severity::kError, "delay", PlaceOf(call.site),
                    Cat("this delay waits for too much: it never let ", text, " run")};
  const bool is_declared =
      call.predicate && (call.site == nullptr || !call.site->held_back) && tree_.IsUsers(stuck);
  if (is_declared) {
    if (bug.where.known())
      bug.notes.push_back(Diagnostic::Note("call", bug.where, "that call is made here"));
    bug.where = study_.session().resolved()[*call.predicate].clauses.front().where;
  }
  // Inside a library, the user's call of that has to do.
  for (CallId above = call.caller; !bug.where.known() && above != CallId{};
       above = tree_[above].caller)
    bug.where = PlaceOf(tree_[above].site);
  return bug;
}

Diagnostic Dialogue::Describe(const Bug& bug) {
  if (bug.kind == BugKind::kDelay) return DescribeDelay(bug.child);
  const Range clause = PlaceOf(tree_[bug.call].clause);
  const std::string subject = clause.known() ? "this clause" : "the goal";
  const std::string head = tree_.TextOf(bug.call, false);
  if (bug.kind == BugKind::kModes) {
    const std::vector<std::string> names = tree_.UnboundIn(bug.child);
    const SearchSite* const site = tree_[bug.child].site;
    const std::string goal = PlaceOf(site).known()
                                 ? BriefTermText(study_.session().workspace().terms, site->written)
                                 : "a call";
    return {Severity::kError,
            "modes",
            clause,
            names.empty() ? Cat(subject, " does not give ", goal, " what it needs")
                          : Cat(subject, " does not bind ", absl::StrJoin(names, ", "), " as ",
                                goal, " needs"),
            {Diagnostic::Note("inadmissible", PlaceOf(site),
                              Cat("in ", head, ", it makes the inadmissible call ",
                                  tree_.TextOf(bug.child, false)))}};
  }
  constexpr size_t kMostShown = 8;
  std::vector<std::string> calls;
  for (const CallId child :
       std::span(bug.children).first(std::min(bug.children.size(), kMostShown)))
    calls.push_back(tree_.TextOf(child, false));
  if (bug.children.size() > kMostShown) calls.emplace_back("...");
  return {Severity::kError,
          "clause",
          clause,
          Cat(subject, " is wrong: it gives an erroneous answer",
              calls.empty() ? "" : " from valid ones"),
          {Diagnostic::Note("instance", clause,
                            Cat("its instance is ", head, calls.empty() ? "" : " :- ",
                                absl::StrJoin(calls, ", ")))}};
}

void Dialogue::Report(const Bug& bug, size_t questions) {
  const Diagnostic found = Describe(bug);
  const Sources& sources = study_.session().workspace().sources;
  if (!json_) {
    console_.out(Cat("\n", Render(found, sources, console_.colour), "\nA `", found.name.text(),
                     "` bug, located with ", questions,
                     questions == 1 ? " question.\n" : " questions.\n"));
    return;
  }
  Json line = {{"bug", found.name.text()},
               {"location", LocationJson(found.where, sources)},
               {"message", found.message},
               {"notes", Json::array()}};
  for (const Diagnostic& note : found.notes)
    line["notes"].push_back(
        {{"location", LocationJson(note.where, sources)}, {"message", note.message}});
  console_.out(JsonText(line) + "\n");
}

void Dialogue::ReportNoBug(const std::string& why) const {
  console_.out(json_ ? JsonText({{"bug", nullptr}, {"location", nullptr}, {"message", why}}) + "\n"
                     : Printable(why) + "\n");
}

}  // namespace sft
