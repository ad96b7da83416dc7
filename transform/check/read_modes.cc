#include "transform/check/read_modes.h"

#include <string_view>
#include <utility>
#include <variant>

#include "grammar/base/text.h"
#include "grammar/read/reader.h"

namespace sft {
namespace {

class ModeReader {
 public:
  explicit ModeReader(Session& session) : session_(session), workspace_(session.workspace()) {}

  std::optional<Mode> FromFlag(std::string_view flag, const std::string& text) {
    const std::optional<Term> written = session_.ReadFlag(flag, text);
    failed_ |= !written;
    if (!written) return std::nullopt;
    absl::StatusOr<Mode> mode = ParseMode(*written, session_.program(), workspace_.terms);
    if (mode.ok()) return *std::move(mode);
    Error(Range(), Cat(flag, "=", text, ": ", MessageOf(mode.status())));
    return std::nullopt;
  }

  void FromComments(const SourceFile& file, std::vector<AssumedMode>& assumed) {
    constexpr std::string_view kMark = "sf-transform:";
    constexpr std::string_view kKeyword = "assume ";
    const std::string_view text = file.source->text;
    for (size_t mark = text.find(kMark); mark != std::string_view::npos;) {
      const size_t newline = text.rfind('\n', mark);
      const size_t start = newline == std::string_view::npos ? 0 : newline + 1;
      const size_t end = std::min(text.find('\n', mark), text.size());
      const std::string_view before = text.substr(start, mark - start);
      const size_t rest = std::min(text.find_first_not_of(" \t", mark + kMark.size()), end);
      if (before.find_first_not_of("% \t") == std::string_view::npos &&
          before.find('%') != std::string_view::npos && text.substr(rest).starts_with(kKeyword)) {
        const size_t offset = rest + kKeyword.size();
        const Range where = {file.source->At(offset), file.source->At(end)};
        if (std::optional<Mode> mode =
                FromComment(text.substr(offset, end - offset), where, file)) {
          assumed.push_back({*std::move(mode), where});
        }
      }
      mark = text.find(kMark, end);
    }
  }

  bool failed() const { return failed_; }

 private:
  void Error(Range where, std::string message) {
    failed_ = true;
    workspace_.diagnostics.Error("bad-mode", where, std::move(message));
  }

  std::optional<Mode> FromComment(std::string_view text, Range where, const SourceFile& file) {
    TermStore& terms = workspace_.terms;
    const absl::StatusOr<const Source*> source =
        workspace_.sources.Add("comment", std::string(text));
    if (!source.ok()) {
      Error(where, MessageOf(source.status()));
      return std::nullopt;
    }
    const auto read = ReadArgument(**source, *session_.source().flag_syntax, terms);
    if (const auto* error = std::get_if<SyntaxError>(&read)) {
      Error(where, Cat("cannot read the assumed mode: ", error->message));
      return std::nullopt;
    }
    // The file's own predicate goes first.
    const Term written = std::get<ReadTerm>(read).term;
    const Program& program = session_.program();
    const Term module = Term::Atom(program.modules[Index(file.module)]);
    absl::StatusOr<Mode> mode = ParseMode(terms.Compound(":"_s, {module, written}), program, terms);
    if (!mode.ok()) mode = ParseMode(written, program, terms);
    if (mode.ok()) return *std::move(mode);
    // A library's predicates are there only if the program uses them.
    if (file.origin == Origin::kSource) Error(where, MessageOf(mode.status()));
    return std::nullopt;
  }

  Session& session_;
  Workspace& workspace_;
  bool failed_ = false;
};

}  // namespace

std::optional<GivenModes> ReadModes(const CheckOptions& options, Session& session) {
  ModeReader reader(session);
  GivenModes given;
  for (const std::string& text : options.modes) {
    if (std::optional<Mode> mode = reader.FromFlag("--mode", text)) {
      given.asked.push_back(*std::move(mode));
    }
  }
  for (const std::string& text : options.assumptions) {
    if (std::optional<Mode> mode = reader.FromFlag("--assume", text)) {
      given.assumed.push_back({*std::move(mode)});
    }
  }
  for (const SourceFile& file : session.source().files) reader.FromComments(file, given.assumed);
  session.PrintDiagnostics();
  if (reader.failed()) return std::nullopt;
  return given;
}

}  // namespace sft
