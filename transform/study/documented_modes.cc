#include "transform/study/documented_modes.h"

#include <algorithm>
#include <optional>
#include <string>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "grammar/base/text.h"
#include "grammar/terms/term_walks.h"
#include "transform/study/comments.h"

namespace sft {

namespace {

// An argument as documentation has it, as in `+Items:list`.
struct Marked {
  std::string_view mark;
  std::optional<Term> type;
};

std::string_view Trimmed(std::string_view text) {
  const size_t start = std::min(text.find_first_not_of(" \t"), text.size());
  return text.substr(start, text.find_last_not_of(" \t") + 1 - start);
}

// Takes `(a, b(c))` off the front of `text`.
std::optional<std::vector<std::string_view>> TakeArguments(std::string_view& text) {
  std::vector<std::string_view> arguments;
  if (!text.starts_with('(')) return arguments;
  int depth = 0;
  for (size_t at = 0, start = 1; at < text.size(); ++at) {
    if (text[at] == '(' || text[at] == '[' || text[at] == '{') ++depth;
    if (text[at] == ')' || text[at] == ']' || text[at] == '}') --depth;
    if (depth > 1 || (depth == 1 && text[at] != ',')) continue;
    arguments.push_back(Trimmed(text.substr(start, at - start)));
    start = at + 1;
    if (depth > 0) continue;
    text.remove_prefix(start);
    return arguments;
  }
  return std::nullopt;
}

class DocumentationReader {
 public:
  explicit DocumentationReader(Session& session)
      : session_(session), program_(session.program()), terms_(session.workspace().terms) {
    for (size_t i = 0; i < program_.predicates.size(); ++i) {
      const Predicate& predicate = program_.predicates[i];
      if (predicate.origin == Origin::kSource)
        own_[{predicate.module, predicate.source}] = Program::IdAt(i);
    }
  }

  std::vector<DocumentedMode> Read() && {
    for (const SourceFile& file : session_.source().files) {
      if (file.origin == Origin::kSource) ReadHeaders(file);
    }
    for (const SourceClause& directive : session_.source().documentation) {
      if (terms_.Text(terms_.Name(directive.body)) == "type") continue;
      for (const Term item : Operands(terms_, terms_.Arg(directive.body, 0), ","_s))
        ReadDirective(item, directive);
    }
    return std::move(modes_);
  }

 private:
  void Add(ModuleId module, Symbol name, const std::vector<Marked>& arguments, Range where) {
    const auto found = own_.find({module, {name, static_cast<uint32_t>(arguments.size())}});
    if (found == own_.end() || arguments.empty()) return;
    std::vector<Term> strict;
    std::vector<Term> generous;
    for (const auto& [mark, type] : arguments) {
      const bool is_bound = mark == "+" || mark == ":" || mark == "!";
      const bool is_typed = is_bound && type && type->is_callable() && !type->Is("any"_s) &&
                            CheckType(*type, program_, terms_).ok() && IsKnownType(*type);
      Term word = Term::Atom(is_bound ? "nonvar"_s : "any"_s);
      if (mark == "++" || mark == "--") word = Term::Atom(mark == "++" ? "ground"_s : "var"_s);
      strict.push_back(is_typed ? *type : word);
      generous.push_back(is_bound && !is_typed ? Term::Atom("ground"_s) : strict.back());
    }
    const absl::StatusOr<Mode> mode =
        ParseModeArguments(terms_.Compound(name, strict), program_, terms_);
    const absl::StatusOr<Mode> wider =
        ParseModeArguments(terms_.Compound(name, generous), program_, terms_);
    if (mode.ok() && wider.ok())
      modes_.push_back({mode->Of(found->second), where, wider->Of(found->second)});
  }

  // In a mode, tree(any) would be a structure. In documentation it is a type that we do not know.
  bool IsKnownType(Term type) const {
    const TypeWord word = ReadTypeWord(type, terms_);
    if (word.is_list && type.is_compound()) return IsKnownType(terms_.Arg(type, 0));
    return !word.base.empty() || !word.constants.empty() || terms_.Is(type, "-"_s, 2) ||
           (type.is_callable() && program_.types.contains(terms_.FunctorOf(type)));
  }

  void ReadHeaders(const SourceFile& file) {
    const std::string_view text = file.source->text;
    std::string header;
    size_t first = 0;
    for (size_t start = 0, end = 0; start < text.size(); start = end + 1) {
      end = std::min(text.find('\n', start), text.size());
      const std::string_view line = text.substr(start, end - start);
      if (!line.starts_with("%!") && !line.starts_with("%% ") && !line.starts_with("%%\t")) {
        header.clear();
        continue;
      }
      if (header.empty()) first = start;
      header += line.substr(2);
      // A long header goes on in the next line.
      constexpr size_t kLongest = 2000;
      if (header.size() < kLongest &&
          std::ranges::count(header, '(') > std::ranges::count(header, ')'))
        continue;
      ReadHeader(Trimmed(header), file.module, {file.source->At(first), file.source->At(end)});
      header.clear();
    }
  }

