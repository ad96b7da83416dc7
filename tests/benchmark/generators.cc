#include "tests/benchmark/generators.h"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "grammar/base/text.h"
#include "tests/support/dice.h"

namespace sft::test {
namespace {

// In `clauses`, @ is the predicate's own name, and $N that of an earlier one of arity N.
struct PredicateShape {
  size_t arity;
  std::string_view block;
  std::string_view clauses;
};

constexpr auto kPredicateShapes = std::to_array<PredicateShape>({
    {3, "(-, ?, -)", R"(% Maps each item, in the given context.
@([], _, []).
@([stop(Reason)|_], _, [stopped(Reason)]).
@([skip(_)|Items], Context, Results) :-
    @(Items, Context, Results).
@([item(Key, Value)|Items], Context, [Key-Result|Results]) :-
    $3(Value, Context, Partial),
    $2(Partial, Checked),
    $3(Checked, options(Key, [strict]), Result),
    @(Items, Context, Results).
)"},
    {3, "(-, ?, ?)", R"(% Adds up the weights.
@([], Total, Total).
@(fixed(Total), _, Total).
@([Entry|Entries], Total0, Total) :-
    $2(Entry, Weight),
    (   Weight > 100
    ->  Total1 is Total0 + Weight // 2
    ;   Total1 is Total0 + Weight * 3 - 1
    ),
    @(Entries, Total1, Total).
@(group(Name, Members), Total0, Total) :-
    $3(Name, Members, Entries),
    @(Entries, Total0, Total).
)"},
    {4, "(-, ?, ?, ?)", R"(% Walks the tree, and threads the state through it.
@(leaf, leaf, State, State).
@(tip(Label), tip(NewLabel), State, State) :-
    $3(Label, State, NewLabel).
@(node(Left, Label, Right), node(NewLeft, NewLabel, NewRight), State0, State) :-
    @(Left, NewLeft, State0, State1),
    $4(Label, NewLabel, State1, State2),
    @(Right, NewRight, State2, State).
)"},
    {2, "(-, -)", R"(% One clause for each kind of term.
@(none, 0).
@(flag(Name), [Name-true]).
@(text(Text), label('Plain text', Text)).
@(pair(First, Second), [Left, Right]) :-
    $2(First, Left),
    $2(Second, Right).
@(many([Head|Tail]), Result) :-
    $4(Head, Seed, Tail, Rest),
    $3(Rest, Seed, Result).
@(scaled(Factor, Inner), times(Factor, 2.5, Result)) :-
    @(Inner, Result).
)"},
    {3, "(-, ?, ?), @(?, -, ?)", R"(% Looks the key up, or falls back on the defaults.
@(Key, [Key-Found|_], Value) :-
    !,
    $2(Found, Value).
@(Key, [Other-_|Pairs], Value) :-
    Key \== Other,
    @(Key, Pairs, Value).
@(Key, [], Value) :-
    $3(Key, defaults([depth-10, width-80]), Default),
    $2(Default, Checked),
    Value = default(Key, Checked).
)"},
});

constexpr auto kNameVerbs = std::to_array<std::string_view>(
    {"build", "check", "collect", "expand", "find", "merge", "resolve", "scan", "update"});
constexpr auto kNameNouns = std::to_array<std::string_view>(
    {"entry", "graph", "node", "path", "record", "rule", "table", "term", "token", "value"});

std::string OrdinaryName(size_t index) {
  return Cat(kNameVerbs[index % kNameVerbs.size()], "_", kNameNouns[index % kNameNouns.size()], "_",
             index);
}

void WriteOrdinaryProgram(size_t predicates, std::ostream& out) {
  Dice dice(1);
  std::array<std::vector<size_t>, 5> by_arity;
  // Most calls stay nearby, as within a module.
  const auto pick_callee = [&](const std::vector<size_t>& earlier) {
    const size_t reach = dice.Percent(85) ? std::min<size_t>(earlier.size(), 30) : earlier.size();
    return earlier[earlier.size() - 1 - dice.Below(reach)];
  };
  for (size_t arity = 2; arity <= 4; ++arity) {
    by_arity[arity].push_back(arity);
    out << OrdinaryName(arity) << "(Same, Same" << (arity > 2 ? ", Other" : "")
        << (arity > 3 ? ", Other" : "") << ")" << (arity == 3 ? " :- Other = Same" : "") << ".\n\n";
  }
  for (size_t index = 5; index < predicates + 2; ++index) {
    const PredicateShape& shape = dice.Pick(kPredicateShapes);
    const std::string name = OrdinaryName(index);
    const std::string pattern =
        Cat(index % 3 == 0 ? Cat(":- block @", shape.block, ".\n") : "", shape.clauses, "\n");
    std::string text;
    for (size_t i = 0; i < pattern.size(); ++i) {
      if (pattern[i] == '@') {
        text += name;
      } else if (pattern[i] == '$') {
        text += OrdinaryName(pick_callee(by_arity[static_cast<size_t>(pattern[++i] - '0')]));
      } else {
        text += pattern[i];
      }
    }
    out << text;
    by_arity[shape.arity].push_back(index);
  }
}

// Writes one predicate after another. Each has an input, some context, and a pair of states.
class TangleWriter {
 public:
  TangleWriter(size_t predicates, std::ostream& out) : predicates_(predicates), out_(out) {}

