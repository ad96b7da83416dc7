#include "passes/top_down/mode_types.h"

#include <algorithm>
#include <array>
#include <vector>

#include "absl/strings/str_join.h"
#include "grammar/base/text.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/writer.h"

namespace sft {
namespace {

struct ClassName {
  std::string_view name;
  Classes classes;
};

// The narrowest first.
constexpr auto kClassNames = std::to_array<ClassName>({{"integer", kIntegers},
                                                       {"atom", kAtoms},
                                                       {"number", kIntegers | kFractions},
                                                       {"atomic", kConstants},
                                                       {"compound", kCompounds},
                                                       {"callable", kAtoms | kCompounds},
                                                       {"float", kFractions},
                                                       {"string", kOtherConstants},
                                                       {"nonvar", kNonvars}});
constexpr size_t kPrintedClasses = 6;

class TypeReader {
 public:
  TypeReader(const Program& program, const TermStore& terms, Groundness ground)
      : program_(program), terms_(terms), ground_(ground) {}

  TypeGraph Read(Term written) && {
    const TypeId root = NodeFor(written, {});
    return Rooted(graph_, root);
  }

 private:
  using Parameters = absl::flat_hash_map<Term, TypeId>;

  TypeId Add(TypeNode node) {
    graph_.push_back(std::move(node));
    return TypeId{static_cast<uint32_t>(graph_.size() - 1)};
  }

  TypeId NodeFor(Term written, const Parameters& parameters) {
    constexpr size_t kMostNodes = 400;  // a declaration may nest itself without end
    if (const auto given = parameters.find(written); given != parameters.end())
      return given->second;
    if (written.is_variable() || graph_.size() > kMostNodes) return Anything();
    if (const auto declared = program_.types.find(terms_.FunctorOf(written));
        written.is_callable() && declared != program_.types.end())
      return Declared(declared->second, written, parameters);
    const TypeWord word = ReadTypeWord(written, terms_);
    if (word.is_list) {
      const TypeId element =
          written.is_compound() ? NodeFor(terms_.Arg(written, 0), parameters) : Named(word);
      const TypeId list = Add({});
      graph_[Index(list)].cases = {{Label::Nil()}, {Label::Cons(), {element, list}}};
      return list;
    }
    if (!word.constants.empty()) return Add({.cases = Cases(word.constants, {})});
    return word.base.empty() ? Add({.cases = Cases({&written, 1}, parameters)}) : Named(word);
  }

  TypeId Anything() { return Add({kNonvars | kVariables, Groundness::kUnknown}); }

  TypeId Named(const TypeWord& word) {
    if (word.base == "ground") return Add({kNonvars, ground_});
    if (word.base == "pair")
      return Add({.cases = {{{TermKind::kCompound, "-"_s, 2}, {Anything(), Anything()}}}});
    const auto* const named = std::ranges::find(kClassNames, word.base, &ClassName::name);
    if (named == kClassNames.end()) return Anything();
    TypeNode node = {named->classes, Groundness::kUnknown};
    // Outside SWI-Prolog, [] is an atom.
    if ((named->classes & kAtoms) != 0 && !program_.only_for_swi) node.cases = {{Label::Nil()}};
    return Add(std::move(node));
  }

  std::vector<TypeCase> Cases(std::span<const Term> alternatives, const Parameters& parameters) {
    std::vector<TypeCase> cases;
    for (const Term alternative : alternatives) {
      TypeCase item = {Label::Of(alternative, terms_)};
      for (const Term argument : terms_.Args(alternative))
        item.arguments.push_back(NodeFor(argument, parameters));
      const auto place = std::ranges::lower_bound(cases, item.label, {}, &TypeCase::label);
      if (place == cases.end() || place->label != item.label) {
        cases.insert(place, std::move(item));
      } else {
        // A graph has one case for each label.
        for (TypeId& argument : place->arguments) argument = Anything();
      }
    }
    return cases;
  }

  TypeId Declared(const TypeDeclaration& declaration, Term written, const Parameters& outer) {
    Parameters parameters;
    TypeIds arguments;
    for (uint32_t i = 0; i < terms_.Arity(written); ++i) {
      arguments.push_back(NodeFor(terms_.Arg(written, i), outer));
      parameters.emplace(terms_.Arg(declaration.head, i), arguments.back());
    }
    const auto key = std::pair(terms_.Name(written), arguments);
    if (const auto known = instances_.find(key); known != instances_.end()) return known->second;
    const TypeId id = instances_[key] = Add({});
    std::vector<TypeCase> cases = Cases(declaration.alternatives, parameters);
    graph_[Index(id)].cases = std::move(cases);
    return id;
  }

