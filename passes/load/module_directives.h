// Directives that start a module, export from it, or load other files.
#ifndef SFT_PASSES_LOAD_MODULE_DIRECTIVES_H_
#define SFT_PASSES_LOAD_MODULE_DIRECTIVES_H_

#include <optional>
#include <vector>

#include "passes/load/context.h"

namespace sft {

// module/1,2,3. Returns the module, with its exports and their operators entered. A header without
// a name takes `file_stem`.
ModuleId ReadModuleHeader(Term header, Symbol file_stem, const TermContext& context);

// The items of an export list, or of export/1.
void ReadExports(Term items, ModuleId module, const TermContext& context);

// Ciao's packages, from module/3 or use_package/1.
void ReadPackages(Term packages, const TermContext& context);

struct LoadRequest {
  std::vector<Term> files;
  bool textual = false;  // include/1
  Import import;         // all but its module
  Term import_list;      // as it was written
  std::vector<Term> unknown_options;
};

// Nothing if `directive` loads no file.
std::optional<LoadRequest> ReadLoadRequest(Term directive, TermStore& terms);

}  // namespace sft

#endif  // SFT_PASSES_LOAD_MODULE_DIRECTIVES_H_
