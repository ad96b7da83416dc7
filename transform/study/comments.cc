#include "transform/study/comments.h"

#include <algorithm>
#include <array>
#include <variant>

#include "absl/strings/ascii.h"
#include "grammar/base/text.h"
#include "grammar/read/reader.h"
#include "grammar/terms/term_walks.h"
#include "grammar/write/writer.h"
#include "passes/model/mode.h"

namespace sft {

namespace {

// By CommentKind.
constexpr auto kCommentKeywords =
    std::to_array<std::string_view>({"assume", "entry", "type", "waits", "succeeds", "ignore"});

void AddCommentsOf(const SourceFile& file, Diagnostics& diagnostics,
                   std::vector<Comment>& comments) {
  constexpr std::string_view kMark = "sf-transform:";
  const std::string_view text = file.source->text;
  for (size_t mark = text.find(kMark), end = 0; mark != std::string_view::npos;
       mark = text.find(kMark, end)) {
    const size_t start = text.rfind('\n', mark) + 1;
    end = std::min(text.find('\n', mark), text.size());
    const std::string_view before = text.substr(start, mark - start);
    if (before.find_first_not_of("% \t") != std::string_view::npos ||
        before.find('%') == std::string_view::npos)
      continue;
    const size_t word = std::min(text.find_first_not_of(" \t", mark + kMark.size()), end);
    const size_t rest = std::min(text.find_first_of(" \t", word), end);
    const auto* const keyword = std::ranges::find(kCommentKeywords, text.substr(word, rest - word));
    const size_t value = std::min(text.find_first_not_of(" \t", rest), end);
    if (keyword != kCommentKeywords.end()) {
      comments.push_back({static_cast<CommentKind>(keyword - kCommentKeywords.begin()),
                          text.substr(value, end - value),
                          {file.source->At(value), file.source->At(end)},
                          &file});
    } else if (file.origin == Origin::kSource) {
      diagnostics.Warn(
          "unknown-comment", {file.source->At(word), file.source->At(rest)},
          "this comment is ignored; expected assume, entry, type, waits, succeeds or ignore");
    }
  }
}

void RefuseComment(Range where, const absl::Status& status, Session& session) {
  session.workspace().diagnostics.Error("bad-comment", where, MessageOf(status));
}

absl::Status DeclareType(Term head, Term alternatives, Session& session) {
  const TermStore& terms = session.workspace().terms;
  TypeDeclaration declaration = {head, Operands(terms, alternatives, ";"_s)};
  if (!head.is_callable() || !std::ranges::all_of(terms.Args(head), &Term::is_variable) ||
      std::ranges::any_of(declaration.alternatives, &Term::is_variable))
    return absl::InvalidArgumentError(
        "expected a type such as `tree(T) ---> tip ; fork(tree(T), T, tree(T))`");
  session.program().types[terms.FunctorOf(head)] = std::move(declaration);
  return absl::OkStatus();
}

absl::Status DeclareType(std::string_view text, Session& session) {
  constexpr std::string_view kArrow = "--->";
  const size_t arrow = text.find(kArrow);
  if (arrow == std::string_view::npos)
    return DeclareType(Term(), session.workspace().terms.FreshVariable(), session);
  const absl::StatusOr<Term> head = ReadPiece(text.substr(0, arrow), session);
  const absl::StatusOr<Term> alternatives = ReadPiece(text.substr(arrow + kArrow.size()), session);
  if (!head.ok() || !alternatives.ok()) return head.ok() ? alternatives.status() : head.status();
  return DeclareType(*head, *alternatives, session);
}

Goal WithSuccess(const Goal& call, const ArgumentModes& modes, Workspace& workspace) {
  // By ArgumentMode, from the second.
  constexpr std::array kTests = {Test::kNonvar, Test::kList, Test::kGround};
  Goals parts = {call, Goal::Marker(Caveat::kStatedSuccess, call.written(), call.where())};
  for (uint32_t i = 0; i < modes.size(); ++i) {
    if (modes[i] == ArgumentMode::kAny) continue;
    parts.push_back(CheckOn(kTests[static_cast<size_t>(modes[i]) - 1],
                            {workspace.terms.Arg(call.term(), i)}, workspace.terms));
  }
  return workspace.goals.And(parts);
}

}  // namespace

std::vector<Comment> FindComments(Session& session) {
  std::vector<Comment> comments;
  for (const SourceFile& file : session.source().files) {
    if (file.origin <= Origin::kLibrary)
      AddCommentsOf(file, session.workspace().diagnostics, comments);
  }
  return comments;
}

absl::StatusOr<Term> ReadPiece(std::string_view text, Session& session) {
  Workspace& workspace = session.workspace();
  const absl::StatusOr<const Source*> source = workspace.sources.Add("comment", std::string(text));
  const std::optional<Syntax>& syntax = session.source().flag_syntax;
  if (!source.ok() || !syntax)
    return source.ok() ? absl::InternalError("no file was read") : source.status();
  const auto read = ReadArgument(**source, *syntax, workspace.terms);
  if (const auto* error = std::get_if<SyntaxError>(&read))
    return absl::InvalidArgumentError(Cat("cannot read this comment: ", error->message));
  return std::get<ReadTerm>(read).term;
}

void DeclareTypes(const std::vector<Comment>& comments, Session& session) {
  const TermStore& terms = session.workspace().terms;
  for (const SourceClause& directive : session.source().documentation) {
    if (terms.Text(terms.Name(directive.body)) != "type") continue;
    const std::span<const Term> sides = terms.Args(terms.Arg(directive.body, 0));
    // Another tool's directive may hold more than we can read.
    if (sides.size() == 2) DeclareType(sides[0], sides[1], session).IgnoreError();
  }
  for (const Comment& comment : comments) {
    if (comment.kind != CommentKind::kType) continue;
    if (const absl::Status status = DeclareType(comment.text, session); !status.ok())
      RefuseComment(comment.where, status, session);
  }
}

void StateSuccesses(const std::vector<Comment>& comments, Session& session) {
  Workspace& workspace = session.workspace();
  Program& program = session.program();
  absl::flat_hash_map<Functor, ArgumentModes> stated;
  for (const Comment& comment : comments) {
    if (comment.kind != CommentKind::kSucceeds) continue;
    absl::StatusOr<Term> written = ReadPiece(comment.text, session);
    while (written.ok() && workspace.terms.Is(*written, ":"_s, 2))
      written = workspace.terms.Arg(*written, 1);
    const absl::StatusOr<Mode> mode =
        written.ok() ? ParseModeArguments(*written, program, workspace.terms) : written.status();
    if (mode.ok()) {
      stated[workspace.terms.FunctorOf(*written)] = mode->arguments;
    } else {
      RefuseComment(comment.where, mode.status(), session);
    }
  }
  if (stated.empty()) return;
  const auto is_unseen = [&](const Goal& goal) {
    return goal.kind() == GoalKind::kUndefined || goal.kind() == GoalKind::kBuiltin ||
           (goal.kind() == GoalKind::kCall && goal.caveat() == Caveat::kDynamic);
  };
  for (Predicate& predicate : program.predicates) {
    for (Clause& clause : predicate.clauses) {
      clause.body = workspace.goals.MapLeaves(clause.body, [&](const Goal& goal) {
        const auto found =
            is_unseen(goal) ? stated.find(workspace.terms.FunctorOf(goal.term())) : stated.end();
        return found == stated.end() ? goal : WithSuccess(goal, found->second, workspace);
      });
    }
  }
}

}  // namespace sft
