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

constexpr auto kNuOperators = std::to_array<OperatorRow>({
    {1170, kXfy, "else"},
    {1160, kFx, "if"},
    {1150, kXfx, "then"},
    {1150, kFx, "pure lib useIf"},
    {950, kFxy, "all some gAll gSome"},
    {920, kXfy, "=> <= <=>"},
    {900, kFy, "~ once"},
});

constexpr auto kEclipseOperators = std::to_array<OperatorRow>({
    {1150, kFx, "reexport local demon skipped traceable untraceable"},
    {1050, kXfx, "except"},
    {900, kFy, "~ once"},
    {700, kXfx, R"(:: #= #\= #< #> #=< #>= $= $\= $< $> $=< $>=)"},
    {650, kXfx, "@ of"},
    {600, kXfx, ".."},
});

constexpr auto kCiaoOperators = std::to_array<OperatorRow>({
    {1150, kFx, "data concurrent"},
    {950, kXfy, "&"},
});

}  // namespace

Syntax::Syntax(Dialect of, TermStore& terms) : dialect(of) {
  const auto allow = [&](std::span<const OperatorRow> rows) {
    fallback_operators.Define(Definitions(rows, terms));
  };
  allow(kSwiOperators);
  allow(kSicstusOperators);
  allow(kFallbackOperators);
  Define(Definitions(IsoOperators(), terms));
  Define(Definitions(kCommonOperators, terms));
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
      allow(kNuOperators);
      UseDotLists();
      break;
    case Dialect::kEclipse:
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