  void Write() {
    for (size_t index = 0; index < predicates_; ++index) {
      for (size_t clause = 0, count = 1 + dice_.Below(4); clause < count; ++clause)
        WriteClause(index, clause);
      out_ << "\n";
    }
  }

 private:
  static constexpr size_t kGroup = 60;

  static size_t ContextOf(size_t index) { return index % 5 == 0 ? 4 + index % 9 : index % 3; }

  // Some calls go forward within their group, which ties it into one recursion.
  size_t CalleeOf(size_t index) {
    const size_t group = index - index % kGroup;
    return dice_.Percent(30) || index == 0 ? std::min(predicates_ - 1, group + dice_.Below(kGroup))
                                           : dice_.Below(index);
  }

  std::string Call(size_t callee, size_t caller, std::string_view input, size_t state) {
    std::string text = Cat(OrdinaryName(callee), "(", input);
    for (size_t i = 0; i < ContextOf(callee); ++i) {
      const bool passes_on = ContextOf(caller) > 0 && dice_.Percent(85);
      text += passes_on ? Cat(", C", i % ContextOf(caller)) : dice_.OneOf({", []", ", bot", ", _"});
    }
    return Cat(text, ", S", state, ", S", state + 1, ")");
  }

  std::string Step(size_t index, std::string_view input, size_t state) {
    std::string call = Call(CalleeOf(index), index, input, state);
    const size_t kind = dice_.Below(100);
    if (kind < 4) return Cat("when(nonvar(", input, "), ", call, ")");
    if (kind < 6) return Cat("Goal", state, " = ", call, ",\n    call(Goal", state, ")");
    // What makes it hard: calls that may stay waiting, and goals that are not known.
    if (kind < 7)
      return Cat("freeze(Later", state, ", ",
                 Call(CalleeOf(index), index, Cat("Later", state), state), ")");
    if (kind < 8) return Cat("call(", input, ", S", state, ", S", state + 1, ")");
    if (kind < 30) return Cat("S", state, " = [done(", input, ")|S", state + 1, "]");
    if (kind >= 45) return call;
    return Cat("(   var(", input, ")\n    ->  S", state + 1, " = S", state, "\n    ;   ", call,
               "\n    )");
  }

  void WriteClause(size_t index, size_t clause) {
    constexpr auto kInputs = std::to_array<std::string_view>({"[]", "[A|B]", "(A, B)", "A:B"});
    const size_t steps = clause == 0 ? 0 : 1 + dice_.Below(4);
    out_ << OrdinaryName(index) << "(" << kInputs[clause];
    for (size_t i = 0; i < ContextOf(index); ++i) out_ << (steps == 0 ? ", _C" : ", C") << i;
    out_ << ", S0, S" << steps << ")" << (steps == 0 ? "" : " :-\n    !");
    for (size_t i = 0; i < steps; ++i) out_ << ",\n    " << Step(index, i % 2 == 0 ? "A" : "B", i);
    out_ << ".\n";
  }

