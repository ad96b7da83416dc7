// Real programs: the files that come with SWI-Prolog, read where they are installed.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <iostream>
#include <sstream>
#include <string>
#include <vector>

#include "grammar/base/text.h"
#include "tests/support/run.h"
#include "tests/support/swi_files.h"

namespace sft::test {
namespace {

constexpr size_t kCorpusParts = 4;
#ifdef SFT_SANITIZED
constexpr size_t kCorpusSampling = 6;
#else
constexpr size_t kCorpusSampling = 1;
#endif

// Each part is a test of its own, so that the parts can run in parallel.
class SwiCorpus : public testing::TestWithParam<size_t> {
 protected:
  static std::vector<std::string> Part(std::initializer_list<std::string_view> folders) {
    std::vector<std::string> files;
    size_t index = 0;
    for (const std::string_view folder : folders) {
      for (std::string& file : SwiFiles(folder)) {
        if (index++ % (kCorpusParts * kCorpusSampling) == GetParam()) {
          files.push_back(std::move(file));
        }
      }
    }
    // Debian's core package alone has about half of these.
    EXPECT_GT(index, 400U) << "a part of SWI-Prolog's library is missing";
    return files;
  }

  static std::string AskSwi(std::string_view entry, const std::vector<std::string>& files) {
    std::vector<std::string> argv = {"swipl",
                                     "-f",
                                     "none",
                                     "-g",
                                     Cat("corpus:", entry),
                                     "-g",
                                     "halt(0)",
                                     SourcePath("tests/corpus/corpus.pl"),
                                     "--"};
    argv.insert(argv.end(), files.begin(), files.end());
    const Outcome outcome = RunProgram(argv);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome.out;
  }

  // Each readable file, followed by the file that the tool made of it.
  std::vector<std::string> TransformReadable(const std::string& emit) {
    const std::vector<std::string> all = Part({"boot", "customize", "demo", "library", "test"});
    std::istringstream readable(AskSwi("print_readable", all));
    std::vector<std::string> pairs;
    for (std::string file; std::getline(readable, file);) {
      const std::string output = folder_.Path(Cat("output", pairs.size(), ".pl"));
      const Outcome outcome = RunTool({emit, "--dialect=swi", file, "-o", output});
      EXPECT_EQ(outcome.status, 0) << file << "\n" << outcome.err.substr(0, 1000);
      if (outcome.status == 0) pairs.insert(pairs.end(), {file, output});
    }
    std::cout << pairs.size() / 2 << " of " << all.size() << " files\n";
    EXPECT_GT(pairs.size() / 2, all.size() / 2);
    return pairs;
  }

 private:
  TempDir folder_;
};

TEST_P(SwiCorpus, SwiReadsTheSameTermsFromOurOutput) {
  EXPECT_EQ(AskSwi("print_differences", TransformReadable("--emit=terms")), "");
}

TEST_P(SwiCorpus, TransformedFilesLoadWithoutAWarning) {
  EXPECT_EQ(AskSwi("print_load_messages", TransformReadable("--emit=f")), "");
}

TEST_P(SwiCorpus, LibraryFilesTransformWithTheLibraryPath) {
  for (const std::string& file : Part({"library"})) {
    const Outcome outcome = RunTool({Cat("--library-path=", SwiFolder("library")), file});
    EXPECT_EQ(outcome.status, 0) << file << "\n" << outcome.err.substr(0, 1000);
  }
}

INSTANTIATE_TEST_SUITE_P(Parts, SwiCorpus, testing::Range(size_t{0}, kCorpusParts));

TEST(ExampleCorpus, OutputLoadsInGnuPrologWithoutAWarning) {
  const TempDir folder;
  const std::string output = folder.Path("output.pl");
  for (const auto& example : std::filesystem::directory_iterator(Example(""))) {
    for (const char* flag : {"--emit=f", "--emit=sf", "--no-simplify"}) {
      SCOPED_TRACE(Cat(example.path().string(), " ", flag));
      ASSERT_EQ(RunTool({flag, example.path(), "-o", output}).status, 0);
      const Outcome loaded = RunProgram({"gprolog", "--consult-file", output}, "halt.\n");
      EXPECT_THAT(loaded.out, testing::HasSubstr("output.pl compiled"));
      EXPECT_THAT(loaded.out + loaded.err, testing::Not(testing::ContainsRegex("warning|error")));
    }
  }
}

}  // namespace
}  // namespace sft::test
