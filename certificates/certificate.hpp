// Internal. A certificate as data. Nothing in it is believed until the checker has replayed it.
// Formulas are texts in the invariant language; docs/certificates.md specifies the format.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "pgfverify/claim.hpp"

namespace pgf {

/// Why some hypotheses contradict each other.
struct Refutation {
  /// coefficient * the product of the factors * square^2, where each factor is evidently nonnegative.
  struct Summand {
    std::string coefficient;
    std::vector<std::string> factors;
    std::string square;  ///< Empty for 1.
    friend bool operator==(const Summand&, const Summand&) = default;
  };
  std::vector<Summand> summands;  ///< Their sum is evidently negative, or is not positive although one is.

  /// Or else, on the solver's word alone: these cannot all be at least 0 and above 0.
  std::vector<std::string> nonnegative;
  std::vector<std::string> positive;
  std::string smt2;

  [[nodiscard]] bool is_trusted() const { return summands.empty(); }
  friend bool operator==(const Refutation&, const Refutation&) = default;
};

/// Builds a series with nonnegative coefficients from smaller ones.
struct Derivation {
  std::string rule;
  std::string formula;
  std::vector<Derivation> parts;
  std::string variable;  ///< For the rules that bind an index.
  std::string at;        ///< For induction.
  friend bool operator==(const Derivation&, const Derivation&) = default;
};

struct Evidence {
  std::vector<Refutation> refutations;
  std::vector<Derivation> derivations;
  std::vector<std::vector<std::string>> solutions;
};

struct Step {
  enum class Kind : std::uint8_t {
    Split,    ///< Two branches: formula >= 0, and formula < 0.
    Residue,  ///< A branch for each r below the modulus: variable = modulus * fresh + r.
    Replace,  ///< One branch: variable = formula, or formula + fresh.
    Absurd,
    Leaf,
  };
  Kind kind = Kind::Leaf;
  std::string formula;
  std::string variable;
  std::string fresh;
  long modulus = 0;
  Evidence evidence;
};

/// The steps of a case distinction, each before its branches.
using Tree = std::vector<Step>;

/// An application of a termination or exactness rule. Empty texts are absent.
struct Argument {
  std::string rule;
  std::string region;
  std::string potential;
  std::string variant;
  std::string scale;
  long rounds = 0;  ///< 0 means 1.
  std::vector<std::string> counters;
  Tree cases;
};

struct LoopProof {
  enum class Method : std::uint8_t { None, Invariant, Chain };
  Method method = Method::None;
  std::vector<std::string> counters;  ///< Chain.
  Tree nonnegative;                   ///< Invariant.
  Tree inductive;
  std::optional<Argument> rounds;  ///< "ranking" or "variant".
  std::optional<Tree> body_terminates;
  std::optional<Argument> least;  ///< "counter", "bounded" or "vanishing".
};

/// One run of the program that settles some of the claim's answers.
struct QueryProof {
  std::vector<std::size_t> answers;
  std::optional<long> moments;
  Tree cases;
};

/// Encloses the expectation of one reward: by a table of states, and by a bound for the runs that leave it.
struct Enclosure {
  struct Fold {
    std::string variable;
    long from = 0;
    long period = 1;
  };
  struct Remainder {
    std::string region;
    std::string bound;
    Tree cases;
  };
  /// Each text is a list of rationals: one for each variable, or one for each monomial.
  struct Row {
    std::size_t loop = 0;  ///< From 0.
    std::string state;
    std::string lower;
    std::string upper;
  };
  std::string lower;
  std::string upper;  ///< May be "inf".
  std::vector<Fold> folds;
  std::vector<std::vector<long>> monomials;  ///< Each has an exponent for each fold.
  long depth = 0;                            ///< How many values of an unbounded draw are listed.
  std::vector<Remainder> remainders;         ///< One for each loop, or none.
  std::vector<Row> rows;
  Tree cases;
};

struct IntervalProof {
  std::size_t answer = 0;
  std::vector<Enclosure> enclosures;
};

struct Proof {
  std::vector<LoopProof> loops;
  std::optional<Tree> termination;  ///< For the claim "ast", or for the witness.
  std::vector<QueryProof> queries;
  std::vector<IntervalProof> intervals;
};

struct Certificate {
  File program;
  std::vector<File> invariants;
  Claim claim;
  Proof proof;
};

}  // namespace pgf
