#include "passes/load/known_libraries.h"

#include <algorithm>
#include <array>

namespace sft {
namespace {

using enum OperatorType;

// SWI-Prolog's and SICStus's together.
constexpr auto kClpfdOperators = std::to_array<OperatorRow>({
    {760, kYfx, "#<==> #<=>"},
    {750, kXfy, "#==> #=>"},
    {750, kYfx, "#<== #<="},
    {740, kYfx, "#\\/"},
    {730, kYfx, "#\\"},
    {720, kYfx, "#/\\"},
    {710, kFy, "#\\"},
    {700, kXfx, "#> #< #>= #=< #= #\\= in ins in_set"},
    {450, kXfx, ".."},
});
constexpr auto kClpzOperators = [] {
  std::array<OperatorRow, kClpfdOperators.size() + 1> rows{{{150, kFx, "#"}}};
  std::ranges::copy(kClpfdOperators, rows.begin() + 1);
  return rows;
}();

constexpr auto kClpbOperators = std::to_array<OperatorRow>({{300, kFy, "~"}, {500, kYfx, "#"}});
constexpr auto kChrOperators = std::to_array<OperatorRow>({
    {1200, kXfx, "@"},
    {1190, kXfx, "pragma"},
    {1180, kXfx, "==> <=>"},
    {1150, kFx, "constraints chr_constraint chr_preprocessor handler rules chr_type"},
    {1150, kFx, "chr_declaration ?"},
    {1130, kXfx, "--->"},
    {1100, kXfx, "\\"},
    {500, kYfx, "#"},
});
constexpr auto kAttsOperators = std::to_array<OperatorRow>({{1150, kFx, "attribute"}});
constexpr auto kRecordOperators = std::to_array<OperatorRow>({{1150, kFx, "record"}});
constexpr auto kPersistencyOperators = std::to_array<OperatorRow>({{1150, kFx, "persistent"}});
constexpr auto kHtmlOperators = std::to_array<OperatorRow>({{1150, kFx, "html_meta"}});
constexpr auto kXpathOperators = std::to_array<OperatorRow>({{400, kFx, "// /"}, {200, kFy, "@"}});
constexpr auto kRdfOperators =
    std::to_array<OperatorRow>({{1150, kFx, "rdf_meta"}, {650, kXfx, "^^"}, {110, kXfx, "@"}});
constexpr auto kJsonOperators = std::to_array<OperatorRow>({{1150, kFx, "json_object"}});
constexpr auto kPceOperators = std::to_array<OperatorRow>({
    {1200, kXfx, ":-> :<-"},
    {910, kXfy, "::"},
    {250, kYfx, "?"},
    {200, kFy, "@"},
    {150, kXf, "..."},
    {125, kXf, "?"},
    {100, kXf, "*"},
    {100, kXfx, ".."},
});
constexpr auto kLambdaOperators = std::to_array<OperatorRow>({{201, kXfx, "+\\"}});
constexpr auto kTypeOperators =
    std::to_array<OperatorRow>({{1150, kFx, "type"}, {1130, kXfy, "--->"}});

using enum LibraryKind;

// clang-format off
constexpr auto kKnownLibraries = std::to_array<KnownLibrary>({
    {"when", kModelled}, {"freeze", kModelled}, {"coroutining", kModelled},
    {"plunit"}, {"dif", kModelled}, {"block", kModelled}, {"suspend", kModelled},
    {"yall", kModelled}, {"lambda", kModelled, kLambdaOperators}, {"apply_macros", kModelled},
    {"clpr", kModelled}, {"clpq", kModelled}, {"clpfd", kModelled, kClpfdOperators},
    {"bounds", kModelled, kClpfdOperators}, {"clpb", kModelled, kClpbOperators},
    {"chr", kModelled, kChrOperators}, {"clpz", kModelled, kClpzOperators},
    {"lazy_lists", kModelled}, {"pure_input", kModelled}, {"pio", kModelled}, {"reif", kOurs},
    {"typedef", kModelled, kTypeOperators},

    {"atts", kExpands, kAttsOperators}, {"record", kExpands, kRecordOperators},
    {"persistency", kExpands, kPersistencyOperators}, {"html_write", kExpands, kHtmlOperators},
    {"json_convert", kExpands, kJsonOperators}, {"pce", kExpands, kPceOperators},
    {"rdf_db", kExpands, std::span(kRdfOperators).first(1)}, {"rdf11", kExpands, kRdfOperators},

    {"xpath", kPlain, kXpathOperators}, {"aggregate"}, {"apply"}, {"assoc"}, {"avl"}, {"between"},
    {"debug"}, {"error"}, {"gensym"}, {"lists"}, {"option"}, {"ordsets"}, {"pairs"}, {"random"},
    {"readutil"}, {"solution_sequences"}, {"system"}, {"terms"}, {"time"}, {"timeout"},
});
// clang-format on

}  // namespace

std::span<const KnownLibrary> KnownLibraries() { return kKnownLibraries; }

const KnownLibrary* FindKnownLibrary(std::string_view path) {
  if (path.ends_with(".pl")) path.remove_suffix(3);
  const size_t slash = path.rfind('/');
  const std::string_view folder = slash == std::string_view::npos ? "" : path.substr(0, slash);
  if (!folder.empty() && folder != "clp" && folder != "http" && folder != "semweb" &&
      !folder.starts_with("dialect/")) {
    return nullptr;
  }
  for (const KnownLibrary& library : kKnownLibraries) {
    if (library.name == path.substr(slash + 1)) return &library;
  }
  return nullptr;
}

}  // namespace sft
