#include "transform/command_line/command_line.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <array>
#include <filesystem>
#include <utility>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "grammar/base/text.h"
#include "passes/load/search_paths.h"
#include "transform/check/check.h"
#include "transform/debug/debug.h"
#include "transform/explore/explore.h"
#include "transform/infer/infer.h"
#include "transform/rewrite/transform_command.h"
#include "transform/undelay/undelay.h"

namespace sft {
namespace {

constexpr const char* kMainFooter = R"(Other commands, each with a --help of its own:
  sf-transform check FILE...                 proves modes safe, and points at bugs
  sf-transform explore FILE... --goal=GOAL   shows floundered answers and their stuck calls
  sf-transform infer FILE... --mode=MODE     says what each call gives, and how often
  sf-transform debug FILE... --goal=GOAL     finds the clause at fault by asking questions
  sf-transform undelay FILE... --mode=MODE   removes the delays that are not needed

Examples:
  sf-transform prog.pl -o prog_f.pl          F(P): p_f succeeds where p flounders
  sf-transform prog.pl --notes --strict      lists what is not exact, and fails if anything is
  sf-transform prog.pl --abstract=shape --target=asp | clingo
  sf-transform prog.pl --magic --goal='reverse(X, Y)'

Exit status: 0 done; 1 --strict is not met; 2 bad input or usage.)";

constexpr const char* kExploreFooter = R"(Examples:
  sf-transform explore prog.pl --goal='reverse(X, Y)'
  sf-transform explore prog.pl --goal='total(3, S)' --replay --format=json

Exit status: 0 no answer; 1 an answer, or --strict is not met; 2 bad input or usage.)";

constexpr const char* kCheckFooter =
    R"(A mode's arguments are any, nonvar, ground, list, var, within(N) or a type such as
list(integer); ? and - mean any, + nonvar, ++ ground, -- var.

Examples:
  sf-transform check prog.pl
  sf-transform check prog.pl --mode='reverse(list, any)'

Exit status: 0 nothing found; 1 a finding or an unproved mode, or --strict is not met;
2 bad input or usage.)";

constexpr const char* kInferFooter = R"(Without --mode or --goal, it starts from the entry points.

Examples:
  sf-transform infer prog.pl --mode='reverse(list, var)'
  sf-transform infer prog.pl --goal='total(3, S)' --format=json

Exit status: 0 done; 1 --strict is not met; 2 bad input or usage.)";

constexpr const char* kDebugFooter = R"(Example:
  sf-transform debug prog.pl --goal='summary(0, Text)' --memory=answers.pl

Exit status: 0 no bug was located; 1 a bug was located; 2 bad input or usage, or a run or
an input that ended too soon.)";

constexpr const char* kUndelayFooter =
    R"(Without --mode, it takes the modes that the entry points declare.

Examples:
  sf-transform undelay prog.pl --mode='reverse(list, var)' --diff
  sf-transform undelay prog.pl --reorder --in-place

Exit status: 0 done; 1 --strict is not met; 2 bad input or usage.)";

constexpr auto kCommands =
    std::to_array<std::string_view>({"check", "explore", "infer", "debug", "undelay"});

// `names` are in the order of the enum's values.
template <typename Enum, typename Field>
void AddChoice(CLI::App& app, const std::string& flag, Field& field,
               const std::vector<std::string>& names, const std::string& help) {
  const auto store = [&field, flag, names](const std::string& value) {
    const auto found = std::ranges::find(names, value);
    if (found == names.end()) {
      throw CLI::ValidationError(
          flag, Cat("expected one of ", absl::StrJoin(names, ", "), "; found `", value, "`"));
    }
    field = static_cast<Enum>(found - names.begin());
  };
  app.add_option_function<std::string>(flag, store, help)->type_name(absl::StrJoin(names, "|"));
}

CLI::Option* AddRepeatable(CLI::App& app, const std::string& flag, std::vector<std::string>& values,
                           const std::string& placeholder, const std::string& help) {
  return app.add_option(flag, values, help)->type_name(placeholder)->allow_extra_args(false);
}

