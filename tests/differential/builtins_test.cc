// For each entry of the table that takes a goal, or copies, stores or updates a term, this makes
// programs that flounder by way of it in each context, and runs them in SWI-Prolog.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "grammar/base/text.h"
#include "grammar/write/writer.h"
#include "passes/model/program.h"
#include "tests/support/run.h"

namespace sft::test {
namespace {

// `$` stands for a goal. Its variables are among S and X.
const std::map<std::string, std::string> kContexts = {{"plain", "$"},
                                                      {"negation", "\\+ \\+ ($)"},
                                                      {"forall", "forall(true, ($))"},
                                                      {"findall", "findall(x, ($), _)"},
                                                      {"lambda", "maplist([S, X]>>($), [S], [X])"},
                                                      {"catch", "catch(($), oops, true)"},
                                                      {"directive", "$"}};

// Calls that the marks in the table do not give. `$` is the goal, and X the term that is handled.
const std::map<std::string, std::string> kSampleCalls = {
    {"with_mutex/2", "with_mutex(m, $)"},
    {"with_output_to/2", "with_output_to(atom(_), $)"},
    {"^/2", "bagof(X, _^($), _)"},
    {"offset/2", "offset(0, $)"},
    {"call_nth/2", "call_nth($, 1)"},
    {"call_with_time_limit/2", "call_with_time_limit(100, $)"},
    {"call_with_depth_limit/3", "call_with_depth_limit($, 1000, _)"},
    {"call_with_inference_limit/3", "call_with_inference_limit($, 100000, _)"},
    {"aggregate_all/3", "aggregate_all(bag(X), $, _)"},
    {"aggregate_all/4", "aggregate_all(bag(X), 1, $, _)"},
    {"aggregate/3", "aggregate(bag(X), $, _)"},
    {"aggregate/4", "aggregate(bag(X), 1, $, _)"},
    {"order_by/2", "order_by([asc(1)], $)"},
    {"findnsols/4", "findnsols(1, X, $, _)"},
    {"catch/3", "catch(($, throw(ball(X))), _, true)"},
    {"\\+/1", "\\+ \\+ $"},
    {"not/1", "not(not($))"},
    {"setarg/3", "setarg(1, S, _)"},
    {"nb_setarg/3", "nb_setarg(1, S, _)"},
    {"nb_linkarg/3", "nb_linkarg(1, S, _)"},
    {"nb_linkval/2", "duplicate_term(X, Y), nb_linkval(k, f(Y))"},
    {"copy_term/2", "copy_term(X, _)"},
    {"duplicate_term/2", "duplicate_term(X, _)"},
    {"recorda/2", "recorda(a2, X), recorded(a2, _)"},
    {"recorda/3", "recorda(a3, X, _), recorded(a3, _)"},
    {"recordz/2", "recordz(z2, X), recorded(z2, _)"},
    {"recordz/3", "recordz(z3, X, _), recorded(z3, _)"},
    {"thread_send_message/2", "thread_self(Me), thread_send_message(Me, X), thread_get_message(_)"},
    {"bb_update/3", "bb_put(k, 1), bb_update(k, _, X), bb_get(k, _)"},
    {"bb_put/2", "bb_put(k, X), bb_get(k, _)"}};

// What SWI-Prolog cannot run like this: other systems' own, those that start a thread, tabled
// negation, and those that need a dict or a continuation. They are opaque, or share their treatment
// with one that is tried.
const std::set<std::string> kNotTried = {
    "block/3",    "call_residue/2", "time_out/3",       "solutions/3",     "do/2",
    "g_assign/2", "tnot/1",         "first_solution/3", "thread_create/2", "thread_create/3",
    "shift/1",    "nb_set_dict/3",  "nb_link_dict/3"};

// A way to flounder by one built-in.
struct Route {
  std::string builtin;
  std::string before;
  std::string goal;  // stands in each context
  std::string after;
  std::vector<std::string> culprits;  // an assumption must name one of these, or there be a finding

