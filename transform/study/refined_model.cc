#include "transform/study/refined_model.h"

#include <algorithm>
#include <array>
#include <utility>

#include "passes/top_down/mode_types.h"

namespace sft {

RefinedModel::RefinedModel(Study& study, std::span<const EntryId> roots, const ModelOptions& like)
    : study_(study), options_{.node_budget = like.node_budget, .memo = like.memo} {
  Session& session = study.session();
  Specialised specialised = study.SpecialiseFor(roots);
  program_ = std::move(specialised.program);
  // Lowering renumbers the predicates, and keeps the queries up to date.
  std::vector<std::pair<EntryId, PredicateId>> versions(specialised.versions.begin(),
                                                        specialised.versions.end());
  program_.queries.clear();
  for (const auto& [entry, version] : versions) {
    if (program_[version].origin == Origin::kQuery) program_[version].origin = Origin::kHelper;
    program_.queries.push_back({.predicate = version, .callee = version});
  }
  session.LowerAside(program_);
  for (size_t i = 0; i < versions.size(); ++i) {
    versions_[versions[i].first] = program_.queries[i].predicate;
    options_.targets.push_back(program_.queries[i].predicate);
  }
  program_.queries.clear();
  std::vector<AssumedMode> assumed;
  for (size_t i = 0; i < program_.predicates.size(); ++i) {
    Predicate& version = program_.predicates[i];
    const std::optional<PredicateId> original = study.InP(version.resolved);
    if (!original) continue;
    version.qualified = session.program()[*original].qualified;
    for (const auto& [mode, where] : study.assumed()) {
      if (mode.predicate != *original) continue;
      assumed.push_back({mode.Of(Program::IdAt(i)), where});
      options_.assumed.push_back(assumed.back().mode);
    }
  }
  assumptions_ = CollectAssumptions(program_, assumed, session.workspace().terms);
}

AbstractModel& RefinedModel::model() {
  return model_ ? *model_ : model_.emplace(program_, study_.session().workspace(), options_);
}

bool RefinedModel::IsSafe(EntryId entry, const Mode& mode) {
  return !study_.analysis().SummaryOf(entry).may_flounder() ||
         model().IsSafe(mode.Of(VersionOf(entry)));
}

Mode RefinedModel::ModeOf(EntryId entry) const {
  // By Word.
  constexpr std::array kModes = {ArgumentMode::kGround, ArgumentMode::kList, ArgumentMode::kNonvar,
                                 ArgumentMode::kAny, ArgumentMode::kAny};
  const Heap& call = study_.analysis()[entry].call;
  Mode mode = {VersionOf(entry)};
  for (size_t i = 0; i < call.roots.size(); ++i)
    mode.arguments.push_back(kModes[static_cast<size_t>(WordFor(call, i))]);
  return mode;
}

}  // namespace sft
