// Internal. Linear programs with an objective, at which Z3 is slow.
#pragma once

#include "smt/solver.hpp"

namespace pgf {

struct SimplexResult {
  /// It meets each row exactly.
  std::optional<std::vector<Rational>> solution;
  /// By floating-point arithmetic, so it may end a search and prove nothing.
  bool looks_infeasible = false;
};

SimplexResult solve_by_simplex(const LinearProgram& program);

}  // namespace pgf