  std::string Body(const std::string& context) const {
    return Cat(before, ", ", absl::StrReplaceAll(context, {{"$", goal}}), ", ", after);
  }
};

std::string SampleCall(const Builtin& builtin, const TermStore& terms, const std::string& goal) {
  const auto sample = kSampleCalls.find(IndicatorText(terms, builtin.functor));
  if (sample != kSampleCalls.end()) return absl::StrReplaceAll(sample->second, {{"$", goal}});
  std::vector<std::string> args;
  for (const ArgumentFact fact : builtin.on_success) {
    const bool handled =
        fact == ArgumentFact::kStored || (args.empty() && fact == ArgumentFact::kAny);
    const char* const key = builtin.treatment == Treatment::kEffect ? "k" : "1";
    args.push_back(fact == ArgumentFact::kGoal     ? goal
                   : handled                       ? "X"
                   : fact == ArgumentFact::kGround ? key
                                                   : "_");
  }
  return Cat("'", terms.Text(builtin.functor.name), "'(", absl::StrJoin(args, ", "), ")");
}

std::vector<Route> RoutesOfTheTable() {
  const Workspace workspace;
  std::vector<Route> routes;
  for (const Builtin& builtin : workspace.builtins.all()) {
    const std::string name = IndicatorText(workspace.terms, builtin.functor);
    if (kNotTried.contains(name)) continue;
    const auto has = [&](ArgumentFact fact) {
      return std::ranges::count(builtin.on_success, fact) > 0;
    };
    const auto call = [&](const std::string& goal) {
      return SampleCall(builtin, workspace.terms, goal);
    };
    if (has(ArgumentFact::kGoal)) {
      routes.push_back({name, "true", call("freeze(X, true)"), "true", {name}});
      routes.push_back(
          {name, "S = s(0)", call("nb_setarg(1, S, _)"), "when(ground(S), true)", {"nb_setarg/3"}});
      routes.push_back(
          {name, "true", call("(freeze(X, true), nb_setval(k, X))"), "true", {"nb_setval/2"}});
    }
    const bool copies = builtin.Has(Trait::kCopiesAnswers) ||
                        builtin.Has(Trait::kRemembersAnswers) ||
                        builtin.treatment == Treatment::kCatches;
    const bool handles = has(ArgumentFact::kStored) || builtin.Has(Trait::kOutlivesBacktracking) ||
                         (builtin.treatment == Treatment::kOpaque && kSampleCalls.contains(name));
    if (copies || handles) {
      routes.push_back({name,
                        "S = s(0), freeze(X, true)",
                        call("X = X"),
                        "X = 1, when(ground(S), true)",
                        {name}});
    }
  }
  return routes;
}

std::string ProgramOf(const Route& route) {
  std::string text;
  for (const auto& [name, context] : kContexts)
    text += Cat("in_", name, " :- ", route.Body(context), ".\n");
  return text;
}

// The lines "N in_context", for each route and context that leaves a call waiting.
std::string FlounderingInSwi(const std::vector<Route>& routes, const TempDir& folder) {
  std::string text = R"(
      :- style_check(-singleton), style_check(-no_effect), style_check(-var_branches).
      :- use_module(library(dialect/sicstus), [bb_put/2, bb_get/2, bb_update/3]).
      try(M, G) :- forall(( catch(call_residue_vars(M:G, Vs), _, fail), copy_term(Vs, _, [_|_]) -> true ), format("~w ~w~n", [M, G])).
      )";
  for (size_t i = 0; i < routes.size(); ++i) {
    const std::string file = folder.Write(Cat("r", i, ".pl"), ProgramOf(routes[i]));
    text += Cat(":- r", i, ":load_files('", file, "', []).\n");
    for (const auto& [name, context] : kContexts) text += Cat(":- try(r", i, ", in_", name, ").\n");
  }
  return "\n" +
         RunProgram({"swipl", "-f", "none", "-g", "halt(0)", folder.Write("main.pl", text)}).out;
}

bool NamesACulprit(const Route& route, const std::string& message) {
  return std::ranges::any_of(
      route.culprits, [&](const std::string& name) { return absl::StrContains(message, name); });
}

// Of `check --format=json` with a --mode.
bool IsFoundOrAssumed(const Route& route, const nlohmann::json& report,
                      const nlohmann::json& mode) {
  if (!mode.at("safe").get<bool>()) return true;
  return std::ranges::any_of(mode.at("assumptions"), [&](const nlohmann::json& id) {
    return NamesACulprit(route, report.at("assumptions").at(id.get<size_t>() - 1).at("message"));
  });
}

class EveryBuiltin : public testing::TestWithParam<size_t> {
 public:
  static constexpr size_t kParts = 4;

 protected:
  void ExpectNothingLost(const Route& route, const std::vector<std::string>& contexts) {
    const std::string file = folder.Write("p.pl", ProgramOf(route));
    std::vector<std::string> check = {"check", file, "--format=json"};
    std::vector<std::string> explore = {"explore", file, "--format=json", "--answers=1",
                                        "--timeout=200"};
    for (const std::string& context : contexts) {
      check.push_back("--mode=in_" + context);
      explore.push_back("--goal=in_" + context);
    }
    const nlohmann::json report = nlohmann::json::parse(RunTool(check).out);
    const nlohmann::json searches = nlohmann::json::parse(RunTool(explore).out).at("goals");
    for (size_t i = 0; i < contexts.size(); ++i) {
      const std::string body = route.Body(kContexts.at(contexts[i]));
      EXPECT_TRUE(IsFoundOrAssumed(route, report, report.at("modes").at(i))) << "check: " << body;
      EXPECT_TRUE(searches.at(i).at("verdict") == "flounders" ||
                  NamesACulprit(route, searches.at(i).at("assumptions").dump()))
          << "explore: " << body;
      if (contexts[i] != "directive") continue;
      const Outcome loading = RunTool({"check", "-"}, Cat(":- ", body, "."));
      EXPECT_TRUE(loading.status == 1 || NamesACulprit(route, loading.out))
          << "directive: " << body;
    }
  }

  TempDir folder;
};

TEST_P(EveryBuiltin, ThatFloundersInSwiGivesAFindingOrItsOwnAssumption) {
  std::vector<Route> routes;
  std::map<std::string, size_t> floundering;  // by built-in
  for (const Route& route : RoutesOfTheTable()) {
    const bool is_mine = std::hash<std::string>()(route.builtin) % kParts == GetParam();
    if (is_mine) routes.push_back(route);
  }
  const std::string real = FlounderingInSwi(routes, folder);
  for (size_t i = 0; i < routes.size(); ++i) {
    std::vector<std::string> contexts;
    for (const auto& [name, context] : kContexts) {
      if (absl::StrContains(real, Cat("\nr", i, " in_", name, "\n"))) contexts.push_back(name);
    }
    floundering[routes[i].builtin] += contexts.size();
    if (!contexts.empty()) ExpectNothingLost(routes[i], contexts);
  }
  EXPECT_GE(floundering.size(), 5U);
  for (const auto& [builtin, count] : floundering) {
    EXPECT_GT(count, 0U) << builtin << " never flounders in SWI-Prolog: it needs a sample call";
  }
}

INSTANTIATE_TEST_SUITE_P(Parts, EveryBuiltin, testing::Range(size_t{0}, EveryBuiltin::kParts));

}  // namespace

}  // namespace sft::test
