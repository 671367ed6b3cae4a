// Internal. Solves the equations of all nodes: the tail by a recurrence, and then the blocks before it.
#pragma once

#include "certify/synthesis/recurrence.hpp"

namespace pgf::synthesis {

/// The least solution for a node.
struct Values {
  Sequence tail;
  std::map<long, Expr> blocks;
};

struct Solved {
  Sites sites;
  std::vector<Node> nodes;
  std::vector<Values> values;
  /// The values in terms of the unknowns, and what each unknown equals. These have no minus signs of their
  /// own.
  std::vector<Values> open;
  std::vector<Symbol> unknowns;
  std::vector<Expr> right_sides;
};

/// Throws Obstacle if no technique applies.
Solved solved(Sites sites);

std::vector<Values> with_unknowns(std::vector<Values> values, const Substitution& unknowns);

/// A natural number that each round has a chance to lower, as a formula. Empty if none was found.
std::string rank_of(const Solved& solved);

}  // namespace pgf::synthesis
