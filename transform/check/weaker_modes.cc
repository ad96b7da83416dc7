#include "transform/check/weaker_modes.h"

#include <algorithm>

#include "grammar/terms/term_walks.h"
#include "passes/bottom_up/weakest_modes.h"
#include "passes/top_down/mode_types.h"

namespace sft {

namespace {

// A type in the language of modes, with a list of its places that are still `ground`.
class Skeleton {
 public:
  Skeleton(Types& types, TermStore& terms) : types_(types), terms_(terms) {}

  // The lists and structures at the top of `type`, with a variable for each other part.
  Term Of(TypeId type, int depth) {
    const TypeNode& node = types_[type];
    if (depth > 0 && types_.IsList(type) && types_.Elements(type) != TypeId::kEmpty)
      return terms_.Compound("list"_s, {Of(types_.Elements(type), depth - 1)});
    if (depth == 0 || node.classes != 0 || node.cases.size() != 1 ||
        !node.cases[0].label.is_compound() || node.cases[0].label == Label::Cons())
      return holes.emplace_back(terms_.FreshVariable());
    std::vector<Term> arguments;
    for (const TypeId argument : node.cases[0].arguments)
      arguments.push_back(Of(argument, depth - 1));
    const Term structure = terms_.Compound(node.cases[0].label.name, arguments);
    const TypeWord word = ReadTypeWord(structure, terms_);
    // A functor such as list/1 would be read as a type.
    return word.base.empty() && word.constants.empty() ? structure
                                                       : holes.emplace_back(terms_.FreshVariable());
  }

  std::vector<Term> holes;

 private:
  Types& types_;
  TermStore& terms_;
};

class ModeWeakener {
 public:
  ModeWeakener(Study& study, const std::function<bool()>& may_go_on)
      : study_(study), terms_(study.session().workspace().terms), may_go_on_(may_go_on) {}

  std::vector<Mode> Run(Mode mode) {
    for (size_t i = mode.arguments.size(); i-- > 0;) {
      for (const ArgumentMode weak :
           {ArgumentMode::kAny, ArgumentMode::kNonvar, ArgumentMode::kList}) {
        Mode next = mode;
        next.arguments[i] = weak;
        if (weak == mode.arguments[i] || !IsUsefulAndSafe(next)) continue;
        mode = next;
        break;
      }
    }
    std::vector<Mode> modes = {mode};
    const std::optional<Heap> exit = study_.analysis().SummaryOf(study_.Solve(mode)).exit;
    for (size_t i = 0; exit && i < mode.arguments.size(); ++i) {
      if (mode.arguments[i] == ArgumentMode::kGround && !TryDeclaredTypes(i, mode))
        TrySkeleton(i, exit->TypeOf(exit->roots[i]), mode);
    }
    if (!mode.finer.empty()) modes.push_back(mode);
    return modes;
  }

 private:
  bool IsUsefulAndSafe(const Mode& mode) {
    if (!may_go_on_()) return false;
    const Summary& summary = study_.analysis().SummaryOf(study_.Solve(mode));
    return summary.exit && !summary.may_flounder();
  }

  bool TryType(size_t argument, Term type, Mode& mode) {
    const absl::StatusOr<Mode> one =
        ParseModeArguments(terms_.Compound("call"_s, {type}), study_.resolved(), terms_);
    if (!one.ok() || one->arguments[0] == ArgumentMode::kGround) return false;
    Mode next = mode;
    next.finer.resize(next.arguments.size());
    next.finer[argument] = type;
    next.arguments[argument] = one->arguments[0];
    if (!IsUsefulAndSafe(next)) return false;
    mode = next;
    return true;
  }

  bool TryDeclaredTypes(size_t argument, Mode& mode) {
    std::vector<Functor> names;
    for (const auto& [name, type] : study_.resolved().types) names.push_back(name);
    std::ranges::sort(names, {}, [](Functor name) { return std::pair(name.name, name.arity); });
    return std::ranges::any_of(names, [&](Functor name) {
      const Term type = terms_.Callable(name.name, std::vector(name.arity, Term::Atom("any"_s)));
      return TryType(argument, type, mode) ||
             TryType(argument, terms_.Compound("list"_s, {type}), mode);
    });
  }

  void TrySkeleton(size_t argument, TypeId type, Mode& mode) {
    constexpr int kDepth = 3;
    Skeleton skeleton(study_.analysis().context().types, terms_);
    const Term shape = skeleton.Of(type, kDepth);
    if (shape.is_variable()) return;
    Substitution words;
    for (const Term hole : skeleton.holes) words[hole] = Term::Atom("ground"_s);
    for (const Term hole : skeleton.holes) {
      for (const Symbol word : {"any"_s, "nonvar"_s, "ground"_s}) {
        words[hole] = Term::Atom(word);
        if (word == "ground"_s || TryType(argument, Substitute(terms_, shape, words), mode)) break;
      }
    }
  }

  Study& study_;
  TermStore& terms_;
  const std::function<bool()>& may_go_on_;
};

}  // namespace

std::vector<Mode> WithinModes(const std::vector<ArgumentModes>& safe, PredicateId id,
                              AbstractModel& model) {
  constexpr size_t kMostModes = 3;
  TermStore& terms = model.workspace().terms;
  std::vector<Mode> found;
  for (const ArgumentModes& plain : safe) {
    if (std::ranges::count(plain, ArgumentMode::kGround) == 0) return {};
    Mode mode = {id, plain, std::vector<std::optional<Term>>(plain.size())};
    bool is_weaker = false;
    for (size_t inner = 0; inner < plain.size(); ++inner) {
      for (size_t outer = 0; mode.arguments[inner] == ArgumentMode::kGround && outer < plain.size();
           ++outer) {
        if (plain[outer] == ArgumentMode::kGround) continue;
        Mode next = mode;
        next.arguments[inner] = ArgumentMode::kAny;
        next.finer[inner] =
            terms.Compound("within"_s, {terms.Integer(static_cast<int64_t>(outer + 1))});
        if (!model.IsSafe(next)) continue;
        mode = next;
        is_weaker = true;
      }
    }
    if (is_weaker && found.size() < kMostModes) found.push_back(mode);
  }
  return found;
}

std::vector<Mode> DomainTypeModes(const std::vector<ArgumentModes>& safe, PredicateId id,
                                  AbstractModel& model) {
  const Domain& domain = model.relations().domain();
  std::vector<Mode> found;
  for (const ArgumentModes& plain :
       domain.types.empty() ? std::span<const ArgumentModes>() : safe) {
    Mode mode = {id, plain, std::vector<std::optional<Term>>(plain.size())};
    for (size_t i = 0; i < plain.size(); ++i) {
      for (const auto& [written, members] : domain.types) {
        if (mode.arguments[i] != ArgumentMode::kGround || (members & domain.nonground) == 0)
          continue;
        Mode next = mode;
        next.arguments[i] = ArgumentMode::kNonvar;
        next.finer[i] = written;
        if (model.IsSafe(next) && model.HasAnswer(id, RowOf(domain, next, model.workspace().terms)))
          mode = next;
      }
    }
    if (mode.arguments != plain) found.push_back(mode);
  }
  return found;
}

std::vector<Mode> WeakenedModes(const Mode& safe, Study& study,
                                const std::function<bool()>& may_go_on) {
  return ModeWeakener(study, may_go_on).Run(safe);
}

}  // namespace sft
