#include "passes/load/loops.h"

#include <optional>

#include "grammar/base/limits.h"
#include "grammar/base/text.h"
#include "grammar/terms/term_walks.h"

namespace sft {
namespace {

//     ..., Setup, loop(First), ...
//     loop(Last) :- !.
//     loop(This) :- Step, Body, loop(Next).
class LoopTranslation {
 public:
  LoopTranslation(TermStore& terms, Range where) : terms_(terms), where_(where) {}

  bool AddIterator(Term iterator) {
    if (!iterator.is_compound()) return false;
    const std::string_view name = terms_.Text(terms_.Name(iterator));
    const std::span<const Term> args = terms_.Args(iterator);
    if (name == "param") {
      for (const Term variable : VariablesOf(terms_, iterator)) AddConstant(variable, variable);
    } else if (name == "foreach" && args.size() == 2) {
      const Term rest = terms_.FreshVariable();
      AddArgument(args[1], Term::Atom(kNil), terms_.Compound(kCons, {args[0], rest}), rest);
    } else if (name == "fromto" && args.size() == 4) {
      AddRange(args[0], args[1], args[2], args[3]);
    } else if (name == "count" && args.size() == 3) {
      const Term before = terms_.FreshVariable();
      AddRange(Value(Make("-", {Make("integer", {args[1]}), terms_.Integer(1)})), before, args[0],
               args[2]);
      step_.push_back(Make("is", {args[0], Successor(before)}));
    } else if (name == "for" && args.size() == 3) {
      const Term first = Value(Make("integer", {args[1]}));
      AddCounter(first, args[0],
                 Value(Make("max", {first, Successor(Make("integer", {args[2]}))})));
    } else if (name == "foreacharg" && (args.size() == 2 || args.size() == 3)) {
      const Term index = args.size() == 3 ? args[2] : terms_.FreshVariable();
      const Term arity = terms_.FreshVariable();
      const Term whole = terms_.FreshVariable();
      setup_.push_back(Make("functor", {args[1], terms_.FreshVariable(), arity}));
      AddConstant(args[1], whole);
      AddCounter(terms_.Integer(1), index, Value(Successor(arity)));
      step_.push_back(Make("arg", {index, whole, args[0]}));
    } else {
      return false;
    }
    return first_.size() <= kMaxPredicateArity;
  }

  // Returns the goal that runs the loop.
  Term Finish(Symbol name, Term body, std::vector<Term>& clauses) {
    const auto call = [&](const std::vector<Term>& args) {
      return terms_.Callable(name, args, where_);
    };
    step_.insert(step_.end(), {body, call(next_)});
    clauses.push_back(Make(":-", {call(last_), Term::Atom("!"_s)}));
    clauses.push_back(Make(":-", {call(this_), terms_.Chain(","_s, step_)}));
    setup_.push_back(call(first_));
    return terms_.Chain(","_s, setup_);
  }

 private:
  Term Make(std::string_view name, std::initializer_list<Term> args) {
    return terms_.Compound(terms_.Intern(name), args, where_);
  }
  Term Successor(Term number) { return Make("+", {number, terms_.Integer(1)}); }
  Term Value(Term expression) {
    const Term value = terms_.FreshVariable();
    setup_.push_back(Make("is", {value, expression}));
    return value;
  }

  void AddArgument(Term first, Term last, Term current, Term next) {
    first_.push_back(first);
    last_.push_back(last);
    this_.push_back(current);
    next_.push_back(next);
  }
  void AddConstant(Term outside, Term inside) {
    AddArgument(outside, terms_.FreshVariable(), inside, inside);
  }
  // Returns what `to` is called inside the loop.
  Term AddRange(Term from, Term current, Term next, Term to) {
    const Term same = terms_.FreshVariable();
    const Term end = terms_.FreshVariable();
    AddArgument(from, same, current, next);
    AddArgument(to, same, end, end);
    return end;
  }
  void AddCounter(Term from, Term current, Term past) {
    const Term next = terms_.FreshVariable();
    // The cut is dropped later, and this test then keeps the loop finite.
    step_.push_back(Make("<", {current, AddRange(from, current, next, past)}));
    step_.push_back(Make("is", {next, Successor(current)}));
  }

  TermStore& terms_;
  Range where_;
  std::vector<Term> setup_;
  std::vector<Term> step_;
  std::vector<Term> first_;
  std::vector<Term> last_;
  std::vector<Term> this_;
  std::vector<Term> next_;
};

bool JoinsGoals(const TermStore& terms, Term goal) {
  if (terms.Arity(goal) != 2) return terms.Is(goal, R"(\+)"_s, 1);
  const Symbol name = terms.Name(goal);
  return name == ","_s || name == ";"_s || name == "->"_s || name == "*->"_s;
}

bool HoldsLoop(const TermStore& terms, Term goal) {
  for (; JoinsGoals(terms, goal); goal = terms.Args(goal).back()) {
    if (terms.Arity(goal) == 2 && HoldsLoop(terms, terms.Arg(goal, 0))) return true;
  }
  return terms.Is(goal, "do"_s, 2);
}

Symbol LoopName(Symbol owner, const TermContext& context) {
  TermStore& terms = context.terms();
  for (;;) {
    const std::string name = Cat(terms.Text(owner), "_do_", ++context.program.loop_count);
    if (!terms.symbols().Find(name)) return terms.Intern(name);
  }
}

}  // namespace

Term ReplaceLoops(Term body, Symbol owner, const TermContext& context, std::vector<Term>& clauses) {
  TermStore& terms = context.terms();
  if (!HoldsLoop(terms, body)) return body;
  return Rewrite(terms, body, [&](Term goal) -> std::optional<Term> {
    if (JoinsGoals(terms, goal)) return std::nullopt;
    if (!terms.Is(goal, "do"_s, 2)) return goal;
    LoopTranslation loop(terms, context.Where(goal));
    for (const Term iterator : Operands(terms, terms.Arg(goal, 0), ","_s)) {
      if (!loop.AddIterator(iterator)) return goal;
    }
    return loop.Finish(LoopName(owner, context), terms.Arg(goal, 1), clauses);
  });
}

}  // namespace sft
