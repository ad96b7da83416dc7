#include "passes/load/path_goals.h"

#include <filesystem>
#include <optional>
#include <string>

#include "grammar/terms/term_walks.h"

namespace sft {
namespace {

namespace fs = std::filesystem;

class PathEvaluator {
 public:
  PathEvaluator(SearchPaths& paths, std::vector<Term>& asserted, const TermContext& context)
      : paths_(paths),
        asserted_(asserted),
        context_(context),
        terms_(context.terms()),
        file_(context.program[context.file].path) {}

  void Run(Term goal) {
    if (fuel_ == 0 || !goal.is_callable()) return;
    --fuel_;
    const std::span<const Term> args = terms_.Args(goal);
    const std::string_view name = terms_.Text(terms_.Name(goal));
    if (args.size() == 2 && (name == "," || name == ";" || name == "->" || name == "*->")) {
      Run(args[0]);
      Run(args[1]);
    } else if (terms_.Is(goal, ":"_s, 2)) {
      Run(args[1]);
    } else if (!args.empty() && (name == "catch" || name == "once" || name == "ignore" ||
                                 name == "initialization")) {
      Run(args[0]);
    } else if (args.size() == 1 && name.starts_with("assert")) {
      Assert(Unqualified(Value(args[0])));
    } else if (args.size() == 2 && name == "=") {
      Bind(args[0], args[1]);
    } else if (!RunOnPaths(name, args)) {
      Call(goal);
    }
  }

  void Assert(Term fact) {
    const std::span<const Term> args = terms_.Args(fact);
    const std::string_view name = args.empty() ? "" : terms_.Text(terms_.Name(fact));
    if (name == "file_search_path" && args.size() == 2) {
      if (const auto alias = Text(args[0])) AddFolder(*alias, args[1]);
    } else if (name == "library_directory" && args.size() == 1) {
      AddFolder("library", args[0]);
    } else if (!args.empty() && IsGround(terms_, fact)) {
      asserted_.push_back(fact);
    }
  }

  Term Unqualified(Term term) const {
    while (terms_.Is(term, ":"_s, 2)) term = terms_.Arg(term, 1);
    return term;
  }

 private:
  Term Value(Term term) {
    return Substitute(terms_, Substitute(terms_, term, bindings_), bindings_);
  }

  std::optional<std::string> Text(Term term) {
    term = Value(term);
    if (!term.is_atom() && term.kind() != TermKind::kString) return std::nullopt;
    return std::string(terms_.Text(term.symbol()));
  }

  // Only a small value is kept, so that no chain of equations can grow without bound.
  void Bind(Term a, Term b) {
    a = Value(a);
    b = Value(b);
    if (!a.is_variable()) std::swap(a, b);
    const bool small =
        !b.is_compound() || (terms_.Arity(b) == 1 && !terms_.Arg(b, 0).is_compound());
    if (a.is_variable() && a != b && small) bindings_.emplace(a, b);
  }

  bool Give(Term result, const std::optional<std::string>& text) {
    constexpr size_t kLongestPath = 4096;
    if (text && text->size() < kLongestPath) Bind(result, terms_.Atom(*text));
    return true;
  }

  std::optional<std::string> Joined(std::span<const Term> parts,
                                    const std::optional<std::string>& separator) {
    std::string joined;
    for (const Term& part : parts) {
      const std::optional<std::string> text = Text(part);
      if (!text || !separator) return std::nullopt;
      joined += (&part == parts.data() ? "" : *separator) + *text;
    }
    return joined;
  }

  std::string Folder() const {
    return file_.has_parent_path() ? file_.parent_path().string() : ".";
  }

