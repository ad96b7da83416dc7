#include "passes/abstraction/well_typing.h"

#include <algorithm>
#include <utility>

#include "grammar/terms/term_walks.h"
#include "passes/model/call_graph.h"

namespace sft {

WellTyping::WellTyping(const Program& program, std::span<const PredicateId> roots,
                       Workspace& workspace)
    : program_(program), builtins_(workspace.builtins), terms_(workspace.terms) {
  const std::vector<bool> reached = CallGraph(program).ReachableFrom(roots);
  for (size_t i = 0; i < reached.size(); ++i) {
    if (reached[i] && !program.predicates[i].runtime_clauses)
      TakeClauses(Program::IdAt(i), ArgumentsOf(Program::IdAt(i)));
  }
}

ShapeId WellTyping::Find(ShapeId id) {
  const auto parent = [&](ShapeId child) -> ShapeId& {
    return shapes_[static_cast<size_t>(child)].parent;
  };
  while (parent(id) != id) id = parent(id) = parent(parent(id));
  return id;
}

ShapeId WellTyping::NewShape() {
  shapes_.push_back({ShapeId{static_cast<uint32_t>(shapes_.size())}});
  return shapes_.back().parent;
}

std::vector<ShapeId> WellTyping::NewShapes(size_t count) {
  std::vector<ShapeId> shapes(count);
  std::ranges::generate(shapes, [&] { return NewShape(); });
  return shapes;
}

const std::vector<ShapeId>& WellTyping::ArgumentsOf(PredicateId id) {
  const auto [entry, is_new] = signatures_.try_emplace(id);
  if (is_new) entry->second = NewShapes(program_[id].arity);
  return entry->second;
}

void WellTyping::Unify(ShapeId a, ShapeId b) {
  constexpr size_t kMostAlternatives = 40;
  for (std::vector<std::pair<ShapeId, ShapeId>> pending = {{a, b}}; !pending.empty();) {
    Shape& kept = shapes_[static_cast<size_t>(Find(pending.back().first))];
    Shape& gone = shapes_[static_cast<size_t>(Find(pending.back().second))];
    pending.pop_back();
    if (&kept == &gone) continue;
    gone.parent = kept.parent;
    for (Alternative& item : std::exchange(gone.alternatives, {})) {
      const auto same = std::ranges::find_if(kept.alternatives, [&](const Alternative& known) {
        return known.example.kind() == item.example.kind() &&
               terms_.FunctorOf(known.example) == terms_.FunctorOf(item.example);
      });
      if (same != kept.alternatives.end()) {
        for (size_t i = 0; i < item.arguments.size(); ++i)
          pending.emplace_back(same->arguments[i], item.arguments[i]);
      } else if (kept.alternatives.size() < kMostAlternatives) {
        kept.alternatives.push_back(std::move(item));
      }
    }
  }
}

ShapeId WellTyping::ShapeOf(Term term, Variables& variables, int depth) {
  constexpr int kDeepest = 8;
  if (term.is_variable()) {
    const auto found = variables.find(term);
    return found != variables.end() ? found->second : variables[term] = NewShape();
  }
  const ShapeId id = NewShape();
  if (depth == kDeepest || terms_.Name(term) == kDict || terms_.Name(term) == kQuasiQuotation)
    return id;
  Alternative item = {term};
  for (const Term argument : terms_.Args(term))
    item.arguments.push_back(ShapeOf(argument, variables, depth + 1));
  const std::optional<ShapeId> tail =
      terms_.Is(term, kCons, 2) ? std::optional(item.arguments[1]) : std::nullopt;
  shapes_[static_cast<size_t>(id)].alternatives.push_back(std::move(item));
  if (tail) {
    Unify(id, *tail);
    Unify(id, ShapeOf(Term::Atom(kNil), variables));
  }
  return id;
}

void WellTyping::TakeClauses(PredicateId id, const std::vector<ShapeId>& arguments) {
  for (const Clause& clause : program_[id].clauses) {
    Variables variables;
    for (uint32_t i = 0; i < arguments.size(); ++i)
      Unify(arguments[i], ShapeOf(terms_.Arg(clause.head, i), variables));
    ForEachGoal(clause.body, [&](const Goal& goal) { TakeGoal(goal, variables); });
  }
}

void WellTyping::TakeGoal(const Goal& goal, Variables& variables) {
  const std::span<const Term> operands = terms_.Args(goal.term());
  if (goal.kind() == GoalKind::kUnify || goal.kind() == GoalKind::kDif) {
    const ShapeId left = ShapeOf(operands[0], variables);
    Unify(left, ShapeOf(operands[1], variables));
  } else if (goal.kind() == GoalKind::kCall) {
    std::vector<ShapeId> arguments;
    for (const Term operand : operands) arguments.push_back(ShapeOf(operand, variables));
    TakeCall(goal.predicate(), arguments);
  } else if (goal.kind() == GoalKind::kBuiltin) {
    TakeBuiltin(goal, variables);
  }
}

// append/3 must not make all lists one, so a library predicate is typed afresh for each call.
void WellTyping::TakeCall(PredicateId callee, const std::vector<ShapeId>& arguments) {
  constexpr int kMostInstances = 12;
  const auto open =
      std::ranges::find(instances_, callee, &std::pair<PredicateId, std::vector<ShapeId>>::first);
  if (program_[callee].runtime_clauses && open == instances_.end()) {
    if (instances_.empty()) fuel_ = kMostInstances;
    if (--fuel_ < 0) return;
    instances_.emplace_back(callee, arguments);
    TakeClauses(callee, arguments);
    instances_.pop_back();
    return;
  }
  const std::vector<ShapeId> formals =
      open == instances_.end() ? ArgumentsOf(callee) : open->second;
  for (size_t i = 0; i < formals.size(); ++i) Unify(formals[i], arguments[i]);
}

void WellTyping::TakeBuiltin(const Goal& goal, Variables& variables) {
  const Builtin& builtin = builtins_[goal.builtin()];
  const std::span<const Term> operands = terms_.Args(goal.term());
  const auto allow = [&](Term term, Term example) {
    const ShapeId shape = ShapeOf(term, variables);
    Unify(shape, ShapeOf(example, variables));
  };
  if (builtin.Has(Trait::kEvaluates)) {
    // A comparison is worth trying on either side of its bound.
    std::vector<int64_t> numbers = {0, 1, 2};
    ForEachSubterm(terms_, goal.term(), [&](Term part) {
      const std::optional<int> value =
          builtin.succeeds_on == 0 ? std::nullopt : SmallInteger(terms_, part);
      if (value) numbers.insert(numbers.end(), {int64_t{*value} - 1, *value, int64_t{*value} + 1});
    });
    constexpr size_t kMostNumbers = 12;
    numbers.resize(std::min(numbers.size(), kMostNumbers));
    ForEachVariable(terms_, goal.term(), [&](Term variable) {
      for (const int64_t number : numbers) allow(variable, terms_.Integer(number));
    });
    return;
  }
  if (builtin.succeeds_on != 0) return allow(operands[0], operands[1]);
  for (uint32_t i = 0; i < operands.size(); ++i) {
    const std::string_view type =
        builtin.types.is_compound() && terms_.Arg(builtin.types, i).is_atom()
            ? terms_.Text(terms_.Arg(builtin.types, i).symbol())
            : "";
    if (builtin.on_success[i] == ArgumentFact::kList)
      allow(operands[i], terms_.List(terms_.FreshVariables(1)));
    if (type == "integer" || type == "number") allow(operands[i], terms_.Integer(1));
    if (type == "atom") allow(operands[i], terms_.Atom("a"));
  }
}

}  // namespace sft
