// Messages about places in the source, collected for a command to print.
#ifndef SFT_GRAMMAR_SOURCE_DIAGNOSTICS_H_
#define SFT_GRAMMAR_SOURCE_DIAGNOSTICS_H_

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "grammar/source/source.h"

namespace sft {

enum class Severity : uint8_t { kNote, kWarning, kError };

struct Diagnostic {
  Severity severity = Severity::kError;
  Position where = Position::kNone;
  std::string message;
};

class Diagnostics {
 public:
  void Error(Position where, std::string message) {
    ++errors_;
    all_.push_back({Severity::kError, where, std::move(message)});
  }
  void Warn(Position where, std::string message) {
    all_.push_back({Severity::kWarning, where, std::move(message)});
  }
  void Note(Position where, std::string message) {
    all_.push_back({Severity::kNote, where, std::move(message)});
  }

  int errors() const { return errors_; }
  // Hands over the messages so far. errors() keeps counting.
  std::vector<Diagnostic> Take() { return std::exchange(all_, {}); }

 private:
  std::vector<Diagnostic> all_;
  int errors_ = 0;
};

// "file:line:col: error: message", then the line and a caret. Ends in a newline.
std::string Render(const Diagnostic& diagnostic, const Sources& sources);

// `text` with control characters replaced, so that printing it cannot steer a terminal or end a
// comment line.
std::string Printable(std::string_view text);

}  // namespace sft

#endif  // SFT_GRAMMAR_SOURCE_DIAGNOSTICS_H_
