#include "grammar/terms/syntax.h"

#include <vector>

namespace sft {
namespace {

using enum OperatorType;

constexpr auto kCommonOperators = std::to_array<OperatorRow>({
    {1150, kFx, "dynamic discontiguous initialization multifile meta_predicate public"},
    {1105, kXfy, "|"},
    {1050, kXfy, "*->"},
    {600, kXfy, ":"},
});

constexpr auto kSwiOperators = std::to_array<OperatorRow>({
    {1200, kXfx, "=>"},
    {1150, kFx, "module_transparent volatile thread_local thread_initialization table"},
    {800, kXfx, ":="},
    {700, kXfx, R"(=@= \=@= as >:< :<)"},
    {400, kYfx, "rdiv xor"},
    {100, kYfx, "."},
    {1, kFx, "$"},
});

constexpr auto kSicstusOperators = std::to_array<OperatorRow>({
    {1150, kFx, "block mode volatile"},
    {1100, kXfy, "do"},
    {900, kFy, "spy nospy"},
    {550, kXfy, ":"},
    {500, kYfx, "\\ #"},
});

// Those of XSB and of later versions of SWI-Prolog, and those of the delay forms.
constexpr auto kFallbackOperators = std::to_array<OperatorRow>({
    {1200, kXfx, "==>"},
    {1190, kFx, "DELAY"},
    {1180, kXfx, "UNTIL"},
    {1150, kFx, "delay import export index"},
    {1130, kXfx, "if when"},
    {1040, kXfx, "from"},
    {900, kFy, "tnot not"},
    {740, kXfy, "or"},
    {720, kXfy, "and"},
    {700, kXfx, "~="},
    {400, kYfx, "divmod tdiv"},
});

// Where release 1.6.9 differs from the standard.
constexpr auto kNuOperators = std::to_array<OperatorRow>({
    {1180, kFx, "pred type useIf"},
    {1175, kFx, ":"},
    {1175, kXfx, ": where"},
    {1175, kFy, "delete insert update"},
    {1172, kXfx, "in"},
    {1171, kXf, "sorted"},
    {1171, kXfx, "sorted"},
    {1170, kXfy, "else"},
    {1160, kFx, "if"},
    {1150, kXfx, "then"},
    {1150, kFy, "dynamic pure"},
    {980, kXfx, "to"},
    {950, kFxy, "all some gAll gSome"},
    {920, kXfy, "=> <= <=>"},
    {900, kFy, "~ once not lib listing man spy nospy wait"},
    {900, kXfx, "when"},
    {740, kXfy, "or"},
    {720, kXfy, "and"},
    {700, kXfx, "~="},
    {500, kFx, "+ - \\"},
    {300, kXfy, "**"},
    {300, kXfx, "mod"},
});

// Those of its kernel, and of the libraries that are most used.
constexpr auto kEclipseOperators = std::to_array<OperatorRow>({
    {1200, kXfx, "?-"},
    {1190, kFy, "help"},
    {1180, kFx, "-?->"},
    {1150, kFy,
     "import reexport export local global demon skipped unskipped traceable untraceable"},
    {1150, kFy, "parallel abolish listing mode dynamic"},
    {1050, kXfx, "from except"},
    {900, kFy, "~ once"},
    {790, kYfx, "#<=>"},
    {780, kYfx, "=> #=>"},
    {770, kYfx, "#\\/"},
    {760, kYfx, "#/\\"},
    {750, kFy, "neg #\\+"},
    {900, kXfx, "infers r_conflict r_conflict_prop"},
    {800, kXfx, "isd"},
    {700, kXfx,
     R"(tent_set tent_get tent_is &:: &= &\= &< &> &=< &>= `:: `= `<> `< `@ `-@ in notin)"},
    {700, kXfx, R"(:: #:: $:: #= #\= ## #< #> #=< #<= #>= $= $\= $< $> $=< $<= $>= $<>)"},
    {650, kXfx, "@ of with"},
    {600, kXfx, ".."},
    {600, kXfy, ":"},
    {300, kFx, "*"},
    {200, kFy, "? ++"},
});

// With those of its assertions.
constexpr auto kCiaoOperators = std::to_array<OperatorRow>({
    {1150, kFx,
     "data concurrent decl pred comp calls success prop regtype entry exit test texec modedef"},
    {1150, kXfx, "decl pred comp calls success prop regtype entry exit test texec"},
    {978, kXfx, "::"},
    {975, kXfx, "=>"},
    {950, kXfy, "&"},
    {500, kFy, "? @ ++ --"},
});

// The marks of modes, as in p(?List, @Term).
constexpr auto kModeOperators = std::to_array<OperatorRow>({{200, kFy, "? @ ++ -- :"}});

}  // namespace

Syntax::Syntax(Dialect of, TermStore& terms) : dialect(of) {
  const auto allow = [&](std::span<const OperatorRow> rows) {
    fallback_operators.Define(Definitions(rows, terms));
  };
  allow(kSwiOperators);
  allow(kSicstusOperators);
  allow(kFallbackOperators);
  allow(kModeOperators);
  Define(Definitions(IsoOperators(), terms));
  if (dialect == Dialect::kIso) {
    allow(kCommonOperators);
  } else {
    Define(Definitions(kCommonOperators, terms));
  }
  switch (dialect) {
    case Dialect::kIso:
      break;
    case Dialect::kSwi:
      Define(Definitions(kSwiOperators, terms));
      text.double_quotes = QuotedText::kString;
      dicts = true;
      break;
    case Dialect::kSicstus:
      dicts = true;  // code with `block` may well be meant for SWI-Prolog
      break;
    case Dialect::kCiao:
      allow(kCiaoOperators);
      break;
    case Dialect::kNu:
      Define(Definitions(kNuOperators, terms));
      UseDotLists();
      break;
    case Dialect::kEclipse:
      text.back_quotes = QuotedText::kSymbolChar;
      allow(kEclipseOperators);
      text.double_quotes = QuotedText::kString;
      break;
  }
  if (!dicts && !dot_lists) fallback_operators.Define({"."_s, {0, kYfx}});
}

void Syntax::Define(std::span<const OperatorDefinition> definitions) {
  operators.Define(definitions);
  fallback_operators.Define(definitions);
}

void Syntax::UseDotLists() {
  dot_lists = true;
  dicts = false;
  Define(std::to_array<OperatorDefinition>({{"."_s, {600, kXfy}}}));
}

std::span<const OperatorRow> OperatorsOfAnySystem() {
  static const std::vector<OperatorRow> kRows = [] {
    std::vector<OperatorRow> rows = {
        {700, kXfx, R"(#= #\= #< #> #=< #>= #=# #\=# #<# #># #=<# #>=# #\ #/\ #\/\ #\/ #\\/)"},
        {700, kXfx, R"(## #==> #\==> #<=> #\<=> ==> tnot divmod tdiv)"}};
    for (const std::span<const OperatorRow> more :
         {IsoOperators(), {kCommonOperators}, {kSwiOperators}, {kSicstusOperators}}) {
      rows.insert(rows.end(), more.begin(), more.end());
    }
    return rows;
  }();
  return kRows;
}

}  // namespace sft
