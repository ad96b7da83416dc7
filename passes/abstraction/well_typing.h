// The shapes that a program expects of its terms, found by unifying all that its clauses connect
// (Bruynooghe, Gallagher and Van Humbeeck, "Inference of well-typings for logic programs"). They
// are a guide to what calls are worth trying. Nothing is proved by them.
#ifndef SFT_PASSES_ABSTRACTION_WELL_TYPING_H_
#define SFT_PASSES_ABSTRACTION_WELL_TYPING_H_

#include <cstdint>
#include <span>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/node_hash_map.h"
#include "passes/model/program.h"

namespace sft {

enum class ShapeId : uint32_t {};

class WellTyping {
 public:
  struct Alternative {
    Term example;  // a constant, or some term with the functor
    std::vector<ShapeId> arguments;
  };

  // Of the part of R that `roots` lead to.
  WellTyping(const Program& program, std::span<const PredicateId> roots, Workspace& workspace);

  // Equal for shapes that are one.
  ShapeId Find(ShapeId id);
  const std::vector<ShapeId>& ArgumentsOf(PredicateId id);
  const std::vector<Alternative>& AlternativesOf(ShapeId id) {
    return shapes_[static_cast<size_t>(Find(id))].alternatives;
  }

 private:
  struct Shape {
    ShapeId parent;
    std::vector<Alternative> alternatives;
  };
  using Variables = absl::flat_hash_map<Term, ShapeId>;

  ShapeId NewShape();
  std::vector<ShapeId> NewShapes(size_t count);
  void Unify(ShapeId a, ShapeId b);
  ShapeId ShapeOf(Term term, Variables& variables, int depth = 0);
  void TakeClauses(PredicateId id, const std::vector<ShapeId>& arguments);
  void TakeGoal(const Goal& goal, Variables& variables);
  void TakeCall(PredicateId callee, const std::vector<ShapeId>& arguments);
  void TakeBuiltin(const Goal& goal, Variables& variables);

  const Program& program_;
  const BuiltinTable& builtins_;
  TermStore& terms_;
  std::vector<Shape> shapes_;
  absl::node_hash_map<PredicateId, std::vector<ShapeId>> signatures_;
  // The library predicates that are being typed afresh for one call.
  std::vector<std::pair<PredicateId, std::vector<ShapeId>>> instances_;
  int fuel_ = 0;
};

}  // namespace sft

#endif  // SFT_PASSES_ABSTRACTION_WELL_TYPING_H_
