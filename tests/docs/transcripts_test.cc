// Runs each `console` block of the manual, and compares what it prints.
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "grammar/base/text.h"
#include "tests/support/run.h"

namespace sft::test {
namespace {

struct Transcript {
  std::string script;
  std::string printed;
};

std::vector<Transcript> TranscriptsOf(const std::string& page) {
  std::vector<Transcript> transcripts;
  const std::vector<std::string> lines = absl::StrSplit(FileText(page), '\n');
  bool inside = false;
  for (const std::string& line : lines) {
    if (line.starts_with("```")) {
      inside = line == "```console";
      if (inside) transcripts.emplace_back();
    } else if (inside && line.starts_with("$ ")) {
      transcripts.back().script += line.substr(2) + "\n";
    } else if (inside) {
      transcripts.back().printed += line + "\n";
    }
  }
  return transcripts;
}

// Those that need a person at the keyboard, or a tool that Debian does not have.
bool CannotRun(const Transcript& transcript) {
  return absl::StrContains(transcript.printed, "?- ") ||
         absl::StrContains(transcript.script, "ciaopp") ||
         absl::StrContains(transcript.script, "dm.pl");
}

std::string WithoutRatings(const std::string& printed) {
  std::string rest;
  for (const absl::string_view line : absl::StrSplit(printed, '\n')) {
    if (!absl::StartsWith(line, "sf-transform: dialect")) rest += Cat(line, "\n");
  }
  rest.pop_back();
  return rest;
}

void Update(const std::string& page, const Transcript& transcript, const std::string& printed) {
  const std::string text =
      absl::StrReplaceAll(FileText(page), {{transcript.printed + "```", printed + "```"}});
  std::ofstream(page) << text;
}

TEST(Manual, EachTranscriptIsWhatTheCommandsPrint) {
  namespace fs = std::filesystem;
  std::vector<std::string> pages = {SourcePath("README.md")};
  for (const auto& entry : fs::directory_iterator(SourcePath("docs"))) {
    if (entry.path().extension() == ".md") pages.push_back(entry.path());
  }
  const TempDir folder;
  fs::copy(SourcePath("examples"), folder.Path("examples"));
  int compared = 0;
  for (const std::string& page : pages) {
    for (const Transcript& transcript : TranscriptsOf(page)) {
      if (CannotRun(transcript)) continue;
      const std::string printed =
          RunProgram({"sh", "-c",
                      "cd \"$0\"; PATH=$1:$PATH; export LC_ALL=C; exec 2>&1\n" + transcript.script,
                      folder.Path(""), fs::path(ToolPath()).parent_path()})
              .out;
      const bool shows_ratings = absl::StrContains(transcript.printed, "sf-transform: dialect");
      const std::string shown = shows_ratings ? printed : WithoutRatings(printed);
      if (shown != transcript.printed && std::getenv("SFT_UPDATE_DOCS") != nullptr) {
        Update(page, transcript, shown);
      }
      EXPECT_EQ(shown, transcript.printed) << page << "\n" << transcript.script;
      ++compared;
    }
  }
  EXPECT_GE(compared, 15);
}

}  // namespace
}  // namespace sft::test
