// Libraries that need not be read, and their operators.
#ifndef SFT_PASSES_LOAD_KNOWN_LIBRARIES_H_
#define SFT_PASSES_LOAD_KNOWN_LIBRARIES_H_

#include <cstdint>
#include <span>
#include <string_view>

#include "grammar/terms/operators.h"

namespace sft {

enum class LibraryKind : uint8_t {
  kPlain,
  kExpands,  // it rewrites the clauses of the files that load it
  // Its source is never read, even if it is found: it implements delays, closures or constraints
  // by means that would hide what they mean.
  kModelled,
  kOurs,  // as kModelled, and a file of that name in runtime-prolog/systems/ defines it
};

struct KnownLibrary {
  std::string_view name;
  LibraryKind kind = LibraryKind::kPlain;
  std::span<const OperatorRow> operators;
};

std::span<const KnownLibrary> KnownLibraries();

// `path` is as in library(clp/clpfd). Null if it is not known.
const KnownLibrary* FindKnownLibrary(std::string_view path);

}  // namespace sft

#endif  // SFT_PASSES_LOAD_KNOWN_LIBRARIES_H_
