// `sf-transform undelay`: removes the delays that a program does not need.
#ifndef SFT_TRANSFORM_UNDELAY_UNDELAY_H_
#define SFT_TRANSFORM_UNDELAY_UNDELAY_H_

#include <string>
#include <vector>

#include "transform/session/session.h"

namespace sft {

struct UndelayOptions {
  std::vector<std::string> modes;
  bool reorder = false;
  // At most one of these three.
  std::string output;
  bool diff = false;
  bool in_place = false;
};

ExitStatus RunUndelay(const CommonOptions& given, const UndelayOptions& options,
                      const Console& console);

}  // namespace sft

#endif  // SFT_TRANSFORM_UNDELAY_UNDELAY_H_
