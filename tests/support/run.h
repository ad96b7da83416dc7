// Runs sf-transform and other programs from a test, without a shell.
#ifndef SFT_TESTS_SUPPORT_RUN_H_
#define SFT_TESTS_SUPPORT_RUN_H_

#include <string>
#include <string_view>
#include <vector>

namespace sft::test {

struct Outcome {
  int status = 0;  // as in a shell: 128 + N after signal N, 127 if the program cannot start
  std::string out;
  std::string err;
};

// Looks argv[0] up on PATH. A program that hangs is killed after five minutes.
Outcome RunProgram(std::vector<std::string> argv, std::string_view input = "");
// Runs the sf-transform of this build.
Outcome RunTool(std::vector<std::string> args, std::string_view input = "");

std::string ToolPath();
// The full path of a file of the project, such as "runtime-prolog/output/encoding.pl".
std::string SourcePath(std::string_view relative);
// The full path of a file in examples/.
std::string Example(std::string_view name);
// Empty if the file cannot be read.
std::string FileText(const std::string& path);

// A new folder, which is removed with all that it holds.
class TempDir {
 public:
  TempDir();
  TempDir(const TempDir&) = delete;
  TempDir& operator=(const TempDir&) = delete;
  ~TempDir();

  std::string Path(std::string_view name) const;
  // Returns the file's path. The name may have folders in it.
  std::string Write(std::string_view name, std::string_view text) const;

 private:
  std::string root_;
};

}  // namespace sft::test

#endif  // SFT_TESTS_SUPPORT_RUN_H_
