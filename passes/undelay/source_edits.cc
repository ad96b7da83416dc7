#include "passes/undelay/source_edits.h"

#include <algorithm>
#include <span>

#include "absl/strings/ascii.h"

namespace sft {

namespace {

size_t OffsetIn(const Source& source, Position position) {
  return static_cast<size_t>(position) - static_cast<size_t>(source.start);
}

class EditRenderer {
 public:
  EditRenderer(std::vector<Edit> edits, const Source& source, std::string_view saved)
      : edits_(std::move(edits)), source_(source), saved_(saved) {
    std::erase_if(edits_, [&](const Edit& edit) {
      return edit.where.begin < source.start || edit.where.end > source.At(source.text.size());
    });
    // Of two with one range, the later was made of the text that the earlier leaves.
    std::ranges::reverse(edits_);
    std::ranges::stable_sort(edits_, [](const Edit& a, const Edit& b) {
      return a.where.begin != b.where.begin ? a.where.begin < b.where.begin
                                            : a.where.end > b.where.end;
    });
  }

  // `moved` leaves out the edit that puts another goal in the place of this whole range.
  std::vector<ByteEdit> Within(Range range, bool moved) const {
    std::vector<ByteEdit> found;
    Position done = range.begin;
    for (auto edit = std::ranges::lower_bound(edits_, range.begin, {},
                                              [](const Edit& item) { return item.where.begin; });
         edit != edits_.end() && edit->where.begin < range.end; ++edit) {
      if (edit->where.begin < done || edit->where.end > range.end ||
          (moved && edit->where == range))
        continue;
      done = edit->where.end;
      std::string bytes;
      for (const Piece& piece : edit->pieces) {
        const Range* const copied = std::get_if<Range>(&piece);
        bytes += copied != nullptr ? Copy(*copied) : Encoded(std::get<std::string>(piece));
      }
      found.push_back({Saved(edit->where.begin), Saved(edit->where.end), std::move(bytes)});
    }
    return found;
  }

 private:
  size_t Saved(Position position) const { return source_.saved.Of(OffsetIn(source_, position)); }

  std::string Copy(Range range) const {
    std::vector<ByteEdit> inner = Within(range, true);
    for (ByteEdit& edit : inner) {
      edit.begin -= Saved(range.begin);
      edit.end -= Saved(range.begin);
    }
    return Applied(saved_.substr(Saved(range.begin), Saved(range.end) - Saved(range.begin)), inner);
  }

  // Each character takes the form that a full stop has in this file, which may be in UTF-16.
  std::string Encoded(std::string_view text) const {
    const size_t stop = source_.text.find('.');
    const size_t begin = source_.saved.Of(stop);
    std::string bytes;
    for (const char c : text) {
      std::string unit(saved_.substr(begin, source_.saved.Of(stop + 1) - begin));
      std::ranges::replace(unit, '.', c);
      bytes += unit;
    }
    return bytes;
  }

