// Internal. The linear equations that a loop's output satisfies.
//
// In a mode, the output is a sum of monomials such as C^c, each times a function of the level's block. A
// node is one of these functions. Its equations have weights that are Laurent series in step(), where
// step()^k stands for the target's value k blocks further on, or at the block k.
#pragma once

#include "certify/synthesis/moves.hpp"

namespace pgf::synthesis {

Symbol step();

/// By target node.
using Weights = std::map<std::size_t, Expr>;

/// The value is the source plus the weighted values of other nodes.
struct Equation {
  Expr source;
  Weights relative;  ///< From the tail only.
  Weights absolute;
};

struct Node {
  std::size_t mode = 0;
  State exponents;  ///< Of the monomial; linear in the indices of the mode's cell.
  Equation tail;
  std::map<long, Equation> blocks;
};

/// A node or a block without an equation has the value 0. With `mass_only` there are no monomials.
std::vector<Node> equations_of(const Sites& sites, bool mass_only = false);

/// The terms of a weight with negative powers of step(), and the rest.
std::pair<std::map<long, Expr>, Expr> split_at_zero(const Context& context, const Expr& weight);
/// All terms, if there are finitely many.
std::optional<std::map<long, Expr>> terms_of(const Expr& weight);

}  // namespace pgf::synthesis