  bool RunOnPaths(std::string_view name, std::span<const Term> args) {
    if (args.size() == 1 && name == "add_library_directory") AddFolder("library", args[0]);
    if (args.size() < 2) return false;
    const std::optional<std::string> first = Text(args[0]);
    if (name == "prolog_load_context")
      return Give(args[1], first == "directory" ? Folder() : file_.string());
    if (name == "source_location") return Give(args[0], file_.string());
    if (name == "source_file") return Give(args.back(), file_.string());
    if (name == "working_directory") return Give(args[0], "./");
    if (name == "file_directory_name" && first)
      return Give(args[1], (fs::path(*first) / "..").lexically_normal().string());
    if (name == "atom_concat" || name == "string_concat")
      return Give(args.back(), Joined(args.first(2), ""));
    if (name == "directory_file_path") return Give(args.back(), Joined(args.first(2), "/"));
    if (name == "atomic_list_concat" || name == "concat_atom") {
      const std::optional<std::vector<Term>> parts = ListElements(terms_, args[0]);
      return !parts || Give(args.back(), Joined(*parts, args.size() == 3 ? Text(args[1]) : ""));
    }
    if (name != "absolute_file_name") return false;
    // Systems differ on where its options stand.
    const Term result = args[1].is_variable() ? args[1] : args.back();
    std::string base = Folder();
    for (const Term arg : args) {
      ForEachSubterm(terms_, arg, [&](Term option) {
        if (terms_.Arity(option) == 1 && terms_.Text(terms_.Name(option)) == "relative_to")
          base = Text(terms_.Arg(option, 0)).value_or(base);
      });
    }
    if (first) return Give(result, (fs::path(base) / *first).string());
    Bind(result, args[0]);
    return true;
  }

  void Match(Term head, Term goal) {
    for (uint32_t i = 0; i < terms_.Arity(goal); ++i)
      Bind(terms_.Arg(head, i), terms_.Arg(goal, i));
  }

  // By the latest fact that was asserted, or else by the first clause.
  void Call(Term goal) {
    const Functor functor = terms_.FunctorOf(goal);
    for (auto fact = asserted_.rbegin();
         fact != asserted_.rend() && fact - asserted_.rbegin() < kMostFacts; ++fact) {
      if (terms_.FunctorOf(*fact) == functor) return Match(*fact, goal);
    }
    std::optional<DefinitionId> own = context_.program.Find({context_.module, functor});
    if (!own) own = context_.program.Find({ModuleId::kUser, functor});
    if (!own || context_.program[*own].clauses.empty()) return;
    const SourceClause& clause = context_.program[*own].clauses.front();
    Substitution renaming;
    const Term head = Rename(terms_, clause.head, renaming);
    Match(head, goal);
    Run(Rename(terms_, clause.body, renaming));
  }

  // A relative folder is meant from where the program is started, which is usually its own.
  void AddFolder(const std::string& alias, Term folder) {
    const std::optional<FileSpec> spec = ReadFileSpec(terms_, Value(folder));
    if (!spec) return;
    paths_.Add(alias, *spec);
    if (spec->alias.empty()) paths_.Add(alias, {"", (fs::path(Folder()) / spec->path).string()});
  }

  static constexpr ptrdiff_t kMostFacts = 100;

  SearchPaths& paths_;
  std::vector<Term>& asserted_;
  const TermContext& context_;
  TermStore& terms_;
  fs::path file_;
  Substitution bindings_;
  int fuel_ = 200;  // goals
};

}  // namespace

void PathGoals::TakeDirective(Term goal, const TermContext& context) {
  PathEvaluator(paths_, asserted_, context).Run(goal);
}

void PathGoals::TakeClause(Term clause, const TermContext& context) {
  const TermStore& terms = context.terms();
  const bool is_rule = terms.Is(clause, ":-"_s, 2);
  Term head = is_rule ? terms.Arg(clause, 0) : clause;
  while (terms.Is(head, ":"_s, 2)) head = terms.Arg(head, 1);
  if (!terms.Is(head, "file_search_path"_s, 2) && !terms.Is(head, "library_directory"_s, 1)) return;
  PathEvaluator evaluator(paths_, asserted_, context);
  if (is_rule) evaluator.Run(terms.Arg(clause, 1));
  evaluator.Assert(head);
}

}  // namespace sft
