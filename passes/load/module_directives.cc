#include "passes/load/module_directives.h"

#include <algorithm>
#include <array>

#include "grammar/base/text.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/writer.h"
#include "passes/load/declarations.h"
#include "passes/load/syntax_directives.h"

namespace sft {
namespace {

std::vector<Term> ListedItems(const TermStore& terms, Term items) {
  return ListElements(terms, items).value_or(Operands(terms, items, ","_s));
}

Import ReadImportList(const TermStore& terms, Term list) {
  Import import;
  const bool except = terms.Is(list, "except"_s, 1);
  const std::optional<std::vector<Term>> items =
      ListElements(terms, except ? terms.Arg(list, 0) : list);
  if (!items) return import;
  import.all = except;
  for (const Term item : *items) {
    const bool renamed = terms.Is(item, "as"_s, 2) && terms.Arg(item, 1).is_atom();
    const std::optional<Functor> functor =
        ReadIndicator(terms, renamed ? terms.Arg(item, 0) : item);
    if (!functor) continue;
    if (except) import.except.push_back(*functor);
    if (renamed || !except) {
      import.named.emplace_back(*functor, renamed ? terms.Arg(item, 1).symbol() : functor->name);
    }
  }
  return import;
}

void ReadLoadOptions(const TermStore& terms, Term options, LoadRequest& request) {
  constexpr auto kHarmless = std::to_array<std::string_view>(
      {"if", "silent", "must_be_module", "qcompile", "optimise", "register", "check_script", "when",
       "compilation_mode", "load_type"});
  bool reexported = false;
  for (const Term option : ListedItems(terms, options)) {
    const std::string_view name = terms.Arity(option) == 1 ? terms.Text(terms.Name(option)) : "";
    if (name == "imports") {
      request.import = ReadImportList(terms, request.import_list = terms.Arg(option, 0));
    } else if (name == "reexport") {
      reexported = terms.Arg(option, 0).Is("true"_s);
    } else if (std::ranges::count(kHarmless, name) == 0) {
      request.unknown_options.push_back(option);
    }
  }
  request.import.reexported = reexported;
}

}  // namespace

ModuleId ReadModuleHeader(Term header, Symbol file_stem, const TermContext& context) {
  const std::span<const Term> args = context.terms().Args(header);
  const ModuleId module =
      context.program.ModuleNamed(args[0].is_atom() ? args[0].symbol() : file_stem);
  if (args.size() > 1 && args[1].is_variable()) {
    context.program[module].exports_all = true;
  } else if (args.size() > 1) {
    ReadExports(args[1], module, context);
  }
  if (args.size() > 2) ReadPackages(args[2], context);
  return module;
}

void ReadExports(Term items, ModuleId module, const TermContext& context) {
  const TermStore& terms = context.terms();
  Module& exporter = context.program[module];
  for (const Term item : ListedItems(terms, items)) {
    if (const std::optional<Functor> functor = ReadIndicator(terms, item)) {
      exporter.exports.push_back(*functor);
    } else if (!terms.Is(item, "op"_s, 3)) {
      context.Warn("bad-export", item,
                   Cat("`", BriefTermText(terms, item),
                       "` is not exported; expected Name/Arity, Name//Arity or op/3"));
    } else if (const auto declaration = ReadOperatorDeclaration(terms, item); !declaration.ok()) {
      context.Error("bad-operator", item, MessageOf(declaration.status()));
    } else {
      for (const OperatorDefinition& definition : declaration->definitions) {
        exporter.operators.push_back(definition);
        exporter.exported_operators.push_back(definition);
      }
    }
  }
}

void ReadPackages(Term packages, const TermContext& context) {
  const TermStore& terms = context.terms();
  for (const Term package : ListedItems(terms, packages)) {
    const std::string name = TermText(terms, package);
    if (name == "fsyntax" || name == "functional") {
      context.Error("unsupported-syntax", packages,
                    Cat("the package ", name,
                        " is one of Ciao's own syntax extensions, which are out of scope"));
    } else if (package.is_atom() && name != "dcg" && name != "block" && name != "iso" &&
               name != "hiord" && name != "assertions" && name != "regtypes" &&
               name != "isomodes" && name != "basicmodes" && name != "nativeprops" &&
               name != "doccomments" && name != "datafacts" && name != "dynamic") {
      context.Note(Caveat::kExpansion, Cat("the package ", name));
    }
  }
}

std::optional<LoadRequest> ReadLoadRequest(Term directive, TermStore& terms) {
  if (terms.Is(directive, kCons, 2)) return {{.files = ListedItems(terms, directive)}};
  std::span<const Term> args = terms.Args(directive);
  if (args.empty()) return std::nullopt;
  const std::string_view name = terms.Text(terms.Name(directive));
  if (name == "lib" && args.size() == 1) return {{.files = {terms.Compound("library"_s, args)}}};
  if (name == "use_module" && args.size() == 3) args = args.subspan(1);  // SICStus names the module
  const bool imports = name == "use_module" || name == "reexport" || name == "autoload";
  const bool loads = name == "ensure_loaded" || name == "consult" || name == "reconsult" ||
                     name == "compile" || name == "include";
  if (args.size() > (imports || name == "load_files" ? 2 : loads ? 1 : 0)) return std::nullopt;
  LoadRequest request{.files = ListedItems(terms, args[0]), .textual = name == "include"};
  if (imports && args.size() == 2)
    request.import = ReadImportList(terms, request.import_list = args[1]);
  request.import.reexported = name == "reexport";
  if (name == "load_files" && args.size() == 2) ReadLoadOptions(terms, args[1], request);
  return request;
}

}  // namespace sft