template <typename Number>
void AddPositive(CLI::App& app, const std::string& flag, Number& value,
                 const std::string& placeholder, const std::string& help) {
  const auto complaint = [](const std::string& text) {
    constexpr double kLargest = 1e9;
    double number = 0;
    const bool fits = absl::SimpleAtod(text, &number) && number > 0 && number <= kLargest;
    return fits ? "" : Cat("expected a number above 0 and up to 1000000000; found `", text, "`");
  };
  app.add_option(flag, value, Cat(help, " (default ", value, ")"))
      ->type_name(placeholder)
      ->check(complaint);
}

class CommandParser {
 public:
  CommandParser(const std::string& name, const std::string& description, const char* footer)
      : app_(description, name) {
    constexpr size_t kFlagColumn = 32;
    app_.footer(footer);
    app_.get_formatter()->column_width(kFlagColumn);
    app_.add_option("FILE", common_.load.files,
                    "The files or the folder of one program; - is standard input")
        ->type_name("");
  }

  CLI::App& app() { return app_; }
  CommonOptions& common() { return common_; }

  // Nothing if the command is to run.
  std::optional<ExitStatus> Parse(std::vector<std::string> args, const Console& console) {
    AddCommonFlags();
    std::ranges::reverse(args);
    try {
      app_.parse(args);
      if (common_.load.files.empty())
        throw CLI::ValidationError("name a Prolog file, or - for standard input");
    } catch (const CLI::CallForHelp&) {
      console.out(app_.help());
      return ExitStatus::kDone;
    } catch (const CLI::CallForVersion& answer) {
      console.out(Cat(answer.what(), "\n"));
      return ExitStatus::kDone;
    } catch (const CLI::ParseError& error) {
      return Fail(console, absl::InvalidArgumentError(
                               Cat(error.what(), "; see `", app_.get_name(), " --help`")));
    }
    for (const std::string& file : common_.load.files) {
      if (std::error_code error;
          std::ranges::count(kCommands, file) > 0 && !std::filesystem::exists(file, error)) {
        return Fail(console, absl::InvalidArgumentError(Cat(
                                 "the command comes first, as in `sf-transform ", file, " FILE`")));
      }
    }
    if (dialect_choice_ > 0) common_.load.dialect = static_cast<Dialect>(dialect_choice_ - 1);
    for (const std::string& path : common_.load.library_paths) {
      const std::string folder = SplitLibraryPath(path).path;
      if (std::error_code error; !std::filesystem::is_directory(folder, error)) {
        return Fail(console,
                    absl::InvalidArgumentError(Cat("--library-path: ", folder, " is no folder")));
      }
    }
    return std::nullopt;
  }

 private:
  void AddCommonFlags() {
    LoadOptions& load = common_.load;
    std::vector<std::string> dialects = {"auto"};
    dialects.insert(dialects.end(), kDialectNames.begin(), kDialectNames.end());
    AddChoice<int>(app_, "--dialect", dialect_choice_, dialects,
                   "How to read the files (default auto)");
    AddRepeatable(app_, "--library-path", load.library_paths, "[ALIAS=]DIR",
                  "Where library(Name) or ALIAS(Name) is; repeatable");
    app_.add_flag_callback(
        "--no-system-library", [&load] { load.system_library = false; },
        "Do not read the library of SWI-Prolog");
    AddRepeatable(app_, "--op", load.operators, "OP",
                  "An operator, as in 'op(700,xfx,===)'; repeatable");
    app_.add_option("--encoding", load.encoding, "The files' encoding, if it cannot be told")
        ->type_name("NAME");
    AddChoice<DifMeaning>(app_, "--dif", load.dif, {"delay", "constraint"},
                          "Whether a pending dif/2 is floundering (default delay)");
    app_.add_flag("--keep-going", load.keep_going,
                  "Skip clauses with errors, and rate the result assumed");
    app_.add_flag("--notes", common_.notes, "List each place that is not exact");
    app_.add_flag("--strict", common_.strict, "Exit with status 1 unless all is exact");
  }

  CLI::App app_;
  CommonOptions common_;
  int dialect_choice_ = 0;
};

// Where `cmake --install` puts the runtime's files, or else where the build does.
std::string RuntimeFolder() {
  std::error_code error;
  const auto bin = std::filesystem::read_symlink("/proc/self/exe", error).parent_path();
  const auto installed = (bin / SFT_RUNTIME_DIR_FROM_BIN).lexically_normal();
  for (const auto& folder : {bin / "share" / "sf-transform", installed}) {
    if (std::filesystem::is_directory(folder, error)) return folder;
  }
  throw CLI::ValidationError(Cat("the runtime's files are not in ", installed.string(),
                                 ", where `cmake --install` puts them"));
}

