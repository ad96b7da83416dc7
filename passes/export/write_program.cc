#include "passes/export/write_program.h"

#include <algorithm>
#include <string>

#include "grammar/base/producer.h"
#include "grammar/read/reader.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/clause_writer.h"
#include "passes/export/predicate_writer.h"
#include "passes/model/runtime_files.h"

namespace sft {
namespace {

Symbol HeadName(const TermStore& terms, Term clause) {
  return terms.Name(terms.Is(clause, ":-"_s, 2) ? terms.Arg(clause, 0) : clause);
}

absl::flat_hash_set<Symbol> NeededDefinitions(TestSet used, const TermStore& terms,
                                              std::span<const Term> definitions) {
  absl::flat_hash_set<Symbol> needed = {"evar"_s, "enonground"_s};
  for (size_t i = 0; i < kTestCount; ++i) {
    if (used[i]) needed.insert(TestSymbol(static_cast<Test>(i)));
  }
  for (size_t known = 0; known != needed.size();) {
    known = needed.size();
    for (const Term clause : definitions) {
      if (!needed.contains(HeadName(terms, clause))) continue;
      ForEachSubterm(terms, clause, [&](Term part) {
        if (part.is_compound()) needed.insert(terms.Name(part));
      });
    }
  }
  return needed;
}

}  // namespace

std::string_view TestName(Test test) {
  return kKnownSymbols[Index(TestSymbol(test)) - kReservedSymbols];
}

TestSet WritePredicates(const Program& program, const Workspace& workspace, OutputBuffer& out,
                        WriteOptions options) {
  constexpr size_t kBatch = 512;
  const size_t count = program.predicates.size();
  const auto write_batch = [&](size_t first, PredicateWriter& writer) {
    for (size_t i = first; i < std::min(first + kBatch, count); ++i) {
      writer.Write(program.predicates[i]);
    }
  };
  PredicateWriter writer(program, workspace, out, options);
  if (count <= kBatch) {
    write_batch(0, writer);
    return writer.tests();
  }

  // Every other batch is written on a second thread, which alone uses these two.
  alignas(kCacheLines) OutputBuffer odd_text;
  alignas(kCacheLines) PredicateWriter odd_writer(program, workspace, odd_text, options);
  Producer<std::string> odd_batches([&, first = kBatch](std::string& text) mutable {
    odd_text.Clear();
    write_batch(first, odd_writer);
    text = odd_text.text();
    first += 2 * kBatch;
    return first < count;
  });
  for (size_t first = 0; first < count; first += 2 * kBatch) {
    write_batch(first, writer);
    if (first + kBatch < count) out.Put(odd_batches.Next());
  }
  return writer.tests() | odd_writer.tests();
}

void WriteEncoding(TestSet tests, const Program& program, Workspace& workspace, OutputBuffer& out) {
  TermStore& terms = workspace.terms;
  // Sources of its own, so that a program at the limit on size still has room for this.
  Sources sources;
  const std::vector<Term> definitions =
      ReadTerms("encoding.pl", std::string(RuntimeText("output/encoding.pl")), sources, terms)
          .value_or(std::vector<Term>());
  const absl::flat_hash_set<Symbol> needed = NeededDefinitions(tests, terms, definitions);
  const Symbol usual_name = terms.Intern("VAR");
  ClauseWriter writer(terms, out);
  out.Put("% Tests on encoded terms.\n");
  Symbol previous = kNil;
  for (const Term clause : definitions) {
    const Symbol name = HeadName(terms, clause);
    if (!needed.contains(name)) continue;
    if (std::exchange(previous, name) != name) out.Put('\n');
    writer.Write(Rewrite(terms, clause, [&](Term part) -> std::optional<Term> {
      if (!terms.Is(part, usual_name, 1)) return std::nullopt;
      return terms.Compound(program.var_name, terms.Args(part));
    }));
  }
}

}  // namespace sft
