// What the JSON of all commands has in common.
#ifndef SFT_TRANSFORM_SESSION_JSON_H_
#define SFT_TRANSFORM_SESSION_JSON_H_

#include <nlohmann/json.hpp>
#include <string>

#include "grammar/base/unicode.h"
#include "grammar/source/source.h"

namespace sft {

using Json = nlohmann::ordered_json;

// Null if the place is not known.
inline Json LocationJson(Range where, const Sources& sources) {
  if (!where.known()) return nullptr;
  const Location location = sources.Locate(where);
  return {{"file", location.file}, {"line", location.line}, {"column", location.column}};
}

// A file's name need not be UTF-8, and no text may steer a terminal.
inline std::string JsonText(const Json& value, int indent = -1) {
  return WithControlsEscaped(value.dump(indent, ' ', false, Json::error_handler_t::replace));
}

}  // namespace sft

#endif  // SFT_TRANSFORM_SESSION_JSON_H_