void AddPassFlags(CLI::App& app, CommonOptions& common) {
  std::vector<std::string> names;
  std::string help = "Print the program on standard error after a pass:";
  for (const std::span<const ExportPass> passes :
       {std::span<const ExportPass>(kCorePasses), {kExportPasses}}) {
    for (const ExportPass& pass : passes) {
      names.emplace_back(pass.name);
      help += absl::StrFormat("\n  %-13s %s", ForAbseil(pass.name), ForAbseil(pass.description));
    }
  }
  app.add_option("--print-after", common.print_after, help)
      ->type_name("PASS")
      ->check(CLI::IsMember(names).description(""));
  app.add_flag("--time-passes", common.time_passes, "Print the time that each pass takes");
}

void AddTransformFlags(CLI::App& app, CommonOptions& common, TransformOptions& options) {
  ExportOptions& exports = options.exports;
  app.set_version_flag("--version", "sf-transform " SFT_VERSION);
  app.add_flag_callback(
      "--print-runtime-dir", [] { throw CLI::CallForVersion(RuntimeFolder(), 0); },
      "Print the folder of the fair interpreter and exit");
  app.add_option("-o,--output", options.output, "Where to write (default standard output)")
      ->type_name("OUT");
  AddChoice<Emit>(app, "--emit", options.emit, {"f", "sf", "when", "terms"},
                  "F(P) (default), SF(P), P on plain when/2, or each term as read");
  app.add_flag("--no-simplify", options.no_simplify, "Follow the definition of F to the letter");
  AddRepeatable(app, "--goal", common.load.goals, "GOAL", "A goal in P's names; repeatable");
  app.add_flag("--magic", exports.magic, "The magic-set transformation for the goals");
  app.add_flag("--horn", exports.horn, "Definite clauses only");
  AddChoice<DomainKind>(app, "--abstract", exports.abstract, {"shape", "ground", "types"},
                        "The finite abstraction, as Datalog");
  AddChoice<Target>(app, "--target", exports.target, {"prolog", "tabled", "ciao", "asp"},
                    "The tool that will read the output (default prolog)");
  AddRepeatable(app, "--mode", exports.modes, "MODE",
                "For --specialise or Ciao, as in 'append(list,any,any)'; repeatable");
  app.add_flag("--specialise", exports.specialise, "The program as the modes and goals call it");
  AddPassFlags(app, common);
}

void AddExploreFlags(CLI::App& app, CommonOptions& common, ExploreOptions& options) {
  AddRepeatable(app, "--goal", common.load.goals, "GOAL", "The goal to explore; repeatable")
      ->required();
  AddPositive(app, "--answers", options.answers, "N", "Stop after this many answers");
  AddPositive(app, "--depth", options.depth, "N", "Search no deeper");
  AddPositive(app, "--timeout", options.timeout_seconds, "SECONDS", "Search no longer");
  app.add_flag("--replay", options.replay,
               "Run possible answers on the real program, with its side effects");
  AddChoice<Engine>(app, "--engine", options.engine, {"swipl", "gprolog"},
                    "The Prolog system (default the first installed)");
  AddChoice<ExploreFormat>(app, "--format", options.format, {"text", "json"}, "Default text");
}

void AddCheckFlags(CLI::App& app, CommonOptions& common, CheckOptions& options) {
  AddRepeatable(app, "--mode", options.modes, "MODE",
                "Ask about a mode, as in 'reverse(list,any)'; repeatable");
  AddRepeatable(app, "--goal", common.load.goals, "GOAL", "Ask about a goal; repeatable");
  AddRepeatable(app, "--assume", options.assumptions, "MODE", "Take a mode as safe; repeatable");
  AddChoice<DomainKind>(app, "--domain", options.domain, {"shape", "ground", "types"},
                        "Use this bottom-up analysis alone");
  app.add_flag("--local", options.local, "Ask whether a fixed order of each body's goals works");
  app.add_flag("--model", options.model, "Print the models of the _sf and _f predicates");
  AddChoice<CheckFormat>(app, "--format", options.format, {"text", "json", "dot", "sarif"},
                         "Default text");
  app.add_flag("--all", options.all, "Cut no list short");
  app.add_flag("--no-confirm", options.no_confirm, "Do not look for goals that flounder");
  app.add_flag("--confirmed-only", options.confirmed_only,
               "Exit with status 1 only on a confirmed finding");
  AddPositive(app, "--node-budget", options.node_budget, "N", "BDD nodes for one recursive group");
}

