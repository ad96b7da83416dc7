#include "passes/model/type_words.h"

#include <algorithm>
#include <array>

#include "grammar/base/text.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/writer.h"

namespace sft {
namespace {

struct NamedType {
  std::string_view name;
  uint32_t arity;
  std::string_view base;
  bool is_list = false;
};

// clang-format off
constexpr auto kNamedTypes = std::to_array<NamedType>({
    {"any", 0, "any"}, {"var", 0, "any"}, {"within", 1, "any"}, {"acyclic", 0, "any"},
    {"list_or_partial_list", 0, "any"}, {"nonvar", 0, "nonvar"}, {"ground", 0, "ground"},
    {"integer", 0, "integer"}, {"int", 0, "integer"}, {"nonneg", 0, "integer"},
    {"positive_integer", 0, "integer"}, {"negative_integer", 0, "integer"}, {"code", 0, "integer"},
    {"number", 0, "number"}, {"rational", 0, "number"}, {"between", 2, "number"},
    {"float", 0, "float"}, {"atom", 0, "atom"}, {"symbol", 0, "atom"}, {"char", 0, "atom"},
    {"boolean", 0, "atom"}, {"bool", 0, "atom"}, {"string", 0, "string"}, {"atomic", 0, "atomic"},
    {"constant", 0, "atomic"}, {"stream", 0, "atomic"}, {"text", 0, "ground"},
    {"compound", 0, "compound"}, {"dict", 0, "compound"}, {"callable", 0, "callable"},
    {"pair", 0, "pair"}, {"list", 0, "any", true}, {"proper_list", 0, "any", true},
    {"list", 1, "any", true}, {"proper_list", 1, "any", true}, {"chars", 0, "atom", true},
    {"codes", 0, "integer", true},
});
// clang-format on

const TypeDeclaration* DeclarationOf(Term written, const Program& program, const TermStore& terms) {
  const auto found =
      written.is_callable() ? program.types.find(terms.FunctorOf(written)) : program.types.end();
  return found == program.types.end() ? nullptr : &found->second;
}

// The types among its arguments.
std::span<const Term> InnerTypes(Term written, const Program& program, const TermStore& terms) {
  const TypeWord word = ReadTypeWord(written, terms);
  const bool has_types = word.is_list || (word.base.empty() && word.constants.empty()) ||
                         DeclarationOf(written, program, terms) != nullptr;
  return has_types ? terms.Args(written) : std::span<const Term>();
}

bool IsGroundType(Term written, const Program& program, const TermStore& terms,
                  std::vector<const TypeDeclaration*>& open) {
  // Inside a declaration it is a parameter, whose argument is judged where it is given.
  if (written.is_variable()) return !open.empty();
  const auto is_ground = [&](Term inner) { return IsGroundType(inner, program, terms, open); };
  if (!std::ranges::all_of(InnerTypes(written, program, terms), is_ground)) return false;
  if (const TypeDeclaration* declaration = DeclarationOf(written, program, terms)) {
    if (std::ranges::count(open, declaration) > 0) return true;
    open.push_back(declaration);
    return std::ranges::all_of(declaration->alternatives, [&](Term alternative) {
      return std::ranges::all_of(terms.Args(alternative), [&](Term inner) {
        return inner.is_variable() ? Contains(terms, declaration->head, inner) : is_ground(inner);
      });
    });
  }
  const TypeWord word = ReadTypeWord(written, terms);
  constexpr auto kOpen =
      std::to_array<std::string_view>({"any", "nonvar", "compound", "callable", "pair"});
  return (word.is_list && written.is_compound()) || std::ranges::count(kOpen, word.base) == 0;
}

}  // namespace

TypeWord ReadTypeWord(Term written, const TermStore& terms) {
  if (!written.is_callable()) return {};
  const std::string_view name = terms.Text(terms.Name(written));
  if (name == "oneof" && terms.Arity(written) == 1) {
    const std::vector<Term> items =
        ListElements(terms, terms.Arg(written, 0)).value_or(std::vector<Term>());
    const bool are_constants = std::ranges::none_of(
        items, [](Term item) { return item.is_variable() || item.is_compound(); });
    return are_constants && !items.empty() ? TypeWord{.constants = items} : TypeWord{"nonvar"};
  }
  const auto* const found = std::ranges::find_if(kNamedTypes, [&](const NamedType& type) {
    return type.name == name && type.arity == terms.Arity(written);
  });
  return found == kNamedTypes.end() ? TypeWord() : TypeWord{found->base, found->is_list};
}

bool IsTypeOfMustBe(Term written, const TermStore& terms) {
  const TypeWord word = ReadTypeWord(written, terms);
  if (word.is_list && written.is_compound()) return IsTypeOfMustBe(terms.Arg(written, 0), terms);
  return !word.base.empty() || !word.constants.empty();
}

absl::Status CheckType(Term written, const Program& program, const TermStore& terms) {
  const TypeWord word = ReadTypeWord(written, terms);
  if (written.is_atom() && !written.Is(kNil) && word.base.empty() &&
      DeclarationOf(written, program, terms) == nullptr)
    return absl::InvalidArgumentError(Cat(BriefTermText(terms, written), " is no type"));
  absl::Status status;
  for (const Term inner : InnerTypes(written, program, terms))
    status.Update(CheckType(inner, program, terms));
  return status;
}

bool IsGroundType(Term written, const Program& program, const TermStore& terms) {
  std::vector<const TypeDeclaration*> open;
  return IsGroundType(written, program, terms, open);
}

}  // namespace sft
