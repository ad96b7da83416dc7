// The modes that authors write for their readers: PlDoc headers, `:- mode`, and Ciao's `:- pred`.
#ifndef SFT_TRANSFORM_STUDY_DOCUMENTED_MODES_H_
#define SFT_TRANSFORM_STUDY_DOCUMENTED_MODES_H_

#include <vector>

#include "passes/model/mode.h"
#include "transform/session/session.h"

namespace sft {

struct DocumentedMode {
  Mode mode;
  Range where;
  // The same with `ground` for each `+` that has no type, which often means that.
  Mode generous;
};

// For the user's predicates in session.program(). What cannot be read is passed over.
std::vector<DocumentedMode> FindDocumentedModes(Session& session);

}  // namespace sft

#endif  // SFT_TRANSFORM_STUDY_DOCUMENTED_MODES_H_
