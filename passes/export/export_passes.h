// The passes that fit SF(P) or F(P) to other tools. Each has a file of its own, which says what it
// needs and what it leaves behind.
#ifndef SFT_PASSES_EXPORT_EXPORT_PASSES_H_
#define SFT_PASSES_EXPORT_EXPORT_PASSES_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "absl/functional/function_ref.h"
#include "passes/abstraction/domain.h"
#include "passes/model/caveat.h"
#include "passes/model/program.h"

namespace sft {

// P to P: gives each query a predicate of its own.
void NameGoals(Program& program, Workspace& workspace);

// The magic-set transformation for the program's queries. No supplementary predicate gets more
// than `max_supplementary_arity` arguments.
void MakeMagic(Program& program, Workspace& workspace, size_t max_supplementary_arity = SIZE_MAX);

// Drops each built-in and test that is not `wanted`, and returns the markers that are left.
std::vector<Goal> DropUnwanted(Program& program, Workspace& workspace,
                               absl::FunctionRef<bool(const Goal&)> wanted);

// Whether DefineTests can say by clauses what this built-in or test does.
bool HasPureDefinition(const Goal& goal);
// Whether Ciao has this built-in or test, and gives it no fewer answers than other systems.
bool MeansTheSameInCiao(const Goal& goal, const Workspace& workspace);

// Replaces the tests on encoded terms by calls of pure predicates.
void DefineTests(Program& program, Workspace& workspace);

// Gives an error, and leaves the program of no use, if that would grow out of all proportion.
std::optional<Diagnostic> RemoveDisjunctions(Program& program, Workspace& workspace);

void RemoveEquations(Program& program, Workspace& workspace);

// Gives each predicate without clauses a definite clause that never succeeds.
void DefineEmptyPredicates(Program& program, Workspace& workspace);

// Replaces the clauses of flattened predicates by short rules without disjunctions.
void SplitRules(Program& program, Workspace& workspace);

// Abstract compilation into function-free, range-restricted Datalog.
void MakeDatalog(Program& program, Workspace& workspace, const Domain& domain);

}  // namespace sft

#endif  // SFT_PASSES_EXPORT_EXPORT_PASSES_H_