  const Program& program_;
  const TermStore& terms_;
  Groundness ground_;
  TypeGraph graph_;
  absl::flat_hash_map<std::pair<Symbol, TypeIds>, TypeId> instances_;
};

Word WordOfType(TypeId type, Types& types) {
  if (types.IsGround(type)) return Word::kGround;
  if (types.IsList(type)) return Word::kList;
  return type == TypeId::kAny ? Word::kAny : Word::kNonvar;
}

std::string TypeText(TypeId type, int depth, Types& types, const TermStore& terms) {
  const TypeNode& node = types[type];
  const auto constant = [&](const TypeCase& item) {
    return TermText(terms, Term::Leaf(item.label.kind, item.label.name), 999);
  };
  Classes classes = node.classes;
  for (const TypeCase& item : node.cases) classes |= ClassOf(item.label);
  constexpr size_t kMostConstants = 5;
  if (node.classes == 0 && (classes & kCompounds) == 0 && node.cases.size() <= kMostConstants) {
    std::vector<std::string> names;
    for (const TypeCase& item : node.cases) names.push_back(constant(item));
    std::ranges::sort(names);
    return Cat("oneof([", absl::StrJoin(names, ", "), "])");
  }
  if (depth > 0 && types.IsList(type)) {
    const TypeId elements = types.Elements(type);
    return elements == TypeId::kAny
               ? "list"
               : Cat("list(", TypeText(elements, depth - 1, types, terms), ")");
  }
  if (depth > 0 && node.classes == 0 && node.cases.size() == 1 &&
      node.cases[0].label != Label::Cons()) {
    const Label label = node.cases[0].label;
    std::vector<std::string> arguments;
    for (const TypeId argument : node.cases[0].arguments)
      arguments.push_back(TypeText(argument, depth - 1, types, terms));
    if (label.name == "-"_s && label.arity == 2)
      return Cat("(", arguments[0], "-", arguments[1], ")");
    return Cat(TermText(terms, Term::Atom(label.name)), "(", absl::StrJoin(arguments, ", "), ")");
  }
  for (const ClassName& named : std::span(kClassNames).first(kPrintedClasses)) {
    const bool says_more = (named.classes & kCompounds) == 0 || !types.IsGround(type);
    if ((classes & ~named.classes) == 0 && says_more) return std::string(named.name);
  }
  return std::string(WordText(WordOfType(type, types)));
}

}  // namespace

TypeId TypeNamed(Term written, const Program& program, const TermStore& terms, Types& types) {
  if (!CheckType(written, program, terms).ok()) return TypeId::kAny;
  return types.FromGraph(TypeReader(program, terms, Groundness::kGround).Read(written));
}

Heap CallPatternOf(const Mode& mode, const Program& program, const TermStore& terms,
                   HeapContext& context) {
  Types& types = context.types;
  // By ArgumentMode.
  const std::array plain = {TypeId::kAny, TypeId::kNonvar, types.ListOf(TypeId::kAny),
                            TypeId::kFinite};
  Heap heap(context);
  Nodes may_share;
  for (size_t i = 0; i < mode.arguments.size(); ++i) {
    if (mode.IsVar(i)) {
      heap.roots.push_back(heap.NewVariable());
      continue;
    }
    const std::optional<Term> finer = mode.FinerAt(i);
    heap.roots.push_back(heap.NewLeaf(
        finer ? types.FromGraph(TypeReader(program, terms, Groundness::kFinite).Read(*finer))
              : plain[static_cast<size_t>(mode.arguments[i])]));
    may_share.push_back(heap.roots.back());
  }
  heap.Bind(may_share, /*entangle=*/true);
  for (const auto& [inner, outer] : WithinPairs(mode, terms))
    heap.AddRule(heap.roots[inner], {&heap.roots[outer], 1});
  return heap;
}

bool Fits(const Heap& call, const Mode& mode, const Program& program, const TermStore& terms) {
  Types& types = call.types();
  // By ArgumentMode.
  const std::array plain = {TypeId::kAny, TypeId::kNonvar, types.ListOf(TypeId::kAny),
                            TypeId::kGround};
  for (size_t i = 0; i < mode.arguments.size(); ++i) {
    const std::optional<Term> finer = mode.FinerAt(i);
    const TypeId wanted = finer ? TypeNamed(*finer, program, terms, types)
                                : plain[static_cast<size_t>(mode.arguments[i])];
    if (!types.IsWithin(call.TypeOf(call.roots[i]), wanted) ||
        (mode.IsVar(i) && WordFor(call, i) != Word::kVar))
      return false;
  }
  return std::ranges::all_of(WithinPairs(mode, terms), [&](const auto& pair) {
    Heap bound = call;
    return !bound.Restrict(call.roots[pair.second], TypeId::kGround) ||
           bound.IsGround(call.roots[pair.first]);
  });
}

std::string_view WordText(Word word) {
  constexpr auto kWords =
      std::to_array<std::string_view>({"ground", "list", "nonvar", "var", "any"});
  return kWords[static_cast<size_t>(word)];
}

Word WordFor(const Heap& pattern, size_t argument) {
  const NodeId root = pattern.roots[argument];
  if (!pattern.IsFree(root)) return WordOfType(pattern.TypeOf(root), pattern.types());
  const auto sharers = std::ranges::count_if(
      pattern.roots, [&](NodeId other) { return pattern.MayShare(root, other); });
  return sharers == 1 && !pattern.IsWatched({&root, 1}) ? Word::kVar : Word::kAny;
}

std::optional<std::string> FinerType(const Heap& pattern, size_t argument, const TermStore& terms) {
  constexpr int kDepth = 2;
  const TypeId type = pattern.TypeOf(pattern.roots[argument]);
  std::string text = TypeText(type, kDepth, pattern.types(), terms);
  if (text == WordText(WordOfType(type, pattern.types()))) return std::nullopt;
  return text;
}

}  // namespace sft
