#include "passes/load/dialect_detection.h"

#include <algorithm>
#include <array>

#include "absl/strings/ascii.h"

namespace sft {
namespace {

constexpr size_t kNotFound = std::string_view::npos;

std::string_view WithoutLeadingLayout(std::string_view text) {
  while (!text.empty() && static_cast<unsigned char>(text[0]) <= ' ') text.remove_prefix(1);
  return text;
}

bool StartsWithKeyword(std::string_view text, std::string_view word) {
  return text.starts_with(word) && text.size() > word.size() &&
         static_cast<unsigned char>(text[word.size()]) <= ' ';
}

bool Mentions(std::string_view text, std::string_view part) { return text.find(part) != kNotFound; }

bool MayStartClue(std::string_view line) {
  return line.starts_with(":-") || line.starts_with("?-") || StartsWithKeyword(line, "delay");
}

// A module header from the comma before its third argument on, or nothing. Ciao lists packages
// there, and ECLiPSe names a language. The dialects that SWI-Prolog names there do not count.
std::string_view ThirdArgument(std::string_view header) {
  int depth = 0;
  int commas = 0;
  for (size_t at = 0; at < header.size(); ++at) {
    if (Mentions("([{", header.substr(at, 1))) ++depth;
    if (Mentions(")]}", header.substr(at, 1))) --depth;
    if (header[at] != ',' || depth != 1 || ++commas < 2) continue;
    const std::string_view third = header.substr(at);
    const bool dialects = Mentions(third, "swi") || Mentions(third, "sicstus") ||
                          Mentions(third, "yap") || Mentions(third, "xsb");
    return dialects ? "" : third;
  }
  return "";
}

// A clause up to what is probably its end, without its line comments.
std::string ClauseStart(std::string_view text) {
  std::string clause;
  for (size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '%') at = std::min(text.find('\n', at), text.size() - 1);
    const bool layout_next =
        at + 1 == text.size() || static_cast<unsigned char>(text[at + 1]) <= ' ';
    if (text[at] == '.' && layout_next) break;
    // Stopping where the next directive starts keeps the whole scan linear.
    if (text[at] == '\n' && MayStartClue(WithoutLeadingLayout(text.substr(at, 80)))) break;
    clause += text[at];
  }
  return clause;
}

// Calls `visit` with the text from the start of each line on, but not in block comments.
template <typename Visit>
void ForEachLineStart(std::string_view text, Visit visit) {
  while (!(text = WithoutLeadingLayout(text)).empty()) {
    const bool comment = text[0] == '/' && text.starts_with("/*");
    if (!comment) visit(text);
    const size_t end = comment ? text.find("*/") : text.find('\n');
    if (end == kNotFound) return;
    text.remove_prefix(end + (comment ? 2 : 1));
  }
}

struct Clue {
  Dialect dialect;
  std::string_view reason;
};

// The strongest first.
enum class ClueKind : uint8_t {
  kNuFile,
  kEclipseFile,
  kBlockImport,
  kWhen,
  kDelayClause,
  kLib,
  kPackages,
  kCiaoDeclaration,
  kExpects,
  kBlock,
  kEclipseDeclaration,
  kNone
};
constexpr auto kClues = std::to_array<Clue>({
    {Dialect::kNu, "its extension"},
    {Dialect::kEclipse, "its extension"},
    {Dialect::kSwi, "SWI-Prolog's block library"},
    {Dialect::kNu, "when declarations"},
    {Dialect::kEclipse, "delay clauses"},
    {Dialect::kEclipse, "lib/1"},
    {Dialect::kCiao, "packages"},
    {Dialect::kCiao, "data declarations"},
    {Dialect::kSwi, "expects_dialect/1"},
    {Dialect::kSicstus, "block declarations"},
    {Dialect::kEclipse, "its declarations"},
});

ClueKind DirectiveClue(std::string_view text) {
  if (StartsWithKeyword(text, "block") || text.starts_with("block(")) {
    return ClueKind::kBlock;
  }
  const std::string directive = ClauseStart(text);
  if (Mentions(directive, "dialect/sicstus/block")) return ClueKind::kBlockImport;
  if (directive.starts_with("expects_dialect(sicstus")) return ClueKind::kExpects;
  if (directive.starts_with("lib(")) return ClueKind::kLib;
  const bool bare_module = directive.starts_with("module(") && !Mentions(directive, ",");
  if (bare_module || Mentions(directive, "library(fd)") || Mentions(directive, "library(ic)"))
    return ClueKind::kEclipseDeclaration;
  for (const char* start : {"comment(", "pragma(", "tool(", "local ", "export struct(",
                            "module_interface(", "begin_module("}) {
    if (directive.starts_with(start)) return ClueKind::kEclipseDeclaration;
  }
  const std::string_view third = directive.starts_with("module(") ? ThirdArgument(directive) : "";
  if (directive.starts_with("use_package(") || directive.starts_with("module(_"))
    return ClueKind::kPackages;
  if (!third.empty())
    return Mentions(third, "[") ? ClueKind::kPackages : ClueKind::kEclipseDeclaration;
  if (StartsWithKeyword(directive, "data") || StartsWithKeyword(directive, "concurrent") ||
      StartsWithKeyword(directive, "regtype")) {
    return ClueKind::kCiaoDeclaration;
  }
  const bool when = Mentions(directive, ") when") && directive.find_first_of("\"'") == kNotFound;
  return when ? ClueKind::kWhen : ClueKind::kNone;
}

}  // namespace

