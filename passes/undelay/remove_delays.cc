#include "passes/undelay/remove_delays.h"

#include <algorithm>
#include <map>

#include "absl/strings/ascii.h"
#include "grammar/base/text.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/writer.h"
#include "passes/load/head_patterns.h"

namespace sft {

namespace {

bool IsSymbolCharacter(char c) {
  return std::string_view(R"(+-*/\^<>=~:.?@#&$)").find(c) != std::string_view::npos;
}

// What is left of a condition.
struct Remainder {
  std::vector<Piece> pieces;  // none if it is known to let the call run
  bool is_changed = false;
  bool has_operator = false;
};

class DelayRemover {
 public:
  DelayRemover(const Program& program, const DelayFacts& facts, Workspace& workspace)
      : program_(program), facts_(facts), terms_(workspace.terms), text_(workspace.sources) {}

  Undelaying Run(const SourceProgram& source) && {
    for (const Definition& definition : source.definitions) {
      if (definition.origin != Origin::kSource || !definition.predicate) continue;
      for (const DelayPlace& place : definition.delay_places)
        JudgeDeclaration(place, *definition.predicate, definition);
      for (const Clause& clause : program_[*definition.predicate].clauses) {
        ForEachGoal(clause.body, [&](const Goal& goal) {
          if (goal.kind() == GoalKind::kWait && seen_.insert(goal.where()).second)
            JudgeGoal(goal, *definition.predicate, definition);
        });
      }
    }
    for (auto& [begin, block] : blocks_) EditBlock(block);
    std::ranges::stable_sort(result_.fates, {},
                             [](const Diagnostic& fate) { return fate.where.begin; });
    return std::move(result_);
  }

 private:
  struct Block {
    Range directive;
    std::map<Position, std::pair<Range, bool>> parts;  // each with whether it goes
  };

  void Tell(DiagnosticName fate, Range where, std::string message) {
    result_.fates.push_back(Diagnostic::Note(fate, where, std::move(message)));
  }

  std::optional<std::string_view> WhyUntouched(PredicateId id, const Definition& definition) const {
    if (facts_.is_unanalysed[Index(id)]) return "the analysis ran out of its budget here";
    if (!facts_.called_in_modes[Index(id)]) return "the modes do not reach it";
    if (definition.open) return "its predicate is dynamic or multifile";
    return std::nullopt;
  }

  std::string_view WhyAwaited(Range where) const {
    if (facts_.awaited_in_modes.contains(where)) return "a call may have to wait";
    return facts_.has_unknown_goal ? "an unknown goal may call it in another way"
                                   : "it may be called in other ways than the modes lead to";
  }

  // `runs_once` says whether the condition tells when to run, or while what to wait.
  Remainder Weakened(Term condition, bool runs_once, const std::vector<Term>& ground) {
    const Symbol op = terms_.Name(condition);
    const bool is_and = terms_.Is(condition, ","_s, 2) || terms_.Is(condition, "&"_s, 2);
    if (!is_and && !terms_.Is(condition, ";"_s, 2) && !terms_.Is(condition, R"(\/)"_s, 2))
      return WeakenedTest(condition, ground);
    Remainder all;
    std::vector<Remainder> parts;
    for (const Term operand : Operands(terms_, condition, op)) {
      Remainder part = Weakened(operand, runs_once, ground);
      all.is_changed = all.is_changed || part.is_changed;
      if (part.pieces.empty() && is_and != runs_once) return part;
      if (!part.pieces.empty()) parts.push_back(std::move(part));
    }
    for (const Remainder& part : parts) {
      if (!all.pieces.empty())
        all.pieces.emplace_back(op == ","_s ? ", " : Cat(" ", terms_.Text(op), " "));
      Append(part, part.has_operator && parts.size() > 1, all.pieces);
    }
    all.has_operator = parts.size() > 1 || (parts.size() == 1 && parts[0].has_operator);
    return all;
  }

  Remainder WeakenedTest(Term test, const std::vector<Term>& ground) {
    const Range where = terms_.Where(test);
    if (!where.known()) is_editable_ = false;
    if (!facts_.awaited.contains(where)) return {.is_changed = true};
    std::vector<Term> open =
        terms_.Is(test, "ground"_s, 1) ? VariablesOf(terms_, test) : std::vector<Term>();
    const bool has_known = std::erase_if(open, [&](Term variable) {
                             return std::ranges::count(ground, variable) > 0;
                           }) > 0;
    if (!has_known || open.empty()) return {{where}};
    const std::string shorter =
        Cat("ground(", TermText(terms_, open.size() == 1 ? open[0] : terms_.List(open)), ")");
    if (!std::ranges::all_of(
            shorter, [](char c) { return absl::ascii_isascii(static_cast<unsigned char>(c)); }))
      return {{where}};
    return {{shorter}, true};
  }

