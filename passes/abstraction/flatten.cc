#include "passes/abstraction/flatten.h"

#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "grammar/base/text.h"

namespace sft {
namespace {

class Flattener {
 public:
  Flattener(Program& program, Workspace& workspace, const Domain& domain)
      : program_(program),
        workspace_(workspace),
        terms_(workspace.terms),
        domain_(domain),
        names_(program, workspace.terms) {
    for (const std::string_view name : domain.elements) result_.atoms.push_back(terms_.Atom(name));
    result_.first_table = Program::IdAt(program.predicates.size());
    result_.any = AddSet("any", domain.all()).id;
    var_ = AddSet("var", domain.var);
    nonvar_ = AddSet("nonvar", domain.nonvar);
    ground_ = AddSet("ground", domain.ground);
    nonground_ = AddSet("nonground", domain.nonground);
    list_ = AddSet("list", domain.list);
    grounds_ = AddPairs("grounds", domain.nonground, domain.ground);
    undecided_ = AddPairs("undecided", domain.nonground, domain.nonground);
    cons_ = AddFunction("cons", domain.cons);
    compound_ = AddFunction("compound", domain.compound);
    for (const Domain::Constructor& constructor : domain.constructors) {
      Steps& steps = constructors_[{constructor.kind, constructor.functor}] = {&constructor};
      for (const Domain::Table& table : constructor.steps) {
        const std::string_view name = terms_.Text(constructor.functor.name);
        steps.tables.push_back(AddFunction(Cat(name, "_", steps.tables.size() + 1), table));
      }
    }
  }

  Flattening Run() && {
    for (size_t index = 0; index < Index(result_.first_table); ++index) {
      for (Clause& clause : program_.predicates[index].clauses) {
        Goals parts;
        source_ = Goal::True().At(clause.where).WrittenAs(clause.head);
        clause.head = Arguments(clause.head, parts);
        Append(clause.body, parts);
        clause.body = workspace_.goals.And(parts);
        ForgetFrom(0);
      }
    }
    return std::move(result_);
  }

 private:
  struct Set {
    PredicateId id{};
    ElementSet members = 0;
  };
  struct Steps {
    const Domain::Constructor* constructor = nullptr;
    std::vector<PredicateId> tables;
  };
  using Application = std::tuple<PredicateId, Term, Term>;

  PredicateId AddTable(std::string_view name, uint32_t arity) {
    const Symbol symbol = names_.Take(Cat("dom_", name), arity);
    return program_.Add({.name = symbol,
                         .arity = arity,
                         .origin = Origin::kHelper,
                         .runtime_clauses = true,
                         .source = {symbol, arity}});
  }

  void AddRow(PredicateId table, std::initializer_list<Element> row) {
    std::vector<Term> atoms;
    for (const Element element : row) atoms.push_back(result_.atoms[element]);
    program_[table].clauses.push_back({.head = terms_.Compound(program_[table].name, atoms)});
  }

  Set AddSet(std::string_view name, ElementSet members) {
    const PredicateId id = AddTable(name, 1);
    for (Element e = 0; e < domain_.size(); ++e) {
      if (Has(members, e)) AddRow(id, {e});
    }
    return {id, members};
  }

  // The pairs whose first is in `first`, or whose second is in `second`.
  PredicateId AddPairs(std::string_view name, ElementSet first, ElementSet second) {
    const PredicateId id = AddTable(name, 2);
    for (Element a = 0; a < domain_.size(); ++a) {
      for (Element b = 0; b < domain_.size(); ++b) {
        if (Has(first, a) || Has(second, b)) AddRow(id, {a, b});
      }
    }
    return id;
  }

  PredicateId AddFunction(std::string_view name, const Domain::Table& table) {
    const PredicateId id = AddTable(name, 3);
    for (Element a = 0; a < domain_.size(); ++a) {
      for (Element b = 0; b < domain_.size(); ++b) AddRow(id, {a, b, table[a][b]});
    }
    return id;
  }

  void Emit(PredicateId table, std::initializer_list<Term> operands, Goals& out) {
    out.push_back(Goal::Call(table, terms_.Compound(program_[table].name, operands))
                      .At(source_.where())
                      .WrittenAs(source_.written()));
  }

  bool HasParts(Term term) const {
    return terms_.Arity(term) > 0 && !terms_.Is(term, program_.var_name, 1);
  }