DialectEvidence DetectDialect(const Source& source) {
  DialectEvidence evidence;
  ClueKind best = ClueKind::kNone;
  const std::string name = absl::AsciiStrToLower(source.name);
  if (name.ends_with(".nl")) best = ClueKind::kNuFile;
  if (name.ends_with(".ecl")) best = ClueKind::kEclipseFile;
  ForEachLineStart(source.text, [&](std::string_view line) {
    if (line[0] != ':' && line[0] != '?' && line[0] != 'd') return;  // as for most lines
    if (line.starts_with(":-") || line.starts_with("?-")) {
      const std::string_view directive = WithoutLeadingLayout(line.substr(2));
      if (StartsWithKeyword(directive, "delay")) {
        evidence.has_delay_declarations = true;
      } else {
        best = std::min(best, DirectiveClue(directive));
      }
    } else if (StartsWithKeyword(line, "delay") && Mentions(ClauseStart(line), ") if")) {
      best = std::min(best, ClueKind::kDelayClause);
    }
  });
  if (best == ClueKind::kNone &&
      (Mentions(source.text, ") ?-\n") || Mentions(source.text, "-?->\n")))
    best = ClueKind::kEclipseDeclaration;
  if (best != ClueKind::kNone) {
    evidence.dialect = kClues[static_cast<size_t>(best)].dialect;
    evidence.reason = kClues[static_cast<size_t>(best)].reason;
  }
  return evidence;
}

bool IsPerl(std::string_view text) {
  bool perl = text.starts_with("#!") && Mentions(text.substr(0, text.find('\n')), "perl");
  ForEachLineStart(text, [&](std::string_view line) {
    for (const char* start : {"use strict;", "use warnings;", "my $", "my @", "my %"}) {
      perl = perl || line.starts_with(start);
    }
  });
  return perl;
}

std::optional<std::string> ForeignLanguage(std::string_view text) {
  bool goedel = false;
  ForEachLineStart(text, [&](std::string_view line) {
    for (const char* keyword : {"MODULE", "EXPORT", "LOCAL", "IMPORT", "PREDICATE"}) {
      goedel = goedel || StartsWithKeyword(line, keyword);
    }
  });
  if (IsPerl(text)) return "this is a Perl script, not Prolog; the two share the extension .pl";
  if (goedel) {
    return "this is a module of the Gödel language, which is out of scope; DELAY ... UNTIL "
           "declarations are read only beside Prolog clauses";
  }
  return std::nullopt;
}

std::string_view SyntaxErrorHint(Dialect dialect) {
  if (dialect == Dialect::kCiao) {
    return " (Ciao's functional syntax, and other packages that change the syntax, are out of "
           "scope)";
  }
  return "";
}

}  // namespace sft
