// Internal. Solves the equations of all nodes: the tail by a recurrence, and then the blocks before it.
#pragma once

#include "certify/synthesis/recurrence.hpp"

namespace pgf::synthesis {

/// The least solution for a node.
struct Values {
  Sequence tail;
  std::map<long, Expr> blocks;
};

/// Throws Obstacle if no technique applies.
std::vector<Values> solve_nodes(const Sites& sites, const std::vector<Node>& nodes);

}  // namespace pgf::synthesis