  void Require(const Set& set, Term term, Goals& out) {
    if (set.members == domain_.all()) return;
    // A term is ground if its variables are, which saves naming its parts.
    while (set.id == ground_.id && HasParts(term)) {
      const std::span<const Term> args = terms_.Args(term);
      for (const Term arg : args.first(args.size() - 1)) Require(set, arg, out);
      term = args.back();
    }
    const Term value = Value(term, out);
    if (value.is_variable()) {
      Emit(set.id, {value}, out);
    } else if (!Has(set.members, result_.ElementOf(value))) {
      out.push_back(Goal::Fail().At(source_.where()));
    }
  }

  // A table's value, from the same call earlier in this conjunction if there is one.
  Term Apply(PredicateId id, const Domain::Table& table, Term a, Term b, Goals& out) {
    if (!a.is_variable() && !b.is_variable()) {
      return result_.atoms[table[result_.ElementOf(a)][result_.ElementOf(b)]];
    }
    const auto [entry, is_new] = known_.try_emplace(Application{id, a, b});
    if (is_new) {
      entry->second = terms_.FreshVariable();
      learnt_.push_back(entry->first);
      Emit(id, {a, b, entry->second}, out);
    }
    return entry->second;
  }

  void ForgetFrom(size_t count) {
    for (; learnt_.size() > count; learnt_.pop_back()) known_.erase(learnt_.back());
  }

  // Whether cons(head, cons(previous, T)) is cons(previous, T) for every T.
  bool AddsNothingToList(Term head, Term previous) const {
    if (head.is_variable() || previous.is_variable()) return false;
    const std::vector<Element>& outer = domain_.cons[result_.ElementOf(head)];
    return std::ranges::all_of(domain_.cons[result_.ElementOf(previous)],
                               [&](Element list) { return outer[list] == list; });
  }

  // Whether no compound changes by taking in `argument`.
  bool AddsNothingToCompound(Term argument) const {
    if (argument.is_variable()) return false;
    return std::ranges::all_of(domain_.compound, [&](const std::vector<Element>& row) {
      return std::ranges::all_of(row, [&](Element so_far) {
        return domain_.compound[so_far][result_.ElementOf(argument)] == so_far;
      });
    });
  }

  // Null if no type of the domain names its symbol.
  const Steps* StepsOf(Term term) const {
    const auto found = constructors_.find({term.kind(), {terms_.Name(term), terms_.Arity(term)}});
    return found == constructors_.end() ? nullptr : &found->second;
  }

  // `last` is the value of its last argument.
  Term CompoundValue(Term compound, Term last, Goals& out) {
    const std::span<const Term> args = terms_.Args(compound);
    const Steps* const steps = StepsOf(compound);
    Term so_far = result_.atoms[steps == nullptr ? domain_.constant : steps->constructor->start];
    for (size_t index = 0; index < args.size(); ++index) {
      const Term argument = index + 1 == args.size() ? last : Value(args[index], out);
      if (steps != nullptr) {
        so_far =
            Apply(steps->tables[index], steps->constructor->steps[index], so_far, argument, out);
      } else if (!AddsNothingToCompound(argument)) {
        so_far = Apply(compound_, domain_.compound, so_far, argument, out);
      }
    }
    return so_far;
  }

  Term LeafValue(Term term) const {
    if (term.is_variable()) return term;
    if (terms_.Is(term, program_.var_name, 1)) return result_.atoms[domain_.variable];
    if (const Steps* steps = StepsOf(term)) return result_.atoms[steps->constructor->start];
    return result_.atoms[term.Is(kNil) ? domain_.nil : domain_.constant];
  }

  // The variable or atom that stands for `term`, once the goals added to `out` hold.
  Term Value(Term term, Goals& out) {
    absl::InlinedVector<Term, 8> spine;
    for (; HasParts(term); term = terms_.Args(term).back()) spine.push_back(term);
    Term value = LeafValue(term);
    std::optional<Term> previous_head;
    for (; !spine.empty(); spine.pop_back()) {
      const std::span<const Term> args = terms_.Args(spine.back());
      if (terms_.Is(spine.back(), kCons, 2)) {
        const Term head = Value(args[0], out);
        if (previous_head && AddsNothingToList(head, *previous_head)) continue;
        value = Apply(cons_, domain_.cons, head, value, out);
        previous_head = head;
        continue;
      }
      value = CompoundValue(spine.back(), value, out);
      previous_head.reset();
    }
    return value;
  }

