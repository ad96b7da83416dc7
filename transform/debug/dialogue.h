// How `debug` talks: to a person at a terminal, or to a program in lines of JSON.
#ifndef SFT_TRANSFORM_DEBUG_DIALOGUE_H_
#define SFT_TRANSFORM_DEBUG_DIALOGUE_H_

#include <cstdint>
#include <string>

#include "transform/debug/diagnosis.h"

namespace sft {

// The first three are those of Judgement.
enum class Response : uint8_t {
  kValid,
  kErroneous,
  kInadmissible,
  kUndo,
  kSkip,
  kTrust,
  kQuit,
  kEndOfInput
};

class Dialogue {
 public:
  Dialogue(Study& study, ProofTree& tree, bool json)
      : study_(study), console_(study.session().console()), tree_(tree), json_(json) {}

  Response Ask(CallId id);
  void Say(const std::string& text) const;
  void Report(const Bug& bug, size_t questions);
  void ReportNoBug(const std::string& why) const;

 private:
  void ShowClause(CallId id) const;
  Diagnostic Describe(const Bug& bug);
  Diagnostic DescribeDelay(CallId stuck);
  Range PlaceOf(const SearchSite* site) const;

  Study& study_;
  const Console& console_;
  ProofTree& tree_;
  bool json_;
  bool has_asked_ = false;
};

}  // namespace sft

#endif  // SFT_TRANSFORM_DEBUG_DIALOGUE_H_
