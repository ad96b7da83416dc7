#include "passes/top_down/typed_domain.h"

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "grammar/base/text.h"
#include "grammar/write/writer.h"
#include "passes/top_down/mode_types.h"

namespace sft {
namespace {

// "list_atom_any" for list(atom-any): a name that every target can read.
std::string PlainName(std::string_view text) {
  std::string name;
  for (const char c : text) {
    if (absl::ascii_isalnum(static_cast<unsigned char>(c))) {
      name += c;
    } else if (!name.ends_with('_')) {
      name += '_';
    }
  }
  if (name.ends_with('_')) name.pop_back();
  return name;
}

class AutomatonBuilder {
 public:
  AutomatonBuilder(const Program& program, const TermStore& terms)
      : program_(program), terms_(terms), shapes_(DomainOf(DomainKind::kShape)) {
    for (Element shape = 0; shape < shapes_.size(); ++shape) states_.push_back({shape, {}});
  }

  void AddType(Term written, std::string_view name) {
    const TypeId id = TypeNamed(written, program_, terms_, types_);
    if (IsPlain(id)) return;
    written_.emplace_back(written, id);
    names_.try_emplace(id, PlainName(name));
  }

  // Nothing if it has too many elements.
  std::optional<Domain> Build() && {
    AddParts();
    Domain domain;
    // The tables are made again for as long as making them finds new elements.
    for (size_t known = 0; std::exchange(known, states_.size()) < states_.size();) {
      if (known > kMostElements) return std::nullopt;
      domain = Tables(known);
    }
    Describe(domain);
    return domain;
  }

 private:
  struct State {
    Element shape = 0;
    TypeIds types;  // in order

    friend bool operator==(const State&, const State&) = default;
  };

  // Whether the shape domain says all that is kept of it.
  bool IsPlain(TypeId id) { return types_[id].classes != 0 || id == types_.ListOf(TypeId::kAny); }

  bool Belongs(const State& state, TypeId id) {
    if (!IsPlain(id)) return std::ranges::binary_search(state.types, id);
    if (id == TypeId::kAny) return true;
    if (types_[id].classes == 0) return Has(shapes_.list, state.shape);
    return Has(types_.IsGround(id) ? shapes_.ground : shapes_.nonvar, state.shape);
  }

  // The types inside the named ones, and the symbols of all.
  void AddParts() {
    std::vector<TypeId> pending;
    for (const auto& [id, name] : names_) pending.push_back(id);
    for (size_t done = 0; done < pending.size();) {
      const TypeId id = pending[done++];
      for (const TypeCase& item : types_[id].cases) {
        owners_[item.label].push_back(id);
        for (const TypeId part : item.arguments) {
          if (!IsPlain(part) && names_.try_emplace(part, Cat(names_[id], "_part")).second)
            pending.push_back(part);
        }
      }
    }
    for (auto& [label, owners] : owners_) std::ranges::sort(owners);
  }

  Element ElementFor(const State& state) {
    const auto place = std::ranges::find(states_, state) - states_.begin();
    // One too many is enough to give up.
    if (place == std::ssize(states_) && states_.size() <= kMostElements) states_.push_back(state);
    return static_cast<Element>(place);
  }

  // Those of `candidates` that allow this argument of the symbol.
  TypeIds Allowing(TypeIds candidates, Label label, size_t index, const State& argument) {
    const auto refuses = [&](TypeId id) {
      const TypeCase* const item = types_[id].Find(label);
      return item == nullptr || !Belongs(argument, item->arguments[index]);
    };
    candidates.erase(std::remove_if(candidates.begin(), candidates.end(), refuses),
                     candidates.end());
    return candidates;
  }

  Domain::Table TableOf(size_t size, absl::FunctionRef<State(const State&, const State&)> result) {
    Domain::Table table(size, std::vector<Element>(size));
    for (size_t a = 0; a < size; ++a) {
      for (size_t b = 0; b < size; ++b) table[a][b] = ElementFor(result(states_[a], states_[b]));
    }
    return table;
  }