  size_t predicates_;
  std::ostream& out_;
  Dice dice_{1};
};

void WriteTangle(size_t predicates, std::ostream& out) { TangleWriter(predicates, out).Write(); }

constexpr std::string_view kWaitingStep = ":- block step(-, ?).\nstep(X, X).\n";

void WriteLongList(size_t elements, std::ostream& out) {
  out << kWaitingStep << "main(X) :- data(List), step(X, List).\ndata([0";
  for (size_t i = 1; i < elements; ++i) out << (i % 12 == 0 ? ",\n      " : ", ") << i;
  out << "]).\n";
}

void WriteLongBody(size_t goals, std::ostream& out) {
  out << kWaitingStep << "main(X0) :-\n";
  for (size_t i = 1; i < goals; ++i) out << "    step(X" << i - 1 << ", X" << i << "),\n";
  out << "    step(X" << goals - 1 << ", _).\n";
}

void WriteLadder(size_t rungs, std::ostream& out) {
  out << kWaitingStep << "main(X-Y) :-\n    (   ";
  for (size_t i = 0; i < rungs; ++i)
    out << "X = " << i << "\n    ->  step(Y, " << i << ")\n    ;   ";
  out << "true\n    ).\n";
}

void WriteLongAtom(size_t bytes, std::ostream& out) {
  out << kWaitingStep << "main(X) :- data(Text), step(X, Text).\ndata('";
  constexpr std::string_view kWords = "Ten bytes ";
  for (size_t i = 0; i < bytes; ++i) out << kWords[i % kWords.size()];
  out << "').\n";
}

void WriteChain(size_t predicates, std::ostream& out) {
  out << kWaitingStep << "main(X) :- link0(X).\n";
  for (size_t i = 1; i < predicates; ++i) out << "link" << i - 1 << "(X) :- link" << i << "(X).\n";
  out << "link" << predicates - 1 << "(X) :- step(X, _).\n";
}

void WriteFlatDisjunction(size_t branches, std::ostream& out) {
  out << kWaitingStep << "main(X) :-\n    (   ";
  for (size_t i = 1; i < branches; ++i) out << "step(X, " << i << "-Y" << i << ")\n    ;   ";
  out << "true\n    ).\n";
}

// The innermost branch uses the variables of all the levels around it.
void WriteNestedDisjunctions(size_t levels, std::ostream& out) {
  out << kWaitingStep << "main(X0) :-\n";
  for (size_t i = 1; i <= levels; ++i) out << "(true;step(X" << i - 1 << ",X" << i << "),";
  out << "X0=[X1";
  for (size_t i = 2; i <= levels; ++i) out << ",X" << i;
  out << "]" << std::string(levels, ')') << ".\n";
}

void WriteHexNumbers(size_t numbers, std::ostream& out) {
  constexpr size_t kDigits = 50'000;
  Dice dice(1);
  out << kWaitingStep << "main(X) :- data(Number), step(X, Number).\n";
  for (size_t i = 0; i < numbers; ++i) {
    out << "data(0x";
    for (size_t digit = 0; digit < kDigits; ++digit) out << "0123456789abcdef"[dice.Below(16)];
    out << ").\n";
  }
}

// The two arguments of a pair stand far apart, which is the worst order for a BDD.
void WriteIndependentPairs(size_t pairs, std::ostream& out) {
  std::string inputs;
  std::string outputs;
  std::string ungiven;
  std::string body;
  for (size_t i = 0; i < pairs; ++i) {
    inputs += Cat(i == 0 ? "" : ", ", "In", i);
    outputs += Cat(", Out", i);
    ungiven += ", _";
    body += Cat(i == 0 ? "" : ",", "\n    step(In", i, ", Out", i, ")");
  }
  out << kWaitingStep << "main(X) :- X = f(" << inputs << "), wide(" << inputs << ungiven << ").\n"
      << "wide(" << inputs << outputs << ") :-" << body << ".\n";
}

}  // namespace

const Generator& OrdinaryProgram() {
  static constexpr Generator kOrdinary = {"program", "predicates", 20'000, WriteOrdinaryProgram};
  return kOrdinary;
}

const Generator& TangledProgram() {
  static constexpr Generator kTangled = {"tangle", "predicates", 1'500, WriteTangle};
  return kTangled;
}

std::span<const Generator> LimitPrograms() {
  static constexpr auto kLimits = std::to_array<Generator>({
      {"list", "elements", 1'000'000, WriteLongList},
      {"body", "goals", 20'000, WriteLongBody},
      {"ladder", "if-then-elses", 3'000, WriteLadder},
      {"atom", "bytes", 10'000'000, WriteLongAtom},
      {"chain", "predicates", 100'000, WriteChain},
      {"disjunction", "branches", 100'000, WriteFlatDisjunction},
      {"nest", "disjunctions", 2'000, WriteNestedDisjunctions},
      {"hex", "numbers", 100, WriteHexNumbers},
      {"pairs", "inputs and outputs", 8, WriteIndependentPairs},
  });
  return kLimits;
}

}  // namespace sft::test
