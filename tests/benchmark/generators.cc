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

}  // namespace

const Generator& OrdinaryProgram() {
  static constexpr Generator kOrdinary = {"program", "predicates", 20'000, WriteOrdinaryProgram};
  return kOrdinary;
}

std::span<const Generator> LimitPrograms() {
  static constexpr auto kLimits = std::to_array<Generator>({
      {"list", "elements", 1'000'000, WriteLongList},
      {"body", "goals", 20'000, WriteLongBody},
      {"ladder", "if-then-elses", 3'000, WriteLadder},
      {"atom", "bytes", 10'000'000, WriteLongAtom},
      {"chain", "predicates", 100'000, WriteChain},
  });
  return kLimits;
}

}  // namespace sft::test
