// How to read a program.
#ifndef SFT_PASSES_LOAD_LOAD_OPTIONS_H_
#define SFT_PASSES_LOAD_LOAD_OPTIONS_H_

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "grammar/terms/syntax.h"
#include "passes/model/program.h"

namespace sft {

struct LoadOptions {
  std::vector<std::string> files;  // "-" is standard input, and a folder is the project in it
  std::vector<std::string> goals;
  std::optional<Dialect> dialect;          // or else chosen for each file
  std::vector<std::string> library_paths;  // each DIR, or ALIAS=DIR
  bool system_library = true;
  std::vector<std::string> operators;  // each as in "op(700,xfx,===)"
  std::string encoding;                // or else found out for each file
  DifMeaning dif = DifMeaning::kDelay;
  bool keep_going = false;
  // False leaves all but `files` unread.
  bool follow_loads = true;
  // Stands in for reading standard input, if it is set.
  std::optional<std::string> standard_input;
  // If set, it gets each term of `files` with the syntax that read it, and terms count only for
  // what they say about syntax.
  std::function<void(Term, const Syntax&)> on_term;
  // Is told the name of the file that is being read, now and then.
  std::function<void(std::string_view)> progress = [](std::string_view) {};
};

}  // namespace sft

#endif  // SFT_PASSES_LOAD_LOAD_OPTIONS_H_