  Term Arguments(Term operands, Goals& out) {
    absl::InlinedVector<Term, 8> values;
    for (const Term argument : terms_.Args(operands)) values.push_back(Value(argument, out));
    if (std::ranges::equal(values, terms_.Args(operands))) return operands;
    return terms_.Compound(terms_.Name(operands), values);
  }

  void AppendTest(Test test, std::span<const Term> args, Goals& out) {
    switch (test) {
      case Test::kVar:
        return Require(var_, args[0], out);
      case Test::kNonground:
        return Require(nonground_, args[0], out);
      case Test::kNonvar:
        return Require(nonvar_, args[0], out);
      case Test::kGround:
        return Require(ground_, args[0], out);
      case Test::kList:
        return Require(list_, args[0], out);
      case Test::kUndecided:
        return Emit(undecided_, {Value(args[0], out), Value(args[1], out)}, out);
      case Test::kDifferent:
      case Test::kUnmatched:
        return;  // two different terms can have the same element, so the test rules nothing out
    }
  }

  void AppendBuiltin(const Builtin& builtin, std::span<const Term> args, Goals& out) {
    for (size_t index = 0; index < std::min(args.size(), builtin.on_success.size()); ++index) {
      const ArgumentFact fact = builtin.on_success[index];
      if (fact == ArgumentFact::kGround) Require(ground_, args[index], out);
      if (fact == ArgumentFact::kList) Require(list_, args[index], out);
      if (fact == ArgumentFact::kNonvar) Require(nonvar_, args[index], out);
    }
    for (const auto& [given, then] : builtin.grounds) {
      std::vector<Term> parts;
      for (const uint32_t index : given) parts.push_back(args[index]);
      Emit(grounds_, {Value(terms_.Chain(","_s, parts), out), Value(args[then], out)}, out);
    }
  }

  // For one alternative of a choice. It may not run, so later goals must not reuse the variables
  // that it has made for terms.
  Goal Branch(const Goal& goal) {
    const size_t learnt = learnt_.size();
    Goals parts;
    Append(goal, parts);
    ForgetFrom(learnt);
    return workspace_.goals.And(parts);
  }

  void Append(const Goal& goal, Goals& out) {
    if (goal.kind() == GoalKind::kAnd) {
      for (const Goal& part : goal.parts()) Append(part, out);
      return;
    }
    if (!goal.is_leaf()) {
      Goals parts;
      for (const Goal& part : goal.parts()) parts.push_back(Branch(part));
      out.push_back(workspace_.goals.WithParts(goal, parts));
      return;
    }
    source_ = goal;
    const std::span<const Term> args = terms_.Args(goal.term());
    switch (goal.kind()) {
      case GoalKind::kCall:
      case GoalKind::kUnify: {
        const Term operands = Arguments(goal.term(), out);
        out.push_back(goal.On(operands));
        return;
      }
      case GoalKind::kTest:
        AppendTest(goal.test(), args, out);
        break;
      case GoalKind::kBuiltin:
      case GoalKind::kDropped:
        AppendBuiltin(workspace_.builtins[goal.builtin()], args, out);
        break;
      case GoalKind::kDif: {
        Goals undecided;
        const size_t learnt = learnt_.size();
        AppendTest(Test::kUndecided, args, undecided);
        ForgetFrom(learnt);
        out.push_back(
            workspace_.goals.Wait(workspace_.goals.And(undecided), Goal::True(), goal.written())
                .At(goal.where()));
        break;
      }
      default:
        out.push_back(goal.On(Term()));
        return;
    }
    if (goal.caveat() != Caveat::kNone) {
      out.push_back(Goal::True().At(goal.where()).WrittenAs(goal.written()).Because(goal.caveat()));
    }
  }

  Program& program_;
  Workspace& workspace_;
  TermStore& terms_;
  const Domain& domain_;
  NameSupply names_;
  Flattening result_;
  Set var_, nonvar_, ground_, nonground_, list_;
  PredicateId grounds_{}, undecided_{}, cons_{}, compound_{};
  absl::flat_hash_map<std::pair<TermKind, Functor>, Steps> constructors_;
  Goal source_;  // the leaf that is being flattened
  absl::flat_hash_map<Application, Term> known_;
  std::vector<Application> learnt_;  // the keys of known_, oldest first
};

}  // namespace

Element Flattening::ElementOf(Term atom) const {
  return static_cast<Element>(std::ranges::find(atoms, atom) - atoms.begin());
}

Flattening Flatten(Program& program, Workspace& workspace, const Domain& domain) {
  return Flattener(program, workspace, domain).Run();
}

}  // namespace sft
