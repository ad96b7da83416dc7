// What all commands do first: read the program, and report on it.
#ifndef SFT_TRANSFORM_SESSION_SESSION_H_
#define SFT_TRANSFORM_SESSION_SESSION_H_

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "absl/functional/function_ref.h"
#include "grammar/base/output_buffer.h"
#include "passes/load/load_options.h"
#include "passes/load/loader.h"
#include "passes/load/source_program.h"
#include "passes/model/program.h"
#include "passes/purify/ratings.h"
#include "transform/session/console.h"

namespace sft {

struct CommonOptions {
  LoadOptions load;
  bool notes = false;
  bool strict = false;
  bool json = false;  // standard output must be JSON, even after an error in the input
  // Only the main command has flags for these two.
  std::string print_after;
  bool time_passes = false;
};

class Session {
 public:
  Session(const CommonOptions& options, const Console& console);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  // Reads the files. On false, the errors have been printed.
  bool Load();
  struct Needs {
    bool keep_resolved = false;  // for resolved()
    bool for_search = false;     // see PurifyOptions::for_search
  };
  // Load(), then the passes that make R: program() is R with its closures resolved.
  bool Resolve(Needs needs);
  // The passes that make P of program(). Sets ratings().
  void Lower(Needs needs);
  bool BuildProgram(Needs needs);
  // The same passes on another form of R, without a word.
  void LowerAside(Program& program);
  // Puts a form of R in the place of P, for Lower().
  void Replace(Program resolved);

  // Runs a pass over program(), with --time-passes, --print-after and progress.
  void RunPass(std::string_view name, absl::FunctionRef<void()> pass);
  // Prints `program` on standard error if --print-after names this pass.
  void PrintAfter(std::string_view pass, const Program& program);
  // The line of counts on standard error and, under --notes, each place that is not exact.
  void ReportRatings() const;
  // What --dialect=auto chose and why, or the dialect that was given.
  std::string DialectSummary() const;
  // kFound if --strict is not met.
  ExitStatus StrictStatus() const;
  // Prints the diagnostics that have not been printed yet.
  void PrintDiagnostics();

  // After an error in the input: writes it as JSON if that is wanted. Returns false.
  bool GiveUp() const;

  // Reads the value of a flag such as --mode in the syntax of the first file. On a syntax error,
  // prints it.
  std::optional<Term> ReadFlag(std::string_view flag, const std::string& text);

  Workspace& workspace() { return data_->workspace; }
  // The files, modules, dialects and terms as they were read.
  SourceProgram& source() { return data_->source; }
  // R as `resolve` has left it.
  Program& resolved() { return data_->resolved; }
  Program& program() { return data_->program; }
  Ratings& ratings() { return ratings_; }
  const CommonOptions& options() const { return options_; }
  const Console& console() const { return console_; }

 private:
  using PassRunner = absl::FunctionRef<void(std::string_view, absl::FunctionRef<void()>)>;
  void RunLowering(Program& program, Needs needs, PassRunner run);

  struct Data {
    Workspace workspace;
    SourceProgram source;
    std::optional<Loader> loader;
    Program resolved;
    Program program;
  };

  const CommonOptions& options_;
  const Console& console_;
  std::unique_ptr<Data> data_;
  Ratings ratings_;
  std::vector<Diagnostic> printed_;  // kept only for JSON
  bool has_control_ = true;          // program() is still R
  bool has_printed_ = false;         // for --print-after
};

}  // namespace sft

#endif  // SFT_TRANSFORM_SESSION_SESSION_H_
