// What the differential tests know of a call's arguments, worked out from the definitions of the
// domains and not from the analyser's tables.
#ifndef SFT_TESTS_DIFFERENTIAL_ARGUMENTS_H_
#define SFT_TESTS_DIFFERENTIAL_ARGUMENTS_H_

#include <string>
#include <string_view>
#include <vector>

#include "grammar/read/reader.h"
#include "grammar/terms/term_walks.h"

namespace sft::test {

struct ArgumentShape {
  bool is_var = false;
  bool is_ground = true;
  bool is_list = false;
  bool ends_in_var = false;

  std::string ElementIn(std::string_view domain) const {
    std::string groundness = is_ground ? "ground" : "nonground";
    if (domain == "ground") return groundness;
    if (ends_in_var) return is_var ? "var" : "partial_list";
    return groundness + (is_list ? "_list" : "_other");
  }

  bool Fits(std::string_view mode) const {
    return mode == "any" || (mode == "nonvar" && !is_var) || (mode == "list" && is_list) ||
           (mode == "ground" && is_ground);
  }
};

struct CallShape {
  std::string name;
  std::vector<ArgumentShape> arguments;
};

// A variable of the call may be free, or encoded as 'VAR'(N).
inline CallShape ShapeOfCall(const std::string& text) {
  Sources sources;
  TermStore terms;
  const Term call = ReadTerms("call", text + " .", sources, terms).value().at(0);
  const auto is_var = [&terms](Term term) {
    return term.is_variable() || terms.Is(term, terms.Intern("VAR"), 1);
  };
  CallShape shape{.name = std::string(terms.Text(terms.Name(call)))};
  for (Term term : terms.Args(call)) {
    ArgumentShape argument{.is_var = is_var(term)};
    ForEachSubterm(terms, term, [&](Term part) { argument.is_ground &= !is_var(part); });
    while (terms.Is(term, kCons, 2)) term = terms.Arg(term, 1);
    argument.is_list = term.Is(kNil);
    argument.ends_in_var = is_var(term);
    shape.arguments.push_back(argument);
  }
  return shape;
}

}  // namespace sft::test

#endif  // SFT_TESTS_DIFFERENTIAL_ARGUMENTS_H_
