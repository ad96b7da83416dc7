#include "passes/model/program.h"

#include <utility>

#include "grammar/base/text.h"
#include "grammar/write/writer.h"

namespace sft {

PredicateId Program::Add(Predicate predicate) {
  predicates.push_back(std::move(predicate));
  return IdAt(predicates.size() - 1);
}

std::string DisplayName(const Predicate& predicate, const Program& program,
                        const TermStore& terms) {
  std::string indicator = IndicatorText(terms, predicate.source);
  if (!predicate.qualified) return indicator;
  return Cat(TermText(terms, Term::Atom(program.modules[Index(predicate.module)])), ":", indicator);
}

NameSupply::NameSupply(const Program& program, TermStore& terms) : terms_(terms) {
  taken_.reserve(program.predicates.size());
  for (const Predicate& predicate : program.predicates) {
    taken_.insert({predicate.name, predicate.arity});
  }
}

Symbol NameSupply::Take(Symbol wanted, uint32_t arity) {
  Symbol name = wanted;
  while (!taken_.insert({name, arity}).second) {
    name = terms_.Intern(Cat(terms_.Text(wanted), "_", ++last_number_[wanted] + 1));
  }
  return name;
}

}  // namespace sft