void AddInferFlags(CLI::App& app, CommonOptions& common, InferOptions& options) {
  AddRepeatable(app, "--mode", options.modes, "MODE",
                "A way of calling, as in 'reverse(list,var)'; repeatable");
  AddRepeatable(app, "--goal", common.load.goals, "GOAL", "A goal to start from; repeatable");
  AddChoice<InferFormat>(app, "--format", options.format, {"text", "json"}, "Default text");
}

void AddDebugFlags(CLI::App& app, CommonOptions& common, DebugOptions& options) {
  AddRepeatable(app, "--goal", common.load.goals, "GOAL", "The goal to debug")->required();
  AddRepeatable(app, "--mode", options.modes, "MODE", "An admissible way of calling; repeatable");
  app.add_option("--memory", options.memory, "Keep the answers in this file")->type_name("FILE");
  AddChoice<DebugFormat>(app, "--format", options.format, {"text", "json"}, "Default text");
}

void AddUndelayFlags(CLI::App& app, CommonOptions& /*common*/, UndelayOptions& options) {
  AddRepeatable(app, "--mode", options.modes, "MODE",
                "A way of calling, as in 'reverse(list,var)'; repeatable");
  app.add_flag("--reorder", options.reorder, "Move goals where that lets a delay go");
  CLI::Option* const output =
      app.add_option("-o,--output", options.output, "Where to write (default standard output)")
          ->type_name("OUT");
  CLI::Option* const diff = app.add_flag("--diff", options.diff, "Print a patch")->excludes(output);
  app.add_flag("--in-place", options.in_place, "Replace the files")->excludes(output, diff);
}

}  // namespace

ExitStatus RunCommandLine(std::vector<std::string> args, const Console& console,
                          std::optional<std::string> standard_input) {
  const auto run = [&]<typename Options>(CommandParser parser,
                                         void (*add_flags)(CLI::App&, CommonOptions&, Options&),
                                         ExitStatus (*command)(const CommonOptions&, const Options&,
                                                               const Console&)) {
    Options options;
    add_flags(parser.app(), parser.common(), options);
    if (const std::optional<ExitStatus> status = parser.Parse(args, console)) return *status;
    parser.common().load.follow_loads = !standard_input;
    parser.common().load.standard_input = std::move(standard_input);
    if constexpr (requires { options.format; }) {
      parser.common().json = options.format == decltype(options.format)::kJson;
    }
    return command(parser.common(), options, console);
  };
  const std::string command = args.empty() ? "" : args.front();
  if (std::ranges::count(kCommands, command) > 0) args.erase(args.begin());
  if (command == "debug") {
    return run({"sf-transform debug",
                "Finds the clause behind a floundered goal by asking questions.", kDebugFooter},
               AddDebugFlags, RunDebug);
  }
  if (command == "undelay") {
    return run(
        {"sf-transform undelay",
         "Rewrites the source without the delays that its calls do not need.", kUndelayFooter},
        AddUndelayFlags, RunUndelay);
  }
  if (command == "infer") {
    return run(
        {"sf-transform infer",
         "Says of each call what it gives, how many answers it has, and whether it flounders.",
         kInferFooter},
        AddInferFlags, RunInfer);
  }
  if (command == "explore") {
    return run(
        {"sf-transform explore",
         "Shows the floundered answers of a goal, and the calls that are stuck.", kExploreFooter},
        AddExploreFlags, RunExplore);
  }
  if (command == "check") {
    return run(
        {"sf-transform check",
         "Proves which calls can never flounder, and points at the cause where none can be proved.",
         kCheckFooter},
        AddCheckFlags, RunCheck);
  }
  return run({"sf-transform",
              "Rewrites a Prolog program with delays into one without, whose successes are its "
              "flounderings.",
              kMainFooter},
             AddTransformFlags, RunTransform);
}

}  // namespace sft
