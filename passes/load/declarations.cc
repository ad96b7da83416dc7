#include "passes/load/declarations.h"

#include <algorithm>
#include <array>
#include <vector>

#include "absl/functional/function_ref.h"
#include "grammar/base/limits.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/writer.h"
#include "passes/load/chr.h"
#include "passes/load/clauses.h"

namespace sft {
namespace {

// Visits each item of a declaration, through commas, lists, modules and `as`.
void ForEachDeclared(Term items, const TermContext& context,
                     absl::FunctionRef<void(ModuleId, Term)> visit) {
  const TermStore& terms = context.terms();
  std::vector<std::pair<ModuleId, Term>> pending = {{context.module, items}};
  while (!pending.empty()) {
    auto [module, item] = pending.back();
    pending.pop_back();
    module = context.StripModule(item, module);
    if (terms.Is(item, ","_s, 2) || terms.Is(item, kCons, 2)) {
      pending.emplace_back(module, terms.Arg(item, 1));
      pending.emplace_back(module, terms.Arg(item, 0));
    } else if (terms.Is(item, "as"_s, 2)) {
      pending.emplace_back(module, terms.Arg(item, 0));
    } else if (!item.Is(kNil)) {
      visit(module, item);
    }
  }
}

void DeclareOpen(Term items, bool shared, const TermContext& context) {
  ForEachDeclared(items, context, [&](ModuleId module, Term item) {
    if (const std::optional<Functor> functor = ReadIndicator(context.terms(), item)) {
      Definition& definition = context.Define(module, *functor);
      definition.declared = true;
      definition.certain = definition.certain || context.certain;
      definition.open = true;
      definition.shared = definition.shared || shared;
    }
  });
}

// Whether the options after `as` leave a table's answers among those of its clauses.
bool HasPlainOptions(const TermStore& terms, Term items) {
  constexpr auto kPlainOptions =
      std::to_array<std::string_view>({"variant", "subsumptive", "incremental", "opaque", "shared",
                                       "private", "monotonic", "lazy"});
  bool plain = true;
  ForEachSubterm(terms, items, [&](Term part) {
    if (!terms.Is(part, "as"_s, 2)) return;
    for (const Term option : Operands(terms, terms.Arg(part, 1), ","_s)) {
      plain = plain && option.is_atom() &&
              std::ranges::count(kPlainOptions, terms.Text(option.symbol())) > 0;
    }
  });
  return plain;
}

// A moded table picks one answer, and may make it up from several: by an aggregate, or by taking
// two arguments from different answers.
bool CombinesAnswers(const TermStore& terms, Term head) {
  constexpr auto kPickingModes =
      std::to_array<std::string_view>({"first", "last", "min", "max", "-"});
  int picked = 0;
  for (const Term mode : terms.Args(head)) {
    const std::string_view name = mode.is_atom() ? terms.Text(mode.symbol()) : "";
    if (mode.is_variable() || name == "index" || name == "+") continue;
    if (std::ranges::count(kPickingModes, name) == 0 || ++picked > 1) return true;
  }
  return false;
}

void DeclareTables(Term items, const TermContext& context) {
  const TermStore& terms = context.terms();
  const bool plain = HasPlainOptions(terms, items);
  ForEachDeclared(items, context, [&](ModuleId module, Term item) {
    const std::optional<Functor> indicated = ReadIndicator(terms, item);
    if (!indicated && !CanBeDefined(terms, item)) return;
    Definition& definition = context.Define(module, indicated.value_or(terms.FunctorOf(item)));
    definition.checked = definition.tabled = true;
    if (plain && (indicated || !CombinesAnswers(terms, item))) return;
    definition.declared = definition.open = definition.shared = true;
    definition.certain = definition.certain || context.certain;
  });
}

void DeclareProperty(Term items, bool Definition::*property, const TermContext& context) {
  const TermStore& terms = context.terms();
  ForEachDeclared(items, context, [&](ModuleId module, Term item) {
    if (item.is_callable())
      context.Define(module, ReadIndicator(terms, item).value_or(terms.FunctorOf(item))).*property =
          true;
  });
}

// Assertions and types say what the program is meant to do, and do not change what it does.
bool IsAssertion(std::string_view name, Dialect dialect) {
  constexpr auto kCiao = std::to_array<std::string_view>(
      {"pred", "decl", "comp", "calls", "success", "prop", "regtype", "entry", "exit", "test",
       "texec", "modedef", "doc", "comment"});
  if (dialect == Dialect::kNu) return name == "pred" || name == "type";
  return dialect == Dialect::kCiao && std::ranges::count(kCiao, name) > 0;
}

// Whether a variable stands where a predicate should, so that only running the directive tells.
bool NamesUnknownPredicate(Term directive, const TermContext& context) {
  const TermStore& terms = context.terms();
  bool unknown = false;
  ForEachDeclared(terms.Arg(directive, 0), context, [&](ModuleId, Term item) {
    unknown = unknown || item.is_variable() || terms.Is(item, ":"_s, 2) ||
              ((terms.Is(item, "/"_s, 2) || terms.Is(item, "//"_s, 2)) && !IsGround(terms, item));
  });
  return unknown;
}

void DeclareMetaPredicates(Term items, const TermContext& context) {
  const TermStore& terms = context.terms();
  ForEachDeclared(items, context, [&](ModuleId module, Term item) {
    if (!CanBeDefined(terms, item)) return;
    Definition& definition = context.Define(module, terms.FunctorOf(item));
    definition.meta_arguments.clear();
    for (uint32_t i = 0; i < terms.Arity(item); ++i) {
      const Term mark = terms.Arg(item, i);
      if (mark.kind() == TermKind::kInteger || mark.Is(":"_s) || mark.Is("^"_s) ||
          mark.Is("//"_s)) {
        definition.meta_arguments.push_back(i);
      }
    }
  });
}

void KeepDirective(Directive::Use use, Term directive, const TermContext& context) {
  context.program.directives.push_back({use,
                                        {.body = directive,
                                         .where = context.where,
                                         .body_where = context.where,
                                         .file = context.file,
                                         .module = context.module,
                                         .has_swi_data = context.has_swi_data}});
}

}  // namespace

std::optional<Functor> ReadIndicator(const TermStore& terms, Term indicator) {
  const bool non_terminal = terms.Is(indicator, "//"_s, 2);
  if (!non_terminal && !terms.Is(indicator, "/"_s, 2)) return std::nullopt;
  const Term name = terms.Arg(indicator, 0);
  const int arity = SmallInteger(terms, terms.Arg(indicator, 1)).value_or(-1);
  if (!name.is_atom() || arity < 0 || static_cast<size_t>(arity) > kMaxPredicateArity) {
    return std::nullopt;
  }
  return Functor{name.symbol(), static_cast<uint32_t>(arity) + (non_terminal ? 2U : 0U)};
}

void KeepDeclaration(Term directive, const TermContext& context) {
  KeepDirective(Directive::Use::kDeclaration, directive, context);
}

void AddGoalDirective(Term goal, const TermContext& context) {
  KeepDirective(Directive::Use::kGoal, goal, context);
}

bool ReadDeclaration(Term directive, const TermContext& context) {
  const TermStore& terms = context.terms();
  const std::string_view name = terms.Arity(directive) > 0 ? terms.Text(terms.Name(directive)) : "";
  const bool declares_type = name == "type" && terms.Arg(directive, 0).is_compound() &&
                             terms.Text(terms.Name(terms.Arg(directive, 0))) == "--->";
  if (name == "mode" || name == "pred" || name == "entry" || declares_type) {
    context.program.documentation.push_back({.body = directive,
                                             .where = context.where,
                                             .file = context.file,
                                             .module = context.module});
  }
  if (declares_type) return true;
  if (name.empty() ||
      context.workspace.builtins.IsIn(NameSet::kIdleDeclarations, {terms.Name(directive), 0}))
    return !name.empty();
  if (IsAssertion(name, context.program[context.file].dialect)) return true;
  if (context.program[context.module].uses_chr && ReadChrDeclaration(directive, context))
    return true;
  if (NamesUnknownPredicate(directive, context)) return false;
  const Term items = terms.Arg(directive, 0);
  if (name == "dynamic" || name == "thread_local" || name == "multifile" || name == "data" ||
      name == "concurrent") {
    // `:- dynamic(a/1, b/2)` is not standard, but it is plain what it means.
    for (const Term more : terms.Args(directive)) DeclareOpen(more, name == "multifile", context);
  } else if (name == "table") {
    DeclareTables(items, context);
  } else if (name == "meta_predicate") {
    DeclareMetaPredicates(items, context);
  } else if (name == "module_transparent") {
    DeclareProperty(items, &Definition::transparent, context);
  } else if (name == "det") {
    DeclareProperty(items, &Definition::checked, context);
  } else if (name == "redefine_system_predicate") {
    DeclareProperty(items, &Definition::redefines_system, context);
  } else if (name == "set_module") {
    return items.is_compound() && terms.Text(terms.Name(items)) == "class";
  } else if (name != "set_prolog_flag" && name != "create_prolog_flag") {
    return false;
  } else if (context.workspace.builtins.ChangesMeaning(directive, terms)) {
    context.Note(Caveat::kSetting, BriefTermText(terms, directive));
  }
  KeepDeclaration(directive, context);
  return true;
}

}  // namespace sft