  void ReadHeader(std::string_view text, ModuleId module, Range where) {
    const auto length = static_cast<size_t>(
        std::ranges::find_if(text,
                             [](char c) {
                               return !absl::ascii_isalnum(static_cast<unsigned char>(c)) &&
                                      c != '_';
                             }) -
        text.begin());
    const std::optional<Symbol> name = terms_.symbols().Find(text.substr(0, length));
    text.remove_prefix(length);
    const std::optional<std::vector<std::string_view>> written = TakeArguments(text);
    if (!name || !written) return;
    std::vector<Marked> arguments;
    for (const std::string_view argument : *written) {
      Marked& marked =
          arguments.emplace_back(Marked{argument.substr(0, argument.find_first_not_of("+-?:@!"))});
      const size_t colon = argument.find(':', marked.mark.size());
      if (colon == std::string_view::npos || marked.mark != "+") continue;
      if (const absl::StatusOr<Term> type = ReadPiece(argument.substr(colon + 1), session_);
          type.ok())
        marked.type = *type;
    }
    // A header without any mark only names the arguments.
    if (std::ranges::all_of(arguments, &std::string_view::empty, &Marked::mark)) return;
    if (text.starts_with("//")) arguments.insert(arguments.end(), {{"+"}, {"?"}});
    Add(module, *name, arguments, where);
  }

  // `p(+, -)`, `p(+list, ?int)`, or Ciao's `p(X, Y) : (list(X), var(Y)) => ... # "text"`.
  void ReadDirective(Term item, const SourceClause& directive) {
    const auto is_infix = [&](std::string_view name) {
      return terms_.Arity(item) == 2 && terms_.Text(terms_.Name(item)) == name;
    };
    while (is_infix("#") || is_infix("=>") || is_infix("+") || is_infix("is"))
      item = terms_.Arg(item, 0);
    std::vector<Term> properties;
    if (is_infix(":")) {
      const bool by_position = terms_.Is(terms_.Arg(item, 1), "*"_s, 2);
      properties = Operands(terms_, terms_.Arg(item, 1), by_position ? "*"_s : ","_s);
      item = terms_.Arg(item, 0);
    }
    if (terms_.Is(item, "/"_s, 2) && terms_.Arg(item, 0).is_atom())
      item =
          terms_.Callable(terms_.Arg(item, 0).symbol(), terms_.FreshVariables(properties.size()));
    if (!item.is_compound()) return;
    std::vector<Marked> arguments;
    for (const Term argument : terms_.Args(item)) arguments.push_back(MarkOf(argument));
    for (size_t i = 0; i < properties.size(); ++i) ApplyProperty(properties[i], i, item, arguments);
    const bool has_marks = !std::ranges::all_of(arguments, &std::string_view::empty, &Marked::mark);
    if (has_marks) Add(directive.module, terms_.Name(item), arguments, directive.where);
  }

  Marked MarkOf(Term argument) const {
    if (!argument.is_callable() || terms_.Arity(argument) > 1) return {};
    const std::string_view name = terms_.Text(terms_.Name(argument));
    if (name == "in" || name == "i") return {"++"};
    if (name == "out" || name == "o") return {"-"};
    if (name.find_first_not_of("+-?@") != std::string_view::npos) return {};
    return {name, argument.is_compound() ? std::optional(terms_.Arg(argument, 0)) : std::nullopt};
  }

  // `list(X)`, `list(int, X)`, or `list` in the place of its argument.
  void ApplyProperty(Term property, size_t place, Term head, std::vector<Marked>& arguments) {
    if (!property.is_callable()) return;
    std::vector<Term> parameters;
    for (const Term part : terms_.Args(property)) {
      const auto found = std::ranges::find(terms_.Args(head), part);
      if (part.is_variable() && found != terms_.Args(head).end()) {
        place = static_cast<size_t>(found - terms_.Args(head).begin());
      } else {
        parameters.push_back(part);
      }
    }
    if (place >= arguments.size()) return;
    const std::string_view name = terms_.Text(terms_.Name(property));
    Marked marked = {"+", terms_.Callable(terms_.Name(property), parameters)};
    if (name == "var" || name == "term") marked = {name == "var" ? "--" : "?"};
    if (name == "gnd") marked = {"++"};
    if (name == "num") marked.type = terms_.Atom("number");
    arguments[place] = marked;
  }

  Session& session_;
  const Program& program_;
  TermStore& terms_;
  absl::flat_hash_map<QualifiedFunctor, PredicateId> own_;
  std::vector<DocumentedMode> modes_;
};

}  // namespace

std::vector<DocumentedMode> FindDocumentedModes(Session& session) {
  return DocumentationReader(session).Read();
}

}  // namespace sft
