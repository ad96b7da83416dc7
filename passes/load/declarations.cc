#include "passes/load/declarations.h"

#include <algorithm>
#include <array>
#include <vector>

#include "absl/functional/function_ref.h"
#include "grammar/base/limits.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/writer.h"
#include "passes/load/clauses.h"

namespace sft {
namespace {

// They neither define a predicate nor run the program's code.
constexpr auto kIdleDeclarations = std::to_array<std::string_view>(
    {"public", "mode", "volatile", "discontiguous", "det", "license", "style_check",
     "create_prolog_flag", "set_module", "predicate_options", "require", "begin_tests", "end_tests",
     "noprofile", "non_terminal", "pure", "redefine_system_predicate"});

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

void DeclareOpen(Term items, const TermContext& context) {
  ForEachDeclared(items, context, [&](ModuleId module, Term item) {
    if (const std::optional<Functor> functor = ReadIndicator(context.terms(), item)) {
      Definition& definition = context.Define(module, *functor);
      definition.declared = true;
      definition.certain = definition.certain || context.certain;
      definition.open = true;
    }
  });
}

void DeclareTables(Term items, const TermContext& context) {
  const TermStore& terms = context.terms();
  bool dynamic = false;
  ForEachSubterm(terms, items, [&](Term part) {
    dynamic = dynamic || (part.is_atom() && terms.Text(part.symbol()) == "dynamic");
  });
  if (dynamic) DeclareOpen(items, context);
  ForEachDeclared(items, context, [&](ModuleId module, Term item) {
    if (ReadIndicator(terms, item)) return;
    // A moded table may combine answers into one that no clause gives.
    if (CanBeDefined(terms, item) && std::ranges::any_of(terms.Args(item), [&](Term mode) {
          return mode.is_compound() || (mode.is_atom() && terms.Text(mode.symbol()) == "sum");
        })) {
      context.Define(module, terms.FunctorOf(item)).open = true;
    }
  });
}

void DeclareTransparent(Term items, const TermContext& context) {
  ForEachDeclared(items, context, [&](ModuleId module, Term item) {
    if (const std::optional<Functor> functor = ReadIndicator(context.terms(), item)) {
      context.Define(module, *functor).transparent = true;
    }
  });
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
  if (name == "dynamic" || name == "thread_local" || name == "multifile" || name == "data" ||
      name == "concurrent") {
    // `:- dynamic(a/1, b/2)` is not standard, but it is plain what it means.
    for (const Term items : terms.Args(directive)) DeclareOpen(items, context);
  } else if (name == "table") {
    DeclareTables(terms.Arg(directive, 0), context);
  } else if (name == "meta_predicate") {
    DeclareMetaPredicates(terms.Arg(directive, 0), context);
  } else if (name == "module_transparent") {
    DeclareTransparent(terms.Arg(directive, 0), context);
  } else if (name != "set_prolog_flag") {
    return std::ranges::count(kIdleDeclarations, name) > 0;
  } else if (context.program[context.file].origin == Origin::kSource &&
             context.workspace.builtins.ChangesMeaning(directive, terms)) {
    context.Note(Caveat::kSetting, BriefTermText(terms, directive));
  }
  KeepDeclaration(directive, context);
  return true;
}

}  // namespace sft
