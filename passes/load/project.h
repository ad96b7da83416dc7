// The Prolog files in a folder.
#ifndef SFT_PASSES_LOAD_PROJECT_H_
#define SFT_PASSES_LOAD_PROJECT_H_

#include <string>
#include <vector>

namespace sft {

// All in and below `folder`, but for hidden ones and Perl scripts. A file that another seems to
// load comes after those that none does, so that it is read in its place and with its operators.
std::vector<std::string> ProjectFiles(const std::string& folder);

// The other files of the project that `file` seems to belong to, nearest first, and not too many.
std::vector<std::string> FilesNear(const std::string& file);

}  // namespace sft

#endif  // SFT_PASSES_LOAD_PROJECT_H_
