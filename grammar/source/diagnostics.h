// The one type for all that the tool says about a place: errors and warnings, notes on what is not
// exact, assumptions, findings and stuck calls. Each command turns it into its formats at the edge.
#ifndef SFT_GRAMMAR_SOURCE_DIAGNOSTICS_H_
#define SFT_GRAMMAR_SOURCE_DIAGNOSTICS_H_

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "grammar/source/source.h"

namespace sft {

enum class Severity : uint8_t { kNote, kWarning, kError };

// "note", "warning" or "error".
const char* SeverityName(Severity severity);

// Says what kind of message it is, as in "syntax-error". Wording may change, but a name does not,
// so other tools can rely on it.
class DiagnosticName {
 public:
  consteval DiagnosticName(const char* text) : text_(text) {}

  std::string_view text() const { return text_; }
  friend bool operator==(DiagnosticName, DiagnosticName) = default;

 private:
  std::string_view text_;
};

// An edit to the source that would mend the problem.
struct Fix {
  Range where;
  std::string replacement;
};

struct Diagnostic {
  Severity severity = Severity::kError;
  DiagnosticName name = "error";
  Range where;
  std::string message;
  std::vector<Diagnostic> notes;
  std::vector<Fix> fixes;

  static Diagnostic Note(DiagnosticName name, Range where, std::string message) {
    return {Severity::kNote, name, where, std::move(message)};
  }
};

// Collects errors and warnings for a command to print.
class Diagnostics {
 public:
  // After so many errors, or so many warnings, the rest are only counted.
  static constexpr int kMostKept = 50;

  void Add(Diagnostic diagnostic) {
    int& count = diagnostic.severity == Severity::kError ? errors_ : others_;
    if (++count <= kMostKept) {
      all_.push_back(std::move(diagnostic));
    } else {
      ++(diagnostic.severity == Severity::kError ? omitted_errors_ : omitted_others_);
    }
  }
  void Error(DiagnosticName name, Range where, std::string message) {
    Add({Severity::kError, name, where, std::move(message)});
  }
  void Warn(DiagnosticName name, Range where, std::string message) {
    Add({Severity::kWarning, name, where, std::move(message)});
  }

  int errors() const { return errors_; }
  bool is_full() const { return errors_ >= kMostKept; }
  // Hands over the messages so far, and a note on those that were omitted. errors() keeps counting.
  std::vector<Diagnostic> Take();

 private:
  std::vector<Diagnostic> all_;
  int errors_ = 0;
  int others_ = 0;
  int omitted_errors_ = 0;
  int omitted_others_ = 0;
};

// "file:line:col: error: message", the line with the range underlined, and then each note in the
// same form. Ends in a newline.
std::string Render(const Diagnostic& diagnostic, const Sources& sources, bool colour = false);

// `text` with control characters replaced, so that printing it cannot steer a terminal or end a
// comment line.
std::string Printable(std::string_view text);

}  // namespace sft

#endif  // SFT_GRAMMAR_SOURCE_DIAGNOSTICS_H_
