// Internal. The leaves of a checked proof tree, merged into the few cases that a person would distinguish.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "certificates/judge.hpp"
#include "certificates/latex/conditions.hpp"
#include "semantics/execution/path.hpp"

namespace pgf::latex {

struct Leaf {
  std::shared_ptr<EvidenceJudge> judge;
  const Evidence* evidence;
  Context context;
  Conjunction splits;  ///< Those that lead here.
};

/// The leaves at which the parameters are in range. The model and the tree must outlive them.
std::vector<Leaf> leaves_of(const Model& model, const Tree& tree);

/// The number of variables and parameters that are free at the leaf.
long generality(const Leaf& leaf);

/// What the document says at a leaf. Leaves share a case if theirs are instances of one calculation.
struct Calculation {
  /// A next state, and the piece of a case distinction that applies to it.
  struct Outcome {
    Path path;
    std::size_t piece = 0;
  };
  /// Leaves of the same negative kind share a case, whatever else they hold.
  int kind = 0;
  std::vector<Outcome> outcomes;
  std::vector<Expr> values;
  std::vector<Expr> nonnegative;  ///< Those whose sign needs a reason.
  /// Set if the document shows nothing but these numbers. Leaves with the same ones share a case.
  std::vector<Expr> numbers;
};

struct MergedCase {
  Leaf leaf;  ///< The most general one.
  Calculation calculation;
  Math condition;            ///< Empty if there is no other case.
  bool is_extended = false;  ///< It covers a leaf at which other pieces apply.
};

/// By how much a general calculation's piece exceeds, at a state of a special leaf, the piece that applies
/// there, if any does. Empty if the one cannot stand for the other.
using Surplus = std::function<std::optional<Expr>(const Context&, const State&, std::size_t general,
                                                  std::optional<std::size_t> special)>;

/// Leaves without a calculation are of no concern, and the conditions need not exclude them.
std::vector<MergedCase> merged_cases(
    const Model& model, const Tree& tree,
    const std::function<std::optional<Calculation>(const Context&)>& calculate,
    const Surplus& surplus = nullptr);

}  // namespace pgf::latex
