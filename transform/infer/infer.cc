#include "transform/infer/infer.h"

#include "transform/infer/inference.h"

namespace sft {

ExitStatus RunInfer(const CommonOptions& common, const InferOptions& options,
                    const Console& console) {
  Session session(common, console);
  Study study(session);
  if (!study.Build({.modes = options.modes})) return ExitStatus::kBadInput;
  std::vector<Mode> modes = study.asked();
  if (modes.empty()) {
    for (const EntryMode& entry : study.EntryModes()) modes.push_back(entry.mode);
  }
  const Inference inference = Infer(study, modes);
  session.ReportRatings();
  OutputBuffer out(console.out);
  if (options.format == InferFormat::kJson) {
    WriteInferenceJson(inference, session.workspace().sources, out);
  } else {
    WriteInferenceText(inference, study, out);
  }
  out.Flush();
  return session.StrictStatus();
}

}  // namespace sft
