// The `% sf-transform:` comments of a program, and those of them that change how it is read.
#ifndef SFT_TRANSFORM_STUDY_COMMENTS_H_
#define SFT_TRANSFORM_STUDY_COMMENTS_H_

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "transform/session/session.h"

namespace sft {

enum class CommentKind : uint8_t { kAssume, kEntry, kType, kWaits, kSucceeds, kIgnore };

struct Comment {
  CommentKind kind = CommentKind::kAssume;
  std::string_view text;  // after the keyword
  Range where;            // of that text
  const SourceFile* file = nullptr;
};

// In the user's files and those of --library-path. Warns of a keyword that is not known.
std::vector<Comment> FindComments(Session& session);

// Reads a piece of a comment as a term in the syntax of the first file.
absl::StatusOr<Term> ReadPiece(std::string_view text, Session& session);

// These two work on session.program(), which is R. Errors go to the diagnostics.
// Takes in the `type` comments and the `:- type` directives.
void DeclareTypes(const std::vector<Comment>& comments, Session& session);
// After each call of a predicate that has a `succeeds` comment, states what that says.
void StateSuccesses(const std::vector<Comment>& comments, Session& session);

}  // namespace sft

#endif  // SFT_TRANSFORM_STUDY_COMMENTS_H_
