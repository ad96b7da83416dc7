// The main command: writes F(P), SF(P), or the program in one of two plainer forms.
#ifndef SFT_TRANSFORM_REWRITE_TRANSFORM_COMMAND_H_
#define SFT_TRANSFORM_REWRITE_TRANSFORM_COMMAND_H_

#include <array>
#include <cstdint>
#include <string>

#include "transform/rewrite/export.h"
#include "transform/session/console.h"
#include "transform/session/session.h"

namespace sft {

enum class Emit : uint8_t { kF, kSf, kWhen, kTerms };

struct TransformOptions {
  std::string output;  // empty or "-" for standard output
  Emit emit = Emit::kF;
  bool no_simplify = false;
  ExportOptions exports;
};

// Those that --print-after can name, before kExportPasses.
inline constexpr auto kCorePasses = std::to_array<ExportPass>({
    {"resolve", "R: the source with its names and delay forms resolved, and all its control"},
    {"dicts", "puts a variable in place of each dict"},
    {"closures", "copies predicates for the closures that they are passed"},
    {"specialise", "copies predicates for the ways in which they are called"},
    {"purify", "P: drops cuts, negation and side effects"},
    {"copies", "marks where a waiting call may be copied"},
    {"effects", "keeps what is assumed of goals whose effects outlive backtracking"},
    {"qualify", "lets meta-arguments arrive with a module"},
    {"asides", "gives the goals of findall/3 and its family their own variables"},
    {"lower", "finishes P: drops unused predicates, and names the others"},
    {"rate", "counts the goals that are exact, approximate and assumed"},
    {"outline", "moves deeply nested goals into helper predicates"},
    {"sf", "SF(P)"},
    {"f", "F(P), to the letter of its definition"},
    {"simplify", "drops what cannot flounder from the _f side"},
});

ExitStatus RunTransform(const CommonOptions& common, const TransformOptions& options,
                        const Console& console);

}  // namespace sft

#endif  // SFT_TRANSFORM_REWRITE_TRANSFORM_COMMAND_H_
