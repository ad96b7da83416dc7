// The two formats of `explore`.
#ifndef SFT_TRANSFORM_EXPLORE_REPORT_H_
#define SFT_TRANSFORM_EXPLORE_REPORT_H_

#include <span>
#include <string>
#include <string_view>

#include "transform/explore/answer.h"

namespace sft {

// Ends in a blank line.
std::string AnswerText(const FlounderedAnswer& answer, size_t number, const Sources& sources);
// The assumptions, if they bear on the verdict, and then the verdict on one line.
std::string SearchVerdictText(const SearchReport& report, const Sources& sources);

std::string SearchesJson(std::span<const SearchReport> reports, std::string_view engine,
                         const Sources& sources);

}  // namespace sft

#endif  // SFT_TRANSFORM_EXPLORE_REPORT_H_
