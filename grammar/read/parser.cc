#include "grammar/read/parser.h"

#include <algorithm>
#include <utility>

#include "grammar/base/limits.h"
#include "grammar/base/text.h"
#include "grammar/terms/numbers.h"
#include "grammar/write/writer.h"

namespace sft {
namespace {

// From this priority on, operators are control constructs, and their operands are goals.
constexpr int kControlPriority = 900;

bool CanStartTerm(const Token& token) { return token.kind <= TokenKind::kOpenCurly; }

}  // namespace

std::optional<Term> Parser::Parse(std::span<const Token> tokens, const Syntax& syntax,
                                  Operators which) {
  syntax_ = &syntax;
  fallback_ = which == Operators::kFallback;
  operators_ = fallback_ ? &syntax.fallback_operators : &syntax.operators;
  next_ = tokens.data();
  depth_ = 0;
  has_swi_data_ = false;
  pending_.clear();
  arguments_.clear();
  TermStore::Scratch attempt(terms_);
  Operand result;
  if (!ParseTerm(Context::kTerm, result) ||
      !Expect(TokenKind::kEnd, "an operator or a full stop")) {
    return std::nullopt;
  }
  attempt.Keep();
  return result.term;
}

bool Parser::ParseTerm(Context context, Operand& result) {
  // Most arguments are one token.
  if (next_->kind <= TokenKind::kText && next_[1].kind >= TokenKind::kClose &&
      (next_[1].kind < TokenKind::kComma ||
       (next_[1].kind == TokenKind::kComma && context != Context::kTerm))) {
    result = {next_->value, next_->where};
    ++next_;
    return true;
  }
  if (!CheckNesting({.where = next_->where, .nesting = depth_++})) return false;
  const bool parsed = ParseOperators(context, result);
  --depth_;
  return parsed;
}

bool Parser::ParseOperators(Context context, Operand& result) {
  const size_t base = pending_.size();
  for (;;) {
    if (!ParseOperand(base, result) || !ParsePostfixOperators(base, result)) return false;
    const std::optional<Symbol> name = InfixName(context);
    const Operator op = name ? operators_->Find(*name).infix : Operator();
    if (!op) break;
    if (!ReduceFor(op, base, result)) return false;
    // Filled in place, since copying a value that was just put together stalls the processor.
    PendingOperator& pending = pending_.emplace_back();
    pending.name = *name;
    pending.op = op;
    pending.token = next_++;
    pending.left = result;
  }
  while (pending_.size() > base) {
    if (!Reduce(result)) return false;
  }
  return true;
}

bool Parser::ParseOperand(size_t base, Operand& result) {
  while (next_->kind == TokenKind::kName) {
    const Symbol name = next_->value.symbol();
    const OperatorUses& uses = operators_->Find(name);
    if (!StartsPrefixOperation(uses)) break;
    PendingOperator prefix{name, uses.prefix, next_++, std::nullopt};
    // Most systems take `X = \+ a`, though the standard wants brackets.
    if (pending_.size() > base && prefix.op.priority > pending_.back().op.right_max()) {
      prefix.op.priority = static_cast<int16_t>(pending_.back().op.right_max());
    }
    if (prefix.op.type == OperatorType::kFxy) {
      if (!CheckNesting({.where = next_->where, .nesting = depth_}) ||
          !ParseQuantified(prefix.left.emplace(Operand()))) {
        return false;
      }
    }
    pending_.push_back(prefix);
  }
  return ParsePrimary(result) &&
         (syntax_->dialect != Dialect::kEclipse || ParseEclipseSuffixes(result));
}

// The variables of NU-Prolog's `some X.Y Goal`.
bool Parser::ParseQuantified(Operand& result) {
  if (!ParsePrimary(result)) return false;
  while (next_->kind == TokenKind::kName && next_->value.Is("."_s)) {
    ++next_;
    Operand more;
    if (!ParsePrimary(more)) return false;
    result.term = terms_.Compound(kCons, {more.term, result.term}, Close(result));
    result.nesting = std::max(result.nesting, more.nesting + 1);
  }
  return true;
}

// Subscripts as in M[I, J], structures as in point{x: 1}, and attributes as in X{Attribute}.
bool Parser::ParseEclipseSuffixes(Operand& result) {
  for (;;) {
    const bool subscripted =
        Touches(TokenKind::kOpenList) && (result.term.is_variable() || result.term.is_compound());
    const bool braced =
        Touches(TokenKind::kOpenCurly) && (result.term.is_variable() || result.term.is_atom());
    if (!subscripted && !braced) return true;
    Operand suffix;
    if (!CheckNesting({.where = next_->where, .nesting = depth_}) || !ParsePrimary(suffix))
      return false;
    has_swi_data_ = has_swi_data_ || braced;
    const Symbol name = subscripted ? terms_.Intern("subscript") : "with"_s;
    result.term = terms_.Compound(name, {result.term, suffix.term}, Close(result));
    result.nesting = std::max(result.nesting, suffix.nesting) + 1;
    if (!CheckNesting(result)) return false;
  }
}

bool Parser::StartsPrefixOperation(const OperatorUses& uses) const {
  if (!uses.prefix || (next_->quoted && !fallback_ && !FollowsStandard())) return false;
  const auto opens_arguments = [](const Token& token) {
    return token.kind == TokenKind::kOpen && !token.layout_before;
  };
  const Token& after = next_[1];
  if (!CanStartTerm(after) || opens_arguments(after)) return false;
  const bool names_structure = after.kind == TokenKind::kOpenCurly && !after.layout_before &&
                               syntax_->dialect == Dialect::kEclipse &&
                               terms_.symbols().IsWord(next_->value.symbol());
  if (names_structure) return false;
  if (after.kind == TokenKind::kNumber) return !next_->value.Is("-"_s) || !TakesSign(after);
  if (after.kind != TokenKind::kName || after.quoted) return true;
  // In `export or/3`, the second name is an operand.
  if (next_[2].kind == TokenKind::kName && next_[2].value.Is("/"_s) &&
      next_[3].kind == TokenKind::kNumber)
    return true;
  // In `- = X`, the first name is an operand.
  const OperatorUses& second = operators_->Find(after.value.symbol());
  return !second.infix || second.prefix || opens_arguments(next_[2]) || !CanStartTerm(next_[2]);
}

bool Parser::ParsePostfixOperators(size_t base, Operand& operand) {
  for (;;) {
    // SWI-Prolog lets [] and {} be postfix operators, as in a[1].
    const bool block = next_->kind == TokenKind::kOpenList || next_->kind == TokenKind::kOpenCurly;
    if (!block && next_->kind != TokenKind::kName) return true;
    Symbol name = next_->value.symbol();
    if (block) name = next_->kind == TokenKind::kOpenList ? kNil : "{}"_s;
    const OperatorUses& uses = operators_->Find(name);
    if (!uses.postfix || (uses.infix && CanStartTerm(next_[1]))) return true;
    if (!ReduceFor(uses.postfix, base, operand)) return false;
    Operand index;
    if (!block) {
      ++next_;
      operand.term = terms_.Compound(name, {operand.term}, Close(operand));
    } else if (ParsePrimary(index)) {
      operand.term = terms_.Compound(name, {index.term, operand.term}, Close(operand));
    } else {
      return false;
    }
    operand.priority = uses.postfix.priority;
    operand.nesting = std::max(operand.nesting, index.nesting) + 1;
    if (!CheckNesting(operand)) return false;
  }
}

std::optional<Symbol> Parser::InfixName(Context context) const {
  if (next_->kind == TokenKind::kName) return next_->value.symbol();
  if (next_->kind == TokenKind::kComma && context == Context::kTerm) return ","_s;
  if (next_->kind == TokenKind::kBar && context != Context::kListElement) return "|"_s;
  return std::nullopt;
}

bool Parser::ReduceFor(Operator next, size_t base, Operand& operand) {
  while (pending_.size() > base && pending_.back().op.priority <= next.left_max()) {
    // Where both would fit, as in `fy 1 yf`, the standard takes the later operator first.
    if (FollowsStandard() && next.priority <= pending_.back().op.right_max()) break;
    if (!Reduce(operand)) return false;
  }
  if (operand.priority <= next.left_max() &&
      (pending_.size() == base || next.priority <= pending_.back().op.right_max())) {
    return true;
  }
  return Fail(next_->where,
              Cat("operator priority clash at ", Describe(*next_),
                  next.priority == kMaxPriority
                      ? "; is a full stop missing before this clause? If an operator has another "
                        "priority here, give --op"
                      : "; add brackets, or give --op if an operator has another priority here"));
}

bool Parser::Reduce(Operand& right) {
  const PendingOperator top = pending_.back();
  pending_.pop_back();
  Symbol name = top.name;
  if (name == "."_s) {
    has_swi_data_ = has_swi_data_ || !syntax_->dot_lists;
    if (syntax_->dot_lists) name = kCons;
  }
  Operand result{Term(), top.token->where, top.op.priority, right.nesting + 1};
  if (top.left) {
    const Position left =
        top.left->bracket == Position::kNone ? top.left->where.begin : top.left->bracket;
    result.where.begin = std::min(result.where.begin, left);
    result.term = terms_.Compound(name, {top.left->term, right.term}, Close(result));
    result.nesting = std::max(top.left->nesting + 1, right.nesting);
  } else {
    result.term = terms_.Compound(name, {right.term}, Close(result));
  }
  if (top.op.priority >= kControlPriority) {
    if (top.left && !top.left->term.is_compound()) terms_.PlaceArg(result.term, 0, top.left->where);
    if (!right.term.is_compound()) terms_.PlaceArg(result.term, top.left ? 1 : 0, right.where);
  }
  right = result;
  return CheckNesting(right);
}

bool Parser::ParsePrimary(Operand& result) {
  const Token& token = *next_;
  if (!CanStartTerm(token)) {
    return Fail(token.where, Cat("expected a term, found ", Describe(token)));
  }
  ++next_;
  result = {token.value, token.where};
  switch (token.kind) {
    case TokenKind::kName:
      return ParseAfterName(token, result);
    case TokenKind::kVariable:
      return !syntax_->dicts || !Touches(TokenKind::kOpenCurly) || ParseDict(result);
    case TokenKind::kOpen:
      if (syntax_->dialect == Dialect::kNu && next_->kind == TokenKind::kComma &&
          next_[1].kind == TokenKind::kClose) {
        result = {Term::Atom(","_s), next_++->where};
      } else if (!ParseTerm(Context::kTerm, result)) {
        return false;
      }
      result.priority = 0;
      result.bracket = token.where.begin;
      return Expect(TokenKind::kClose, "an operator or `)`");
    case TokenKind::kOpenList:
      if (!Accept(TokenKind::kCloseList)) return ParseList(result);
      result.term = Term::Atom(kNil);
      Close(result);
      return !Touches(TokenKind::kOpen) || ParseArguments(kNil, result);
    case TokenKind::kOpenCurly:
      return ParseCurly(result);
    case TokenKind::kQuotation:
      has_swi_data_ = true;
      return true;
    default:
      return true;
  }
}

bool Parser::ParseAfterName(const Token& name, Operand& result) {
  if (Touches(TokenKind::kOpen)) return ParseArguments(name.value.symbol(), result);
  if (name.value.Is("-"_s) && (!name.quoted || FollowsStandard()) && TakesSign(*next_)) {
    const Term number = (next_++)->value;
    result.term = Term::Leaf(number.kind(), terms_.Intern(Negated(terms_.Text(number.symbol()))));
    Close(result);
    return true;
  }
  return !syntax_->dicts || !Touches(TokenKind::kOpenCurly) || ParseDict(result);
}

bool Parser::PushArgument(Context context, int& nesting) {
  Operand argument;
  if (!ParseTerm(context, argument)) return false;
  arguments_.push_back(argument.term);
  nesting = std::max(nesting, argument.nesting + 1);
  return true;
}

bool Parser::ParseArguments(Symbol name, Operand& result) {
  ++next_;
  const size_t base = arguments_.size();
  if (!syntax_->dicts || next_->kind != TokenKind::kClose) {  // SWI-Prolog has f()
    do {
      if (!PushArgument(Context::kArgument, result.nesting)) return false;
    } while (Accept(TokenKind::kComma));
  }
  if (!Expect(TokenKind::kClose, "an operator, `,` or `)`")) return false;
  if (name == "."_s && arguments_.size() - base == 2) {
    const bool list = syntax_->dialect != Dialect::kSwi || syntax_->dot_lists;
    has_swi_data_ = has_swi_data_ || !list;
    if (list) name = kCons;
  }
  result.term = terms_.Compound(name, std::span(arguments_).subspan(base), Close(result));
  arguments_.resize(base);
  return CheckNesting(result);
}

bool Parser::ParseList(Operand& result) {
  const size_t base = arguments_.size();
  do {
    if (!PushArgument(Context::kListElement, result.nesting)) return false;
  } while (Accept(TokenKind::kComma));
  if (!Accept(TokenKind::kBar)) {
    arguments_.push_back(Term::Atom(kNil));
  } else if (!PushArgument(Context::kListElement, result.nesting)) {
    return false;
  }
  if (!Expect(TokenKind::kCloseList, "an operator, `,`, `|` or `]`")) return false;
  result.term = arguments_.back();
  for (size_t i = arguments_.size() - 1; i-- > base;) {
    result.term = terms_.Compound(kCons, {arguments_[i], result.term}, Close(result));
  }
  arguments_.resize(base);
  return CheckNesting(result);
}

bool Parser::ParseCurly(Operand& result) {
  if (Accept(TokenKind::kCloseCurly)) {
    result.term = Term::Atom("{}"_s);
    Close(result);
    return !Touches(TokenKind::kOpen) || ParseArguments("{}"_s, result);
  }
  Operand inside;
  if (!ParseTerm(Context::kTerm, inside) || !Expect(TokenKind::kCloseCurly, "an operator or `}`"))
    return false;
  result.term = terms_.Compound("{}"_s, {inside.term}, Close(result));
  result.nesting = inside.nesting + 1;
  return CheckNesting(result);
}

bool Parser::ParseDict(Operand& result) {
  ++next_;
  has_swi_data_ = true;
  const size_t base = arguments_.size();
  arguments_.push_back(result.term);
  for (bool more = next_->kind != TokenKind::kCloseCurly; more; more = Accept(TokenKind::kComma)) {
    const bool is_key = next_->kind == TokenKind::kName || next_->kind == TokenKind::kNumber;
    if (!is_key || next_[1].kind != TokenKind::kName || !next_[1].value.Is(":"_s)) {
      return Fail(next_->where, "expected Key:Value, since a name that touches `{` starts a dict");
    }
    arguments_.push_back(next_->value);
    next_ += 2;
    if (!PushArgument(Context::kArgument, result.nesting)) return false;
  }
  if (!Expect(TokenKind::kCloseCurly, "an operator, `,` or `}`")) return false;
  result.term = terms_.Compound(kDict, std::span(arguments_).subspan(base), Close(result));
  arguments_.resize(base);
  return CheckNesting(result);
}

bool Parser::Accept(TokenKind kind) {
  if (next_->kind != kind) return false;
  ++next_;
  return true;
}

bool Parser::Expect(TokenKind closer, const char* expected) {
  if (Accept(closer)) return true;
  // The clause is about to be read again with the fallback operators, so no message is needed yet.
  if (!fallback_) return false;
  std::string message = Cat("expected ", expected, ", found ", Describe(*next_));
  if (next_->kind == TokenKind::kName && !next_->quoted && CanStartTerm(next_[1]) &&
      next_[1].layout_before) {
    message += "; if that is an operator, give --op, or name the file that declares it first";
  }
  return Fail(next_->where, std::move(message));
}

bool Parser::CheckNesting(const Operand& operand) {
  return operand.nesting <= kMaxNesting ||
         Fail(operand.where, Cat("this term is nested deeper than the limit of ", kMaxNesting));
}

bool Parser::Fail(Range where, std::string message) {
  error_ = {where, std::move(message)};
  return false;
}

std::string Parser::Describe(const Token& token) const {
  if (token.kind == TokenKind::kEnd) return "a full stop";
  if (token.kind == TokenKind::kEndOfSource) return "the end of the text";
  if (token.kind >= TokenKind::kOpen) {
    const size_t index = static_cast<size_t>(token.kind) - static_cast<size_t>(TokenKind::kOpen);
    return Cat("`", kPunctuationMarks.substr(index, 1), "`");
  }
  return Cat("`", BriefTermText(terms_, token.value), "`");
}

}  // namespace sft