  static void Append(const Remainder& part, bool in_brackets, std::vector<Piece>& pieces) {
    if (in_brackets) pieces.emplace_back("(");
    pieces.insert(pieces.end(), part.pieces.begin(), part.pieces.end());
    if (in_brackets) pieces.emplace_back(")");
  }

  // Returns whether there was anything to drop.
  bool Weaken(Term condition, Range text, bool runs_once, bool is_argument,
              const std::vector<Term>& ground) {
    is_editable_ = condition.is_compound() && text.known();
    const Remainder rest = is_editable_ ? Weakened(condition, runs_once, ground) : Remainder();
    const std::string code = text_.Code(text);
    if (!is_editable_ || !rest.is_changed || rest.pieces.empty() ||
        std::ranges::count(code, '(') != std::ranges::count(code, ')'))
      return false;
    // A comment inside a test that stays would be there twice.
    Edit edit = text_.Deletion(text);
    if (edit.pieces.size() > 1) return false;
    Append(rest, is_argument && rest.has_operator, edit.pieces);
    result_.edits.push_back(std::move(edit));
    return true;
  }

  void JudgeGoal(const Goal& wait, PredicateId owner, const Definition& definition) {
    const Range where = wait.where();
    const std::string name = IndicatorText(terms_, terms_.FunctorOf(wait.written()));
    const auto keep = [&](std::string_view why) { Tell(kDelayKept, where, Cat(name, ": ", why)); };
    if (const std::optional<std::string_view> why = WhyUntouched(owner, definition))
      return keep(*why);
    const auto place = facts_.goals.find(where);
    if (place == facts_.goals.end() || !facts_.in_modes.contains(where))
      return keep("the modes do not reach it");
    const std::optional<std::vector<Range>> arguments =
        text_.Arguments(where, terms_.Text(terms_.Name(wait.term())));
    const bool is_plain = arguments && arguments->size() == 2 &&
                          !wait.parts()[0].Holds({GoalKind::kTrue, GoalKind::kFail});
    if (!place->second.may_wait && is_plain) {
      Unwrap(wait, (*arguments)[1]);
      return Tell(kDelayRemoved, where, Cat(name, ": its condition always holds at the call"));
    }
    if (!place->second.may_wait)
      return keep("it never waits, but only a plain when/2 or freeze/2 is edited");
    const bool is_when = is_plain && terms_.Name(wait.term()) == "when"_s;
    if (is_when && Weaken(terms_.Arg(wait.term(), 0), (*arguments)[0], true, true,
                          place->second.ground.value_or(std::vector<Term>())))
      return Tell(kDelayWeakened, where,
                  Cat(name, ": part of its condition always holds at the call"));
    keep(WhyAwaited(where));
  }

  static bool CutsClause(const Goal& goal) {
    if (goal.kind() == GoalKind::kWait || goal.kind() == GoalKind::kMetaBuiltin)
      return goal.kind() == GoalKind::kWait && CutsClause(goal.parts()[1]);
    return goal.kind() == GoalKind::kCut || std::ranges::any_of(goal.parts(), CutsClause);
  }

  // A clause with a goal such as `1` would be refused.
  static bool HasNoGoal(const Goal& goal) {
    return goal.kind() == GoalKind::kFail ? !goal.written().is_callable()
                                          : std::ranges::any_of(goal.parts(), HasNoGoal);
  }

