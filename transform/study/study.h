// What the commands that analyse a program share: P beside R, the comments and the entry points,
// and the top-down analysis. All modes here are on the ids of P.
#ifndef SFT_TRANSFORM_STUDY_STUDY_H_
#define SFT_TRANSFORM_STUDY_STUDY_H_

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "passes/purify/assumptions.h"
#include "passes/resolve/late_closures.h"
#include "passes/top_down/analysis.h"
#include "passes/top_down/specialise.h"
#include "transform/session/session.h"
#include "transform/study/comments.h"
#include "transform/study/documented_modes.h"

namespace sft {

struct StudyOptions {
  bool follows_goals = true;    // see goal_flow.h
  bool closes_dynamic = false;  // see assertions.h
  bool keep_resolved = false;   // see Session::resolved()
  // The caller lowers another program later, and only that run is to be seen. `assume` comments do
  // not apply.
  bool is_quiet = false;
  WorkBudget budget;
  std::vector<std::string> modes;
  std::vector<std::string> assumptions;
};

// One way in which the program is called.
struct EntryMode {
  Mode mode;
  Range where;  // of its declaration. Without one, all its arguments are ground
  // See DocumentedMode.
  std::optional<Mode> generous;
};

class Study {
 public:
  explicit Study(Session& session) : session_(session) {}

  // Reads the program, so that session.program() is P. On false, the errors have been printed.
  bool Build(const StudyOptions& options);

  // From the flags: each --mode, and then each --goal, whose predicate has the origin kQuery.
  const std::vector<Mode>& asked() const { return asked_; }
  const std::vector<AssumedMode>& assumed() const { return assumed_; }
  const std::vector<Comment>& comments() const { return comments_; }
  bool IsMeantToWait(PredicateId id) const { return meant_to_wait_.contains(id); }
  // In the order of their predicates.
  std::vector<EntryMode> EntryModes();
  // Those of the `entry` and `assume` comments.
  std::vector<Mode> CommentedModes() const;
  // Of R.
  const std::vector<PredicateId>& entry_points() const { return entry_points_; }

  Session& session() { return session_; }
  const Program& resolved() const { return resolved_; }
  // The predicate of P for one of R, unless nothing needs it.
  std::optional<PredicateId> InP(std::optional<PredicateId> resolved) const;
  // The name for people of a predicate of R.
  std::string NameOf(PredicateId resolved) const;
  // "reverse(list, any)", or the text of a --goal.
  std::string TextOf(const Mode& mode) const;

  Analysis& analysis();
  EntryId Solve(const Mode& mode);
  // As Specialise(), with what is assumed of the whole program.
  Specialised SpecialiseFor(std::span<const EntryId> roots);

 private:
  void PrepareResolved(const StudyOptions& options);
  void ReadFlags(const StudyOptions& options);
  std::optional<Mode> ModeOfFlag(std::string_view flag, const std::string& text);
  std::optional<Mode> ModeOfComment(const Comment& comment, Term written);
  void ReadComment(const Comment& comment);

  Session& session_;
  Program resolved_;
  std::vector<std::optional<PredicateId>> in_p_;
  std::vector<Comment> comments_;
  std::vector<PredicateId> entry_points_;  // of R
  std::vector<Mode> asked_;
  std::vector<AssumedMode> assumed_;
  std::vector<EntryMode> commented_entries_;
  absl::flat_hash_set<PredicateId> meant_to_wait_;
  WorkBudget budget_;
  std::optional<LateClosures> late_closures_;
  std::optional<Analysis> analysis_;
};

}  // namespace sft

#endif  // SFT_TRANSFORM_STUDY_STUDY_H_
