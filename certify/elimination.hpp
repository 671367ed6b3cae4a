// Internal. Solves a chain's equations by removing one state after the other, the cheapest first.
#pragma once

#include "semantics/execution/linear_system.hpp"

namespace pgf {

std::vector<Expr> solve_by_elimination(const LinearSystem& system);

}  // namespace pgf