  void Unwrap(const Goal& wait, Range inner) {
    const Term goal = terms_.Arg(wait.written(), 1);
    const Range where = wait.where();
    const auto is = [&](Symbol name) { return terms_.Is(goal, name, 2); };
    // An `->` would take a `;` beside it for its own, and bagof/3 would see a `^`.
    const bool needs_call = !goal.is_callable() || is("->"_s) || is("*->"_s) || is("^"_s) ||
                            CutsClause(wait.parts()[1]) || HasNoGoal(wait.parts()[1]);
    const bool has_brackets = text_.Arguments(inner, "").has_value() && terms_.Where(goal) != inner;
    const bool is_tight =
        IsTightlyBound(where) && !text_.Arguments(inner, terms_.Text(terms_.Name(goal)));
    const bool needs_brackets =
        !needs_call && !has_brackets && (is(";"_s) || is("|"_s) || is_tight);
    std::string opening = needs_brackets ? "(" : "";
    std::string closing = needs_call || needs_brackets ? ")" : "";
    if (needs_call) opening = "call(";
    // Two tokens must not become one.
    if (IsSymbolCharacter(text_.Before(where))) opening.insert(0, " ");
    if (closing.empty() && IsSymbolCharacter(text_.Of(inner).back())) closing = " ";
    result_.edits.push_back(text_.Deletion({where.begin, inner.begin}, opening));
    result_.edits.push_back(text_.Deletion({inner.end, where.end}, closing));
  }

  // A `:` or a `^` binds more tightly than the operator of any goal.
  bool IsTightlyBound(Range where) const {
    constexpr int kFurthest = 200;
    for (int step = 0;
         step < kFurthest && (text_.Before(where) == ' ' || text_.Before(where) == '\t'); ++step)
      where.begin = Moved(where.begin, -1);
    return text_.Before(where) == ':' || text_.Before(where) == '^';
  }

  void JudgeDeclaration(const DelayPlace& place, PredicateId id, const Definition& definition) {
    const std::string name = place.form == DelayPlace::Form::kBlock
                                 ? Cat("block ", text_.Of(place.part))
                                 : Cat("the delay of ", IndicatorText(terms_, definition.functor));
    bool may_wait = false;
    bool is_monotone = place.form != DelayPlace::Form::kNuWhen;
    for (const Clause& clause : definition.delays) {
      may_wait = may_wait || facts_.awaited.contains(clause.where);
      // Only these tests, once false, stay so while the call waits for another reason.
      ForEachGoal(clause.body, [&](const Goal& goal) {
        is_monotone = is_monotone && (!goal.is_leaf() || (goal.kind() == GoalKind::kTest &&
                                                          goal.test() <= Test::kNonground));
      });
      is_monotone = is_monotone && IsMostGeneral(terms_, clause.head);
    }
    std::optional<std::string_view> why = WhyUntouched(id, definition);
    const bool applies = is_monotone ? facts_.awaited.contains(place.clauses) : may_wait;
    const bool goes = !why && !applies;
    if (place.form == DelayPlace::Form::kBlock) {
      Block& block = blocks_[place.directive.begin];
      block.directive = place.directive;
      block.parts[place.part.begin] = {place.part, goes};
    } else if (goes) {
      result_.edits.push_back(text_.ClauseDeletion(place.directive));
    }
    if (goes) return Tell(kDelayRemoved, place.part, Cat(name, ": it never applies"));
    if (!why && is_monotone &&
        Weaken(place.condition, terms_.Where(place.condition),
               place.form == DelayPlace::Form::kRunsOnce, false, {}))
      return Tell(kDelayWeakened, place.part, Cat(name, ": part of its condition never applies"));
    Tell(kDelayKept, place.part,
         Cat(name, ": ",
             why.value_or(
                 WhyAwaited(is_monotone ? place.clauses : definition.delays.front().where))));
  }

  void EditBlock(const Block& block) {
    std::vector<std::pair<Range, bool>> parts;
    for (const auto& [begin, part] : block.parts) parts.push_back(part);
    size_t staying = parts.size();
    while (staying > 0 && parts[staying - 1].second) --staying;
    if (staying == 0) return result_.edits.push_back(text_.ClauseDeletion(block.directive));
    for (size_t i = 0; i + 1 < staying; ++i) {
      if (parts[i].second)
        result_.edits.push_back(text_.Deletion({parts[i].first.begin, parts[i + 1].first.begin}));
    }
    if (staying < parts.size())
      result_.edits.push_back(
          text_.Deletion({parts[staying - 1].first.end, parts.back().first.end}));
  }

  const Program& program_;
  const DelayFacts& facts_;
  TermStore& terms_;
  SourceText text_;
  Undelaying result_;
  absl::flat_hash_set<Range> seen_;
  std::map<Position, Block> blocks_;
  bool is_editable_ = true;  // the condition at hand
};

}  // namespace

Undelaying RemoveDelays(const Program& resolved, const SourceProgram& source,
                        const DelayFacts& facts, Workspace& workspace) {
  return DelayRemover(resolved, facts, workspace).Run(source);
}

}  // namespace sft
