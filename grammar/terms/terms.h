// Prolog terms: four-byte handles into a store that owns their cells and their symbols.
#ifndef SFT_GRAMMAR_TERMS_TERMS_H_
#define SFT_GRAMMAR_TERMS_TERMS_H_

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "grammar/source/source.h"
#include "grammar/terms/symbols.h"

namespace sft {

enum class TermKind : uint8_t {
  kAtom,
  kNamedVariable,  // within a clause, the same name is the same variable
  kFreshVariable,  // `_`, or made by a pass; the writer chooses its name
  kInteger,        // held as canonical decimal text, so of any size
  kOtherNumber,    // a float or a rational, as canonical text
  kString,
  kCompound,
};

// Two handles are equal if they are the same variable, the same constant or the same cells. For
// structural equality see Identical() in term_walks.h. The default is the atom [].
class Term {
 public:
  constexpr Term() = default;
  static constexpr Term Atom(Symbol name) { return Leaf(TermKind::kAtom, name); }
  static constexpr Term Variable(Symbol name) { return Leaf(TermKind::kNamedVariable, name); }
  static constexpr Term Leaf(TermKind kind, Symbol text) { return {kind, Index(text)}; }

  constexpr TermKind kind() const { return static_cast<TermKind>(bits_ & kKindMask); }
  constexpr bool is_atom() const { return kind() == TermKind::kAtom; }
  constexpr bool is_compound() const { return kind() == TermKind::kCompound; }
  constexpr bool is_callable() const { return is_atom() || is_compound(); }
  constexpr bool is_variable() const {
    return kind() == TermKind::kNamedVariable || kind() == TermKind::kFreshVariable;
  }
  constexpr bool Is(Symbol atom) const { return *this == Atom(atom); }
  // The text of anything but a compound or a fresh variable.
  constexpr Symbol symbol() const { return Symbol{payload()}; }

  friend constexpr bool operator==(Term, Term) = default;
  template <typename H>
  friend H AbslHashValue(H state, Term term) {
    return H::combine(std::move(state), term.bits_);
  }

 private:
  friend class TermStore;
  static constexpr uint32_t kKindBits = 3;
  static constexpr uint32_t kKindMask = (1U << kKindBits) - 1;

  constexpr Term(TermKind kind, uint32_t payload)
      : bits_(payload << kKindBits | static_cast<uint32_t>(kind)) {}
  constexpr uint32_t payload() const { return bits_ >> kKindBits; }

  uint32_t bits_ = 0;
};

struct Functor {
  Symbol name = kNil;
  uint32_t arity = 0;

  friend bool operator==(Functor, Functor) = default;
  template <typename H>
  friend H AbslHashValue(H state, Functor functor) {
    return H::combine(std::move(state), uint64_t{Index(functor.name)} << 32U | functor.arity);
  }
};

// Terms are immutable, and the span of a term's arguments stays valid as the store grows.
class TermStore {
 public:
  // Interns OperatorsOfAnySystem(), which so have the same symbols in every store.
  TermStore();

  Symbol Intern(std::string_view text) { return symbols_.Intern(text); }
  std::string_view Text(Symbol symbol) const { return symbols_.Text(symbol); }
  const SymbolTable& symbols() const { return symbols_; }

  Term Atom(std::string_view name) { return Term::Atom(Intern(name)); }
  Term Integer(int64_t value);
  Term FreshVariable() { return {TermKind::kFreshVariable, fresh_variables_++}; }
  std::vector<Term> FreshVariables(size_t count);
  Term Compound(Symbol name, std::span<const Term> args, Range where = {}) {
    const auto size = static_cast<uint32_t>(args.size()) + kHeaderCells;
    if (size > end_ - next_) StartChunk(size);
    const Term term(TermKind::kCompound, next_);
    Term* cell = Cells(term);
    next_ += size;
    (cell++)->bits_ = Index(name);
    (cell++)->bits_ = size - kHeaderCells;
    (cell++)->bits_ = static_cast<uint32_t>(where.begin);
    (cell++)->bits_ = static_cast<uint32_t>(where.end);
    for (const Term arg : args) *cell++ = arg;
    return term;
  }
  Term Compound(Symbol name, std::initializer_list<Term> args, Range where = {}) {
    return Compound(name, std::span(args.begin(), args.size()), where);
  }
  // An atom if there are no arguments.
  Term Callable(Symbol name, std::span<const Term> args, Range where = {}) {
    return args.empty() ? Term::Atom(name) : Compound(name, args, where);
  }
  Term List(std::span<const Term> elements, Term tail = Term::Atom(kNil));
  // `a op (b op c)`. There must be an operand.
  Term Chain(Symbol op, std::span<const Term> operands);

  // Of an atom or a compound.
  Symbol Name(Term term) const {
    return term.is_compound() ? Symbol{Cells(term)[0].bits_} : term.symbol();
  }
  // These three take any term.
  uint32_t Arity(Term term) const { return term.is_compound() ? Cells(term)[1].bits_ : 0; }
  std::span<const Term> Args(Term term) const {
    if (!term.is_compound()) return {};
    const Term* cells = Cells(term);
    return {cells + kHeaderCells, cells[1].bits_};
  }
  bool Is(Term term, Symbol name, uint32_t arity) const {
    return term.is_compound() && FunctorOf(term) == Functor{name, arity};
  }
  Functor FunctorOf(Term term) const { return {Name(term), Arity(term)}; }
  Term Arg(Term compound, uint32_t index) const { return Cells(compound)[kHeaderCells + index]; }

  // The text of a compound in the source. Other terms have no range of their own.
  Range Where(Term term, Range otherwise = {}) const {
    if (!term.is_compound()) return otherwise;
    const Range own = {Position{Cells(term)[2].bits_}, Position{Cells(term)[3].bits_}};
    return own.known() ? own : otherwise;
  }
  // Also knows where an atom or a variable stands as an operand of a control construct.
  Range WhereArg(Term compound, uint32_t index, Range otherwise) const;
  // For the parser, on the compound that it made last.
  void PlaceArg(Term compound, uint32_t index, Range where);

  // Frees the compounds and fresh variables that are made during its life, unless told to Keep().
  class Scratch {
   public:
    explicit Scratch(TermStore& store)
        : store_(&store), next_(store.next_), end_(store.end_), fresh_(store.fresh_variables_) {}
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch() {
      if (store_ != nullptr) store_->RollBack(next_, end_, fresh_);
    }
    void Keep() { store_ = nullptr; }

   private:
    TermStore* store_;
    uint32_t next_;
    uint32_t end_;
    uint32_t fresh_;
  };

 private:
  static constexpr uint32_t kHeaderCells = 4;  // name, arity, and the two ends of the range
  static constexpr uint32_t kChunkBits = 14;
  static constexpr uint32_t kChunkCells = 1U << kChunkBits;

  Term* Cells(Term term) const {
    return chunks_[term.payload() >> kChunkBits] + (term.payload() & (kChunkCells - 1));
  }
  void StartChunk(uint32_t cells_needed);
  void RollBack(uint32_t next, uint32_t end, uint32_t fresh_variables);

  SymbolTable symbols_;
  // One entry for each kChunkCells cells. A large compound's block covers several.
  std::vector<Term*> chunks_;
  std::vector<std::vector<Term>> blocks_;  // as chunks_; empty within a larger block
  uint32_t next_ = 0;
  uint32_t end_ = 0;
  uint32_t fresh_variables_ = 0;
  std::vector<std::pair<uint32_t, Range>> placed_args_;  // by cell, ascending
};

}  // namespace sft

#endif  // SFT_GRAMMAR_TERMS_TERMS_H_
