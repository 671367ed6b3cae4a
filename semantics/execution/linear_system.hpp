// Internal. The equations for the expected visits to the states of a finite chain.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "semantics/context.hpp"

namespace pgf {

/// x[j] = start[j] + the sum over the edges (j, w) of each i of x[i] * w.
struct LinearSystem {
  using Edges = std::vector<std::pair<std::size_t, Expr>>;

  std::vector<Expr> start;
  std::vector<Edges> edges;
  /// If not empty: all values are polynomials in these, and terms of a total degree above `order` are
  /// dropped.
  std::vector<Symbol> small;
  long order = 0;

  [[nodiscard]] Expr truncated(const Expr& value) const;
  [[nodiscard]] bool is_solved_by(const Context& context, const std::vector<Expr>& values) const;
};

}  // namespace pgf
