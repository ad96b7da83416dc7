// The second stage of `check`. What the model of P leaves unproved is put to the top-down analysis,
// and then to the model of the program as those calls run it. The findings come from that model, so
// none points at code that the entry points cannot reach.
#ifndef SFT_TRANSFORM_CHECK_REFINER_H_
#define SFT_TRANSFORM_CHECK_REFINER_H_

#include <map>
#include <optional>
#include <vector>

#include "transform/check/assumption_book.h"
#include "transform/check/explainer.h"
#include "transform/check/report.h"
#include "transform/study/refined_model.h"

namespace sft {

class Refiner {
 public:
  // `report` has the verdicts of `model`, which is that of P, and no findings yet.
  Refiner(Study& study, AbstractModel& model, AssumptionBook& book, CheckReport& report)
      : study_(study), p_(study.session().program()), model_(model), book_(book), report_(report) {}

  void Run(bool judges_all);

 private:
  struct Question {
    Mode mode;
    EntryId entry{};
  };
  // What is asked to improve the verdict of one predicate.
  struct Attempt {
    PredicateVerdict* verdict;
    std::optional<Question> any;
    std::vector<Question> stronger;
  };

  Question Ask(const Mode& mode);
  bool IsProved(const Question& question) {
    return refined_->IsSafe(question.entry, question.mode);
  }
  bool CopiesStuckCall(EntryId entry);
  void AddBasis(const Question& question, Basis& basis);
  void AskModes();
  void AskEntries();
  void AskOfPredicates();
  void JudgeModes(Explainer& explainer);
  void Improve(const Attempt& attempt, ModeFinder& finder);
  void AddSafeMode(const Question& question, PredicateVerdict& verdict);
  std::vector<Question> UnprovedEntries();
  void AddFindings(const std::vector<Question>& unproved, Explainer& explainer);
  void JudgeByEntries(const std::vector<Question>& unproved);

  Study& study_;
  const Program& p_;
  AbstractModel& model_;
  AssumptionBook& book_;
  CheckReport& report_;
  absl::flat_hash_map<PredicateId, PredicateVerdict*> verdicts_;
  std::vector<EntryId> roots_;
  std::vector<EntryId> entry_roots_;  // of the modes and entry points
  std::vector<bool> may_decide_early_;
  std::map<size_t, Question> modes_;  // by their place in the report
  struct EntryQuestion {
    Question question;
    EntryMode declared;
    std::optional<Question> generous;
    bool is_safe_in_p = false;
  };
  std::vector<EntryQuestion> entries_;
  std::vector<Attempt> attempts_;
  std::vector<bool> copies_stuck_;  // by entry
  std::optional<RefinedModel> refined_;
};

}  // namespace sft

#endif  // SFT_TRANSFORM_CHECK_REFINER_H_
