// The Prolog files that come with SWI-Prolog, where they are installed.
#ifndef SFT_TESTS_SUPPORT_SWI_FILES_H_
#define SFT_TESTS_SUPPORT_SWI_FILES_H_

#include <string>
#include <string_view>
#include <vector>

namespace sft::test {

// The full path of a folder in SWI-Prolog's home, such as "library". Throws without SWI-Prolog.
std::string SwiFolder(std::string_view name);

// The .pl files in and below that folder, sorted. Throws if there are none, so that a missing
// package cannot shrink a test in silence.
std::vector<std::string> SwiFiles(std::string_view folder);

}  // namespace sft::test

#endif  // SFT_TESTS_SUPPORT_SWI_FILES_H_