  std::vector<Edit> edits_;
  const Source& source_;
  std::string_view saved_;
};

// The length of the quoted item or character code at the front of `text`.
size_t QuotedLength(std::string_view text) {
  if (text.starts_with("0'"))
    return std::min<size_t>(
        text.substr(2).starts_with('\\') || text.substr(2).starts_with("''") ? 4 : 3, text.size());
  size_t at = 1;
  while (at < text.size() && text[at] != text[0]) at += text[at] == '\\' ? 2 : 1;
  return std::min(at + 1, text.size());
}

}  // namespace

std::vector<ByteEdit> InBytes(std::vector<Edit> edits, const Source& source,
                              std::string_view saved) {
  return EditRenderer(std::move(edits), source, saved)
      .Within({source.start, source.At(source.text.size())}, false);
}

std::string Applied(std::string_view saved, const std::vector<ByteEdit>& edits) {
  std::string result;
  size_t done = 0;
  for (const ByteEdit& edit : edits) {
    result += saved.substr(done, edit.begin - done);
    result += edit.bytes;
    done = edit.end;
  }
  return result += saved.substr(done);
}

std::string_view SourceText::Rest(Position position) const {
  const Source& source = *sources_.InSavedFile(Range::At(position)).source;
  return std::string_view(source.text).substr(OffsetIn(source, position));
}

std::string_view SourceText::Of(Range range) const {
  if (!range.known() || range.end < range.begin) return "";
  return Rest(range.begin)
      .substr(0, static_cast<size_t>(range.end) - static_cast<size_t>(range.begin));
}

char SourceText::Before(Range range) const {
  return range.begin == sources_.InSavedFile(range).source->start
             ? '\n'
             : Rest(Moved(range.begin, -1)).front();
}

char SourceText::After(Range range) const {
  const std::string_view rest = Rest(range.begin).substr(Of(range).size());
  return rest.empty() ? '\n' : rest.front();
}

std::vector<SourceText::Span> SourceText::Spans(Range range) const {
  std::vector<Span> spans;
  const std::string_view text = Of(range);
  for (size_t at = 0; at < text.size();) {
    const std::string_view rest = text.substr(at);
    const bool is_code =
        rest.starts_with("0'") &&
        (at == 0 || !absl::ascii_isalnum(static_cast<unsigned char>(text[at - 1])));
    Span::Kind kind = absl::ascii_isspace(static_cast<unsigned char>(rest[0])) ? Span::Kind::kLayout
                                                                               : Span::Kind::kCode;
    size_t length = 1;
    if (rest[0] == '%' || rest.starts_with("/*")) {
      kind = Span::Kind::kComment;
      length =
          std::min(rest[0] == '%' ? rest.find('\n') : std::min(rest.find("*/", 2), rest.size()) + 2,
                   rest.size());
    } else if (is_code || std::string_view("'\"`").find(rest[0]) != std::string_view::npos) {
      kind = Span::Kind::kQuoted;
      length = QuotedLength(rest);
    }
    spans.push_back({kind,
                     {Moved(range.begin, static_cast<ptrdiff_t>(at)),
                      Moved(range.begin, static_cast<ptrdiff_t>(at + length))}});
    at += length;
  }
  return spans;
}

std::string SourceText::Code(Range range) const {
  std::string code;
  for (const Span& span : Spans(range)) {
    if (span.kind >= Span::Kind::kQuoted)
      code += span.kind == Span::Kind::kQuoted ? "q" : Of(span.range);
  }
  return code;
}

std::optional<std::vector<Range>> SourceText::Arguments(Range call, std::string_view name) const {
  const std::string_view text = Of(call);
  if (!text.starts_with(name) || !text.substr(name.size()).starts_with('(') || !text.ends_with(')'))
    return std::nullopt;
  std::vector<Range> arguments(1);
  int depth = 0;
  for (const Span& span : Spans({Moved(call.begin, std::ssize(name) + 1), Moved(call.end, -1)})) {
    if (span.kind < Span::Kind::kQuoted) continue;
    const char c = span.kind == Span::Kind::kCode ? Of(span.range).front() : 'q';
    if (c == '(' || c == '[' || c == '{') ++depth;
    if (c == ')' || c == ']' || c == '}') --depth;
    if (c == ',' && depth == 0) {
      arguments.emplace_back();
    } else {
      arguments.back() = {arguments.back().known() ? arguments.back().begin : span.range.begin,
                          span.range.end};
    }
  }
  return depth == 0 && std::ranges::all_of(arguments, &Range::known) ? std::optional(arguments)
                                                                     : std::nullopt;
}

Edit SourceText::Deletion(Range range, std::string instead) const {
  Edit edit = {range, {std::move(instead)}};
  const std::vector<Span> spans = Spans(range);
  for (size_t i = 0; i < spans.size(); ++i) {
    if (spans[i].kind != Span::Kind::kComment) continue;
    Range kept = spans[i].range;
    while (i + 1 < spans.size() && spans[i + 1].kind == Span::Kind::kLayout)
      kept.end = spans[++i].range.end;
    // Right after a symbol, `/*` would be no comment.
    if (edit.pieces.size() == 1 && !absl::ascii_isspace(static_cast<unsigned char>(Before(range))))
      edit.pieces.emplace_back(" ");
    edit.pieces.emplace_back(kept);
  }
  return edit;
}

Edit SourceText::ClauseDeletion(Range clause) const {
  // Its full stop may stand further on.
  if (!Code(clause).ends_with('.')) {
    constexpr ptrdiff_t kFurthest = 4000;
    const Range rest = {clause.end,
                        Moved(clause.end, std::min(kFurthest, std::ssize(Rest(clause.begin)) -
                                                                  std::ssize(Of(clause))))};
    for (const Span& span : Spans(rest)) {
      clause.end = span.range.end;
      if (span.kind == Span::Kind::kCode && Of(span.range) == ".") break;
    }
  }
  const auto is_blank = [](char c) { return c == ' ' || c == '\t'; };
  while (is_blank(After(clause))) clause.end = Moved(clause.end, 1);
  Range line = clause;
  while (is_blank(Before(line))) line.begin = Moved(line.begin, -1);
  const bool is_alone =
      Before(line) == '\n' && After(line) == '\n' && Deletion(line).pieces.size() == 1;
  if (is_alone && Rest(line.begin).size() > Of(line).size()) line.end = Moved(line.end, 1);
  return Deletion(is_alone ? line : clause);
}

}  // namespace sft
