// Gathers what verdicts rest on, from P and from its specialised forms, under one numbering.
#ifndef SFT_TRANSFORM_CHECK_ASSUMPTION_BOOK_H_
#define SFT_TRANSFORM_CHECK_ASSUMPTION_BOOK_H_

#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "transform/check/report.h"

namespace sft {

class AssumptionBook {
 public:
  // The numbers of P's assumptions are those of the book.
  explicit AssumptionBook(const Assumptions& of_p);

  // Adds to `into` what a predicate of another program rests on.
  void Add(const Assumptions& others, PredicateId id, Basis& into);
  // Whether knowing how it is called might settle some of it.
  bool MayBeSettled(const Basis& basis) const;
  // Gives the report just the assumptions that its verdicts rest on.
  void CopyInto(CheckReport& report) const;

 private:
  std::vector<Assumption> all_;
  absl::flat_hash_map<std::string, uint32_t> numbers_;  // by message
};

}  // namespace sft

#endif  // SFT_TRANSFORM_CHECK_ASSUMPTION_BOOK_H_