  Domain Tables(size_t size) {
    Domain domain = {.kind = DomainKind::kTypes,
                     .name = "types",
                     .variable = shapes_.variable,
                     .nil = ElementFor({shapes_.nil, owners_[Label::Nil()]}),
                     .constant = shapes_.constant};
    domain.cons = TableOf(size, [&](const State& head, const State& tail) {
      const TypeIds heads = Allowing(owners_[Label::Cons()], Label::Cons(), 0, head);
      return State{shapes_.cons[head.shape][tail.shape], Allowing(heads, Label::Cons(), 1, tail)};
    });
    domain.compound = TableOf(size, [&](const State& so_far, const State& argument) {
      return State{shapes_.compound[so_far.shape][argument.shape], {}};
    });
    for (const auto& entry : owners_) {
      const Label label = entry.first;
      if (label == Label::Nil() || label == Label::Cons()) continue;
      Domain::Constructor& constructor = domain.constructors.emplace_back(Domain::Constructor{
          label.kind, {label.name, label.arity}, ElementFor({shapes_.constant, entry.second})});
      for (size_t i = 0; i < label.arity; ++i) {
        constructor.steps.push_back(TableOf(size, [&](const State& so_far, const State& argument) {
          return State{shapes_.compound[so_far.shape][argument.shape],
                       Allowing(so_far.types, label, i, argument)};
        }));
      }
    }
    return domain;
  }

  std::string NameOf(const State& state, const std::vector<std::string>& taken) {
    std::string name = shapes_.elements[state.shape];
    if (!state.types.empty() && name.ends_with("_other")) name.resize(name.find('_'));
    for (const TypeId id : state.types)
      name += Cat(id == state.types.front() ? "_" : "_and_", names_[id]);
    return std::ranges::count(taken, name) == 0 ? name : Cat(name, "_", taken.size());
  }

  void Describe(Domain& domain) {
    for (const auto& [written, id] : written_) domain.types.push_back({written});
    for (const State& state : states_) {
      const ElementSet element = Only(domain.size());
      for (ElementSet Domain::*kind : {&Domain::var, &Domain::nonvar, &Domain::ground,
                                       &Domain::nonground, &Domain::list, &Domain::nonlist}) {
        if (Has(shapes_.*kind, state.shape)) domain.*kind |= element;
      }
      for (size_t i = 0; i < written_.size(); ++i) {
        if (Belongs(state, written_[i].second)) domain.types[i].members |= element;
      }
      domain.elements.push_back(NameOf(state, domain.elements));
    }
  }

  const Program& program_;
  const TermStore& terms_;
  const Domain& shapes_;
  Types types_;
  std::vector<std::pair<Term, TypeId>> written_;
  std::map<TypeId, std::string> names_;  // of all that are told apart
  std::map<Label, TypeIds> owners_;      // the types that have a case for it
  std::vector<State> states_;            // by element
};

}  // namespace

absl::StatusOr<Domain> TypedDomain(const Program& program, std::span<const Mode> modes,
                                   TermStore& terms) {
  std::vector<Functor> declared;
  for (const auto& [name, declaration] : program.types) declared.push_back(name);
  std::ranges::sort(declared, {}, [](Functor name) { return std::pair(name.name, name.arity); });
  AutomatonBuilder builder(program, terms);
  for (const auto [name, arity] : declared)
    builder.AddType(terms.Callable(name, std::vector(arity, Term::Atom("any"_s))),
                    terms.Text(name));
  for (const Mode& mode : modes) {
    for (const std::optional<Term>& type : mode.finer) {
      if (type) builder.AddType(*type, TermText(terms, *type));
    }
  }
  if (std::optional<Domain> domain = std::move(builder).Build()) return *std::move(domain);
  return absl::ResourceExhaustedError(
      Cat("the program's types make more than ", kMostElements,
          " classes of terms, which is too many for this domain; `check` alone has no such limit"));
}

}  // namespace sft
